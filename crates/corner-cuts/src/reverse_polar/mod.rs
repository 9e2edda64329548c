//! Cut-generating LPs: the reverse polar of a corner, and the normalisation that the paper compares it with.

mod algorithm1;
mod cglp;
mod fischetti;
mod normal;
#[cfg(test)]
mod tests;
pub(crate) mod tolerance;

pub use algorithm1::{PolarError, ReversePolar, Separation, SeparationRecord};
pub use fischetti::{NormalisedBenders, Subproblem, SubproblemColumn};
