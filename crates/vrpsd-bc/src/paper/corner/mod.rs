//! The corner of a shortest-path tree (Section 4.4), with Algorithm 4 as a sweep.
//!
//! An edge that no tree arc drives along is never negative in the corner, so setting it to zero
//! leaves a face. Algorithm 1 works on the face of the *active* edges: the tree's, the depot's and
//! those that a candidate has used. A facet of that face becomes a facet of the whole corner when each
//! other edge gets the least coefficient that its rays allow.

mod separator;

use corner_cuts::{Corner, Cut, Point, Ray, Support};
use flownet::{ArcId, ArcState, NodeId, TreeBasis};
use vrpsd_model::{edge_ends, edge_index};

use super::polytope::{Polytope, sweep};
use crate::separation::EDGE_TOLERANCE;
use crate::settings::RayScan;
pub use separator::CornerSeparator;

/// Which shortest-path tree to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    /// Paths out of the source, as in the paper.
    Source,
    /// Paths into the sink.
    Sink,
}

/// The corner of a shortest-path tree of the q-route network.
pub struct RouteCorner {
    polytope: Polytope,
    tree: TreeBasis,
    scan: RayScan,
    active: Vec<bool>,
    /// By node, ν.
    potentials: Vec<f64>,
    /// By edge, the least value of its rays, and the arc of that ray unless the scan is a sweep.
    least: Vec<f64>,
    least_arcs: Vec<ArcId>,
    /// The sweep's tables: ν by vertex and load, and by the load of an arc's tail, α₀d − ν at its head.
    tails: Vec<f64>,
    heads: Vec<f64>,
    lifted: Vec<f64>,
}

impl RouteCorner {
    /// An optimal corner for σ_Y(Qᵀα̂ + d).
    pub fn new(polytope: &Polytope, alpha: &[f64], root: Root, scan: RayScan) -> Self {
        // The idle vehicles' arc belongs in the tree, so that a ray may change the number of routes.
        let (network, lengths) = (polytope.flow().network(), polytope.arc_lengths(alpha, 1.0, f64::MIN));
        let paths = match root {
            Root::Source => polytope.paths_from_source(&lengths),
            Root::Sink => polytope.paths_to_sink(&lengths),
        };
        let tree = paths.basis(network).expect("every arc lies on a path");
        let mut active = vec![false; polytope.edge_count()];
        let in_tree = network.arcs().filter(|&arc| tree.state(arc) == ArcState::Tree);
        let at_depot = (1..polytope.network.grid().weights().len()).map(|v| edge_index(0, v));
        in_tree
            .filter_map(|arc| polytope.flow().edge(arc))
            .chain(at_depot)
            .for_each(|edge| active[edge] = true);
        Self {
            scan: if scan == RayScan::Sweep && polytope.fixed { RayScan::ArcList } else { scan },
            potentials: Vec::new(),
            least: vec![0.0; active.len()],
            least_arcs: vec![ArcId::new(0); active.len()],
            tails: vec![f64::INFINITY; polytope.psi.len()],
            heads: vec![f64::INFINITY; polytope.psi.len()],
            lifted: Vec::new(),
            polytope: polytope.clone(),
            tree,
            active,
        }
    }

    /// Activates the edges that `x` uses.
    pub fn activate(&mut self, x: &[f64]) {
        self.active.iter_mut().zip(x).for_each(|(active, &x)| *active |= x > EDGE_TOLERANCE);
    }

    /// `(x, θ)` without the traces of rounding on edges that are not active.
    pub fn candidate(&self, x: &[f64], theta: f64) -> Point {
        Point {
            w: x.iter().zip(&self.active).map(|(&x, &active)| if active { x } else { 0.0 }).collect(),
            theta,
        }
    }

    /// A point in the relative interior of the active face: the flow that splits evenly at each
    /// state, lifted by one.
    pub fn interior_point(&self) -> Point {
        let (network, routes) = (self.polytope.flow().network(), self.polytope.route_range.0);
        let (mut flow, mut inflow) = (vec![0.0; network.arc_count()], vec![0.0; network.node_count()]);
        inflow[0] = routes;
        for node in network.nodes() {
            let active =
                |&&arc: &&ArcId| self.polytope.flow().edge(arc).is_some_and(|edge| self.active[edge]);
            let onward = network.outgoing(node).iter().filter(active);
            // A tree into the sink may leave a state with no active arc into it.
            let supply = Some(inflow[node.index()]).filter(|&inflow| inflow > 0.0);
            let share = supply.unwrap_or(routes / inflow.len() as f64) / onward.clone().count() as f64;
            for &arc in onward {
                flow[arc.index()] = share;
                inflow[network.head(arc).index()] += share;
            }
        }
        self.tree.balance(network, &mut flow);
        let point = self.project(&flow);
        Point { theta: point.theta + 1.0, ..point }
    }

    fn project(&self, flow: &[f64]) -> Point {
        let mut point = Point { w: vec![0.0; self.active.len()], theta: 0.0 };
        for (arc, &flow) in self.polytope.flow().network().arcs().zip(flow) {
            if let Some((edge, cost)) = self.polytope.arc(arc) {
                point.w[edge] += flow;
                point.theta += flow * cost;
            }
        }
        point
    }

    /// The projection of the cycle that `arc` closes (Fact 1).
    fn ray(&self, arc: ArcId) -> Ray {
        let (mut terms, mut theta) = (Vec::with_capacity(self.polytope.width), 0.0);
        for (arc, direction) in self.tree.cycle(self.polytope.flow().network(), arc) {
            if let Some((edge, cost)) = self.polytope.arc(arc) {
                terms.push((edge, direction));
                theta += direction * cost;
            }
        }
        Ray::new(terms, theta)
    }

    /// The rays of all arcs outside the tree, for checking and measuring the scans.
    pub fn all_rays(&self) -> Vec<Ray> {
        let arcs = self.polytope.flow().network().arcs();
        arcs.filter(|&arc| self.tree.state(arc) != ArcState::Tree).map(|arc| self.ray(arc)).collect()
    }

    /// The cut on all edges that a cut on the active face lifts to.
    pub fn lift(&mut self, alpha: &[f64], alpha0: f64) -> Cut {
        let rhs = self.support(alpha, alpha0);
        Cut { alpha: self.lifted.clone(), alpha0, rhs }
    }

    /// Finds, for each edge, the least value α·Qr + α₀ d·r of a ray whose arc drives along it.
    pub fn scan(&mut self, alpha: &[f64], alpha0: f64) -> &[f64] {
        let Self { polytope, tree, scan, potentials, least, least_arcs, .. } = self;
        let length = |arc| polytope.arc(arc).map_or(0.0, |(edge, cost)| alpha[edge] + alpha0 * cost);
        least.fill(f64::INFINITY);
        if *scan != RayScan::Cycles {
            tree.potentials(length, potentials);
        }
        if *scan == RayScan::Sweep {
            self.sweep(alpha, alpha0);
            return &self.least;
        }
        let (flow, network) = (polytope.flow(), polytope.flow().network());
        for (arc, edge) in network.arcs().filter_map(|arc| Some((arc, flow.edge(arc)?))) {
            let value = match scan {
                RayScan::Cycles => {
                    tree.cycle(network, arc).map(|(arc, direction)| direction * length(arc)).sum()
                }
                _ => {
                    potentials[network.tail(arc).index()] - potentials[network.head(arc).index()]
                        + length(arc)
                }
            };
            if value < least[edge] {
                (least[edge], least_arcs[edge]) = (value, arc);
            }
        }
        &self.least
    }

    fn sweep(&mut self, alpha: &[f64], alpha0: f64) {
        let Polytope { network, width, psi, .. } = &self.polytope;
        let (weights, loads, sink) = (network.grid().weights(), psi.len() / width, network.sink().index());
        self.tails[0] = 0.0;
        self.heads.iter_mut().step_by(*width).for_each(|head| *head = -self.potentials[sink]);
        for (node, &potential) in self.potentials[..sink].iter().enumerate().skip(1) {
            let (v, load) = network.state(NodeId::new(node));
            self.tails[v * loads + load] = potential;
            self.heads[(load - weights[v]) * width + v] = alpha0 * psi[load * width + v] - potential;
        }
        let mut row = vec![0.0; *width];
        for (u, tails) in self.tails.chunks_exact(loads).take(weights.len()).enumerate() {
            let reach = if u == 0 { 0..1 } else { weights[u].min(loads)..loads };
            sweep::min_plus(&tails[reach.clone()], &self.heads[reach.start * width..], &mut row);
            // Each edge is met first from its smaller end, and then from its larger end.
            let first = u * u.saturating_sub(1) / 2;
            for ((least, alpha), value) in self.least[first..][..u].iter_mut().zip(&alpha[first..]).zip(&row)
            {
                *least = alpha + if *value < *least { *value } else { *least };
            }
            (u + 1..weights.len()).for_each(|v| self.least[edge_index(u, v)] = row[v]);
        }
    }

    /// The arc behind an edge's least value. The sweep looks for it only when it is asked.
    fn least_arc(&self, edge: usize, alpha: f64) -> ArcId {
        if self.scan != RayScan::Sweep {
            return self.least_arcs[edge];
        }
        let (Polytope { network, width, .. }, (a, b)) = (&self.polytope, edge_ends(edge));
        let loads = self.tails.len() / width;
        // The same sums as in the sweep give the same bits.
        let matches = |&(load, u, v): &(usize, usize, usize)| {
            alpha + (self.tails[u * loads + load] + self.heads[load * width + v]) == self.least[edge]
        };
        let found = (0..loads).rev().flat_map(|load| [(load, a, b), (load, b, a)]).find(matches);
        let (flow, tail) = (self.polytope.flow(), found.and_then(|(load, u, _)| network.node(u, load)));
        let arc = tail
            .and_then(|tail| flow.network().outgoing(tail).iter().find(|&&arc| flow.edge(arc) == Some(edge)));
        *arc.expect("a finite value belongs to an arc")
    }
}

impl Support for RouteCorner {
    /// The support of the lifted normal, which equals the given one on the active face.
    fn support(&mut self, alpha: &[f64], alpha0: f64) -> f64 {
        self.scan(alpha, alpha0);
        let lift = |((&alpha, &least), &active): ((&f64, &f64), &bool)| {
            if active || least.is_infinite() { alpha } else { alpha - least }
        };
        self.lifted.clear();
        self.lifted.extend(alpha.iter().zip(&self.least).zip(&self.active).map(lift));
        self.polytope.support(&self.lifted, alpha0)
    }
}

impl Corner for RouteCorner {
    fn apex(&self) -> Point {
        self.project(self.tree.flow())
    }

    /// As in Appendix E: the worst ray of each of the worst edges.
    fn violated_rays(
        &mut self,
        alpha: &[f64],
        alpha0: f64,
        tolerance: f64,
        limit: usize,
        rays: &mut Vec<Ray>,
    ) {
        self.scan(alpha, alpha0);
        let mut chosen: Vec<usize> = (0..self.least.len())
            .filter(|&edge| self.active[edge] && self.least[edge] < -tolerance)
            .collect();
        if chosen.len() > limit {
            chosen.select_nth_unstable_by(limit, |&a, &b| self.least[a].total_cmp(&self.least[b]));
            chosen.truncate(limit);
        }
        rays.extend(chosen.into_iter().map(|edge| self.ray(self.least_arc(edge, alpha[edge]))));
    }
}
