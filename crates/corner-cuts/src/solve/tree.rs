//! Branch-and-Benders-cut: the search for an integer first stage.

use branch_cut::{Application, End, Relaxation, Variable, search};
use lp_backend::{Column, Row};

use super::Verdict;
use super::big_m::Tightener;
use super::decomposition::{Decomposition, Visit};
use super::integer::Points;
use crate::Error;

/// Fractional points are cut off only near the root, where a cut serves many nodes: each round solves every block.
const CUT_DEPTH: usize = 5;
const CUT_ROUNDS: usize = 2;
/// A cut that is violated by this much is sure to move the LP.
const CLEAR_VIOLATION: f64 = 1e-5;
/// A solution costs as much as tens of rounds, so a relaxed search that ends within this many goes without.
const FIRST_COMPLETION: usize = 50;

/// Searches from the master that the root has left.
///
/// With integer recourse it searches twice. The first search takes the blocks as LPs, which is cheap. Its optimum
/// is a good solution, and with that the second can leave nearly every point before it has solved a hard MIP.
pub(super) fn search_tree(root: Decomposition) -> Result<Verdict, Error> {
    let problem = root.problem;
    let mut columns = root.master.columns.clone();
    for theta in columns[problem.columns.len()..].iter_mut().filter(|theta| theta.cost == 0.0) {
        *theta = Column::new(0.0, 0.0, 0.0);
    }
    let rows = [&problem.rows[..], &root.master.cuts].concat();
    let tightener = Tightener::new(&columns, &problem.integer, &rows, root.outcome.settings.engine)?;
    let stage = if problem.has_integer_recourse() { Stage::Relaxed(None) } else { Stage::Continuous };
    let completion_due = root.outcome.rounds + FIRST_COMPLETION;
    let mut tree =
        Tree { root, columns, tightener, stage, completion_due, kept: Vec::new(), earlier_nodes: 0 };
    let mut rows = tree.tightened(rows)?;
    let verdict = tree.search(&rows)?;
    let best = match &mut tree.stage {
        Stage::Relaxed(Some((_, best))) => std::mem::take(best),
        _ => return Ok(verdict),
    };

    let mut points = Points::new(problem);
    let evaluations = tree.root.visit(&best, false)?.evaluations;
    let mut cuts = points.evaluate(&mut tree.root, &best, evaluations)?;
    cuts.extend(tree.root.strengthen_if_wide()?);
    (tree.stage, tree.earlier_nodes) = (Stage::Exact(points), tree.root.outcome.nodes);
    rows.extend(tree.tightened(cuts)?);
    rows.append(&mut tree.kept);
    tree.search(&rows)
}

/// How the blocks are judged at a whole point.
enum Stage {
    /// They have no integers.
    Continuous,
    /// As LPs. The cheapest point so far is kept with its cost.
    Relaxed(Option<(f64, Vec<f64>)>),
    Exact(Points),
}

struct Tree<'a> {
    root: Decomposition<'a>,
    columns: Vec<Column>,
    tightener: Tightener,
    stage: Stage,
    /// The cuts of the relaxed search, for the exact one.
    kept: Vec<Row>,
    earlier_nodes: u64,
    /// The round in which the relaxed search next gives its best point a true solution.
    completion_due: usize,
}

impl Tree<'_> {
    /// `rows` are the first stage's constraints, and then cuts.
    fn search(&mut self, rows: &[Row]) -> Result<Verdict, Error> {
        let (problem, settings, lift) =
            (self.root.problem, &self.root.outcome.settings, self.root.master.lift);
        let variable = |(index, column): (usize, &Column)| match problem.integer.get(index) {
            Some(true) => Variable::integer(lift * column.cost, column.lower, column.upper),
            _ => Variable::continuous(lift * column.cost, column.lower, column.upper),
        };
        let mut relaxation =
            Relaxation::new(settings.engine, self.columns.iter().enumerate().map(variable).collect())?;
        let (constraints, cuts) = rows.split_at(problem.rows.len());
        relaxation.add_constraints(constraints.iter().cloned());
        relaxation.add_lasting_cuts(cuts.iter().cloned());

        let mut options = branch_cut::Settings::default();
        options.relative_gap = settings.target_gap(1.0);
        options.absolute_gap = lift * settings.target_gap(0.0);
        options.cut_rounds = CUT_ROUNDS;
        let budget = self.root.budget;
        let report = search(relaxation, self, &options, budget)?;
        self.progress(report.bound, report.nodes);
        match report.end {
            End::Exhausted if report.bound == f64::INFINITY => Ok(Verdict::Infeasible),
            End::Exhausted => Ok(Verdict::Solved),
            End::Stopped(stop) => Err(stop.into()),
            End::Failed(error) => Err(error.into()),
            _ => Err(Error::Inexact("the master became unbounded in the search tree")),
        }
    }

    fn cut_off(&mut self, values: &[f64], rows: &mut Vec<Row>) -> Result<Visit, Error> {
        let mut visit = self.root.visit(values, false)?;
        if visit.unbounded {
            return Err(Error::Inexact("a block became unbounded in the search tree"));
        }
        let cuts = self.tightened(std::mem::take(&mut visit.cuts))?;
        if let Stage::Relaxed(_) = self.stage {
            self.kept.extend_from_slice(&cuts);
        }
        rows.extend(cuts);
        Ok(visit)
    }

    fn tightened(&mut self, rows: Vec<Row>) -> Result<Vec<Row>, Error> {
        rows.into_iter().map(|row| self.tightener.tighten(row, self.root.budget)).collect()
    }
}

impl Application for Tree<'_> {
    type Error = Error;

    fn enforce(&mut self, lp: &Relaxation, rows: &mut Vec<Row>) -> Result<(), Error> {
        let mut values = lp.values().to_vec();
        self.root.problem.round_integers(&mut values);
        let Visit { cost: Some(cost), evaluations, .. } = self.cut_off(&values, rows)? else { return Ok(()) };
        match &mut self.stage {
            Stage::Relaxed(best)
                if best.as_ref().is_none_or(|best| cost < best.0) && self.root.problem.admits(&values) =>
            {
                *best = Some((cost, values));
            }
            // Angulo, Ahmed and Dey's alternating rule: the MIPs are solved only where the LPs leave the point standing.
            Stage::Exact(points)
                if self.root.improves(cost)
                    && rows.iter().all(|row| row.violation(lp.values()) < CLEAR_VIOLATION) =>
            {
                let cuts = points.evaluate(&mut self.root, &values, evaluations)?;
                rows.extend(self.tightened(cuts)?);
                self.root.report();
            }
            _ => {}
        }
        if let Stage::Relaxed(Some((_, best))) = &self.stage
            && self.root.outcome.rounds >= self.completion_due
        {
            self.root.complete(best)?;
            self.completion_due = 4 * self.root.outcome.rounds;
        }
        Ok(())
    }

    fn separate(&mut self, lp: &Relaxation, depth: usize, cuts: &mut Vec<Row>) -> Result<(), Error> {
        // Lifted cuts are strongest at whole points, so integer recourse waits for those.
        if matches!(self.stage, Stage::Continuous) && (1..=CUT_DEPTH).contains(&depth) {
            self.cut_off(lp.values(), cuts).map(drop)
        } else {
            Ok(())
        }
    }

    fn cutoff(&self) -> f64 {
        let best = match &self.stage {
            Stage::Relaxed(best) => best.as_ref().map(|best| best.0),
            _ => self.root.outcome.objective(),
        };
        self.root.master.lift * best.unwrap_or(f64::INFINITY)
    }

    fn progress(&mut self, bound: f64, nodes: u64) {
        let outcome = &mut *self.root.outcome;
        (outcome.bound, outcome.nodes) =
            (outcome.bound.max(bound / self.root.master.lift), self.earlier_nodes + nodes);
        self.root.report();
    }
}
