//! Lists every route without repeats whose reduced cost is within the gap.
//!
//! Of two partial routes on the same customers, ending at the same one, only the cheaper is kept: swapping them
//! would improve any solution. The swap may cross a branching decision, so ties must break the same way in every
//! node, or two nodes could each leave an optimum to the other. A tiny fixed amount on each arc sees to that.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::labelling::{Abort, FORWARD, Labeller, sort_key};
use super::labels::{Label, Labels, Served};
use super::pool::Pool;
use crate::separation::scramble;

/// The tie-breaking amounts on a whole solution add up to less than this, relative to its cost.
const TIE_BREAK: f64 = 1e-8;

/// What identifies a partial route, beside its label.
#[derive(Clone, Copy, Default)]
struct Trail {
    /// A hash of the customers.
    key: u64,
    /// The cost with no multipliers, and with the tie-breaking amounts.
    cost: f64,
}

struct Candidate {
    label: Label,
    trail: Trail,
    load: Option<Served>,
}

struct Enumeration<'a> {
    labeller: &'a Labeller<'a>,
    labels: Labels,
    trails: Vec<Trail>,
    /// The customers of each label, as `words` words of bits.
    visited: Vec<u64>,
    words: usize,
    tie_break: f64,
}

/// `guide` has the backward labels at the same threshold. `least_cost` is a lower bound on the optimum that is the
/// same in every node. Gives up past `max_labels` partial routes.
pub fn enumerate(
    labeller: &Labeller,
    guide: &Labels,
    least_cost: f64,
    max_labels: usize,
) -> Result<Pool, Abort> {
    let count = labeller.instance.vertex_count();
    let words = count.div_ceil(64);
    let mut enumeration = Enumeration {
        labeller,
        labels: labeller.start::<FORWARD>(),
        trails: vec![Trail::default()],
        visited: vec![0; words],
        words,
        tie_break: TIE_BREAK * least_cost / (2 * count) as f64 / u64::MAX as f64,
    };
    let (mut candidates, mut by_key) = (Vec::new(), FxHashMap::default());
    for state in 1..labeller.network.sink() {
        by_key.clear();
        enumeration.gather(state, guide, &mut candidates, &mut by_key)?;
        enumeration.keep(state, &mut candidates);
        if enumeration.trails.len() > max_labels {
            return Err(Abort::TooMuchWork);
        }
    }
    Ok(enumeration.into_pool())
}

impl Enumeration<'_> {
    fn customers(&self, label: usize) -> &[u64] {
        &self.visited[label * self.words..][..self.words]
    }

    /// The true cost of the arc from `from` to `to`, with `failures` expected at its head, and its tie-breaker.
    fn arc_cost(&self, from: usize, to: usize, failures: f64) -> f64 {
        let (from, to) = (&self.labeller.network.states[from], &self.labeller.network.states[to]);
        let amount = self.tie_break * scramble((from.vertex << 16 | to.vertex) as u64) as f64;
        self.labeller.instance.distance(from.vertex, to.vertex) + failures * to.round_trip + amount
    }

    fn failures(&self, label: usize) -> f64 {
        let state = &self.labeller.network.states[self.labels.all[label].state as usize];
        if self.labeller.loads.tracked { self.labels.served[label].failures } else { state.most_failures }
    }

    fn gather(
        &self,
        state: usize,
        guide: &Labels,
        candidates: &mut Vec<Candidate>,
        by_key: &mut FxHashMap<u64, usize>,
    ) -> Result<(), Abort> {
        let (labeller, labels) = (self.labeller, &self.labels);
        let (vertex, room) = (labeller.network.states[state].vertex, labeller.threshold - guide.least[state]);
        if room == f64::NEG_INFINITY {
            return Ok(());
        }
        for (from, arc) in labeller.arcs_to::<FORWARD>(state) {
            for parent in labels.span(from).take_while(|&parent| labels.all[parent].cost + arc < room) {
                labeller.spend(4)?;
                if self.customers(parent)[vertex / 64] >> (vertex % 64) & 1 == 1 {
                    continue;
                }
                let Some(mut label) = labeller.extend::<FORWARD>(&labels.all[parent], arc, state) else {
                    continue;
                };
                let load = if labeller.loads.tracked {
                    labeller.track(&mut label, from, labels.served[parent])
                } else {
                    None
                };
                if load.is_some() != labeller.loads.tracked
                    || !guide.completes(&label, labeller.threshold, labeller.prices)
                {
                    continue;
                }
                let (before, here) = (self.trails[parent], &labeller.network.states[state]);
                let failures = load.map_or(here.most_failures, |load| load.failures) - self.failures(parent);
                let trail = Trail {
                    key: before.key ^ scramble(vertex as u64),
                    cost: before.cost + self.arc_cost(from, state, failures),
                };
                let candidate = Candidate { label: Label { parent: parent as u32, ..label }, trail, load };
                match by_key.entry(trail.key) {
                    Entry::Occupied(twin)
                        if self.customers(candidates[*twin.get()].label.parent as usize)
                            == self.customers(parent) =>
                    {
                        if trail.cost < candidates[*twin.get()].trail.cost {
                            candidates[*twin.get()] = candidate;
                        }
                    }
                    entry => {
                        entry.or_insert(candidates.len());
                        candidates.push(candidate);
                    }
                }
            }
        }
        Ok(())
    }

    fn keep(&mut self, state: usize, candidates: &mut Vec<Candidate>) {
        let (first, vertex) = (self.labels.all.len(), self.labeller.network.states[state].vertex);
        let mut order: Vec<_> = candidates
            .iter()
            .enumerate()
            .map(|(index, candidate)| (sort_key(candidate.label.cost), index))
            .collect();
        order.sort_unstable();
        for Candidate { label, trail, load } in order.into_iter().map(|entry| &candidates[entry.1]) {
            let (parent, own) = (label.parent as usize * self.words, self.visited.len());
            self.visited.extend_from_within(parent..parent + self.words);
            self.visited[own + vertex / 64] |= 1 << (vertex % 64);
            self.labels.all.push(*label);
            self.labels.served.extend(*load);
            self.trails.push(*trail);
        }
        candidates.clear();
        self.labels.close(state, first);
    }

    fn into_pool(self) -> Pool {
        let Labeller { network, instance, loads, threshold, .. } = *self.labeller;
        let mut cheapest: FxHashMap<&[u64], (f64, usize)> = FxHashMap::default();
        for state in network.tails(network.sink()).iter().map(|&state| state as usize) {
            let room = threshold - self.labeller.way_home(state);
            for label in self.labels.span(state).take_while(|&label| self.labels.all[label].cost < room) {
                let cost = self.trails[label].cost + self.arc_cost(state, network.sink(), 0.0);
                let best = cheapest.entry(self.customers(label)).or_insert((cost, label));
                if cost < best.0 {
                    *best = (cost, label);
                }
            }
        }
        let mut ends: Vec<usize> = cheapest.into_values().map(|best| best.1).collect();
        ends.sort_unstable();
        let mut pool = Pool::default();
        for stops in ends.into_iter().map(|label| self.labels.stops(network, label)) {
            pool.push(&stops, loads.recourse(instance, &stops));
        }
        pool
    }
}
