//! A Lagrangian bound without any LP. Column generation starts from its multipliers, and on a large instance would
//! need minutes to match them.
//!
//! Every walk gets the weight `exp(-reduced cost / T)`. Each customer's multiplier then moves against the logarithm of
//! its expected visits, as in Sinkhorn's scaling, while the temperature `T` falls. Once all visits are near one, no
//! walk is much below zero, and the multipliers are within about `T` for each customer of the best.
//!
//! The steps see only a few arcs into each customer. Between temperatures a sweep over all arcs proves the bound, and
//! adds the arcs that were missing.

mod districts;
mod walks;

use std::time::Duration;

use lp_backend::Stop;

use super::pricing::loads::Loads;
use crate::search::Search;
use walks::Walks;

/// The most states of a sweep. Each takes about 200 bytes.
const MAX_STATES: usize = 2_000_000;
/// Loads are coarsened to keep to this many states, within this range of layers for each stop of a route.
const USUAL_STATES: usize = 250_000;
const LAYERS_PER_STOP: (f64, f64) = (10.0, 24.0);
/// The bound is proven this many times, after so many steps each: a fixed number, one for every few vertices, and at most.
const STAGES: usize = 5;
const STEPS: (usize, usize, usize) = (4, 10, 32);
/// The first and the last temperature, as shares of the usual length of an edge.
const HOT: f64 = 0.2;
const COLD: f64 = 0.025;
/// Only one step in this many labels the states that walks have lately avoided.
const WAKE_PERIOD: usize = 3;
const MOMENTUM: f64 = 0.8;
/// A customer's step is its share of a full load, which cannot overshoot on any route (Darroch and Ratcliff). This
/// part of it is that of a mean customer instead, so that the light ones keep up.
const EVEN_STEP: f64 = 0.2;
/// That is far too short where neighbours differ, since a route then gains at one what it loses at another. So the
/// difference from so many neighbours gets this step of its own.
const CONTRAST: (f64, usize) = (0.1, 16);
/// An arc is adopted if a walk on it costs at most this many temperatures more than those in use.
const ADOPTION: f64 = 4.0;
/// A customer counts as having at least these visits. It may have almost none, and momentum would carry it too far.
const FEWEST_VISITS: f64 = 0.35;
const BISECTIONS: usize = 24;

/// Multipliers of the visits to each vertex under which no route has a negative reduced cost, and their bound.
pub struct Ascent {
    pub multipliers: Vec<f64>,
    pub bound: f64,
}

/// Raises the search's bound, with fewer steps if they would take more than `time`. `None` if the loads have no useful grid.
pub fn solve(search: &Search, time: Option<Duration>) -> Result<Option<Ascent>, Stop> {
    let (instance, count) = (search.instance, search.instance.vertex_count());
    let stops = count as f64 * (instance.capacity() / instance.total_load()).min(1.0);
    let per_stop = |layers: f64| count * (layers * stops.max(1.0)) as usize;
    let states = USUAL_STATES.clamp(per_stop(LAYERS_PER_STOP.0), per_stop(LAYERS_PER_STOP.1)).min(MAX_STATES);
    let Some(loads) = Loads::new(instance, search.settings.auto.max_arcs.min(states) * count) else {
        return Ok(None);
    };
    let (spacing, mut multipliers) = first_guess(search);
    let mut walks = Walks::new(search, &loads);
    let mut best = Ascent { multipliers: vec![0.0; count], bound: 0.0 };
    let mut velocity = vec![0.0; count];
    let mean_weight = loads.weights.iter().sum::<usize>() as f64 / count as f64;
    let stride = |v: usize| {
        (EVEN_STEP * mean_weight + (1.0 - EVEN_STEP) * loads.weights[v] as f64) / loads.capacity as f64
    };
    let (mut temperature, mut level, mut value) = (HOT * spacing, 0.0, 0.0);
    let began = search.budget.elapsed();
    let steps = (STEPS.0 + count / STEPS.1).min(STEPS.2);
    for stage in 0..STAGES {
        for step in 0..steps {
            let clock = time.map_or(0.0, |time| (search.budget.elapsed() - began).div_duration_f64(time));
            if step > 0 && clock > stage_end(stage) {
                break;
            }
            temperature =
                spacing * HOT * (COLD / HOT).powf((stage * steps + step) as f64 / (STAGES * steps) as f64);
            let ends = walks.soft(&multipliers, temperature, step % WAKE_PERIOD == 0)?;
            let fleet = Fleet::balanced(search, &loads, &ends, temperature);
            fleet.charge(&loads, &mut multipliers);
            let before = value;
            (level, value) = (
                fleet.level,
                multipliers.iter().sum::<f64>() + fleet.level * fleet.routes.iter().sum::<f64>(),
            );
            if value < before && step > 0 {
                velocity.fill(0.0);
            }
            let excess: Vec<f64> =
                walks.visits(&fleet.routes).iter().map(|visits| visits.max(FEWEST_VISITS).ln()).collect();
            for v in instance.customers() {
                let near = &search.nearest(v)[..CONTRAST.1.min(search.nearest(v).len())];
                let contrast =
                    near.iter().map(|&u| excess[v] - excess[u]).sum::<f64>() / near.len().max(1) as f64;
                let pull = -temperature * (stride(v) * excess[v] + CONTRAST.0 * contrast);
                velocity[v] = MOMENTUM * velocity[v] + pull;
                multipliers[v] += MOMENTUM * velocity[v] + pull;
            }
        }
        let ends = walks.exact(&multipliers)?;
        walks.adopt_arcs(level + ADOPTION * temperature);
        let proven = prove(search, &loads, multipliers.clone(), &ends, temperature);
        if proven.bound > best.bound {
            search.raise_bound(proven.bound);
            best = proven;
        }
    }
    Ok(Some(best))
}

/// The share of the time by which a stage should end. Hot steps take longer.
fn stage_end(stage: usize) -> f64 {
    ((stage + 1) as f64 / STAGES as f64).powf(0.75)
}

/// The usual length of an edge, and multipliers that charge each customer that and its share of a trip to the depot.
fn first_guess(search: &Search) -> (f64, Vec<f64>) {
    let (instance, cutoff) = (search.instance, search.cutoff());
    let mean_cost = cutoff / instance.vertex_count() as f64;
    let near = |v| search.nearest(v).get(1).map_or(0.0, |&u| instance.edge_cost(u, v).min(4.0 * mean_cost));
    let mut multipliers: Vec<f64> = std::iter::once(0.0).chain(instance.customers().map(near)).collect();
    let spacing = multipliers.iter().sum::<f64>() / multipliers.len() as f64;
    for v in instance.customers() {
        let trip = (2.0 * instance.edge_cost(0, v)).min(cutoff);
        multipliers[v] = 0.35 * (multipliers[v] + spacing) + trip * instance.mean(v) / instance.capacity();
    }
    (spacing.max(0.02 * mean_cost), multipliers)
}

/// The routes of each weight, once a price on weight and one on routes make them carry exactly the total.
struct Fleet {
    per_weight: f64,
    level: f64,
    routes: Vec<f64>,
}

impl Fleet {
    /// `ends` has the soft minimum of the reduced costs of the walks with each weight.
    fn balanced(search: &Search, loads: &Loads, ends: &[f64], temperature: f64) -> Self {
        let (total, (fewest, most)) =
            (loads.weights.iter().sum::<usize>() as f64, search.instance.route_range());
        let at = |per_weight: f64| {
            let costs = || ends.iter().enumerate().map(|(weight, end)| end - per_weight * weight as f64);
            let least = costs().fold(f64::INFINITY, f64::min);
            let shares: Vec<f64> = costs().map(|cost| walks::share(cost - least, temperature)).collect();
            let sum: f64 = shares.iter().sum();
            let count = (sum * (-least / temperature).exp()).clamp(fewest as f64, most as f64);
            let level = least + temperature * (count / sum).ln();
            Self { per_weight, level, routes: shares.iter().map(|share| count * share / sum).collect() }
        };
        // No unit of weight is worth more than its share of a whole solution.
        let (mut low, mut high) = (-search.cutoff() / total, search.cutoff() / total);
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            let carried: f64 =
                at(middle).routes.iter().enumerate().map(|(weight, routes)| weight as f64 * routes).sum();
            *(if carried < total * (1.0 - 1e-4) { &mut low } else { &mut high }) = middle;
        }
        at(low)
    }

    /// Moves the price on weight into the customers' multipliers.
    fn charge(&self, loads: &Loads, multipliers: &mut [f64]) {
        multipliers
            .iter_mut()
            .zip(&loads.weights)
            .for_each(|(each, &weight)| *each += self.per_weight * weight as f64);
    }
}

/// `ends` has the least reduced cost of the walks with each weight.
fn prove(
    search: &Search,
    loads: &Loads,
    mut multipliers: Vec<f64>,
    ends: &[f64],
    temperature: f64,
) -> Ascent {
    let fleet = Fleet::balanced(search, loads, ends, 1e-3 * temperature);
    let per_weight = fleet.per_weight;
    fleet.charge(loads, &mut multipliers);
    let largest =
        multipliers.iter().fold(per_weight.abs() * ends.len() as f64, |most, each| most.max(each.abs()));
    let rounding = f64::EPSILON * largest * (ends.len() + multipliers.len()).pow(2) as f64;
    let costs = ends.iter().enumerate().map(|(weight, end)| end - per_weight * weight as f64);
    let (least, (fewest, most)) =
        (costs.fold(f64::INFINITY, f64::min) - rounding, search.instance.route_range());
    let bound = multipliers.iter().sum::<f64>() + (fewest as f64 * least).min(most as f64 * least);
    multipliers[0] = least;
    Ascent { multipliers, bound }
}
