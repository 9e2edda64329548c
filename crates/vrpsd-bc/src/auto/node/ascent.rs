//! A first bound for a large instance, without an LP: there, column generation needs minutes to find one.
//!
//! Each customer is charged its share, by weight, of the best walk through it (Christofides, Mingozzi and Toth),
//! and subgradient steps raise the total. Those walks are heuristic, so exact pricing then takes back any excess.

use super::Worker;
use crate::auto::edge_tree;
use crate::auto::pricing::Space;
use crate::auto::pricing::network::Network;
use crate::auto::pricing::walks::Walk;
use crate::search::{Halt, Search};

/// An edge bound below this share of the cutoff needs more capacity cuts than a large LP can take.
const WEAK_BOUND: f64 = 0.8;
/// With more stops than this on a route, the network is slow and the edges need few cuts.
const MAX_STOPS: f64 = 35.0;
/// The ascent chooses its edges this many times, and takes this many steps on each choice.
const ROUNDS: (usize, usize) = (5, 12);
/// The edges of each customer that it looks at.
const DEGREE: usize = 12;
/// After this many steps without a gain, steps shrink by this factor.
const SHRINK: (usize, f64) = (4, 0.6);
/// The share of the last direction that stays in the next one, against zigzags.
const MOMENTUM: f64 = 0.7;
/// Repairs end after this many pricings, or when they could win no more than this share of the gap.
const REPAIRS: (usize, f64) = (6, 0.1);

/// Whether an ascent is the better way on from an edge `bound`. Its steps need an incumbent to aim at.
pub fn pays(search: &Search, bound: f64) -> bool {
    search.instance.vertex_count() >= search.settings.auto.ascent_vertices
        && edge_tree::stops_per_route(search) <= MAX_STOPS
        && search.incumbent().is_some()
        && bound < WEAK_BOUND * search.cutoff()
}

impl Worker<'_> {
    /// Raises the root's bound, and leaves the multipliers that prove it as the centre of column generation.
    pub fn ascend(&mut self) -> Result<(), Halt> {
        let Space::Walks(whole) = self.pricer.space.clone() else { return Ok(()) };
        let search = self.context.search;
        let mut point = self.climb(&whole)?;
        let thin = self.pricer.promising(&whole, &self.master.prices(&point), DEGREE);
        for (network, exact) in [(&thin, false), (&*whole, true)] {
            for _ in 0..REPAIRS.0 {
                let walks = self.pricer.negative_walks(network, &self.master.prices(&point))?;
                // Every route is in the depot's row once, so its multiplier can absorb the least reduced cost.
                let mut feasible = point.clone();
                feasible[0] += walks.first().map_or(0.0, |walk| walk.reduced_cost);
                let value = self.master.dual_value(&feasible);
                if exact && value > self.bound {
                    self.bound = value;
                    search.raise_bound(value);
                    self.master.set_centre(feasible);
                }
                let gap = search.cutoff() - value;
                if gap <= 0.0 || self.master.dual_value(&point) - value <= REPAIRS.1 * gap {
                    break;
                }
                refund(&mut point, &walks);
            }
        }
        Ok(())
    }

    /// Multipliers of the master's rows, of which only the visits have any. They prove nothing yet.
    fn climb(&mut self, whole: &Network) -> Result<Vec<f64>, Halt> {
        let (search, weights) = (self.context.search, &self.context.loads.weights);
        let fleet = self.master.rows()[0].clone();
        let mut point = vec![0.0; self.master.rows().len()];
        let (mut best, mut best_value) = (point.clone(), f64::NEG_INFINITY);
        let (mut direction, mut length, mut misses) = (vec![0.0; weights.len()], 1.0, 0);
        for _ in 0..ROUNDS.0 {
            let thin = self.pricer.promising(whole, &self.master.prices(&point), DEGREE);
            for _ in 0..ROUNDS.1 {
                search.budget.check()?;
                let mut missing_visits = vec![1.0; weights.len()];
                missing_visits[0] = fleet.lower;
                for (customer, walk) in self.pricer.best_walks(&thin, &self.master.prices(&point))? {
                    let share = weights[customer] as f64 / walk.weight as f64;
                    point[customer] += share * walk.reduced_cost;
                    walk.stops.iter().chain([&0]).for_each(|&v| missing_visits[usize::from(v)] -= share);
                }
                let value = self.master.dual_value(&point);
                if value > best_value {
                    (best, best_value, misses) = (point.clone(), value, 0);
                } else {
                    misses += 1;
                    length *= if misses % SHRINK.0 == 0 { SHRINK.1 } else { 1.0 };
                }

                for (part, missing) in direction.iter_mut().zip(missing_visits) {
                    *part = MOMENTUM * *part + (1.0 - MOMENTUM) * missing;
                }
                let norm: f64 = direction.iter().map(|part| part * part).sum();
                let stride = (1.0 - MOMENTUM) * length * (search.cutoff() - value) / norm;
                if !(stride.is_finite() && stride > 0.0) {
                    return Ok(best);
                }
                point.iter_mut().zip(&direction).for_each(|(dual, part)| *dual += stride * part);
                // A negative multiplier would be charged for the most routes that are allowed.
                if fleet.lower < fleet.upper {
                    point[0] = point[0].max(0.0);
                }
            }
        }
        Ok(best)
    }
}

/// Lowers the multipliers of each walk's customers, evenly, until none of `walks` has a negative reduced cost.
fn refund(point: &mut [f64], walks: &[Walk]) {
    let mut refunds = vec![0.0; point.len()];
    for walk in walks {
        let stops = || walk.stops.iter().map(|&v| usize::from(v));
        let excess = -walk.reduced_cost - stops().map(|v| refunds[v]).sum::<f64>();
        stops().for_each(|v| refunds[v] += excess.max(0.0) / walk.stops.len() as f64);
    }
    point.iter_mut().zip(refunds).for_each(|(dual, refund)| *dual -= refund);
}
