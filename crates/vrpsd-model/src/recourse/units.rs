//! Demands counted in whole units, as the restocking recursion needs them.

use super::tails::normal_loss;
use crate::grid::common_unit;
use crate::{DemandLaw, Instance};

/// The most levels of an exact count. On scenarios the count only chooses the rules, so fewer will do.
const MAX_EXACT_LEVELS: f64 = 5000.0;
const MAX_SCENARIO_LEVELS: f64 = 500.0;
/// An inexact unit is this share of a typical standard deviation, within these numbers of levels.
const UNIT_PER_DEVIATION: f64 = 0.25;
const LEVELS: (f64, f64) = (100.0, 1000.0);
/// A normal law far wider than the capacity is taken at no more points than this.
const MAX_POINTS: f64 = 65_536.0;

/// How a demand that lies between two whole numbers of units is counted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Counting {
    /// There is none.
    Exact,
    /// As either, with the chances that keep its mean.
    Split,
    /// As the lower, so that certain demands that fit never fail.
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Units {
    /// The size of a unit, as numerator and denominator, so that decimal thresholds print as such.
    size: (f64, f64),
    /// The units in a full vehicle.
    pub levels: usize,
    pub counting: Counting,
}

/// The law of one demand in units. Beyond two vehicle loads, whole loads are taken off and counted apart.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Masses {
    /// The least demand, which has the first mass.
    pub least: usize,
    pub masses: Vec<f64>,
    /// The expected number of loads taken off.
    pub whole_loads: f64,
}

impl Units {
    pub fn new(instance: &Instance) -> Self {
        let capacity = instance.capacity();
        let variance = instance.customers().map(|v| instance.variance(v)).sum::<f64>();
        let exact = match instance.law() {
            DemandLaw::Poisson => common_unit([1.0, capacity].into_iter()),
            DemandLaw::Normal if variance > 0.0 => None,
            _ => common_unit(
                instance.customers().flat_map(|v| instance.scenarios(v)).copied().chain([capacity]),
            ),
        };
        let most =
            if instance.law() == DemandLaw::Scenarios { MAX_SCENARIO_LEVELS } else { MAX_EXACT_LEVELS };
        let levels = |size: (f64, f64)| (capacity * size.1 / size.0).round();
        if let Some(size) = exact.filter(|&size| (1.0..=most).contains(&levels(size))) {
            return Self { size, levels: levels(size) as usize, counting: Counting::Exact };
        }
        let deviation = (variance / instance.customers().len() as f64).sqrt();
        let levels =
            (capacity / (UNIT_PER_DEVIATION * deviation)).round().clamp(LEVELS.0, LEVELS.1.min(most));
        // A rounded total exceeds n units when the true one exceeds about n + ½, so that is the capacity.
        let (counting, spare) = if variance > 0.0 { (Counting::Split, 0.5) } else { (Counting::Down, 0.0) };
        Self { size: (capacity, levels + spare), levels: levels as usize, counting }
    }

    pub fn load(&self, units: f64) -> f64 {
        units * self.size.0 / self.size.1
    }

    /// A demand in units, which has a fraction only if that is to be split.
    pub fn count(&self, demand: f64) -> f64 {
        let units = demand.max(0.0) * self.size.1 / self.size.0;
        match self.counting {
            Counting::Exact => units.round(),
            Counting::Split => units,
            Counting::Down => units.floor(),
        }
    }

    pub fn masses(&self, instance: &Instance, v: usize) -> Masses {
        let (levels, mut whole_loads) = (self.levels as f64, 0.0);
        let mut masses = vec![0.0; 2 * self.levels + 1];
        for (demand, mass) in atoms(instance, v, self.load(1.0)) {
            let units = self.count(demand);
            for (units, share) in [(units.floor(), 1.0 - units.fract()), (units.floor() + 1.0, units.fract())]
            {
                let loads = ((units / levels).ceil() - 2.0).max(0.0);
                masses[((units - loads * levels) as usize).min(2 * self.levels)] += share * mass;
                whole_loads += loads * share * mass;
            }
        }
        let matters = |mass: &f64| *mass >= instance.failures.negligible();
        let least = masses.iter().position(matters).unwrap_or(0);
        let most = masses.iter().rposition(matters).unwrap_or(0);
        Masses { least, masses: masses[least..=most].to_vec(), whole_loads }
    }
}

/// The values of a demand with their probabilities. A normal demand is split between multiples of `unit`, and
/// counts as 0 where it is negative.
fn atoms(instance: &Instance, v: usize, unit: f64) -> Vec<(f64, f64)> {
    let (mean, deviation) = (instance.mean(v), instance.variance(v).sqrt());
    let weights: Vec<(f64, f64)> = match instance.law() {
        DemandLaw::Poisson => {
            // Weights relative to the mode need no factorials.
            let matters = |atom: &(f64, f64)| atom.1 >= instance.failures.negligible();
            let mode = Some((mean.floor(), 1.0));
            let down = std::iter::successors(mode, |&(x, weight)| {
                Some((x - 1.0, weight * x / mean)).filter(matters)
            });
            let up = std::iter::successors(mode, |&(x, weight)| {
                Some((x + 1.0, weight * mean / (x + 1.0))).filter(matters)
            });
            down.chain(up.skip(1)).collect()
        }
        DemandLaw::Normal if deviation > 0.0 => {
            let reach = instance.failures.reach * deviation;
            let step = unit * (2.0 * reach / unit / MAX_POINTS).ceil().max(1.0);
            let loss = |point: f64| normal_loss(point * step - mean, deviation) / step;
            let mass =
                |k: f64| loss(k + 1.0) - loss(k) + if k == 0.0 { 1.0 } else { loss(k - 1.0) - loss(k) };
            let points = ((mean - reach) / step) as u64..=((mean + reach) / step) as u64 + 1;
            points.map(|k| (k as f64 * step, mass(k as f64).max(0.0))).collect()
        }
        _ => instance.scenarios(v).iter().map(|&demand| (demand, 1.0)).collect(),
    };
    let total: f64 = weights.iter().map(|atom| atom.1).sum();
    weights.into_iter().map(|(demand, weight)| (demand, weight / total)).collect()
}
