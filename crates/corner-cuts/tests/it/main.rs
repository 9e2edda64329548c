//! Seeded property tests, each against something independent.

mod block_models;
mod distortion;
mod integer_recourse;
mod limits;
mod magnitudes;
mod methods;
mod random;
mod theory;
mod tree_corner;
mod twin;
