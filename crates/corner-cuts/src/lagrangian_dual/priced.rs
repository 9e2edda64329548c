//! A problem's dual by column generation, in which its oracles and its networks of patterns are priced.

use std::sync::Arc;

use flownet::MinCostFlow;
use lp_backend::{Budget, Column, Row};

use super::{DantzigWolfe, End, LagrangianDual, Master, Part, cost_scale, dual_of, solution_of};
use crate::block::Structure;
use crate::hull::{Flows, Hull};
use crate::workers::Workers;
use crate::{Block, Error, Problem, Settings};

/// The hull that is priced, and how many of the block's first variables and first rows it stands for.
fn hull(block: &Block) -> Option<(Arc<dyn Hull>, usize, usize)> {
    match &block.structure {
        Structure::Oracle(hull, count) => Some((hull.clone(), *count, 0)),
        Structure::Network(network) if block.is_pattern_like() => {
            Some((Arc::new(Flows::new(network.clone())), network.arc_count(), network.node_count()))
        }
        _ => None,
    }
}

/// `None` if no block is priced, or if there is no clear optimum. The `observer` hears of each better bound.
pub(super) fn solve(
    problem: &Problem,
    settings: &Settings,
    budget: &Budget,
    observer: &mut dyn FnMut(f64),
) -> Result<Option<LagrangianDual>, Error> {
    let hulls: Vec<_> = problem.blocks.iter().map(hull).collect();
    if hulls.iter().all(Option::is_none) {
        return Ok(None);
    }
    let (mut columns, mut rows, scale) = (problem.columns.clone(), problem.rows.clone(), cost_scale(problem));
    columns.iter_mut().for_each(|column| column.cost *= scale);
    let (mut parts, mut places) = (Vec::new(), Vec::new());
    for (block, hull) in problem.blocks.iter().zip(hulls) {
        let (first_column, first_row) = (columns.len(), rows.len());
        let variables = block.costs.iter().zip(block.bounds.iter());
        columns.extend(
            variables
                .map(|(cost, bounds)| Column::new(scale * block.weight * cost, bounds.lower, bounds.upper)),
        );
        let own_rows = hull.as_ref().map_or(0, |hull| hull.2);
        for (row, bounds) in block.row_bounds.iter().enumerate().skip(own_rows) {
            let in_y =
                block.recourse.row(row).iter().map(|&(variable, value)| (first_column + variable, value));
            rows.push(Row::new(
                bounds.lower,
                bounds.upper,
                block.technology.row(row).iter().copied().chain(in_y).collect(),
            ));
        }
        places.push((
            first_column..columns.len(),
            first_row..rows.len(),
            (own_rows > 0).then_some(parts.len()),
        ));
        parts.extend(
            hull.map(|(hull, count, _)| Part {
                columns: (first_column..first_column + count).collect(),
                hull,
            }),
        );
    }

    let (mut master, workers) =
        (Master::new(&columns, &rows, &parts, settings.engine)?, Workers::new(settings.threads));
    let (mut dual, mut observer) =
        (DantzigWolfe::new(&mut master, &workers, budget), |bound| observer(bound / scale));
    dual.observer = Some(&mut observer);
    let (End::Solved, Some(best)) = (dual.solve(&[])?, dual.best) else { return Ok(None) };
    let (values, mut duals) = (master.solution(), Vec::new());
    for (block, (_, rows, part)) in problem.blocks.iter().zip(&places) {
        // The duals of a network's own rows are its potentials, negated.
        let mut own = Vec::new();
        if let (Structure::Network(network), Some(part)) = (&block.structure, part) {
            let costs = &best.parts[*part].costs;
            let MinCostFlow::Optimal(basis) = network.min_cost_flow(costs) else { return Ok(None) };
            basis.potentials(|arc| -costs[arc.index()], &mut own);
            own.truncate(network.node_count());
        }
        duals.push([&own[..], &best.multipliers[rows.clone()]].concat());
    }
    let y = places.into_iter().map(|(columns, ..)| values[columns].to_vec());
    Ok(Some(dual_of(problem, duals.iter().map(Vec::as_slice), solution_of(problem, &values, y))))
}
