//! All blocks at once: in parallel, and summed over the groups that share a θ.

use std::ops::Range;

use lp_backend::sparse::merged;
use lp_backend::{Basis, Budget, Row};

use super::{CutCounts, Settings};
use crate::numerics::lift::lift;
use crate::workers::Workers;
use crate::{Error, Evaluation, MasterCut, Problem, Separator, tolerance};

/// Blocks are handed to threads in runs of this length. Within a run, a block that has no basis yet starts
/// from its neighbour's; fixed runs keep the result the same for any number of threads.
const RUN_LENGTH: usize = 8;

/// A θ that cost less would be within the engines' dual tolerance of costing nothing, and might not be minimised.
const LEAST_THETA_COST: f64 = 0.01;

fn theta_cost(weight: f64) -> f64 {
    if weight > 0.0 { weight.max(LEAST_THETA_COST) } else { 0.0 }
}

/// Neighbouring blocks that share a θ. Their weighted values add up to `cost` times θ.
pub(super) struct Group {
    members: Range<usize>,
    /// Their total weight, unless that is tiny but not zero.
    pub cost: f64,
}

pub(super) struct Blocks<'a> {
    problem: &'a Problem,
    separators: Vec<Separator>,
    pub groups: Vec<Group>,
    /// A basis to start the first block of each run from.
    pub seed: Option<Basis>,
    pub workers: Workers,
}

impl<'a> Blocks<'a> {
    pub fn new(problem: &'a Problem, settings: &Settings) -> Self {
        let separator = |block: &crate::Block| {
            let mut block = block.clone();
            if block.weight == 0.0 {
                // Only its feasibility matters, and its cost must not make the problem seem unbounded.
                block.costs = vec![0.0; block.costs.len()].into();
            }
            Separator::unchecked(block, settings.engine)
        };
        let total = problem.blocks.len();
        let count = settings.theta_limit.map_or(total, |limit| limit.min(total));
        let group = |index: usize| {
            let members = index * total / count..(index + 1) * total / count;
            let weight: f64 = problem.blocks[members.clone()].iter().map(|block| block.weight).sum();
            Group { cost: theta_cost(weight), members }
        };
        let (separators, groups) =
            (problem.blocks.iter().map(separator).collect(), (0..count).map(group).collect());
        Self { problem, separators, groups, seed: None, workers: Workers::new(settings.threads.min(total)) }
    }

    /// Applies `work` to every block's position and separator.
    pub fn map<T: Send>(
        &mut self,
        work: impl Fn(usize, &mut Separator) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let length = if self.separators.len() >= RUN_LENGTH * RUN_LENGTH { RUN_LENGTH } else { 1 };
        let seed = self.seed.as_ref();
        let run = |number: usize, run: &mut [Separator]| {
            let mut neighbour = seed;
            let results = run.iter_mut().enumerate().map(|(offset, separator)| {
                neighbour.inspect(|basis| separator.suggest_basis(basis));
                let result = work(number * length + offset, separator);
                neighbour = Separator::basis(separator).or(neighbour);
                result
            });
            results.collect::<Result<Vec<T>, Error>>()
        };
        Ok(self.workers.map(self.separators.chunks_mut(length), run)?.into_iter().flatten().collect())
    }

    pub fn evaluate(&mut self, x: &[f64], budget: &Budget) -> Result<Vec<Evaluation>, Error> {
        if self.seed.is_none()
            && let [first, _, ..] = &mut self.separators[..]
        {
            first.evaluate(x, budget)?;
            self.seed = first.basis().cloned();
        }
        let Problem { blocks, columns, .. } = self.problem;
        self.map(|block, separator| {
            let mut evaluation = separator.evaluate(x, budget)?;
            blocks[block].lift(&mut evaluation, columns);
            Ok(evaluation)
        })
    }

    pub fn latest_basis(&self) -> Option<Basis> {
        self.separators.first()?.basis().cloned()
    }

    /// The weighted sum of the blocks' costs, if every block has an optimum.
    pub fn cost(&self, evaluations: &[Evaluation]) -> Option<f64> {
        let weighted =
            self.problem.blocks.iter().zip(evaluations).map(|(block, evaluation)| match evaluation {
                Evaluation::Optimal { cost, .. } => Some(block.weight * cost),
                _ => None,
            });
        weighted.sum()
    }

    /// The factor on the master's objective. The cuts have slopes of the size of the blocks' costs.
    pub fn lift(&self) -> f64 {
        let costs = self.problem.all_costs(theta_cost);
        lift(costs.chain(self.groups.iter().map(|group| group.cost)))
    }

    /// The master's θ for each unit of value of a block that is a group of its own.
    pub fn theta_scale(&self, block: usize) -> f64 {
        let cost = self.groups[block].cost;
        if cost > 0.0 { self.problem.blocks[block].weight / cost } else { 1.0 }
    }

    /// The master's row for a feasibility cut, or for any cut of a block that is a group of its own.
    pub fn row(&self, block: usize, cut: &MasterCut) -> Row {
        let scale = if cut.theta > 0.0 { self.theta_scale(block) } else { 1.0 };
        let terms = cut.terms.iter().map(|&(variable, value)| (variable.index(), scale * value));
        let theta = (cut.theta > 0.0).then_some((self.problem.columns.len() + block, 1.0));
        Row::at_least(scale * cut.rhs, terms.chain(theta).collect())
    }

    /// The feasibility cuts, and the optimality cuts that the master's `values` violate by more than their
    /// share of `slack` in the objective. With no `values`, all optimality cuts.
    pub fn cuts(
        &self,
        evaluations: &[Evaluation],
        values: Option<&[f64]>,
        slack: f64,
        counts: &mut CutCounts,
    ) -> Vec<Row> {
        let total_cost: f64 = self.groups.iter().map(|group| group.cost).sum();
        let is_violated = |row: &Row| values.is_none_or(|values| row.violation(values) * total_cost > slack);
        let optimality = (0..self.groups.len()).filter_map(|group| self.optimality_cut(group, evaluations));
        let mut rows: Vec<Row> = optimality.filter(is_violated).collect();
        counts.optimality += rows.len();
        let feasibility = self.feasibility_cuts(evaluations, values);
        counts.feasibility += feasibility.len();
        rows.extend(feasibility);
        rows
    }

    fn optimality_cut(&self, group: usize, evaluations: &[Evaluation]) -> Option<Row> {
        let Group { members, cost } = Some(&self.groups[group]).filter(|group| group.cost > 0.0)?;
        let (mut terms, mut rhs) = (vec![(self.problem.columns.len() + group, 1.0)], 0.0);
        for member in members.clone() {
            let Evaluation::Optimal { cut, .. } = &evaluations[member] else { return None };
            let share = self.problem.blocks[member].weight / cost;
            terms.extend(cut.terms.iter().map(|&(variable, value)| (variable.index(), share * value)));
            rhs += share * cut.rhs;
        }
        Some(Row::at_least(rhs, merged(terms)))
    }

    /// Scenarios often fail in the same way, so of cuts with the same terms only the strongest is kept.
    fn feasibility_cuts(&self, evaluations: &[Evaluation], values: Option<&[f64]>) -> Vec<Row> {
        let cuts = evaluations.iter().filter_map(|evaluation| match evaluation {
            Evaluation::Infeasible { cut, .. } => Some(self.row(0, cut)),
            _ => None,
        });
        let mut rows: Vec<Row> = cuts.collect();
        let key = |row: &Row| row.entries.iter().map(|&(x, value)| (x, value.to_bits())).collect::<Vec<_>>();
        rows.sort_by(|left, right| right.lower.total_cmp(&left.lower));
        rows.sort_by_cached_key(key);
        rows.dedup_by(|row, kept| row.entries == kept.entries);
        // The master ignores a violation within its tolerance, which the subproblem would then find again.
        for row in
            rows.iter_mut().filter(|row| values.is_some_and(|x| row.violation(x) < 1e3 * tolerance::PRIMAL))
        {
            row.lower *= 1e3;
            row.entries.iter_mut().for_each(|(_, value)| *value *= 1e3);
        }
        rows
    }
}
