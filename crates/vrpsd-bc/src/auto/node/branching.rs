//! Strong branching on an edge, or on the number of entries into a set of customers.
//!
//! Candidates are ranked by the restricted master alone, and the best few again with heuristic pricing.

use branch_cut::branching_score;
use lp_backend::Probe;

use super::generation::IDLE_ROUTES;
use super::{Node, Worker};
use crate::auto::master::Fractional;
use crate::auto::master::constraint::{Constraint, Shape, vertex_set};
use crate::search::Halt;
use crate::separation::odd_sets;

/// The candidates that the restricted master ranks, with this many pivots for each side.
const EDGE_CANDIDATES: usize = 20;
const CLUSTER_CANDIDATES: usize = 6;
const ODD_SET_CANDIDATES: usize = 16;
const PIVOTS: u32 = 30;
/// The candidates that pricing ranks at the root. There is one fewer with every few levels.
const FINALISTS: usize = 3;
const LEVELS_PER_FINALIST: usize = 4;
/// A side's gain counts as at most this share of the gap, so that it does not decide alone.
const MAX_GAIN: f64 = 1.5;
/// A value nearer than this to a whole number is a poor thing to branch on.
const MIN_FRACTION: f64 = 0.01;

/// The two sides of a disjunction.
type Split = [Constraint; 2];

fn split(shape: Shape, below: f64) -> Split {
    [
        Constraint::defining(shape.clone(), f64::NEG_INFINITY, below),
        Constraint::defining(shape, below + 1.0, f64::INFINITY),
    ]
}

fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

impl Worker<'_> {
    /// Children that between them have all of the node's solutions. There are none if it has just one, already seen.
    pub fn branch(mut self, solution: &Fractional) -> Result<Vec<Node>, Halt> {
        self.master.keep_best_routes(IDLE_ROUTES * self.context.search.instance.vertex_count());
        let value = self.master.solve()?;
        let (mut parent, gap) = (self.snapshot(), self.gap());
        // Another thread may have found a better solution meanwhile.
        if gap <= 0.0 {
            return Ok(Vec::new());
        }
        parent.depth += 1;
        let score = |values: [f64; 2]| {
            let [down, up] = values.map(|side| ((side - value) / gap).clamp(0.0, MAX_GAIN));
            branching_score(Probe { down, up })
        };

        let candidates = self.candidates(solution);
        let shapes: Vec<_> = candidates.iter().map(|sides| &sides[0].shape).collect();
        let gains = self.master.probe(&shapes, PIVOTS, MAX_GAIN * gap);
        let scores = gains.into_iter().map(|gains| score(gains.map(|gain| value + gain)));
        let mut ranked: Vec<_> = scores.zip(candidates).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(FINALISTS.saturating_sub(self.depth / LEVELS_PER_FINALIST).max(1));
        self.report_work();
        if ranked.len() <= 1 {
            let chosen = ranked.pop().map(|best| best.1).or_else(|| self.last_resort(solution));
            return Ok(chosen.into_iter().flatten().map(|side| self.child(&parent, side)).collect());
        }

        let mut best = (f64::NEG_INFINITY, Vec::new());
        for (_, candidate) in ranked {
            let (mut values, mut children) = ([f64::INFINITY; 2], Vec::new());
            for (side, row) in candidate.into_iter().enumerate() {
                let mut trial = Worker::new(self.context, self.child(&parent, row))?;
                let estimate = trial.generate_columns(f64::INFINITY)?;
                values[side] = trial.master.solve()?.max(estimate);
                trial.report_work();
                children.push(trial.snapshot());
                if score(values) <= best.0 {
                    break;
                }
            }
            if score(values) > best.0 {
                best = (score(values), children);
            }
        }
        Ok(best.1)
    }

    fn child(&self, parent: &Node, row: Constraint) -> Node {
        let mut child = parent.clone();
        if let (Shape::Edge(u, v), 0.0) = (&row.shape, row.upper) {
            child.space = child.space.without_edge(self.context, *u, *v);
        }
        child.model.push_row(row);
        child
    }

    fn candidates(&self, solution: &Fractional) -> Vec<Split> {
        let (instance, count) = (self.context.search.instance, EDGE_CANDIDATES);
        let mut edges: Vec<_> =
            solution.edges.iter().filter(|edge| fraction(edge.2) > MIN_FRACTION).collect();
        // A long edge moves the bound more than a short one.
        let promise = |&&(u, v, flow): &&(usize, usize, f64)| fraction(flow) * instance.distance(u, v).sqrt();
        edges.sort_by(|a, b| promise(b).total_cmp(&promise(a)));
        let mut candidates: Vec<_> =
            edges.iter().take(count).map(|&&(u, v, flow)| split(Shape::Edge(u, v), flow.floor())).collect();

        let support = solution.support(instance.vertex_count());
        let entries = |set: &[usize]| support.border(set) / 2.0;
        let mut clusters: Vec<_> = self
            .context
            .clusters
            .iter()
            .map(|(isolation, set)| (*isolation, fraction(entries(set)), set))
            .collect();
        clusters.retain(|cluster| cluster.1 > 10.0 * MIN_FRACTION);
        clusters.sort_by(|a, b| (b.1 * b.0).total_cmp(&(a.1 * a.0)));
        let odd_sets = odd_sets::find(instance, &support, ODD_SET_CANDIDATES);
        let sets = clusters.iter().take(CLUSTER_CANDIDATES).map(|cluster| cluster.2).chain(&odd_sets);
        candidates.extend(sets.map(|set| {
            split(
                Shape::Entries(vertex_set(instance.vertex_count(), set.iter().copied())),
                entries(set).floor(),
            )
        }));
        candidates.retain(|sides| !sides.iter().any(|side| self.master.rows().contains(side)));
        candidates
    }

    /// Where nothing is clearly fractional but a gap remains, as when the network only bounds the recourse:
    /// splits on any edge whose value the branching decisions leave open, the solution's first.
    fn last_resort(&self, solution: &Fractional) -> Option<Split> {
        let count = self.context.search.instance.vertex_count();
        let decided = |u: usize, v: usize| {
            let rows = self.master.rows().iter().filter(|row| row.shape == Shape::Edge(u, v));
            rows.fold((0.0_f64, if u == 0 { 2.0_f64 } else { 1.0 }), |(lower, upper), row| {
                (lower.max(row.lower), upper.min(row.upper))
            })
        };
        let used = solution.edges.iter().map(|&(u, v, _)| (u, v));
        let mut forced = Fractional::default();
        for v in 1..count {
            forced.edges.extend((0..v).map(|u| (u, v, decided(u, v).0)).filter(|edge| edge.2 > 0.0));
        }
        let degree =
            |v| forced.edges.iter().filter(|edge| edge.0 == v || edge.1 == v).map(|edge| edge.2).sum::<f64>();
        let full: Vec<bool> = (0..count).map(|v| v != 0 && degree(v) >= 2.0).collect();
        let open = |&(u, v): &(usize, usize)| !full[u] && !full[v] && decided(u, v).0 < decided(u, v).1;
        let Some((u, v)) = used.chain((1..count).flat_map(|v| (0..v).map(move |u| (u, v)))).find(open) else {
            // Every edge is decided, so these are the node's only routes. They need not be feasible.
            let _ = forced.integral_routes(count).map(|routes| self.context.search.offer(routes));
            return None;
        };
        Some(split(Shape::Edge(u, v), decided(u, v).0))
    }
}
