//! Driving a solution through sampled days, as a check on the recourse formula.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Normal, Poisson};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::recourse::drive;
use crate::{DemandLaw, Instance, Solution};

/// What a solution cost over sampled days.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The number of days.
    pub days: u64,
    /// The mean cost of a day, travel and vehicles included.
    pub mean: f64,
    /// The standard deviation of a day's cost.
    pub deviation: f64,
    /// A 95 % confidence interval for the expected cost. It is too narrow if few days had a failure.
    pub interval: [f64; 2],
    /// The number of days on which some vehicle failed.
    pub days_with_failure: u64,
    /// The number of days on which some driver restocked between two stops.
    pub days_with_restocking: u64,
}

/// Drives a solution of `instance` through `days` days (at least two) of sampled demands.
///
/// Under the classical policy a normal demand can come out negative. As in the formula, it then counts as goods
/// handed back, and cancels a trip to the depot that it makes needless. With restocking, drivers follow the
/// solution's rules, and independent demands are counted [in units](crate::Restocking::is_exact). Scenarios are
/// drawn whole, with replacement.
pub fn simulate(instance: &Instance, solution: &Solution, days: u64, seed: u64) -> Simulation {
    let days = days.max(2);
    let demands: Vec<Demand> = (0..instance.vertex_count()).map(|v| Demand::of(instance, v)).collect();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    // Welford's running mean and sum of squared differences.
    let (mut mean, mut squares, mut days_with_failure, mut days_with_restocking) = (0.0, 0.0, 0, 0);
    let on_scenarios = instance.law() == DemandLaw::Scenarios;
    let units = instance.restocking().filter(|_| !on_scenarios);
    let capacity = units.map_or(instance.capacity(), |units| units.unit() * units.levels() as f64);
    for day in 1..=days {
        let (mut cost, mut failed, mut restocked) = (solution.arc_costs, false, false);
        let scenario = on_scenarios.then(|| rng.random_range(0..instance.scenario_count()));
        let mut demand = |v: usize| match (scenario, units) {
            (Some(scenario), _) => instance.scenarios(v)[scenario],
            (_, Some(units)) => units.counted(demands[v].sample(&mut rng), rng.random()),
            _ => demands[v].sample(&mut rng),
        };
        for (route, rules) in solution.routes().iter().zip(solution.restock_rules()) {
            let driven = drive(instance, route, rules, capacity, &mut demand);
            (cost, failed, restocked) =
                (cost + driven.surcharge, failed | driven.failed, restocked | driven.restocked);
        }
        let difference = cost - mean;
        mean += difference / day as f64;
        squares += difference * (cost - mean);
        days_with_failure += u64::from(failed);
        days_with_restocking += u64::from(restocked);
    }
    let freedom = (days - 1) as f64;
    let deviation = (squares / freedom).sqrt();
    // The quantile has settled to three digits by then, and its inversion is unreliable far beyond.
    let student = StudentsT::new(0.0, 1.0, freedom.min(1e4)).expect("there is a degree of freedom");
    let margin = student.inverse_cdf(0.975) * deviation / (days as f64).sqrt();
    Simulation {
        days,
        mean,
        deviation,
        interval: [mean - margin, mean + margin],
        days_with_failure,
        days_with_restocking,
    }
}

enum Demand {
    Normal(Normal<f64>),
    Poisson(Poisson<f64>),
    Certain(f64),
}

impl Demand {
    fn of(instance: &Instance, v: usize) -> Self {
        let (mean, variance) = (instance.mean(v), instance.variance(v));
        match instance.law() {
            _ if variance == 0.0 => Self::Certain(mean),
            DemandLaw::Poisson => {
                Self::Poisson(Poisson::new(mean).expect("the mean is positive and bounded"))
            }
            _ => Self::Normal(Normal::new(mean, variance.sqrt()).expect("the variance is finite")),
        }
    }

    fn sample(&self, rng: &mut ChaCha8Rng) -> f64 {
        match self {
            Self::Normal(law) => law.sample(rng),
            Self::Poisson(law) => law.sample(rng),
            Self::Certain(demand) => *demand,
        }
    }
}
