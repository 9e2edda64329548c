//! What a search is told, and what it reports.

use lp_backend::{Error, Stop};

/// How to search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// A node is pruned when its bound is within this share of the cutoff.
    pub relative_gap: f64,
    /// A node is also pruned when its bound is within this distance of the cutoff.
    pub absolute_gap: f64,
    /// The most rounds of optional cuts at a node.
    pub cut_rounds: usize,
    /// A node stops cutting after a round that closes less than this share of its gap.
    pub tailing_off: f64,
    /// A cut leaves the LP after this many solves in which it was slack. Strong branching sees only those that stay.
    pub slack_solves: u32,
    /// The most variables that strong branching tries at a node.
    pub strong_variables: usize,
    /// The most of the application's rows that strong branching tries at a node.
    pub strong_rows: usize,
    /// The most pivots for each side of a candidate.
    pub strong_iterations: u32,
    /// A variable's pseudocosts replace strong branching after this many observations of each side.
    pub reliability: u32,
    /// The node of lowest bound has its subtree searched depth first, for up to this share of the nodes so far.
    /// That makes nodes on a dense tableau cheaper, and suits a search whose cutoff is nearly optimal.
    pub dive_share: f64,
    /// Below the root, an LP with at most this many rows times columns is re-solved on a dense tableau,
    /// whose bounds are proven from the rows. The engine solves the others, and all if this is zero.
    pub dense_cells: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            relative_gap: 1e-8,
            absolute_gap: 1e-9,
            cut_rounds: 5,
            tailing_off: 0.1,
            slack_solves: 2,
            strong_variables: 6,
            strong_rows: 6,
            strong_iterations: 20,
            reliability: 4,
            dive_share: 0.0,
            dense_cells: 300_000,
        }
    }
}

impl Settings {
    /// The least bound that prunes a node.
    pub(crate) fn threshold(&self, cutoff: f64) -> f64 {
        if cutoff.is_finite() {
            cutoff - self.absolute_gap.max(self.relative_gap * cutoff.abs())
        } else {
            cutoff
        }
    }
}

/// Why a search ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum End {
    /// No node is left. The bound meets the cutoff, or is infinite if there is no solution, unless
    /// the application accepted a point without lowering its cutoff to that point's LP value.
    Exhausted,
    /// The budget ran out.
    Stopped(Stop),
    /// The LP relaxation is unbounded.
    Unbounded,
    /// Every engine failed on some node. The rest of the tree was searched, and the bound still
    /// counts that node.
    Failed(Error),
}

/// The result of a search. The application holds the solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Why it ended.
    pub end: End,
    /// No solution costs less than this, however the search ended. It never exceeds the cutoff.
    pub bound: f64,
    /// The nodes solved, the root included.
    pub nodes: u64,
    /// The simplex pivots, without those of strong branching.
    pub iterations: u64,
}
