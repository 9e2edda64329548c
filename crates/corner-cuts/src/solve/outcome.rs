//! What a solve reports.

use lp_backend::Stop;

use super::Settings;
use crate::{Recourse, Variable};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The solution is within the [gap](Settings::gap) of the bound.
    Optimal,
    /// There is no solution.
    Infeasible,
    /// There are solutions of arbitrarily low cost.
    Unbounded,
    /// Only the LP relaxation was asked for, and it leaves the problem open.
    RootOnly,
    /// The budget ran out. The bound holds, and any solution is feasible.
    Stopped(Stop),
}

/// Values for the variables of both stages.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The cost, with each block's weighted.
    pub objective: f64,
    /// The first stage.
    pub x: Vec<f64>,
    /// The second stage, block by block.
    pub y: Vec<Vec<f64>>,
}

impl Solution {
    /// The value of a first-stage variable.
    pub fn value(&self, variable: Variable) -> f64 {
        self.x[variable.index()]
    }

    /// The value of a variable of the block at position `block`.
    pub fn recourse(&self, block: usize, variable: impl Into<Recourse>) -> f64 {
        self.y[block][variable.into().index()]
    }
}

/// The rows added to the master, by family.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutCounts {
    /// Ordinary optimality cuts.
    pub optimality: usize,
    /// Ordinary feasibility cuts.
    pub feasibility: usize,
    /// Corner Benders' cuts of either kind.
    pub corner: usize,
    /// Lagrangian cuts.
    pub lagrangian: usize,
    /// Strengthened Benders' cuts, for integer recourse.
    pub strengthened: usize,
    /// Integer L-shaped cuts, of optimality or of feasibility.
    pub integer: usize,
}

impl CutCounts {
    /// All families together.
    pub fn total(&self) -> usize {
        self.optimality + self.feasibility + self.corner + self.lagrangian + self.strengthened + self.integer
    }
}

/// The state of a solve, as its observer sees it after each round and each node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The proven lower bound, which may be infinite.
    pub bound: f64,
    /// The cost of the best solution so far.
    pub objective: Option<f64>,
    /// The passes over the blocks, for ordinary or corner cuts. Those of the starting sample are not counted.
    pub rounds: usize,
    /// The nodes of the search tree.
    pub nodes: u64,
    /// The cuts so far.
    pub cuts: CutCounts,
}

/// The result of a solve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// How it ended.
    pub status: Status,
    /// The best solution found.
    pub solution: Option<Solution>,
    /// No solution costs less. It is infinite if there is none, and minus infinity if nothing is known.
    pub bound: f64,
    /// The bound of the LP relaxation, if that was solved. With integer recourse, it counts the cuts on hulls.
    pub root_bound: Option<f64>,
    /// The wall time until then, the Lagrangian dual included.
    pub root_seconds: Option<f64>,
    /// The wall time.
    pub seconds: f64,
    /// As in [`Progress::rounds`].
    pub rounds: usize,
    /// The nodes of the search tree; none if the first stage is continuous, or the engine did the search.
    pub nodes: u64,
    /// The cuts added.
    pub cuts: CutCounts,
    /// The settings in force, with the choices of [`Method::Auto`](super::Method::Auto) filled in. After a
    /// numerical failure, they have the method and the engine that took over.
    pub settings: Settings,
}

impl Outcome {
    /// The outcome of a solve that has learnt nothing yet.
    pub(super) fn open(settings: Settings) -> Self {
        let (solution, root_bound, root_seconds, seconds, rounds, nodes, cuts) = Default::default();
        let (status, bound) = (Status::RootOnly, f64::NEG_INFINITY);
        Self { status, solution, bound, root_bound, root_seconds, seconds, rounds, nodes, cuts, settings }
    }

    /// The cost of the best solution.
    pub fn objective(&self) -> Option<f64> {
        self.solution.as_ref().map(|solution| solution.objective)
    }

    pub(super) fn progress(&self) -> Progress {
        let Self { bound, rounds, nodes, cuts, .. } = *self;
        Progress { bound, objective: self.objective(), rounds, nodes, cuts }
    }

    /// Whether the solution is proven optimal.
    pub(super) fn is_closed(&self) -> bool {
        self.objective()
            .is_some_and(|objective| objective - self.bound <= self.settings.promised_gap(objective))
    }
}
