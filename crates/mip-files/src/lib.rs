//! The files of mixed-integer programs: MPS, CPLEX LP, GCG's decompositions and solutions. No solver is needed.
//! `docs/model-files.md` says what is read.
//!
//! ```
//! use mip_files::{Decomposition, Model, Row};
//!
//! let mut model = Model::from_lp("
//! Maximize
//!  profit: 3 x + 2 y
//! Subject To
//!  weight: 2 x + 2 y <= 3
//! Binary
//!  x y
//! End")?;
//! assert_eq!(Decomposition::parse("NBLOCKS 1 BLOCK 1 weight", &model)?.blocks, [[0]]);
//!
//! model.rows.push(Row::new("cut", f64::NEG_INFINITY, 1.0, vec![(0, 1.0), (1, 1.0)]));
//! assert_eq!(model.violation(&[1.0, 0.5]).map(|worst| worst.name), Some("y"));
//! assert_eq!(Model::from_mps(&model.to_mps())?, model);
//! # Ok::<(), mip_files::Fault>(())
//! ```

mod dec;
mod error;
mod lp;
mod model;
pub mod mps;
mod text;
mod write;

pub use dec::Decomposition;
pub use error::{Error, Fault, quoted};
pub use model::{Column, Model, Row, Violation};
pub use text::{read_text, save, without_gz};
pub use write::solution_text;
