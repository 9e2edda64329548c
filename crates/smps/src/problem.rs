//! A program as a [`Problem`]: the first stage, and one block for each scenario.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use corner_cuts::{Block, Constraint, Problem, Recourse, Variable};

use crate::distribution::{Scenario, Target};
use crate::{Error, Program};

/// The most scenarios of any problem.
const SCENARIO_LIMIT: usize = 1_000_000;
/// The most rows, columns and coefficients of all scenarios together.
const SIZE_LIMIT: usize = 100_000_000;
/// What a scenario costs however small it is, in the units of [`SIZE_LIMIT`].
const SCENARIO_OVERHEAD: usize = 100;

/// Which scenarios a problem gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scenarios {
    /// All, with their probabilities as written.
    All,
    /// Independent draws of equal weight. The optimum is then only an estimate of the true one.
    Sample {
        /// The number of draws.
        size: usize,
        /// The same seed gives the same draws.
        seed: u64,
    },
}

/// Where a column of the core went.
#[derive(Clone, Copy)]
enum Place {
    First(Variable),
    Second(Recourse),
}

impl Program {
    /// The minimisation over `scenarios`. Its first variables are the first-stage columns, in the core's order.
    pub fn problem(&self, scenarios: Scenarios) -> Result<Problem, Error> {
        let count = match scenarios {
            Scenarios::All => self.scenario_count(),
            Scenarios::Sample { size: 0, .. } => return Err(Error::EmptySample),
            Scenarios::Sample { size, .. } => size as f64,
        };
        let limit = self.scenario_limit();
        if count > limit as f64 {
            return Err(Error::TooManyScenarios { scenarios: count, limit });
        }
        let scenarios: Vec<Scenario> = match scenarios {
            Scenarios::All => self.distribution.scenarios().collect(),
            Scenarios::Sample { size, seed } => self.distribution.sample(size, seed).collect(),
        };
        let (mut problem, template) = Template::new(self, &scenarios);
        for scenario in &scenarios {
            problem.add_block(template.block(scenario));
        }
        Ok(problem)
    }

    fn scenario_limit(&self) -> usize {
        let columns = self.core.columns.iter().zip(&self.stages.second_columns);
        let size = columns.map(|(column, &second)| {
            usize::from(second)
                + column.entries.iter().filter(|&&(row, _)| self.stages.second_rows[row]).count()
        });
        let rows = self.stages.second_rows.iter().filter(|&&second| second).count();
        let size = size.sum::<usize>() + rows + self.distribution.factors.len() + SCENARIO_OVERHEAD;
        (SIZE_LIMIT / size).clamp(1, SCENARIO_LIMIT)
    }

    fn sign(&self) -> f64 {
        if self.core.maximise { -1.0 } else { 1.0 }
    }

    /// The objective's coefficient of each column, and its constant. Those of the first stage are paid before the
    /// scenario is known, so where they are random they are replaced by their means.
    fn objective(&self, scenarios: &[Scenario]) -> (Vec<f64>, f64) {
        let (core, objective) = (&self.core, self.core.objective);
        let mut costs: Vec<f64> =
            (0..core.columns.len()).map(|column| core.entry(column, objective)).collect();
        let mut constant = -core.rows[objective].rhs;
        let total: f64 = scenarios.iter().map(|scenario| scenario.probability).sum();
        for scenario in scenarios {
            for (target, value) in
                self.distribution.values(scenario).filter(|(target, _)| target.row() == Some(objective))
            {
                let shift = scenario.probability / total * (value - target.core_value(core));
                match target {
                    Target::Entry { column, .. } if !self.stages.second_columns[column] => {
                        costs[column] += shift
                    }
                    Target::Rhs(_) => constant -= shift,
                    _ => {}
                }
            }
        }
        (costs.into_iter().map(|cost| self.sign() * cost).collect(), self.sign() * constant)
    }
}

fn range((lower, upper): (f64, f64)) -> RangeInclusive<f64> {
    lower..=upper
}

/// The block of the core's own scenario, and where each row and column is in it.
struct Template<'a> {
    program: &'a Program,
    block: Block,
    columns: Vec<Place>,
    rows: Vec<Option<Constraint>>,
}

impl<'a> Template<'a> {
    fn new(program: &'a Program, scenarios: &[Scenario]) -> (Problem, Self) {
        let (core, (costs, constant)) = (&program.core, program.objective(scenarios));
        let (mut problem, mut block) = (Problem::new(), Block::new());
        let (mut columns, mut terms) = (Vec::new(), vec![(Vec::new(), Vec::new()); core.rows.len()]);
        for (index, column) in core.columns.iter().enumerate() {
            let (lower, upper) = (column.lower, column.upper);
            let bounds = if column.semicontinuous { lower.min(0.0)..=upper.max(0.0) } else { lower..=upper };
            let place = match (program.stages.second_columns[index], column.integer) {
                (true, true) => Place::Second(block.add_integer(costs[index], bounds)),
                (true, false) => Place::Second(block.add_variable(costs[index], bounds)),
                (false, true) => Place::First(problem.add_integer(costs[index], bounds)),
                (false, false) => Place::First(problem.add_variable(costs[index], bounds)),
            };
            for &(row, value) in &column.entries {
                match place {
                    Place::First(x) => terms[row].0.push((x, value)),
                    Place::Second(y) => terms[row].1.push((y, value)),
                }
            }
            columns.push(place);
        }
        for (column, place) in core.columns.iter().zip(&columns).filter(|(column, _)| column.semicontinuous) {
            if let &Place::First(x) = place {
                let on = problem.add_integer(0.0, 0.0..=1.0);
                problem.add_constraint([(x, 1.0), (on, -column.lower)], 0.0..);
                problem.add_constraint([(x, 1.0), (on, -column.upper)], ..=0.0);
            }
        }
        if constant != 0.0 {
            problem.add_variable(constant, 1.0..=1.0);
        }

        let mut rows = vec![None; core.rows.len()];
        for (index, (row, (in_x, in_y))) in
            core.rows.iter().zip(terms).enumerate().filter(|(_, (row, _))| !row.is_free())
        {
            if program.stages.second_rows[index] {
                rows[index] = Some(block.add_link(in_x, in_y, range(row.bounds())));
            } else {
                problem.add_constraint(in_x, range(row.bounds()));
            }
        }
        (problem, Self { program, block, columns, rows })
    }

    fn block(&self, scenario: &Scenario) -> Block {
        let (core, mut block) = (&self.program.core, self.block.clone());
        block.set_weight(scenario.probability);
        // A row's or a column's bounds may depend on two targets, so they are gathered first.
        let (mut rows, mut bounds) = (BTreeMap::new(), BTreeMap::new());
        let core_bounds = |column: usize| (core.columns[column].lower, core.columns[column].upper);
        for (target, value) in self.program.distribution.values(scenario) {
            match target {
                Target::Entry { column, row } if value == core.entry(column, row) => {}
                Target::Entry { column, row } => match (self.columns[column], self.rows[row]) {
                    (Place::First(x), Some(row)) => block.set_link_coefficient(row, x, value),
                    (Place::Second(y), Some(row)) => block.set_coefficient(row, y, value),
                    (Place::Second(y), None) if row == core.objective => {
                        block.set_cost(y, self.program.sign() * value)
                    }
                    (_, None) => {}
                },
                Target::Rhs(row) => rows.entry(row).or_insert(core.rows[row]).rhs = value,
                Target::Range(row) => rows.entry(row).or_insert(core.rows[row]).range = Some(value),
                Target::Lower(column) => bounds.entry(column).or_insert(core_bounds(column)).0 = value,
                Target::Upper(column) => bounds.entry(column).or_insert(core_bounds(column)).1 = value,
            }
        }
        for (constraint, row) in rows.into_iter().filter_map(|(index, row)| Some((self.rows[index]?, row))) {
            block.set_row_bounds(constraint, range(row.bounds()));
        }
        for (column, bounds) in bounds {
            if let Place::Second(y) = self.columns[column] {
                block.set_bounds(y, range(bounds));
            }
        }
        block
    }
}
