//! One incremental LP, and one-shot MIPs, over CLP/CBC and HiGHS.
//!
//! ```
//! use lp_backend::{Budget, Column, Engine, Lp, Row, Status};
//!
//! // min x + 2y  subject to  x + y >= 3,  0 <= x <= 2,  y >= 0
//! let mut lp = Lp::new(Engine::default())?;
//! lp.add_columns(&[Column::new(1.0, 0.0, 2.0), Column::new(2.0, 0.0, f64::INFINITY)]);
//! lp.add_rows(&[Row::at_least(3.0, vec![(0, 1.0), (1, 1.0)])]);
//! assert_eq!(lp.solve(&Budget::unlimited())?, Status::Optimal);
//! assert!((lp.objective() - 4.0).abs() < 1e-9);
//! assert!((lp.duals()[0] - 2.0).abs() < 1e-9);
//! # Ok::<(), lp_backend::Error>(())
//! ```
//!
//! Every problem is a minimisation. On both engines, reduced costs are `cost - Aᵀ duals`, so a row at its
//! lower bound has a non-negative dual. The features `clp` and `highs` select engines; either is enough.

#[cfg(not(any(feature = "clp", feature = "highs")))]
compile_error!("enable at least one LP engine: the feature `clp` or `highs`");

mod backend;
mod budget;
#[cfg(feature = "clp")]
mod clp;
mod engine;
#[cfg(feature = "highs")]
mod highs;
mod lp;
mod mip;
mod model;
mod rays;
pub mod small;
pub mod sparse;

pub use budget::{Budget, Stop};
pub use engine::{Engine, Error};
pub use lp::{Algorithm, Lp, Probe, SolveOptions, Status};
pub use mip::{Mip, MipOptions, MipOutcome, MipStatus};
pub use model::{Basis, BasisStatus, Column, Row};
