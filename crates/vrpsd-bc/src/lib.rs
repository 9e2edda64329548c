//! Exact methods for vehicle routing with stochastic demands (VRPSD).
//!
//! ```
//! use vrpsd_bc::{Budget, Settings, Status, solve};
//!
//! let instance = vrpsd_model::generate(12, 3, 0.9, 1)?;
//! let outcome = solve(&instance, &Settings::default(), &Budget::unlimited(), |_progress| {})?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.solution.unwrap().routes().len(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Method::Auto`] is the fastest. The others are those that Ota, Fukasawa and Kazachkov compare in
//! "Approximating value functions via corner Benders' cuts".

mod auto;
mod edges;
mod extremes;
mod heuristic;
mod neighbours;
mod outcome;
mod packing;
mod paper;
mod search;
mod separation;
mod settings;
mod surcharges;
mod units;

use std::sync::{Mutex, PoisonError};

pub use lp_backend::{Budget, Engine};
pub use outcome::{CutRecord, Error, Infeasibility, Outcome, Progress, Status};
#[doc(hidden)]
pub use paper::workbench;
pub use settings::{AutoSettings, Method, PaperSettings, RayScan, Settings, Step};
use vrpsd_model::Instance;

use search::{Conclusion, Halt, Search};

/// Solves `instance` until it is proven or `budget` runs out, telling `observer` of progress.
///
/// The observer is called often; throttle it before printing.
///
/// # Errors
/// If the settings do not suit the instance, or the LP engines fail. A limit is a status, not an error.
pub fn solve(
    instance: &Instance,
    settings: &Settings,
    budget: &Budget,
    observer: impl FnMut(&Progress) + Send,
) -> Result<Outcome, Error> {
    let observer = Mutex::new(observer);
    let tell = |progress: &Progress| observer.lock().unwrap_or_else(PoisonError::into_inner)(progress);
    let search = Search::new(instance, settings, budget, &tell);
    let ending = run(&search);
    search.finish(ending)
}

fn run(search: &Search) -> Result<Conclusion, Halt> {
    if let Some(feature) = search.instance.beyond_the_paper()
        && let method = search.settings.method
        && method != Method::Auto
    {
        return Err(
            Error::Unsuitable(format!("the method {method} does not cover {feature}; auto does")).into()
        );
    }
    if let Some(reason) = packing::plain_obstacle(search.instance) {
        return Ok(Conclusion::Infeasible(reason));
    }
    if let Some(start) = &search.settings.start {
        search.offer(start.routes().to_vec()).map_err(|fault| Error::BadStart(fault.to_string()))?;
    }
    search.raise_bound(search::nearest_neighbour_bound(search));
    heuristic::first_run(search);
    if search.incumbent().is_none()
        && let Some(reason) = packing::decide(search)?
    {
        return Ok(Conclusion::Infeasible(reason));
    }
    match search.settings.method {
        Method::Auto => auto::solve(search, &|graph| paper::fixed_corner(search, graph)),
        _ => paper::solve(search),
    }
}
