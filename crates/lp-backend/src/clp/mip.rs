//! Whole MIP solves in CBC. `coin_cbc` serialises them, since CBC is not thread-safe.

use coin_cbc::{Model, Sense};

use super::finite;
use crate::sparse::merged;
use crate::{Budget, Mip, MipOptions, MipOutcome, MipStatus, Row, Stop};

/// CBC reports a missing solution or bound as a value at least this large.
const MISSING: f64 = 1e40;
const PADDING: usize = 4;

pub(crate) fn solve(mip: &Mip, options: &MipOptions, budget: &Budget) -> Option<MipOutcome> {
    let mut model = Model::default();
    model.set_obj_sense(Sense::Minimize);
    let mut columns = Vec::new();
    for (column, &integer) in mip.columns.iter().zip(&mip.integer) {
        let handle = if integer { model.add_integer() } else { model.add_col() };
        model.set_col_lower(handle, finite(column.lower));
        model.set_col_upper(handle, finite(column.upper));
        model.set_obj_coeff(handle, column.cost);
        columns.push(handle);
    }
    // With a row that has both bounds, CBC 2.10 can cut off the optimum; as two rows it does not.
    let sides = |row: &Row| match (row.lower, row.upper) {
        (lower, upper) if lower == upper || lower.is_infinite() || upper.is_infinite() => {
            vec![(lower, upper)]
        }
        (lower, upper) => vec![(lower, f64::INFINITY), (f64::NEG_INFINITY, upper)],
    };
    for (row, (lower, upper)) in
        mip.rows.iter().flat_map(|row| sides(row).into_iter().map(move |side| (row, side)))
    {
        let handle = model.add_row();
        model.set_row_lower(handle, finite(lower));
        model.set_row_upper(handle, finite(upper));
        for (column, coefficient) in merged(row.entries.iter().copied()) {
            model.set_weight(handle, columns[column], coefficient);
        }
    }
    // CBC 2.10 fails an assertion, and aborts, on a model with at most two rows and columns. Padding keeps this
    // one larger; its heuristics and preprocessing are off because they solve reduced models.
    for _ in 0..PADDING {
        let (row, column) = (model.add_row(), model.add_col());
        model.set_col_upper(column, 1.0);
        model.set_row_upper(row, 1.0);
        model.set_weight(row, column, 1.0);
    }
    model.set_parameters([("preprocess", "off"), ("heuristicsOnOff", "off")]);
    // The default, 1057, has CLP keep its work regions between nodes, and CBC can then cut off the optimum.
    model.set_parameter("mipOptions", "1056");
    // Bit 30 skips a tightening of bounds that can cross those of an integer, on which CLP aborts.
    model.set_parameter("moreMipOptions", &(1 << 30).to_string());
    model.set_log_level(0);
    model.set_parameters([("log", "0"), ("slog", "0"), ("timeMode", "elapsed")]);
    model.set_parameter("ratioGap", &options.gap.to_string());
    model.set_parameter("increment", "1e-9");
    if options.cutoff.is_finite() {
        model.set_parameter("cutoff", &options.cutoff.to_string());
    }
    if let Some(limit) = options.node_limit {
        model.set_parameter("maxNodes", &limit.to_string());
    }
    if let Some(remaining) = budget.remaining() {
        model.set_parameter("seconds", &remaining.as_secs_f64().max(1e-3).to_string());
    }

    let solution = model.solve();
    let raw = solution.raw();
    // A solve that runs out of time can claim infeasibility, so the clock is read before that claim.
    let status = if raw.is_proven_optimal() {
        MipStatus::Optimal
    } else if raw.is_seconds_limit_reached() || budget.check() == Err(Stop::TimeLimit) {
        MipStatus::Stopped(Stop::TimeLimit)
    } else if raw.is_node_limit_reached() {
        MipStatus::NodeLimit
    } else if raw.is_proven_infeasible() {
        MipStatus::Infeasible
    } else {
        return None;
    };
    let found = status != MipStatus::Infeasible && raw.obj_value().abs() < MISSING;
    let bound = Some(raw.best_possible_value()).filter(|bound| bound.abs() < MISSING);
    // After a finished search, that value can be stale.
    let finished = raw.obj_value() - options.gap * raw.obj_value().abs();
    let bound = if status == MipStatus::Optimal { Some(finished) } else { bound };
    mip.checked_outcome(status, found.then(|| raw.col_solution()[..columns.len()].to_vec()), bound)
}
