//! What the search asks of the problem that it solves.

use lp_backend::Row;

use crate::Relaxation;

/// A problem's constraints, cuts and best solution.
///
/// Each call sees the node's LP solution in `lp`. Rows must hold for the whole problem, or at least
/// for every solution that costs less than the [cutoff](Self::cutoff).
pub trait Application {
    /// A failure that ends the search.
    type Error;

    /// Judges a point that is integer. Appends lazy constraints that it violates, or accepts it by
    /// appending none. This is the place to record a solution.
    ///
    /// Values may be up to 1e-6 from whole. If they are not exactly whole and the cutoff stays above the LP's
    /// value, the search branches on them.
    fn enforce(&mut self, lp: &Relaxation, rows: &mut Vec<Row>) -> Result<(), Self::Error>;

    /// Appends cuts that a fractional point violates. Correctness never depends on them.
    fn separate(&mut self, _lp: &Relaxation, _depth: usize, _cuts: &mut Vec<Row>) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Appends linear expressions to branch on, the most promising first. Each must take a whole
    /// value in every solution. They compete with the fractional variables.
    fn branching_rows(&mut self, _lp: &Relaxation, _expressions: &mut Vec<Vec<(usize, f64)>>) {}

    /// The cost to beat, or infinity. It must never rise.
    fn cutoff(&self) -> f64;

    /// Learns the global lower bound and the number of nodes, after each node.
    fn progress(&mut self, _bound: f64, _nodes: u64) {}
}
