//! The vehicle routing problem with stochastic demands (VRPSD), without a solver.
//!
//! Routes are planned so that their *mean* load fits the vehicle. When the demands met on the day
//! exceed it, the vehicle *fails*: it drives to the depot and back, and carries on. A plan costs its
//! travel plus the expected length of those trips, the *recourse*. Drivers may also [restock](Recourse)
//! before they fail, demands may be [past days](Instance::with_scenarios), distances may be
//! [asymmetric](Instance::directed), and vehicles may have a [cost](Instance::with_vehicle_cost) and a
//! [longest route](Instance::with_max_length).
//!
//! ```
//! use vrpsd_model::{DemandLaw, Fleet, Instance, Solution};
//!
//! // Vertex 0 is the depot.
//! let distances = vec![vec![0.0, 10.0, 2.0], vec![10.0, 0.0, 9.0], vec![2.0, 9.0, 0.0]];
//! let instance = Instance::new(distances, vec![0.0, 4.0, 5.0], 10.0)?
//!     .with_law(DemandLaw::Poisson)
//!     .with_fleet(Fleet::Exactly(1));
//!
//! // Failures come late in a route, so it pays to end near the depot.
//! let solution = Solution::best_directions(&instance, vec![vec![2, 1]])?;
//! assert_eq!(solution.routes(), [[1, 2]]);
//! assert_eq!(solution.travel_cost(), 21.0);
//! assert!((solution.recourse_cost() - 1.2232).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod edge;
mod generator;
mod grid;
mod instance;
pub mod io;
mod network;
mod recourse;
mod simulation;
mod solution;
#[doc(hidden)]
pub mod testing;

pub use edge::{edge_ends, edge_index};
pub use generator::{can_pack, generate};
pub use grid::{LoadGrid, least_totals};
pub use instance::{DemandLaw, Fleet, Instance, MAX_DEMAND, MAX_DISTANCE, MAX_VERTICES, ModelError};
pub use network::{NetworkError, NetworkSize, QRouteFlow, QRouteNetwork};
pub use recourse::{Leaving, Recourse, RestockRule, Restocking, Structure};
pub use simulation::{Simulation, simulate};
pub use solution::{Fault, InvalidSolution, Solution};
