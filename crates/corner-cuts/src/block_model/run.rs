//! One call on a block model: its setting, and the record that it keeps.

use lp_backend::{Budget, Mip};

use super::incumbent::cost_step;
use super::scaling::Scaling;
use super::{BlockModel, BlockOutcome, Member};
use crate::numerics::bounds::Bounds;
use crate::numerics::lift::lift;
use crate::problem::holds;
use crate::workers::Workers;
use crate::{Error, Progress, Settings, Status};

pub(super) struct Run<'a> {
    /// The model under `scaling`, with its costs times `lift`, as is all of the outcome until the end.
    pub mip: Mip,
    lift: f64,
    scaling: Scaling,
    written: &'a Mip,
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
        let scaling = Scaling::new(model);
        let mut mip = scaling.apply(&model.mip);
        let lift =
            lift(mip.columns().iter().filter(|column| column.lower < column.upper).map(|column| column.cost));
        (0..mip.columns().len()).for_each(|column| mip.set_cost(column, lift * mip.columns()[column].cost));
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
        let (step, blocks, written, (rounds, nodes)) = (cost_step(&mip), &model.blocks, &model.mip, (0, 0));
        Run {
            mip,
            lift,
            scaling,
            written,
            blocks,
            settings,
            budget,
            workers,
            outcome,
            step,
            rounds,
            nodes,
            observer,
        }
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
        outcome.values = outcome.values.map(|values| self.scaling.point(&values));
        outcome.cuts.iter_mut().for_each(|cut| self.scaling.restore(cut));
        Ok(outcome)
    }

    /// Whether a point satisfies every row, both as scaled and as written.
    pub fn admits(&self, values: &[f64]) -> bool {
        let satisfies = |mip: &Mip, values: &[f64]| mip.rows().iter().all(|row| holds(row, values));
        satisfies(&self.mip, values) && satisfies(self.written, &self.scaling.point(values))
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
