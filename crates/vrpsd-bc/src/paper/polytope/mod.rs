//! The flow polytope Y of the q-route network, in the master's units.
//!
//! Shortest paths on the whole network are a [`sweep`] over dense tables. Arcs are listed only where a tree or a flow
//! LP needs them.

pub mod sweep;

use std::sync::{Arc, OnceLock};

use corner_cuts::Support;
use flownet::{ArcId, ShortestPaths};
use vrpsd_model::{Fleet, NetworkError, QRouteFlow, QRouteNetwork, edge_index};

use crate::edges::Problem;
use crate::units::Units;

/// A source-to-sink path.
pub struct Path {
    /// With repeats.
    pub edges: Vec<usize>,
    pub recourse: f64,
}

impl Path {
    /// Its length under the weights Qᵀα + α₀d.
    pub fn length(&self, alpha: &[f64], alpha0: f64) -> f64 {
        alpha0 * self.recourse + self.edges.iter().map(|&edge| alpha[edge]).sum::<f64>()
    }
}

/// In its tables the state [v, load] is the cell `load × width + v`.
#[derive(Clone)]
pub struct Polytope {
    pub network: QRouteNetwork,
    pub route_range: (f64, f64),
    fleet: Fleet,
    units: Units,
    flow: OnceLock<Arc<QRouteFlow>>,
    /// Whether `flow` has lost arcs, which the tables cannot show.
    pub fixed: bool,
    /// The number of vertices, padded for the sweep.
    pub width: usize,
    /// The cost of the arcs into each cell; infinite where there is no state.
    pub psi: Vec<f64>,
    /// By pair of vertices, the lengths of the last shortest-path search.
    lengths: Vec<f64>,
    /// By cell, the distances that it found.
    labels: Vec<f64>,
}

impl Polytope {
    pub fn new(problem: &Problem, max_arcs: usize) -> Result<Self, NetworkError> {
        let (instance, network) = (problem.instance, QRouteNetwork::new(problem.instance, max_arcs)?);
        let width = instance.vertex_count().next_multiple_of(sweep::LANES);
        let mut psi = vec![f64::INFINITY; (network.grid().capacity() + 1) * width];
        for v in instance.customers() {
            for (load, &cost) in
                network.psi_by_load(v).iter().enumerate().filter(|(_, cost)| cost.is_finite())
            {
                psi[load * width + v] = problem.scaled(cost);
            }
        }
        Ok(Self {
            lengths: vec![f64::INFINITY; instance.vertex_count() * width],
            labels: vec![f64::INFINITY; psi.len()],
            route_range: problem.route_range(),
            fleet: instance.fleet(),
            units: problem.units,
            flow: OnceLock::new(),
            fixed: false,
            network,
            width,
            psi,
        })
    }

    pub fn edge_count(&self) -> usize {
        edge_index(0, self.network.grid().weights().len())
    }

    /// The arcs.
    pub fn flow(&self) -> &Arc<QRouteFlow> {
        self.flow.get_or_init(|| Arc::new(self.network.to_flow(self.fleet)))
    }

    /// An arc's edge and its cost d. The idle vehicles' arc has neither.
    #[inline]
    pub fn arc(&self, arc: ArcId) -> Option<(usize, f64)> {
        let flow = self.flow();
        Some((flow.edge(arc)?, self.units.scaled(flow.costs()[arc.index()])))
    }

    /// The lengths Qᵀα + α₀d of the arcs, with `idle` for that of the idle vehicles.
    pub fn arc_lengths(&self, alpha: &[f64], alpha0: f64, idle: f64) -> Vec<f64> {
        let length = |arc| self.arc(arc).map_or(idle, |(edge, cost)| alpha[edge] + alpha0 * cost);
        self.flow().network().arcs().map(length).collect()
    }

    pub fn paths_from_source(&self, lengths: &[f64]) -> ShortestPaths {
        self.flow().network().shortest_paths_from(self.network.source(), lengths).expect("there is no cycle")
    }

    pub fn paths_to_sink(&self, lengths: &[f64]) -> ShortestPaths {
        self.flow().network().shortest_paths_to(self.network.sink(), lengths).expect("there is no cycle")
    }

    /// The length of a shortest path. The labels stay for [`Self::shortest_paths`].
    pub fn solve(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        if self.fixed {
            let lengths = self.arc_lengths(alpha, alpha0, f64::INFINITY);
            return self.paths_from_source(&lengths).distance(self.network.sink());
        }
        let (weights, width) = (self.network.grid().weights(), self.width);
        for (u, v) in (1..weights.len()).flat_map(|v| (0..v).map(move |u| (u, v))) {
            self.lengths[u * width + v] = alpha[edge_index(u, v)];
            self.lengths[v * width + u] = alpha[edge_index(u, v)];
        }
        self.labels[0] = 0.0;
        let (mut row, mut shortest) = (vec![0.0; width], f64::INFINITY);
        for layer in (0..self.psi.len()).step_by(width) {
            sweep::min_plus(&self.labels[layer..][..weights.len()], &self.lengths, &mut row);
            shortest = shortest.min(row[0]);
            for v in 1..weights.len() {
                let head = layer + weights[v] * width + v;
                if let Some(psi) = self.psi.get(head).filter(|psi| psi.is_finite()) {
                    self.labels[head] = row[v] + alpha0 * psi;
                }
            }
        }
        shortest
    }

    /// After [`Self::solve`] on the whole network: the shortest path that ends at each customer, for
    /// at most `count` customers, the shortest first.
    pub fn shortest_paths(&self, count: usize) -> Vec<Path> {
        debug_assert!(!self.fixed);
        let (weights, width) = (self.network.grid().weights(), self.width);
        let by_length = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
        let best_end = |v: usize| {
            let cells = (v..self.psi.len()).step_by(width);
            cells.map(|cell| (self.labels[cell] + self.lengths[v], cell)).min_by(by_length)
        };
        let mut ends: Vec<_> =
            (1..weights.len()).filter_map(best_end).filter(|end| end.0.is_finite()).collect();
        ends.sort_by(by_length);
        let trace = |&(_, mut cell): &(f64, usize)| {
            let mut path = Path { edges: vec![edge_index(0, cell % width)], recourse: 0.0 };
            while cell != 0 {
                let v = cell % width;
                let layer = cell - v - weights[v] * width;
                let tails =
                    (0..weights.len()).map(|u| (self.labels[layer + u] + self.lengths[v * width + u], u));
                let (_, u) = tails.min_by(by_length).expect("there is a depot");
                path.edges.push(edge_index(u, v));
                path.recourse += self.psi[cell];
                cell = layer + u;
            }
            path
        };
        ends.iter().take(count).map(trace).collect()
    }

    /// Removes every arc whose use would raise the Lagrangian bound of α̂ by more than `gap`.
    /// Returns which edges still have an arc.
    pub fn fix_arcs(&mut self, alpha: &[f64], gap: f64) -> Vec<bool> {
        // Rounding at the threshold can leave an arc that is on no path, which a second pass removes.
        for gap in [gap, f64::MAX] {
            let (flow, lengths) = (self.flow(), self.arc_lengths(alpha, 1.0, f64::INFINITY));
            let (forward, backward) = (self.paths_from_source(&lengths), self.paths_to_sink(&lengths));
            let through = |arc: ArcId| {
                forward.distance(flow.network().tail(arc))
                    + lengths[arc.index()]
                    + backward.distance(flow.network().head(arc))
            };
            let shortest = forward.distance(self.network.sink());
            self.flow =
                Arc::new(flow.restricted(|arc| flow.edge(arc).is_none() || through(arc) - shortest <= gap))
                    .into();
        }
        self.fixed = true;
        let mut used = vec![false; self.edge_count()];
        self.flow().network().arcs().filter_map(|arc| self.arc(arc)).for_each(|(edge, _)| used[edge] = true);
        used
    }
}

impl Support for Polytope {
    fn support(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        let shortest = self.solve(alpha, alpha0);
        (self.route_range.0 * shortest).min(self.route_range.1 * shortest)
    }
}
