//! Whole MIP solves in HiGHS.

use std::ptr::null_mut;

use highs_sys::*;

use super::Highs;
use crate::backend::{Backend, int};
use crate::mip::RELATIVE_GAP;
use crate::{Budget, Mip, MipOutcome, MipStatus};

pub(crate) fn solve(mip: &Mip, budget: &Budget) -> Option<MipOutcome> {
    run(Highs::new(), mip, budget).or_else(|| {
        // This heuristic can follow a ray that costs nothing out to 1e16. An older HiGHS lacks it.
        let mut highs = Highs::new();
        highs.0.try_set_option("mip_heuristic_run_feasibility_jump", false).ok()?;
        run(highs, mip, budget)
    })
}

fn run(mut highs: Highs, mip: &Mip, budget: &Budget) -> Option<MipOutcome> {
    highs.add_columns(&mip.columns);
    highs.add_rows(&mip.rows);
    for column in (0..mip.columns.len()).filter(|&column| mip.integer[column]) {
        unsafe { Highs_changeColIntegrality(highs.0.as_mut_ptr(), int(column), kHighsVarTypeInteger) };
    }
    highs.0.set_option("mip_rel_gap", RELATIVE_GAP);
    highs.0.set_option("mip_abs_gap", RELATIVE_GAP);
    let status = match highs.run(budget) {
        MODEL_STATUS_OPTIMAL => MipStatus::Optimal,
        MODEL_STATUS_INFEASIBLE => MipStatus::Infeasible,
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
