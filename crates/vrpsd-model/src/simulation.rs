//! Driving a solution through sampled days, as a check on the recourse formula.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Normal, Poisson};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::instance::certain_failures;
use crate::{DemandLaw, Instance, Solution};

/// What a solution cost over sampled days.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The number of days.
    pub days: u64,
    /// The mean cost of a day, travel included.
    pub mean: f64,
    /// The standard deviation of a day's cost.
    pub deviation: f64,
    /// A 95 % confidence interval for the expected cost. It is too narrow if few days had a failure.
    pub interval: [f64; 2],
    /// The number of days on which some vehicle failed.
    pub days_with_failure: u64,
}

/// Drives a solution of `instance` through `days` days (at least two) of sampled demands.
///
/// A normal demand can come out negative. As in the formula, it then counts as goods handed back, and
/// cancels a trip to the depot that it makes needless.
pub fn simulate(instance: &Instance, solution: &Solution, days: u64, seed: u64) -> Simulation {
    let days = days.max(2);
    let demands: Vec<Demand> = (0..instance.vertex_count()).map(|v| Demand::of(instance, v)).collect();
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    // Welford's running mean and sum of squared differences.
    let (mut mean, mut squares, mut days_with_failure) = (0.0, 0.0, 0);
    for day in 1..=days {
        let (mut cost, mut failed) = (solution.travel_cost(), false);
        for route in solution.routes() {
            let (mut served, mut trips) = (0.0, 0.0);
            for &v in route {
                served += demands[v].sample(&mut rng);
                let trips_needed = certain_failures(served, instance.capacity());
                cost += instance.round_trip(v) * (trips_needed - trips);
                trips = trips_needed;
            }
            failed |= trips > 0.0;
        }
        let difference = cost - mean;
        mean += difference / day as f64;
        squares += difference * (cost - mean);
        days_with_failure += u64::from(failed);
    }
    let freedom = (days - 1) as f64;
    let deviation = (squares / freedom).sqrt();
    // The quantile has settled to three digits by then, and its inversion is unreliable far beyond.
    let student = StudentsT::new(0.0, 1.0, freedom.min(1e4)).expect("there is a degree of freedom");
    let margin = student.inverse_cdf(0.975) * deviation / (days as f64).sqrt();
    Simulation { days, mean, deviation, interval: [mean - margin, mean + margin], days_with_failure }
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
