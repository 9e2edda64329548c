//! What a plan saves over one that takes every demand to be its mean.

use anyhow::Result;
use serde_json::{Value, json};
use vrpsd_bc::{Budget, Outcome, Settings, Status};
use vrpsd_model::{DemandLaw, Instance, Recourse, Solution};

use crate::console::field;
use crate::routes;

#[derive(Clone)]
pub struct Savings {
    /// The plan for mean demands, costed under the true model with each route in its better direction.
    plan: Solution,
    /// How the search for it ended.
    status: Status,
    saving: f64,
}

impl Savings {
    /// Solves for mean demands in what is left of the budget. `None` unless both searches have a solution.
    pub fn find(
        instance: &Instance,
        outcome: &Outcome,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let Some(best) = &outcome.solution else { return Ok(None) };
        let certain = instance.clone().with_recourse(Recourse::Classical).with_law(DemandLaw::Fixed);
        // Starting from the other plan would decide ties in its favour.
        let mut settings = settings.clone();
        settings.start = None;
        let Outcome { solution, status, .. } = vrpsd_bc::solve(&certain, &settings, budget, |_| {})?;
        let Some(shortest) = solution else { return Ok(None) };
        let plan = Solution::best_directions(instance, shortest.routes().to_vec())?;
        Ok(Some(Self { saving: plan.objective() - best.objective(), plan, status }))
    }

    pub fn json(&self) -> Value {
        json!({
            "status": self.status.name(),
            "objective": self.plan.objective(),
            "travel_cost": self.plan.travel_cost(),
            "recourse_cost": self.plan.recourse_cost(),
            "routes": self.plan.routes(),
            "saving": self.saving,
        })
    }

    pub fn text(&self) -> String {
        let share = 100.0 * self.saving / self.plan.objective().max(f64::MIN_POSITIVE);
        let doubt = if self.status == Status::Optimal { "" } else { ", which may not be the shortest" };
        field(
            "Saving",
            format_args!("{:.2}, or {share:.1} %, over a plan for mean demands{doubt}", self.saving),
        ) + &field(
            "",
            format_args!("that plan costs {}", routes::objective(&self.plan, |cost| format!("{cost:.2}"))),
        )
    }
}
