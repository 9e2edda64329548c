//! What a solve reports, while it runs and when it ends.

use std::collections::BTreeMap;

use vrpsd_model::Solution;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The solution is within 1e-7, relatively, of the optimum.
    Optimal,
    /// There is no solution; [`Outcome::infeasibility`] says why.
    Infeasible,
    /// The deadline passed.
    TimeLimit,
    /// The memory limit was reached, or the next step would have passed it.
    MemoryLimit,
    /// The budget was interrupted.
    Interrupted,
    /// The root ended with a gap, and the settings asked for no more.
    RootOnly,
    /// The search is complete, but rounding in the recourse is too large for it to prove the solution optimal.
    Imprecise,
}

impl Status {
    /// The name in JSON output.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// Why an instance has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Infeasibility {
    /// One customer does not fit in a vehicle.
    #[error("the mean demand of customer {customer} exceeds the capacity")]
    CustomerTooLarge {
        /// The customer.
        customer: usize,
    },
    /// Every vehicle must serve someone.
    #[error("{vehicles} vehicles cannot each serve one of {customers} customers")]
    TooManyVehicles {
        /// The size of the fleet.
        vehicles: usize,
        /// The number of customers.
        customers: usize,
    },
    /// The mean demands cannot be packed into the fleet.
    #[error("the mean demands cannot be packed into {vehicles} vehicle{}; they need at least {needed}", if *vehicles == 1 { "" } else { "s" })]
    TooFewVehicles {
        /// The size of the fleet.
        vehicles: usize,
        /// A lower bound on the size that would do.
        needed: usize,
    },
    /// No route through one customer is short enough.
    #[error("every route through customer {customer} is longer than the limit")]
    CustomerTooFar {
        /// The customer.
        customer: usize,
    },
    /// The search found that no plan keeps both to the fleet and to the limit on a route's length.
    #[error("the fleet cannot serve everyone within the limit on a route's length")]
    RoutesTooLong,
}

/// The state of a solve at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time on the budget's clock.
    pub seconds: f64,
    /// The proven lower bound.
    pub bound: Option<f64>,
    /// The cost of the best solution.
    pub incumbent: Option<f64>,
    /// The tree nodes processed.
    pub nodes: u64,
    /// The cuts added, of all families.
    pub cuts: u64,
}

impl Progress {
    /// `(incumbent - bound) / incumbent`.
    pub fn gap(&self) -> Option<f64> {
        let (incumbent, bound) = (self.incumbent?, self.bound?);
        Some(if incumbent > bound { (incumbent - bound) / incumbent } else { 0.0 })
    }
}

/// The result of a solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// The best solution, costed from its routes.
    pub solution: Option<Solution>,
    /// The proven lower bound; `None` for an infeasible instance.
    pub bound: Option<f64>,
    /// The bound when the root's cutting-plane loop ended, if it did.
    pub root_bound: Option<f64>,
    /// The time until then.
    pub root_seconds: Option<f64>,
    /// The time on the budget's clock at the end.
    pub seconds: f64,
    /// The tree nodes processed, the root included.
    pub nodes: u64,
    /// The cuts added, by family.
    pub cuts: BTreeMap<&'static str, u64>,
    /// Why the instance is infeasible, if it is.
    pub infeasibility: Option<Infeasibility>,
    /// The moments at which the bound or the incumbent moved, thinned in long solves.
    pub history: Vec<Progress>,
    /// The Benders' cuts of the root loop of `corner` or `benders`, in order.
    pub cut_records: Vec<CutRecord>,
}

impl Outcome {
    /// The cost of the best solution.
    pub fn objective(&self) -> Option<f64> {
        self.solution.as_ref().map(Solution::objective)
    }
}

/// The work behind one Benders' cut of the root loop (Appendix I).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CutRecord {
    /// The time spent separating it.
    pub seconds: f64,
    /// The ray inequalities generated for it; zero for `benders`.
    pub rays: usize,
    /// The master LP's bound at the point that it cut off.
    pub bound: f64,
    /// The time on the budget's clock when that bound was reached.
    pub elapsed: f64,
}

/// Why a solve could not run or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The name is that of no method.
    #[error("unknown method `{0}`; expected auto, corner, lagrange, benders, parada or objective")]
    UnknownMethod(String),
    /// The name is that of no step.
    #[error("unknown step `{0}`")]
    UnknownStep(String),
    /// The starting solution does not solve this instance.
    #[error("the starting solution is not feasible: {0}")]
    BadStart(String),
    /// The method cannot take this instance.
    #[error("{0}")]
    Unsuitable(String),
    /// The LP engines failed.
    #[error(transparent)]
    Engine(#[from] lp_backend::Error),
    /// A check on the solver's own work failed, so it claims nothing.
    #[error("internal failure: {0}")]
    Internal(String),
}

impl Error {
    /// Whether the input or the settings are at fault, and not the solver.
    pub fn is_usage(&self) -> bool {
        !matches!(self, Self::Internal(_) | Self::Engine(lp_backend::Error::Numerical { .. }))
    }
}
