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

/// Searches from the master that the root has left.
pub(super) fn search_tree(root: Decomposition) -> Result<Verdict, Error> {
    let (problem, budget, settings) = (root.problem, root.budget, root.outcome.settings.clone());
    let lift = root.master.lift;
    let mut columns = root.master.columns.clone();
    for theta in columns[problem.columns.len()..].iter_mut().filter(|theta| theta.cost == 0.0) {
        *theta = Column::new(0.0, 0.0, 0.0);
    }
    let variable = |(index, column): (usize, &Column)| match problem.integer.get(index) {
        Some(true) => Variable::integer(lift * column.cost, column.lower, column.upper),
        _ => Variable::continuous(lift * column.cost, column.lower, column.upper),
    };
    let mut relaxation =
        Relaxation::new(settings.engine, columns.iter().enumerate().map(variable).collect())?;

    let rows = [&problem.rows[..], &root.master.cuts].concat();
    let mut tightener = Tightener::new(&columns, &problem.integer, &rows, settings.engine)?;
    let mut rows =
        rows.into_iter().map(|row| tightener.tighten(row, budget)).collect::<Result<Vec<_>, _>>()?;
    relaxation.add_constraints(rows.drain(..problem.rows.len()));
    relaxation.add_lasting_cuts(rows);

    let mut options = branch_cut::Settings::default();
    options.relative_gap = settings.target_gap(1.0);
    options.absolute_gap = lift * settings.target_gap(0.0);
    options.cut_rounds = CUT_ROUNDS;
    let mut tree =
        Tree { root, tightener, points: problem.has_integer_recourse().then(|| Points::new(problem)) };
    let report = search(relaxation, &mut tree, &options, budget)?;
    tree.progress(report.bound, report.nodes);
    match report.end {
        End::Exhausted if report.bound == f64::INFINITY => Ok(Verdict::Infeasible),
        End::Exhausted => Ok(Verdict::Solved),
        End::Stopped(stop) => Err(stop.into()),
        End::Failed(error) => Err(error.into()),
        _ => Err(Error::Inexact("the master became unbounded in the search tree")),
    }
}

struct Tree<'a> {
    root: Decomposition<'a>,
    tightener: Tightener,
    /// With integer recourse.
    points: Option<Points>,
}

impl Tree<'_> {
    fn cut_off(&mut self, values: &[f64], rows: &mut Vec<Row>) -> Result<Visit, Error> {
        let mut visit = self.root.visit(values, false)?;
        if visit.unbounded {
            return Err(Error::Inexact("a block became unbounded in the search tree"));
        }
        self.tighten(std::mem::take(&mut visit.cuts), rows)?;
        Ok(visit)
    }

    fn tighten(&mut self, cuts: Vec<Row>, rows: &mut Vec<Row>) -> Result<(), Error> {
        for cut in cuts {
            rows.push(self.tightener.tighten(cut, self.root.budget)?);
        }
        Ok(())
    }
}

impl Application for Tree<'_> {
    type Error = Error;

    fn enforce(&mut self, lp: &Relaxation, rows: &mut Vec<Row>) -> Result<(), Error> {
        let mut values = lp.values().to_vec();
        self.root.problem.round_integers(&mut values);
        let visit = self.cut_off(&values, rows)?;
        // Angulo, Ahmed and Dey's alternating rule: the MIPs are solved only where the LPs leave the point standing.
        let stands = rows.iter().all(|row| row.violation(lp.values()) < CLEAR_VIOLATION);
        if let Some(points) = &mut self.points
            && stands
            && visit.cost.is_some_and(|cost| self.root.improves(cost))
        {
            let cuts = points.evaluate(&mut self.root, &values, visit.evaluations)?;
            self.tighten(cuts, rows)?;
            self.root.report();
        }
        Ok(())
    }

    fn separate(&mut self, lp: &Relaxation, depth: usize, cuts: &mut Vec<Row>) -> Result<(), Error> {
        if (1..=CUT_DEPTH).contains(&depth) { self.cut_off(lp.values(), cuts).map(drop) } else { Ok(()) }
    }

    fn cutoff(&self) -> f64 {
        self.root.master.lift * self.root.outcome.objective().unwrap_or(f64::INFINITY)
    }

    fn progress(&mut self, bound: f64, nodes: u64) {
        let outcome = &mut *self.root.outcome;
        (outcome.bound, outcome.nodes) = (outcome.bound.max(bound / self.root.master.lift), nodes);
        self.root.report();
    }
}
