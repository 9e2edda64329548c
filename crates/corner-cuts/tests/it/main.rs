//! Seeded property tests, each against something independent.

mod distortion;
mod limits;
mod magnitudes;
mod methods;
mod random;
mod theory;
mod tree_corner;
mod twin;
