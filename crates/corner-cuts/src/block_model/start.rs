//! Solutions from the generated columns, by diving with limited discrepancy (Sadykov, Vanderbeck, Pessoa, Tahiri
//! and Uchoa, 2019).

use std::iter::repeat_n;

use lp_backend::Budget;
use lp_backend::sparse::scatter;

use super::folded::Folded;
use super::run::Run;
use crate::Error;
use crate::hull::improve;
use crate::lagrangian_dual::{DantzigWolfe, End, Generator, Master};

/// A dive needs only a rough idea of the master's solution, and its multipliers move little.
const ROUGH_GAP: f64 = 1e-3;
const REACH: f64 = 0.3;
/// How often a dive may pass over its first choice.
const DISCREPANCIES: usize = 2;
/// The solves of the master beyond those of a first dive.
const SPARE_STEPS: usize = 30;
/// The nodes of a search for the variables that a dive leaves open.
const COMPLETION_NODES: u64 = 300;

/// A depth-first search that fixes one block after another at its heaviest point.
pub(super) struct Dive<'a> {
    folded: &'a Folded,
    master: &'a mut Master,
    budget: &'a Budget,
    /// A point for each block that is fixed.
    taken: Vec<Generator>,
    /// Points that an earlier branch has tried.
    tabu: Vec<Generator>,
    /// The solves of the master that are left.
    steps: usize,
}

impl<'a> Dive<'a> {
    /// Offers solutions to `run`, from a solved `master` and its `multipliers`.
    pub fn search(
        run: &mut Run,
        folded: &'a Folded,
        master: &'a mut Master,
        multipliers: &[f64],
        budget: &'a Budget,
    ) -> Result<(), Error> {
        let blocks: usize = folded.copies.iter().map(Vec::len).sum();
        let steps =
            SPARE_STEPS + blocks.min(master.weights().filter(|(point, _)| !point.y.is_empty()).count() * 2);
        let mut dive = Self { folded, master, budget, taken: Vec::new(), tabu: Vec::new(), steps };
        match dive.descend(run, multipliers, DISCREPANCIES) {
            Err(Error::Stopped(_)) => Ok(()),
            end => end,
        }
    }

    fn copies(&self, point: &Generator) -> f64 {
        self.folded.copies[point.part].len() as f64
    }

    fn descend(&mut self, run: &mut Run, multipliers: &[f64], discrepancies: usize) -> Result<(), Error> {
        let points = self.master.weights().filter(|(generator, _)| generator.is_point);
        let counted = points.map(|(point, weight)| (point.clone(), weight * self.copies(point)));
        let (whole, mut choices): (Vec<_>, Vec<_>) =
            counted.partition(|(_, count)| (count - count.round()).abs() < 1e-6);
        if choices.is_empty() {
            let rest = whole.iter().flat_map(|(point, count)| repeat_n(point, count.round() as usize));
            self.complete(run, self.taken.iter().chain(rest));
        }
        choices.retain(|(point, _)| !self.tabu.contains(point));
        // An empty point decides little.
        choices.sort_by(|a, b| a.0.y.is_empty().cmp(&b.0.y.is_empty()).then(b.1.total_cmp(&a.1)));
        let (tabu, depth) = (self.tabu.len(), self.taken.len());
        for (passed, (point, count)) in choices.into_iter().take(discrepancies + 1).enumerate() {
            if self.steps == 0 || run.is_closed() {
                break;
            }
            self.steps -= 1;
            let count = (count as usize).max(1);
            let weight = count as f64 / self.copies(&point);
            self.master.take(&point, weight);
            self.taken.extend(repeat_n(point.clone(), count));
            let mut dual = DantzigWolfe::new(self.master, run.workers, self.budget);
            (dual.gap, dual.reach, dual.cutoff) = (ROUGH_GAP, REACH, run.cutoff());
            if let (End::Solved, Some(best)) = (dual.solve(multipliers)?, dual.best) {
                self.descend(run, &best.multipliers, discrepancies - passed)?;
            } else if passed == 0 && run.outcome.objective.is_none() {
                // Pricing does not know what is left of the master rows, so a dead end may be near a solution.
                self.complete(run, self.taken[..depth].iter());
            }
            self.master.take(&point, -weight);
            self.taken.truncate(depth);
            self.tabu.push(point);
        }
        self.tabu.truncate(tabu);
        Ok(())
    }

    /// Gives each point to a block of its part, and searches for the other variables.
    fn complete<'p>(&self, run: &mut Run, points: impl Iterator<Item = &'p Generator>) {
        let (mut rest, mut unused) =
            (run.mip.clone(), Vec::from_iter(self.folded.copies.iter().map(|copies| copies.iter())));
        for Generator { part, y, .. } in points {
            let columns = unused[*part].next().into_iter().flatten().enumerate();
            for (variable, &column) in columns.filter(|&(_, &column)| run.mip.is_integer(column)) {
                let value =
                    y.binary_search_by_key(&variable, |entry| entry.0).map_or(0.0, |at| y[at].1.round());
                rest.set_column_bounds(column, value, value);
            }
        }
        if let Some(solution) =
            improve(&rest, run.cutoff(), COMPLETION_NODES, run.settings.engine, self.budget)
        {
            let mut values = vec![0.0; rest.columns().len()];
            scatter(&solution, 1.0, &mut values);
            run.offer(values);
        }
    }
}
