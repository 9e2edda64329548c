//! The VRPSD as an application of the branch-and-cut tree.

use branch_cut::{Application, End, Relaxation, Settings};
use lp_backend::Row;

use super::cuts::Cuts;
use super::strategy::Strategy;
use crate::outcome::Error;
use crate::search::{Conclusion, Halt, Search};
use crate::separation::capacity::Effort;
use crate::separation::odd_sets;

const CAPACITY_CUTS_PER_ROUND: usize = 10;

/// Told the tree's node count and bound after each node; says whether to go on.
pub type Patience<'a> = &'a dyn Fn(u64, f64) -> bool;

struct Tree<'a, 'b> {
    search: &'a Search<'b>,
    cuts: Cuts<'a>,
    strategy: Strategy,
    settings: Settings,
    /// The LP's columns when the graph was last thinned.
    columns: usize,
    nodes: u64,
    patience: Patience<'a>,
    abandoned: bool,
}

/// Why the tree is left early.
enum Exit {
    /// The incumbent has fallen so far that the LP's units are too coarse.
    Rescale,
    Abandoned,
    Halt(Halt),
}

/// Searches until nothing beats the cutoff or patience ends, or (`None`) until the problem needs new units.
pub fn search(
    search: &Search,
    relaxation: Relaxation,
    cuts: Cuts,
    strategy: Strategy,
    dense_tableau: bool,
    patience: Patience,
) -> Result<Option<Conclusion>, Halt> {
    // The cutoff has the optimality tolerance in it already.
    let mut settings = Settings::default();
    (settings.relative_gap, settings.absolute_gap) = (0.0, 0.0);
    // The heuristic's solution is nearly always optimal, so the order of the nodes hardly changes their number.
    (settings.dive_share, settings.slack_solves) = (0.1, 6);
    if !dense_tableau {
        settings.dense_cells = 0;
    } else if cuts.graph.problem.is_small() {
        // Probes then run on a small sketch of the tableau, so many are affordable.
        (settings.strong_rows, settings.strong_variables, settings.strong_iterations) = (36, 2, 24);
    }
    let mut tree = Tree {
        search,
        cuts,
        strategy,
        settings: settings.clone(),
        columns: usize::MAX,
        nodes: 1,
        patience,
        abandoned: false,
    };
    let report = match branch_cut::search(relaxation, &mut tree, &settings, search.budget) {
        Ok(report) => report,
        Err(Exit::Rescale) => return Ok(None),
        Err(Exit::Abandoned) => return Ok(Some(Conclusion::Undecided)),
        Err(Exit::Halt(halt)) => return Err(halt),
    };
    tree.progress(report.bound, report.nodes);
    let closed = report.bound >= tree.cutoff();
    match report.end {
        _ if tree.check_units().is_err() => Ok(None),
        _ if closed => Ok(Some(Conclusion::Exhausted)),
        End::Stopped(stop) => Err(stop.into()),
        End::Failed(error) => Err(error.into()),
        end => Err(Error::Internal(format!("the tree ended with a gap: {end:?}")).into()),
    }
}

impl Tree<'_, '_> {
    fn check_units(&self) -> Result<(), Exit> {
        if self.cuts.graph.problem.units.suit(self.search.cutoff()) { Ok(()) } else { Err(Exit::Rescale) }
    }

    /// Forgets the edges that the LP has dropped at zero, so that new rows take their sparsest form.
    fn thin_graph(&mut self, lp: &Relaxation) {
        if lp.column_count() < self.columns {
            self.columns = lp.column_count();
            self.cuts.graph.retain(|edge| !lp.is_dropped(edge) || lp.values()[edge] > 0.0);
        }
    }
}

impl Application for Tree<'_, '_> {
    type Error = Exit;

    fn enforce(&mut self, lp: &Relaxation, rows: &mut Vec<Row>) -> Result<(), Exit> {
        self.thin_graph(lp);
        self.cuts.enforce(self.search, lp.values(), lp.objective(), rows);
        self.check_units()
    }

    fn separate(&mut self, lp: &Relaxation, _depth: usize, cuts: &mut Vec<Row>) -> Result<(), Exit> {
        if self.abandoned {
            return Err(Exit::Abandoned);
        }
        self.check_units()?;
        self.thin_graph(lp);
        self.cuts.separate(self.search, lp.values(), Effort::Quick, CAPACITY_CUTS_PER_ROUND, cuts);
        if cuts.is_empty() {
            *cuts = self.strategy.separate(self.search, &self.cuts.graph, lp.values()).map_err(Exit::Halt)?.0;
        }
        Ok(())
    }

    fn branching_rows(&mut self, lp: &Relaxation, expressions: &mut Vec<Vec<(usize, f64)>>) {
        let graph = &self.cuts.graph;
        let instance = graph.problem.instance;
        if instance.fleet().fixed_size().is_none() {
            expressions.push(graph.incident(0).map(|(_, edge)| (edge, 0.5)).collect());
        }
        let sets = odd_sets::find(instance, &graph.support(lp.values()), self.settings.strong_rows);
        expressions.extend(sets.iter().map(|set| graph.inside(set).terms));
    }

    fn cutoff(&self) -> f64 {
        self.cuts.graph.problem.scaled(self.search.cutoff())
    }

    fn progress(&mut self, bound: f64, nodes: u64) {
        self.search.count_nodes(nodes.saturating_sub(self.nodes));
        self.cuts.graph.problem.report(self.search, bound);
        let bound = self.cuts.graph.problem.bound(bound);
        self.abandoned |= nodes > self.nodes && !(self.patience)(nodes, bound);
        self.nodes = self.nodes.max(nodes);
    }
}
