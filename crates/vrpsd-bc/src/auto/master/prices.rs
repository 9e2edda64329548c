//! Row multipliers, in the form in which pricing reads them.

use vrpsd_model::{Instance, Structure};

use super::constraint::{Constraint, Shape, Stop, edges};
use super::remainders::{CutBits, Remainders};

/// The leg that an arc of the network stands for. A recursion goes from the last stop to the first, so its network does.
#[inline]
pub fn driven(instance: &Instance, tail: usize, head: usize) -> (usize, usize) {
    if matches!(instance.structure(), Structure::Recursion(_)) { (head, tail) } else { (tail, head) }
}

pub struct Prices {
    vertex_count: usize,
    /// Each edge's length less its multipliers, as a symmetric matrix.
    edges: Vec<f64>,
    /// The same for the network's arcs, by head and by tail, if their costs depend on the direction.
    arcs: Option<[Vec<f64>; 2]>,
    /// What a whole costs in each subset-row cut, the dearest first.
    penalties: Vec<f64>,
    thirds: CutBits,
    /// For each vertex, its shares in the cuts, and the cuts that remember it.
    shares: Vec<Remainders>,
    memories: Vec<CutBits>,
}

impl Prices {
    pub fn new(instance: &Instance, rows: &[Constraint], duals: &[f64]) -> Self {
        let count = instance.vertex_count();
        // The multipliers of an edge are split between its two entries, and summed at the end.
        let mut paid = vec![0.0; count * count];
        let mut subset_rows = Vec::new();
        for (row, &dual) in rows.iter().zip(duals).filter(|row| *row.1 != 0.0) {
            match &row.shape {
                Shape::Visits(u) => {
                    paid[u * count..][..count].iter_mut().for_each(|entry| *entry += dual / 2.0)
                }
                Shape::Edge(u, v) => paid[u * count + v] += dual,
                Shape::Entries(set) => pay_boundary(&mut paid, set, dual / 2.0),
                Shape::SubsetRow { subset, memory } => subset_rows.push((-dual, subset, memory)),
            }
        }
        for u in 0..count {
            for v in 0..=u {
                let reduced = instance.edge_cost(u, v) - paid[u * count + v] - paid[v * count + u];
                (paid[u * count + v], paid[v * count + u]) = (reduced, reduced);
            }
        }

        let arc = |tail: usize, head: usize| {
            let (u, v) = driven(instance, tail, head);
            paid[u * count + v] + (instance.arc_cost(u, v) - instance.edge_cost(u, v))
        };
        let pairs = || (0..count * count).map(|at| (at / count, at % count));
        let arcs = (!instance.is_symmetric()).then(|| {
            [
                pairs().map(|(head, tail)| arc(tail, head)).collect(),
                pairs().map(|(tail, head)| arc(tail, head)).collect(),
            ]
        });

        subset_rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut shares, mut memories) =
            (vec![Remainders::default(); count], vec![CutBits::default(); count]);
        let mut thirds = CutBits::default();
        for (cut, (_, subset, memory)) in subset_rows.iter().enumerate() {
            thirds.put(cut, subset.whole == 3);
            for v in (0..count).filter(|&v| memory[v]) {
                shares[v].put(cut, subset.shares[v]);
                memories[v].put(cut, true);
            }
        }
        let penalties = subset_rows.iter().map(|row| row.0).collect();
        Self { vertex_count: count, edges: paid, arcs, penalties, thirds, shares, memories }
    }

    #[inline]
    pub fn edges_at(&self, vertex: usize) -> &[f64] {
        &self.edges[vertex * self.vertex_count..][..self.vertex_count]
    }

    /// The reduced costs of the network's arcs `INTO` a vertex, or out of it, by their other end.
    #[inline]
    pub fn arcs_at<const INTO: bool>(&self, vertex: usize) -> &[f64] {
        let matrix = self.arcs.as_ref().map_or(&self.edges, |arcs| &arcs[usize::from(!INTO)]);
        &matrix[vertex * self.vertex_count..][..self.vertex_count]
    }

    pub fn has_subset_rows(&self) -> bool {
        !self.penalties.is_empty()
    }

    /// What a route still has of its `remainders` on reaching `vertex`.
    #[inline(always)]
    pub fn remember(&self, remainders: &Remainders, vertex: usize) -> Remainders {
        remainders.only(&self.memories[vertex])
    }

    /// Visits `vertex`: returns the price of the new wholes, and what remains.
    #[inline(always)]
    pub fn visit(&self, remainders: &Remainders, vertex: usize) -> (f64, Remainders) {
        let (wholes, left) = self.remember(remainders, vertex).plus(&self.shares[vertex], &self.thirds);
        (self.penalty_up_to(wholes, f64::INFINITY), left)
    }

    /// The price of joining two partial routes, or anything above `limit` if it is more than that.
    #[inline(always)]
    pub fn joining(&self, one: &Remainders, other: &Remainders, limit: f64) -> f64 {
        self.penalty_up_to(one.plus(other, &self.thirds).0, limit)
    }

    /// The price of a whole in each of `cuts`, or anything above `limit` if it is more than that.
    #[inline(always)]
    pub fn penalty_up_to(&self, cuts: CutBits, limit: f64) -> f64 {
        let mut total = 0.0;
        for (word, mut bits) in cuts.0.into_iter().enumerate() {
            while bits != 0 {
                total += self.penalties[word * 64 + bits.trailing_zeros() as usize];
                if total > limit {
                    return total;
                }
                bits &= bits - 1;
            }
        }
        total
    }

    /// A route's reduced cost, or anything above `limit` if it is more than that.
    #[inline(always)]
    pub fn reduced_cost(&self, stops: &[Stop], recourse: f64, limit: f64) -> f64 {
        let mut cost =
            recourse + edges(stops).map(|(u, v)| self.edges[u * self.vertex_count + v]).sum::<f64>();
        let mut remainders = Remainders::default();
        for &v in stops {
            if cost > limit || !self.has_subset_rows() {
                break;
            }
            let (penalty, left) = self.visit(&remainders, usize::from(v));
            (cost, remainders) = (cost + penalty, left);
        }
        cost
    }
}

fn pay_boundary(paid: &mut [f64], set: &[bool], amount: f64) {
    let side = 2 * set.iter().filter(|&&inside| inside).count() <= set.len();
    let amounts: Vec<f64> = set.iter().map(|&inside| if inside == side { 0.0 } else { amount }).collect();
    for (row, _) in paid.chunks_exact_mut(set.len()).zip(set).filter(|row| *row.1 == side) {
        row.iter_mut().zip(&amounts).for_each(|(entry, amount)| *entry += amount);
    }
}
