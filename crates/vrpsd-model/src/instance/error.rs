//! Why some data do not make an instance.

use super::MAX_VERTICES;

/// Why some data do not make an instance.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// There is no customer, or there are too many.
    #[error("an instance has 2 to {MAX_VERTICES} vertices, the depot included, not {0}")]
    VertexCount(usize),
    /// A list does not have one entry for each vertex.
    #[error("expected {expected} {what}, one for each vertex, but found {found}")]
    Length {
        /// What the list holds.
        what: &'static str,
        /// The number of vertices.
        expected: usize,
        /// The length of the list.
        found: usize,
    },
    /// A number is not finite, or lies outside its range.
    #[error("{what} must be between {min} and {max}, not {value}")]
    Range {
        /// What the number stands for.
        what: String,
        /// The number.
        value: f64,
        /// The least value allowed.
        min: f64,
        /// The greatest value allowed.
        max: f64,
    },
    /// The distance between two vertices depends on the direction, which needs
    /// [`Instance::directed`](super::Instance::directed).
    #[error("distances must be symmetric, but they differ between vertices {0} and {1}")]
    Asymmetric(usize, usize),
    /// Vertex 0 has a mean or a variance.
    #[error("the depot must have no demand")]
    DepotDemand,
}

pub(crate) fn check_range(
    value: f64,
    min: f64,
    max: f64,
    what: impl FnOnce() -> String,
) -> Result<(), ModelError> {
    if (min..=max).contains(&value) {
        Ok(())
    } else {
        Err(ModelError::Range { what: what(), value, min, max })
    }
}

pub(super) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), ModelError> {
    if expected == found { Ok(()) } else { Err(ModelError::Length { what, expected, found }) }
}
