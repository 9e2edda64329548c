//! Kernels for small LPs, on which an engine spends most of a re-solve on setting up.
//!
//! [`Lp::dense`](crate::Lp::dense) keeps one LP on a dense tableau. [`resolve`] keeps nothing but a basis, so
//! thousands of LPs can share one sparse matrix.

mod dual_simplex;
mod lu;
mod tableau;

pub use dual_simplex::{Resolved, resolve};
pub use lu::Lu;
pub(crate) use tableau::Tableau;
