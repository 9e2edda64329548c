//! Branch-and-cut for problems whose constraints are too many to list.
//!
//! Build a [`Relaxation`], strengthen it for as long as you like, and hand it to [`search`] with an
//! [`Application`]. The application judges integer points and keeps the best one.
//!
//! Where the columns are too many instead, [`generation`] prices them and [`best_first`] searches the tree.
//!
//! ```
//! use branch_cut::{Application, Relaxation, Settings, Variable, search};
//! use lp_backend::{Budget, Engine, Row};
//!
//! /// Takes items of most worth, but never two neighbours.
//! struct NoNeighbours { best: f64 }
//!
//! impl Application for NoNeighbours {
//!     type Error = std::convert::Infallible;
//!
//!     fn enforce(&mut self, lp: &Relaxation, rows: &mut Vec<Row>) -> Result<(), Self::Error> {
//!         let pairs = (0..2).map(|i| Row::at_most(1.0, vec![(i, 1.0), (i + 1, 1.0)]));
//!         rows.extend(pairs.filter(|row| row.violation(lp.values()) > 0.5));
//!         if rows.is_empty() {
//!             self.best = self.best.min(lp.objective());
//!         }
//!         Ok(())
//!     }
//!
//!     fn cutoff(&self) -> f64 { self.best }
//! }
//!
//! let items = [-3.0, -4.0, -2.0].map(|cost| Variable::integer(cost, 0.0, 1.0));
//! let relaxation = Relaxation::new(Engine::default(), items.to_vec())?;
//! let mut application = NoNeighbours { best: f64::INFINITY };
//! let report = search(relaxation, &mut application, &Settings::default(), &Budget::unlimited())?;
//! assert!(application.best == -5.0 && report.bound > -5.0001);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod application;
mod branching;
mod frontier;
pub mod generation;
mod node;
mod relaxation;
mod search;
mod settings;
mod tolerance;

pub use application::Application;
pub use branching::branching_score;
pub use frontier::{Frontier, best_first};
pub use relaxation::{Relaxation, Variable};
pub use search::search;
pub use settings::{End, Report, Settings};
