//! Heuristic pricing: labelling with room for only a few labels in each state.
//!
//! It runs dozens of times for each exact pricing, so it is built for speed. A state's candidates are costed by
//! their edge alone in one branch-free pass, and only those that come up as cheapest are costed in full.

use lp_backend::Budget;
use vrpsd_model::Instance;

use super::labelling::FORWARD;
use super::loads::{Demand, Loads};
use super::memory::{Masks, Memory};
use super::network::Network;
use crate::auto::master::constraint::Stop;
use crate::auto::master::prices::Prices;
use crate::auto::master::remainders::Remainders;

/// A candidate's position in its list rides in these low bits of its cost, so that one minimum finds both.
const POSITION: u64 = 0xFFFF;
/// The cost of an empty place. Unlike infinity, it stays a number when its low bits change.
const EMPTY: f64 = 1e200;
/// The budget is checked after this many states. Once it is spent, the rest stay empty.
const CHECK_PERIOD: usize = 4096;

/// What the pass over the arcs reads of a label.
#[derive(Clone, Copy)]
struct Front {
    /// It includes the label's own customer.
    memory: Memory,
    cost: f64,
    vertex: u32,
    parent: u32,
}

#[derive(Clone, Copy, Default)]
struct Rest {
    remainders: Remainders,
    demand: Demand,
    failures: f64,
    length: f64,
}

/// The labels, at a fixed number of places for each state. Kept between calls for its allocations.
#[derive(Default)]
pub struct Glance {
    fronts: Vec<Front>,
    rests: Vec<Rest>,
}

pub struct Problem<'a> {
    pub instance: &'a Instance,
    pub loads: &'a Loads,
    pub network: &'a Network,
    pub prices: &'a Prices,
    pub masks: &'a [Masks],
    pub budget: &'a Budget,
}

impl Problem<'_> {
    /// Whether a route may turn out to cost something else than its labels say, or to be too long.
    pub fn is_estimate(&self) -> bool {
        self.loads.likeness.is_some() || self.instance.max_length().is_some()
    }
}

impl Glance {
    /// The routes with negative reduced costs, each as that cost and its last label. Where those costs are only
    /// estimates, it gives all the routes that it has.
    pub fn run<const PLACES: usize>(&mut self, problem: &Problem) -> Vec<(f64, usize)> {
        let (network, vacant) = (problem.network, Front { memory: 0, cost: EMPTY, vertex: 0, parent: 0 });
        self.fronts.clear();
        self.fronts.resize(PLACES * network.sink(), vacant);
        self.fronts[0].cost = 0.0;
        self.rests.resize(self.fronts.len().max(self.rests.len()), Rest::default());
        let mut keys = Vec::new();
        let in_time = |state: &usize| !state.is_multiple_of(CHECK_PERIOD) || problem.budget.check().is_ok();
        for state in (1..network.sink()).take_while(in_time) {
            self.label::<PLACES>(problem, state, &mut keys);
        }
        let home = problem.prices.arcs_at::<FORWARD>(0);
        let (places, limit) = if problem.is_estimate() { (PLACES, EMPTY / 2.0) } else { (1, 0.0) };
        let ends =
            network.tails(network.sink()).iter().flat_map(|&state| (state as usize * PLACES..).take(places));
        ends.map(|label| (self.fronts[label].cost + home[self.fronts[label].vertex as usize], label))
            .filter(|end| end.0 < limit)
            .collect()
    }

    #[inline]
    fn label<const PLACES: usize>(&mut self, problem: &Problem, state: usize, keys: &mut Vec<f64>) {
        let Problem { instance, loads, network, prices, masks, .. } = *problem;
        let (here, tails) = (&network.states[state], network.tails(state));
        let (edges, Masks { own, remembered }) = (prices.arcs_at::<FORWARD>(here.vertex), masks[here.vertex]);
        let (steering, round_trip) =
            (loads.likeness.as_ref().unwrap_or(instance), instance.round_trip(here.vertex));
        keys.clear();
        for &tail in tails.iter().take(POSITION as usize / PLACES) {
            let fronts = &self.fronts[tail as usize * PLACES..][..PLACES];
            let (edge, first) = (edges[fronts[0].vertex as usize], keys.len());
            keys.extend((0..PLACES).map(|place| {
                let cost = std::hint::select_unpredictable(
                    fronts[place].memory & own == 0,
                    fronts[place].cost,
                    EMPTY,
                );
                key(cost + edge, first + place)
            }));
        }

        // A candidate that turns out dearer than its edge alone goes back in the list, marked as costed.
        let (first, mut kept, mut costed) = (state * PLACES, 0, 0_u128);
        for _ in 0..3 * PLACES + 4 {
            let least = keys.iter().fold(EMPTY, |least, &key| if key < least { key } else { least });
            if least > EMPTY / 2.0 {
                break;
            }
            let position = (least.to_bits() & POSITION) as usize;
            let parent = tails[position / PLACES] as usize * PLACES + position % PLACES;
            let (before, mut rest) = (self.fronts[parent], self.rests[parent]);
            keys[position] = EMPTY;
            let mut cost = before.cost + edges[before.vertex as usize];
            if prices.has_subset_rows() {
                let (penalty, remainders) = prices.visit(&rest.remainders, here.vertex);
                (cost, rest.remainders) = (cost + penalty, remainders);
                let mark = 1 << (position % 128);
                if penalty > 0.0 && costed & mark == 0 {
                    (keys[position], costed) = (key(cost, position), costed | mark);
                    continue;
                }
            }
            let Some(length) =
                loads.lengthened::<FORWARD>(instance, rest.length, before.vertex as usize, here.vertex)
            else {
                continue;
            };
            rest.length = length;
            let memory = (before.memory & remembered) | own;
            if PLACES > 1
                && self.fronts[first..first + kept].iter().zip(&self.rests[first..]).any(
                    |(other, other_rest)| {
                        other.memory & !memory == 0
                            && other_rest.length <= rest.length
                            && other_rest.remainders.above(&rest.remainders).is_empty()
                    },
                )
            {
                continue;
            }
            let failures = if loads.tracked {
                rest.demand = rest.demand.plus(steering, here.vertex);
                if !instance.fits(rest.demand.mean) {
                    continue;
                }
                rest.demand.failures(steering)
            } else {
                here.most_failures
            };
            cost += round_trip * (failures - std::mem::replace(&mut rest.failures, failures));
            self.fronts[first + kept] =
                Front { memory, cost, vertex: here.vertex as u32, parent: parent as u32 };
            self.rests[first + kept] = rest;
            kept += 1;
            if kept == PLACES {
                break;
            }
        }
    }

    /// The customers of a label, last first.
    pub fn stops(&self, label: usize) -> Vec<Stop> {
        let labels = std::iter::successors(Some(label), |&label| Some(self.fronts[label].parent as usize));
        labels.take_while(|&label| label != 0).map(|label| self.fronts[label].vertex as Stop).collect()
    }
}

#[inline]
fn key(cost: f64, position: usize) -> f64 {
    f64::from_bits(cost.to_bits() & !POSITION | position as u64)
}
