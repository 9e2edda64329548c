//! Whole MIP solves in HiGHS.

use std::ptr::{null, null_mut};

use highs_sys::*;

use super::Highs;
use crate::backend::{Backend, int};
use crate::{Budget, Mip, MipOptions, MipOutcome, MipStatus};

pub(crate) fn solve(mip: &Mip, options: &MipOptions, budget: &Budget) -> Option<MipOutcome> {
    run(Highs::new(), mip, options, budget).or_else(|| {
        // This heuristic can follow a ray that costs nothing out to 1e16. An older HiGHS lacks it.
        let mut highs = Highs::new();
        highs.0.try_set_option("mip_heuristic_run_feasibility_jump", false).ok()?;
        run(highs, mip, options, budget)
    })
}

fn run(mut highs: Highs, mip: &Mip, options: &MipOptions, budget: &Budget) -> Option<MipOutcome> {
    highs.add_columns(&mip.columns);
    highs.add_rows(&mip.rows);
    for column in (0..mip.columns.len()).filter(|&column| mip.integer[column]) {
        unsafe { Highs_changeColIntegrality(highs.0.as_mut_ptr(), int(column), kHighsVarTypeInteger) };
    }
    highs.0.set_option("mip_rel_gap", options.gap);
    highs.0.set_option("mip_abs_gap", options.gap);
    highs.0.set_option("objective_bound", options.cutoff);
    highs.0.set_option(
        "mip_max_nodes",
        options.node_limit.and_then(|limit| limit.try_into().ok()).unwrap_or(i32::MAX),
    );
    if let Some(start) = options.start.as_ref().filter(|start| start.len() == mip.columns.len()) {
        unsafe { Highs_setSolution(highs.0.as_mut_ptr(), start.as_ptr(), null(), null(), null()) };
    }
    let status = match highs.run(budget) {
        MODEL_STATUS_OPTIMAL => MipStatus::Optimal,
        MODEL_STATUS_REACHED_SOLUTION_LIMIT => MipStatus::NodeLimit,
        MODEL_STATUS_INFEASIBLE | MODEL_STATUS_OBJECTIVE_BOUND => MipStatus::Infeasible,
        _ => MipStatus::Stopped(budget.check().err()?),
    };

    let (mut found, mut bound, mut values) = (0, f64::NEG_INFINITY, vec![0.0; mip.columns.len()]);
    unsafe {
        let model = highs.0.as_ptr();
        Highs_getIntInfoValue(model, c"primal_solution_status".as_ptr(), &mut found);
        Highs_getDoubleInfoValue(model, c"mip_dual_bound".as_ptr(), &mut bound);
        Highs_getSolution(model, values.as_mut_ptr(), null_mut(), null_mut(), null_mut());
    }
    mip.checked_outcome(status, (found == kHighsSolutionStatusFeasible).then_some(values), Some(bound))
}
