//! Flow balances, whose vertices are whole where the data are.

use std::sync::Arc;

use flownet::{MinCostFlow, Network, NetworkBuilder, NodeId};
use lp_backend::Mip;
use lp_backend::sparse::{dense_dot, dot, merged};

use super::{Found, Goal, Hull, nonzeros};
use crate::{Error, tolerance};

/// The variables are the first arcs, counted from their lower bounds. Any further arcs are slacks.
#[derive(Debug)]
pub(crate) struct Flows {
    network: Arc<Network>,
    lowers: Vec<f64>,
}

impl Flows {
    pub fn new(network: Arc<Network>) -> Self {
        Self { lowers: vec![0.0; network.arc_count()], network }
    }

    /// Succeeds if each column has at most two entries, and negating some rows makes them 1 and −1. A row is then
    /// a node, and one further node takes the loose ends.
    pub(super) fn recognise(set: &Mip) -> Option<Self> {
        let mut ends = vec![Vec::new(); set.columns().len()];
        for (index, row) in set.rows().iter().enumerate() {
            merged(row.entries.iter().copied())
                .into_iter()
                .for_each(|(arc, value)| ends[arc].push((index, value)));
        }
        let lowers: Vec<f64> = set.columns().iter().map(|column| column.lower).collect();
        let columns = set.columns().iter().flat_map(|column| [column.lower, column.upper]);
        let mut data = columns.chain(set.rows().iter().flat_map(|row| [row.lower, row.upper]));
        let is_arc = |ends: &Vec<(usize, f64)>| ends.len() <= 2 && ends.iter().all(|end| end.1.abs() == 1.0);
        if !ends.iter().all(is_arc)
            || !lowers.iter().all(|lower| lower.is_finite())
            || !data.all(|value| value.is_infinite() || (value.fract() == 0.0 && value.abs() < 1e9))
        {
            return None;
        }
        let signs = orient(set, &ends)?;

        // Each row is an equation at its finite side, with a slack arc that leads away from that side.
        let mut builder = NetworkBuilder::new();
        let (mut total, mut slacks, root) = (0.0, Vec::new(), NodeId::new(signs.len()));
        for (row, sign) in set.rows().iter().zip(&signs) {
            let (side, way) = if row.upper.is_finite() { (row.upper, *sign) } else { (row.lower, -sign) };
            let supply = sign * (side - row.activity(&lowers));
            let node = builder.add_node(supply);
            total += supply;
            if row.lower != row.upper {
                slacks.push((if way > 0.0 { [node, root] } else { [root, node] }, row.upper - row.lower));
            }
        }
        builder.add_node(-total);
        let arcs = set.columns().iter().zip(&ends).map(|(column, ends)| {
            let end = |way: f64| ends.iter().find(|&&(row, value)| signs[row] * value == way);
            (
                [1.0, -1.0].map(|way| end(way).map_or(root, |end| NodeId::new(end.0))),
                column.upper - column.lower,
            )
        });
        arcs.chain(slacks).for_each(|([tail, head], capacity)| _ = builder.add_arc(tail, head, capacity));
        Some(Self { network: Arc::new(builder.build().ok()?), lowers })
    }
}

/// A sign for each row, under which the two entries of every column differ.
fn orient(set: &Mip, ends: &[Vec<(usize, f64)>]) -> Option<Vec<f64>> {
    let mut signs = vec![0.0; set.rows().len()];
    for start in 0..signs.len() {
        let mut pending = if signs[start] == 0.0 { vec![(start, 1.0)] } else { Vec::new() };
        while let Some((row, sign)) = pending.pop() {
            match std::mem::replace(&mut signs[row], sign) {
                0.0 => {}
                earlier if earlier == sign => continue,
                _ => return None,
            }
            for &(arc, _) in &set.rows()[row].entries {
                if let [(one, a), (other, b)] = ends[arc][..]
                    && (row == one || row == other)
                {
                    pending.push((one + other - row, -sign * a * b));
                }
            }
        }
    }
    Some(signs)
}

impl Hull for Flows {
    fn search(&self, costs: &[f64], goal: Goal) -> Result<Found, Error> {
        let mut padded = costs.to_vec();
        padded.resize(self.network.arc_count(), 0.0);
        Ok(match self.network.min_cost_flow(&padded) {
            MinCostFlow::Optimal(basis) => {
                let y: Vec<f64> =
                    self.lowers.iter().zip(basis.flow()).map(|(lower, flow)| lower + flow).collect();
                let (least, point) = (dense_dot(costs, &y), nonzeros(y));
                let size: f64 = point.iter().map(|&(arc, flow)| (costs[arc] * flow).abs()).sum();
                let points = (dot(&point, costs) < goal.ceiling).then_some(point);
                Found::bounded(points.into_iter().collect(), least - tolerance::CANCELLED * size)
            }
            MinCostFlow::Infeasible => Found::bounded(Vec::new(), f64::INFINITY),
            MinCostFlow::Unbounded(cycle) => {
                let arcs = cycle.iter().map(|arc| (arc.index(), 1.0));
                Found::unbounded(Some(merged(arcs.filter(|&(arc, _)| arc < costs.len()))))
            }
            _ => Found::unbounded(None),
        })
    }
}
