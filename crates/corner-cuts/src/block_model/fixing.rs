//! Bounds that every solution below a cutoff keeps.
//!
//! A solution's cost exceeds the Lagrangian bound by a sum of terms that are never negative: one for each block, for
//! each direct variable and for each master row. So no single term may exceed the gap.

use lp_backend::sparse::{dot, scatter};
use lp_backend::{Budget, Mip, Row};

use super::folded::Folded;
use crate::Error;
use crate::hull::Goal;
use crate::lagrangian_dual::Certificate;
use crate::workers::Workers;

/// Tightens the `model` that was `folded`, as far as the budget allows.
pub(super) fn tighten(
    model: &mut Mip,
    folded: &Folded,
    certificate: &Certificate,
    cutoff: f64,
    workers: &Workers,
    budget: &Budget,
) -> Result<(), Error> {
    let gap = (cutoff - certificate.bound).max(0.0) + 1e-9 * (1.0 + cutoff.abs());
    let limits = workers.map(folded.parts.iter().zip(&certificate.parts), |index, (part, least)| {
        let (mut limits, Some(point)) = (Vec::new(), &least.point) else { return Ok(Vec::new()) };
        // The costs are those of all the blocks that the part stands for.
        let gap = gap * folded.copies[index].len() as f64;
        let (mut costs, mut cheapest) = (least.costs.clone(), vec![0.0; least.costs.len()]);
        scatter(point, 1.0, &mut cheapest);
        for (variable, &column) in
            part.columns.iter().enumerate().filter(|&(_, &column)| model.is_integer(column))
        {
            let (bounds, value) = (&model.columns()[column], cheapest[variable]);
            for way in [1.0, -1.0]
                .into_iter()
                .filter(|way| value.fract() == 0.0 && (bounds.lower..=bounds.upper).contains(&(value + way)))
            {
                if budget.check().is_err() {
                    return Ok(limits);
                }
                // If a reward of more than the gap for each step does not tempt the variable, no step is cheap enough.
                let reward = 1.01 * gap + 1e-6 * (1.0 + least.bound.abs());
                costs[variable] -= way * reward;
                let needed = least.bound + gap - reward * (way * value + 1.0);
                if dot(point, &costs) > needed
                    && part.hull.search(&costs, Goal::any_below(needed.midpoint(dot(point, &costs))))?.bound
                        > needed
                {
                    limits.push((variable, way, value));
                }
                costs[variable] = least.costs[variable];
            }
        }
        Ok(limits)
    })?;
    let mut limit = |column: usize, way: f64, value: f64| {
        let (lower, upper) = (model.columns()[column].lower, model.columns()[column].upper);
        let (lower, upper) = if way > 0.0 {
            (lower, upper.min(value.max(lower)))
        } else {
            (lower.max(value.min(upper)), upper)
        };
        model.set_column_bounds(column, lower, upper);
    };
    for (limits, copies) in limits.iter().zip(&folded.copies) {
        for columns in copies {
            limits.iter().for_each(|&(variable, way, value)| limit(columns[variable], way, value));
        }
    }
    for &(column, cost) in certificate.direct.iter().filter(|&&(column, _)| folded.mip.is_integer(column)) {
        let (bounds, way) = (&folded.mip.columns()[column], cost.signum());
        let farthest = if cost > 0.0 { bounds.lower } else { bounds.upper } + gap / cost;
        limit(column, way, way * (way * farthest + 1e-6).floor());
    }
    for (&row, &dual) in folded.master.iter().zip(&certificate.multipliers).filter(|&(_, &dual)| dual != 0.0)
    {
        let Row { lower, upper, entries } = &model.rows()[row];
        let is_whole =
            entries.iter().all(|&(column, value)| value.fract() == 0.0 && model.is_integer(column));
        let side = if dual > 0.0 { *lower } else { *upper };
        // A second side costs an engine something, so only an equation is worth it.
        if is_whole && side.fract() == 0.0 && gap < dual.abs() {
            model.set_row_bounds(row, side, side);
        }
    }
    Ok(())
}
