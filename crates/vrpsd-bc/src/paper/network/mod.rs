//! The q-route network as dense tables, with shortest paths on it.

mod corner;
mod sweep;
mod tree;

use corner_cuts::Support;
use vrpsd_model::{Fleet, QRouteNetwork, edge_index};

use super::problem::Problem;
pub use corner::RouteCorner;
pub use tree::{Root, Tree};

/// The cell of the state [0, 0].
pub const SOURCE: usize = 0;

/// An arc between two cells.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    tail: u32,
    head: u32,
    edge: u32,
}

impl Arc {
    pub fn tail(self) -> usize {
        self.tail as usize
    }

    pub fn head(self) -> usize {
        self.head as usize
    }

    pub fn edge(self) -> usize {
        self.edge as usize
    }
}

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

/// The state [v, load] is the cell `load × width + v`, and the sink is one more cell at the end.
#[derive(Clone)]
pub struct Network {
    weights: Vec<usize>,
    /// The number of vertices, padded for the sweep.
    width: usize,
    loads: usize,
    /// The cost of the arcs into each cell; infinite where there is no state.
    psi: Vec<f64>,
    /// The arcs in the order of their tails, where they are listed. Otherwise all arcs exist.
    listed: Option<Vec<Arc>>,
    route_range: (f64, f64),
    fleet: Fleet,
    /// By pair of vertices, the lengths of the last shortest-path search.
    lengths: Vec<f64>,
    /// By cell, the distances that it found.
    labels: Vec<f64>,
    row: Vec<f64>,
}

impl Network {
    pub fn new(problem: &Problem, routes: &QRouteNetwork) -> Self {
        let weights = routes.grid().weights().to_vec();
        let (width, loads) = (weights.len().next_multiple_of(sweep::LANES), routes.grid().capacity() + 1);
        let mut psi = vec![f64::INFINITY; loads * width + 1];
        (psi[SOURCE], psi[loads * width]) = (0.0, 0.0);
        for v in problem.instance.customers() {
            for (load, &cost) in routes.psi_by_load(v).iter().enumerate().filter(|(_, cost)| cost.is_finite())
            {
                psi[load * width + v] = problem.scaled(cost);
            }
        }
        Self {
            lengths: vec![f64::INFINITY; weights.len() * width],
            labels: vec![f64::INFINITY; psi.len()],
            row: vec![0.0; width],
            listed: None,
            route_range: problem.route_range(),
            fleet: problem.instance.fleet(),
            weights,
            width,
            loads,
            psi,
        }
    }

    pub fn sink(&self) -> usize {
        self.psi.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.weights.len() * (self.weights.len() - 1) / 2
    }

    /// The cost d of an arc.
    pub fn cost(&self, arc: Arc) -> f64 {
        self.psi[arc.head()]
    }

    /// The cells that are states, in topological order, without the source and the sink.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = usize> {
        (1..self.sink()).filter(|&cell| self.psi[cell].is_finite())
    }

    /// The arc of the whole network that leaves the cell `tail` for the vertex `v`.
    fn arc(&self, tail: usize, v: usize) -> Option<Arc> {
        let (load, u) = (tail / self.width, tail % self.width);
        let head = if v == 0 { self.sink() } else { (load + self.weights[v]) * self.width + v };
        let exists =
            u != v && self.psi[tail].is_finite() && self.psi.get(head).is_some_and(|psi| psi.is_finite());
        exists.then(|| Arc { tail: tail as u32, head: head as u32, edge: edge_index(u, v) as u32 })
    }

    /// Every arc, in the order of their tails.
    pub fn arcs(&self) -> std::borrow::Cow<'_, [Arc]> {
        if let Some(arcs) = &self.listed {
            return arcs.into();
        }
        let mut arcs = Vec::new();
        for tail in [SOURCE].into_iter().chain(self.states()) {
            arcs.extend((0..self.weights.len()).filter_map(|v| self.arc(tail, v)));
        }
        arcs.into()
    }

    /// An arc's column in the flow conservation rows, of which each of the [states](Self::states) has one.
    pub fn conservation(&self) -> impl Fn(Arc) -> Vec<(usize, f64)> {
        let mut rows = vec![None; self.psi.len()];
        self.states().enumerate().for_each(|(row, cell)| rows[cell] = Some(row));
        move |arc| {
            let ends = [(rows[arc.tail()], -1.0), (rows[arc.head()], 1.0)];
            ends.into_iter().filter_map(|(row, sign)| Some((row?, sign))).collect()
        }
    }

    /// The length of an arc under the weights Qᵀα + α₀d.
    fn length(&self, arc: Arc, alpha: &[f64], alpha0: f64) -> f64 {
        alpha[arc.edge()] + alpha0 * self.cost(arc)
    }

    /// The length of a shortest path. The labels stay for [`Self::shortest_paths`].
    pub fn solve(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        self.labels.fill(f64::INFINITY);
        self.labels[SOURCE] = 0.0;
        match &self.listed {
            Some(arcs) => {
                for &arc in arcs {
                    let distance = self.labels[arc.tail()] + self.length(arc, alpha, alpha0);
                    self.labels[arc.head()] = self.labels[arc.head()].min(distance);
                }
            }
            None => self.sweep(alpha, alpha0),
        }
        self.labels[self.sink()]
    }

    fn sweep(&mut self, alpha: &[f64], alpha0: f64) {
        let (vertices, width, sink) = (self.weights.len(), self.width, self.sink());
        for (u, v) in (1..vertices).flat_map(|v| (0..v).map(move |u| (u, v))) {
            self.lengths[u * width + v] = alpha[edge_index(u, v)];
            self.lengths[v * width + u] = alpha[edge_index(u, v)];
        }
        for load in 0..self.loads {
            sweep::min_plus(&self.labels[load * width..][..vertices], &self.lengths, &mut self.row);
            self.labels[sink] = self.labels[sink].min(self.row[0]);
            for v in 1..vertices {
                let head = (load + self.weights[v]) * width + v;
                if head < sink && self.psi[head].is_finite() {
                    self.labels[head] = self.row[v] + alpha0 * self.psi[head];
                }
            }
        }
    }

    /// After [`Self::solve`] on the whole network: the shortest path that ends at each customer, for
    /// at most `count` customers, the shortest first.
    pub fn shortest_paths(&self, count: usize) -> Vec<Path> {
        debug_assert!(self.listed.is_none());
        let by_length = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0);
        let best_end = |v: usize| {
            let cells = (v..self.sink()).step_by(self.width);
            cells.map(|cell| (self.labels[cell] + self.lengths[v], cell)).min_by(by_length)
        };
        let mut ends: Vec<_> =
            (1..self.weights.len()).filter_map(best_end).filter(|end| end.0.is_finite()).collect();
        ends.sort_by(by_length);
        let trace = |&(_, mut cell): &(f64, usize)| {
            let mut path = Path { edges: vec![edge_index(0, cell % self.width)], recourse: 0.0 };
            while cell != SOURCE {
                let v = cell % self.width;
                let layer = cell - v - self.weights[v] * self.width;
                let tails = (0..self.weights.len())
                    .map(|u| (self.labels[layer + u] + self.lengths[v * self.width + u], u));
                let (_, u) = tails.min_by(by_length).expect("there is a depot");
                path.edges.push(edge_index(u, v));
                path.recourse += self.psi[cell];
                cell = layer + u;
            }
            path
        };
        ends.iter().take(count).map(trace).collect()
    }

    /// The least total length of a solution's routes, given that of one route.
    pub fn fleet_length(&self, shortest: f64) -> f64 {
        (self.route_range.0 * shortest).min(self.route_range.1 * shortest)
    }

    /// Removes every arc whose use would raise the Lagrangian bound of α̂ by more than `gap`.
    /// Returns which edges still have an arc.
    pub fn fix_arcs(&mut self, alpha: &[f64], gap: f64) -> Vec<bool> {
        let shortest = self.solve(alpha, 1.0);
        let mut arcs = self.arcs().into_owned();
        let mut to_sink = vec![f64::INFINITY; self.psi.len()];
        to_sink[self.sink()] = 0.0;
        for &arc in arcs.iter().rev() {
            to_sink[arc.tail()] = to_sink[arc.tail()].min(self.length(arc, alpha, 1.0) + to_sink[arc.head()]);
        }
        arcs.retain(|&arc| {
            self.labels[arc.tail()] + self.length(arc, alpha, 1.0) + to_sink[arc.head()] <= shortest + gap
        });

        // Rounding at the threshold can leave an arc that is on no path.
        let mut reached = vec![false; self.psi.len()];
        reached[SOURCE] = true;
        arcs.iter().for_each(|arc| reached[arc.head()] |= reached[arc.tail()]);
        let mut alive = vec![false; self.psi.len()];
        alive[self.sink()] = true;
        arcs.iter().rev().for_each(|arc| alive[arc.tail()] |= alive[arc.head()] && reached[arc.tail()]);
        arcs.retain(|arc| alive[arc.tail()] && alive[arc.head()]);

        self.psi.iter_mut().zip(alive).filter(|(_, alive)| !alive).for_each(|(psi, _)| *psi = f64::INFINITY);
        let mut used = vec![false; self.edge_count()];
        arcs.iter().for_each(|arc| used[arc.edge()] = true);
        self.listed = Some(arcs);
        used
    }
}

impl Support for Network {
    fn support(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        let shortest = self.solve(alpha, alpha0);
        self.fleet_length(shortest)
    }
}
