//! Whole-number weights for the network's layers, and what a layer's weight says about a route's demand.
//!
//! Under the paper's Assumption (⋆), on an exact grid, the weight fixes the expected failures. Otherwise it
//! only brackets them, and forward labels carry their true load and variance. Under any policy or law but the
//! classical one on independent demands it says nothing, and the network's bound on the recourse is zero.

use std::f64::consts::TAU;

use vrpsd_model::{DemandLaw, Instance, LoadGrid, Restocking, Structure, least_totals};

use crate::auto::master::constraint::{Stop, edges};
use crate::auto::master::prices::driven;
use crate::extremes::shortest_ways;
use crate::surcharges::Surcharges;

/// An exact grid is faster than a coarse one up to about this many arcs.
const EXACT_ARCS: usize = 3_000_000;
/// A coarse grid gains little from more layers than this many for each stop of a route.
const LAYERS_PER_STOP: f64 = 24.0;
/// With fewer layers than this for each stop, the network is no better than the edges alone.
const MIN_LAYERS_PER_STOP: f64 = 0.9;

/// Tails by weight are worth their time up to this many weights times customers times loads.
const MAX_TAIL_WORK: usize = 10_000_000;

/// The mean and variance of the demand served so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Demand {
    pub mean: f64,
    pub variance: f64,
}

impl Demand {
    #[inline]
    pub fn plus(self, instance: &Instance, customer: usize) -> Self {
        Self {
            mean: self.mean + instance.mean(customer),
            variance: self.variance + instance.variance(customer),
        }
    }

    #[inline]
    pub fn failures(self, instance: &Instance) -> f64 {
        instance.expected_failures(self.mean, self.variance)
    }
}

pub struct Loads {
    /// At least one for each customer.
    pub weights: Vec<usize>,
    /// No set of customers that fits a vehicle weighs more.
    pub capacity: usize,
    /// For each weight: the least and the most demand of distinct customers that weigh this much and fit.
    pub ranges: Vec<(Demand, Demand)>,
    /// Whether the ranges are wider than points, or say nothing of the cost, so that labels must track it.
    pub tracked: bool,
    /// What the network charges for a failure at each vertex.
    pub round_trip: Vec<f64>,
    /// Steers heuristic pricing where the network charges nothing.
    pub likeness: Option<Instance>,
    /// The largest demand of each vertex in any scenario.
    pub peaks: Vec<f64>,
    /// Under a limit on the length, the shortest ways from the source to each vertex, and from it to the sink.
    shortest_ways: Option<[Vec<f64>; 2]>,
    tails: Vec<Vec<f64>>,
    slopes: Slopes,
}

impl Loads {
    /// `None` if no useful grid keeps the network within about `max_arcs`.
    pub fn new(instance: &Instance, max_arcs: usize) -> Option<Self> {
        let max_layers = max_arcs / instance.vertex_count().pow(2);
        let total = instance.total_load();
        let stops = (instance.customers().len() as f64 * (instance.capacity() / total).min(1.0)).max(1.0);
        let worthwhile =
            (EXACT_ARCS / instance.vertex_count().pow(2)).max((LAYERS_PER_STOP * stops) as usize);
        let exact = LoadGrid::exact(instance)
            .map(|grid| grid.reduced())
            .filter(|grid| grid.capacity() <= worthwhile.min(max_layers));
        let (weights, capacity) = match &exact {
            Some(grid) => (grid.weights().to_vec(), grid.capacity()),
            None => coarsen(instance, (max_layers as f64).min(LAYERS_PER_STOP * stops), stops)?,
        };
        // A route that repeats nobody weighs no more than everyone, nor than those whom it has the length for.
        let least_length = |v: usize| {
            let legs = (0..instance.vertex_count()).filter(|&u| u != v).map(|u| instance.distance(u, v));
            instance
                .max_length()
                .map_or(0.0, |_| instance.service_time(v) + legs.fold(f64::INFINITY, f64::min))
        };
        let lengths: Vec<f64> = (0..instance.vertex_count()).map(least_length).collect();
        let shortest = least_totals(instance, &weights, capacity, |v| lengths[v]);
        let capacity =
            shortest.iter().rposition(|&length| length.is_finite() && instance.allows_length(length))?;
        let points = exact.zip(instance.dispersion());
        let ranges = match &points {
            Some((grid, dispersion)) => {
                let point = |mean: f64| Demand { mean, variance: dispersion * mean };
                (0..=capacity)
                    .map(|weight| point(grid.mean_load(weight)))
                    .map(|point| (point, point))
                    .collect()
            }
            None => ranges(instance, &weights, capacity),
        };
        let (vertices, by_moments) =
            (0..instance.vertex_count(), matches!(instance.structure(), Structure::Moments));
        let homewards = driven(instance, 1, 0) == (1, 0);
        Some(Self {
            tracked: points.is_none() || !by_moments,
            round_trip: vertices
                .clone()
                .map(|v| if by_moments { instance.round_trip(v) } else { 0.0 })
                .collect(),
            likeness: (!by_moments).then(|| instance.classical_likeness()),
            peaks: vertices.map(|v| instance.scenarios(v).iter().copied().fold(0.0, f64::max)).collect(),
            shortest_ways: instance
                .max_length()
                .map(|_| [!homewards, homewards].map(|way| shortest_ways(instance, way))),
            tails: match instance.structure() {
                Structure::Recursion(policy) => demand_tails(policy, &weights, capacity),
                _ => Vec::new(),
            },
            slopes: if by_moments { Slopes::new(instance, &weights, capacity)? } else { Slopes::default() },
            weights,
            capacity,
            ranges,
        })
    }

    /// The length of a label that goes on from one vertex to another, unless no route could then be short enough.
    /// As with costs, a forward label has its own stop's service time and a backward one does not.
    #[inline]
    pub fn lengthened<const FORWARD: bool>(
        &self,
        instance: &Instance,
        length: f64,
        from: usize,
        to: usize,
    ) -> Option<f64> {
        let Some([before, after]) = &self.shortest_ways else { return Some(0.0) };
        let (tail, head) = if FORWARD { (from, to) } else { (to, from) };
        let (u, v) = driven(instance, tail, head);
        let length = length + instance.distance(u, v) + instance.service_time(head);
        let rest = if FORWARD { after[to] } else { before[to] + instance.service_time(to) };
        instance.allows_length(length + rest).then_some(length)
    }

    /// What a walk costs beyond its edges in its cheaper direction, or infinity if both are too long.
    /// It is the true cost if the walk repeats nobody.
    pub fn recourse(&self, instance: &Instance, stops: &[Stop], known: &mut Surcharges) -> f64 {
        let mut route: Vec<usize> = stops.iter().map(|&v| usize::from(v)).collect();
        let costs = [false, true].map(|turned| {
            if turned {
                route.reverse();
            }
            if instance.max_length().is_some() && !instance.allows_length(instance.route_length(&route)) {
                return f64::INFINITY;
            }
            let legs = edges(stops)
                .filter(|_| !instance.is_symmetric())
                .map(|(u, v)| if turned { (v, u) } else { (u, v) });
            legs.map(|(u, v)| instance.arc_cost(u, v) - instance.edge_cost(u, v)).sum::<f64>()
                + if self.likeness.is_some() {
                    known.of(instance, &route)
                } else {
                    self.along(instance, &route)
                }
        });
        costs[0].min(costs[1])
    }

    /// The recourse as labels pay it.
    fn along(&self, instance: &Instance, route: &[usize]) -> f64 {
        let (mut weight, mut demand, mut before, mut total) = (0, Demand::default(), 0.0, 0.0);
        for &v in route {
            weight += self.weights[v];
            demand = if self.tracked { demand.plus(instance, v) } else { self.ranges[weight].0 };
            let after = demand.failures(instance);
            total += self.round_trip[v] * (after - before);
            before = after;
        }
        total
    }

    /// Under a recursion: for each x, a bound on the chance that customers of at most this weight ask for x units or more.
    pub fn demand_tail(&self, weight: usize) -> &[f64] {
        &self.tails[weight.min(self.tails.len() - 1)]
    }

    /// How many more failures a route can meet, on any choice of its later stops, for having served `lighter`
    /// and not `other`. The mean of `lighter` is at most that of `other`.
    #[inline]
    pub fn extra_failures(&self, lighter: Demand, other: Demand) -> f64 {
        let term = |slope: f64, difference: f64, per: f64| {
            if slope * difference > 0.0 { slope * difference / per } else { 0.0 }
        };
        let (mean, variance) = (other.mean - lighter.mean, (other.variance - lighter.variance).abs());
        let least = lighter.variance.min(other.variance);
        let Slopes { per_mean, per_mean_and_deviation, per_relative_variance } = self.slopes;
        let by_mean =
            if mean > 0.0 { per_mean * mean + term(per_mean_and_deviation, mean, least.sqrt()) } else { 0.0 };
        by_mean + term(per_relative_variance, variance, least)
    }
}

/// Bounds on how far each partial derivative of the expected failures can rise, or fall, along a route.
///
/// For normal demands, with `z = (mean - tC) / σ`, the derivatives are sums over `t` of `φ(z) / σ` and
/// `|z| φ(z) / 2σ²`. Along a route `z` rises to at most 0 and `σ` only grows, and both numerators have one peak,
/// so each term's total rise and total fall are at most its peak over the present denominator. For Poisson
/// demands the derivative is a sum of point probabilities that only rise while the mean is below `⌊C⌋`.
#[derive(Clone, Copy, Debug, Default)]
struct Slopes {
    per_mean: f64,
    per_mean_and_deviation: f64,
    per_relative_variance: f64,
}

impl Slopes {
    /// `None` for a law whose slopes have not been derived.
    fn new(instance: &Instance, weights: &[usize], capacity: usize) -> Option<Self> {
        let limit = instance.capacity();
        Some(match instance.law() {
            DemandLaw::Fixed => Self::default(),
            DemandLaw::Poisson if limit.fract() == 0.0 => Self::default(),
            DemandLaw::Poisson => Self { per_mean: 0.5 / limit.floor(), ..Self::default() },
            DemandLaw::Normal => {
                let densest = instance
                    .customers()
                    .map(|v| instance.variance(v) / weights[v] as f64)
                    .fold(0.0, f64::max);
                // The t-th term has |z| >= (t - 1) · step. Sums of falling terms are at most the first plus an integral.
                let step = limit / (densest * capacity as f64).sqrt();
                let density = |z: f64| (-0.5 * z * z).exp() / TAU.sqrt();
                let (later_means, later_variances) = if step >= 1.0 {
                    let step = step.min(40.0);
                    (2.0 * density(step), 2.0 * step * density(step))
                } else {
                    (0.5 / step, 2.0 * density(1.0) / step)
                };
                Self {
                    per_mean: 0.0,
                    per_mean_and_deviation: density(0.0) + later_means,
                    per_relative_variance: (density(1.0) + later_variances) / 2.0,
                }
            }
            _ => return None,
        })
    }
}

/// See [`Loads::demand_tail`]. For Poisson demands on an exact grid these are the true tails.
fn demand_tails(policy: &Restocking, weights: &[usize], capacity: usize) -> Vec<Vec<f64>> {
    if capacity * weights.len() * policy.levels() > MAX_TAIL_WORK {
        return vec![vec![1.0; policy.levels() + 1]];
    }
    let mut tails = vec![(0..=policy.levels()).map(|units| f64::from(units == 0)).collect::<Vec<f64>>()];
    for weight in 1..=capacity {
        let mut tail = tails[weight - 1].clone();
        for v in (1..weights.len()).filter(|&v| weights[v] <= weight) {
            let with = policy.add_demand(v, &tails[weight - weights[v]]);
            tail.iter_mut().zip(with).for_each(|(chance, with)| *chance = chance.max(with));
        }
        tails.push(tail);
    }
    tails
}

/// Weights for about `layers` layers, and the most that a set which fits can weigh.
fn coarsen(instance: &Instance, layers: f64, stops: f64) -> Option<(Vec<usize>, usize)> {
    if layers < MIN_LAYERS_PER_STOP * stops {
        return None;
    }
    let rounded = |offset: f64| {
        let weigh = |v| ((instance.mean(v) / instance.capacity() * layers + offset) as usize).max(1);
        let weights: Vec<usize> = [0].into_iter().chain(instance.customers().map(weigh)).collect();
        // A heavier set that fits has a part in this range that fits too.
        let heaviest = (2.0 * layers) as usize + weights.iter().max()?;
        let lightest = least_totals(instance, &weights, heaviest, |v| instance.mean(v));
        let capacity = lightest.iter().rposition(|&mean| instance.fits(mean))?;
        (capacity as f64 <= 2.0 * layers).then_some((weights, capacity))
    };
    // Among many customers, a whole route's can all be rounded up, and then rounding down fills vehicles sooner.
    let vehicles =
        |(weights, capacity): &(Vec<usize>, usize)| weights.iter().sum::<usize>() as f64 / *capacity as f64;
    [0.0, 0.5].into_iter().filter_map(rounded).max_by(|a, b| vehicles(a).total_cmp(&vehicles(b)))
}

fn ranges(instance: &Instance, weights: &[usize], capacity: usize) -> Vec<(Demand, Demand)> {
    let [low_mean, high_mean] =
        [1.0, -1.0].map(|sign| least_totals(instance, weights, capacity, |v| sign * instance.mean(v)));
    let [low, high] =
        [1.0, -1.0].map(|sign| least_totals(instance, weights, capacity, |v| sign * instance.variance(v)));
    (0..=capacity)
        .map(|at| {
            let most = Demand { mean: (-high_mean[at]).min(instance.load_limit()), variance: -high[at] };
            (Demand { mean: low_mean[at], variance: low[at] }, most)
        })
        .collect()
}
