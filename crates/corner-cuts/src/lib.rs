//! Benders' decomposition with corner cuts, after Ota, Fukasawa and Kazachkov, "Approximating value functions
//! via corner Benders' cuts". Section and theorem numbers in these pages are that paper's.
//!
//! Which of two depots should open, if the demand of a shop is 3 or 8 with equal chance?
//!
//! ```
//! use corner_cuts::{Block, Method, Problem, Settings, Status};
//!
//! // The first stage: a depot has a cost of opening, a capacity, and a cost for each unit shipped.
//! let depots = [(10.0, 5.0, 1.0), (14.0, 9.0, 2.0)];
//! let mut problem = Problem::new();
//! let open = depots.map(|(fixed_cost, _, _)| problem.add_integer(fixed_cost, 0.0..=1.0));
//!
//! // The second stage: one block for each scenario.
//! for demand in [3.0, 8.0] {
//!     let mut block = Block::new();
//!     block.set_weight(0.5);
//!     let ship = depots.map(|(_, _, unit_cost)| block.add_variable(unit_cost, 0.0..));
//!     block.add_constraint(ship.map(|y| (y, 1.0)), demand..=demand);
//!     for (depot, (_, capacity, _)) in depots.into_iter().enumerate() {
//!         block.add_link([(open[depot], -capacity)], [(ship[depot], 1.0)], ..=0.0);
//!     }
//!     problem.add_block(block);
//! }
//!
//! let outcome = problem.solve(&Settings::new(Method::Corner))?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert!(outcome.cuts.corner > 0);
//!
//! let solution = outcome.solution.expect("an optimal outcome has one");
//! assert_eq!(open.map(|depot| solution.value(depot)), [0.0, 1.0]);
//! assert!((solution.objective - 25.0).abs() < 1e-6);
//! # Ok::<(), corner_cuts::Error>(())
//! ```
//!
//! # What happened
//!
//! The problem is min c·x + d·y with Tx + Qy = h, x in X and y in Y. Benders' decomposition replaces each
//! [`Block`] by a variable θ, and by cuts that keep θ above the block's value function. An ordinary cut uses one
//! dual solution of the block. A *corner* uses a whole basis: it is the cone that is left of Y when the basic
//! variables lose their bounds. The facets of that cone's value function are the corner Benders' cuts.
//!
//! [`Method::Corner`] solved the Lagrangian dual, took from it one corner for each block, and added corner cuts
//! until the master had the bound of the whole LP. A search tree with ordinary cuts then made x integer. The
//! other [`Method`]s share that tree, so changing one word compares them on your problem.
//!
//! # Other kinds of block
//!
//! | Y is | Build it with | Its corners are |
//! |---|---|---|
//! | An LP | [`Block::new`] | Simplex bases: [`SimplexCone`] |
//! | The flows of a network, or of a `petgraph` graph | [`Block::from_network`] | Spanning trees: [`TreeCone`] |
//! | The solutions of a dynamic program, or a list of patterns | [`Block::from_patterns`] | Spanning trees |
//! | The hull of a MIP's solutions | [`Block::add_integer`], [`Block::convex_hull`] | Tangent cones |
//! | Known only to your code | [`Block::from_oracle`] | Tangent cones, or your own [`Cone`] |
//!
//! The [`flownet`] crate builds the networks, and splits a block's flow into paths.
//!
//! # Less than a whole solve
//!
//! | You have | Call |
//! |---|---|
//! | A MIP solver, and want the Dantzig–Wolfe bound as cuts for it | [`Problem::bound_cuts`] |
//! | A master loop or a callback of your own | [`Separator`], with [`Problem::lagrangian_dual`] |
//! | A corner of your own | [`ReversePolar`] (Algorithm 1), on a [`ProjectedCorner`] or any other [`Corner`] |
//!
//! [`Problem::solve_with`] takes a [`Budget`] for time, memory and cancelling, and reports [`Progress`].
//!
//! # Engines
//!
//! The Cargo features `clp` and `highs` are both on by default, and either is enough alone.

mod block;
mod block_model;
mod corner;
mod error;
mod hull;
mod lagrangian_dual;
mod numerics;
mod problem;
mod reverse_polar;
mod separator;
mod solve;
mod workers;

pub use block::{Block, Constraint, Recourse};
pub use block_model::{BlockModel, BlockOutcome};
pub use corner::{
    Cone, Corner, Cut, ExplicitCorner, Point, ProjectedCorner, Projection, Ray, SimplexCone, Support,
    TreeCone,
};
pub use error::Error;
pub use flownet;
pub use hull::{Minimum, Oracle};
pub use lagrangian_dual::LagrangianDual;
pub use lp_backend::{self, Budget, Engine, Stop};
use numerics::tolerance;
pub use problem::{Problem, Variable};
pub use reverse_polar::{
    NormalisedBenders, PolarError, ReversePolar, Separation, SeparationRecord, Subproblem, SubproblemColumn,
};
pub use separator::{Evaluation, MasterCut, Multipliers, Separator};
pub use solve::{BoundCuts, CutCounts, Method, Outcome, Progress, Settings, Solution, Status};

/// Runs the example in the project's README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;
