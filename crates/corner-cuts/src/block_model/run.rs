//! One call on a block model: its setting, and the record that it keeps.

use lp_backend::{Budget, Mip};

use super::incumbent::cost_step;
use super::{BlockModel, BlockOutcome, Member};
use crate::numerics::bounds::Bounds;
use crate::numerics::lift::lift;
use crate::workers::Workers;
use crate::{Error, Progress, Settings, Status};

pub(super) struct Run<'a> {
    /// The model, with its costs times `lift`, as is every value in the outcome until the end.
    pub mip: Mip,
    lift: f64,
    pub blocks: &'a [Member],
    pub settings: &'a Settings,
    pub budget: &'a Budget,
    pub workers: &'a Workers,
    pub outcome: BlockOutcome,
    /// The step between the costs of any two solutions, or zero.
    pub step: f64,
    pub rounds: usize,
    pub nodes: u64,
    observer: &'a mut dyn FnMut(&Progress),
}

impl Run<'_> {
    pub fn perform(
        model: &BlockModel,
        settings: &Settings,
        budget: &Budget,
        observer: &mut dyn FnMut(&Progress),
        work: fn(&mut Run) -> Result<Status, Error>,
    ) -> Result<BlockOutcome, Error> {
        model.validate().map_err(Error::Invalid)?;
        settings.validate()?;
        let free = model.mip.columns().iter().filter(|column| column.lower < column.upper);
        let (mut mip, lift) = (model.mip.clone(), lift(free.map(|column| column.cost)));
        for (index, column) in model.mip.columns().iter().enumerate() {
            let Bounds { lower, upper } = Bounds::of(column.lower..=column.upper);
            mip.set_column_bounds(index, lower, upper);
            mip.set_cost(index, lift * column.cost);
        }
        for (index, row) in model.mip.rows().iter().enumerate() {
            let Bounds { lower, upper } = Bounds::of(row.lower..=row.upper);
            mip.set_row_bounds(index, lower, upper);
        }
        let (cuts, counts, values, objective, seconds) = Default::default();
        let [lp_bound, dw_bound, bound] = [f64::NEG_INFINITY; 3];
        let outcome = BlockOutcome {
            status: Status::RootOnly,
            lp_bound,
            dw_bound,
            bound,
            cuts,
            counts,
            values,
            objective,
            seconds,
        };
        let workers = &Workers::new(settings.threads.min(model.blocks.len()));
        let (step, blocks) = (cost_step(&mip), &model.blocks);
        Run { mip, lift, blocks, settings, budget, workers, outcome, step, rounds: 0, nodes: 0, observer }
            .finish(work)
    }

    fn finish(mut self, work: fn(&mut Run) -> Result<Status, Error>) -> Result<BlockOutcome, Error> {
        let columns = self.mip.columns().iter().enumerate().map(|(index, column)| {
            let bounds = Bounds::from((column.lower, column.upper));
            if self.mip.is_integer(index) { bounds.whole() } else { bounds }
        });
        let is_void = columns
            .chain(self.mip.rows().iter().map(|row| (row.lower, row.upper).into()))
            .any(Bounds::is_empty);
        let status = match if is_void { Ok(Status::Infeasible) } else { work(&mut self) } {
            Err(Error::Stopped(stop)) => Status::Stopped(stop),
            status => status?,
        };
        let mut outcome =
            BlockOutcome { status, seconds: self.budget.elapsed().as_secs_f64(), ..self.outcome };
        if status == Status::Infeasible {
            outcome.bound = f64::INFINITY;
        }
        let values = [&mut outcome.lp_bound, &mut outcome.dw_bound, &mut outcome.bound];
        values.into_iter().chain(&mut outcome.objective).for_each(|value| *value /= self.lift);
        Ok(outcome)
    }

    pub fn report(&mut self) {
        let BlockOutcome { bound, objective, counts: cuts, .. } = self.outcome;
        let (bound, objective) = (bound / self.lift, objective.map(|cost| cost / self.lift));
        (self.observer)(&Progress { bound, objective, rounds: self.rounds, nodes: self.nodes, cuts });
    }

    /// The distance at which a bound counts as reaching `value`.
    pub fn gap(&self, value: f64) -> f64 {
        self.lift * self.settings.promised_gap(value / self.lift)
    }
}
