//! The random data as a product of independent discrete factors, and its scenarios.

use std::collections::BTreeMap;

use mip_files::mps::Mps;
use rand::SeedableRng;
use rand::distr::Distribution as _;
use rand::distr::weighted::WeightedIndex;
use rand_chacha::ChaCha8Rng;

/// A number of the core that a scenario can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    /// A matrix entry or a cost.
    Entry {
        column: usize,
        row: usize,
    },
    Rhs(usize),
    Range(usize),
    Lower(usize),
    Upper(usize),
}

impl Target {
    pub fn core_value(self, core: &Mps) -> f64 {
        match self {
            Self::Entry { column, row } => core.entry(column, row),
            Self::Rhs(row) => core.rows[row].rhs,
            Self::Range(row) => core.rows[row].range.unwrap_or(0.0),
            Self::Lower(column) => core.columns[column].lower,
            Self::Upper(column) => core.columns[column].upper,
        }
    }

    pub fn row(self) -> Option<usize> {
        match self {
            Self::Entry { row, .. } | Self::Rhs(row) | Self::Range(row) => Some(row),
            Self::Lower(_) | Self::Upper(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Realisation {
    pub probability: f64,
    pub values: Vec<(Target, f64)>,
}

/// Values that are drawn together. It has at least one realisation, and shares no target with another factor.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub realisations: Vec<Realisation>,
}

#[derive(Clone, Debug)]
pub(crate) struct Distribution {
    pub factors: Vec<Factor>,
}

/// One realisation of each factor.
pub(crate) struct Scenario {
    pub probability: f64,
    choices: Vec<usize>,
}

impl Distribution {
    /// A float, since it can pass 1e70.
    pub fn scenario_count(&self) -> f64 {
        self.factors.iter().map(|factor| factor.realisations.len() as f64).product()
    }

    /// Every scenario, the last factor changing fastest.
    pub fn scenarios(&self) -> impl Iterator<Item = Scenario> {
        (0..self.scenario_count() as usize).map(|mut number| {
            let mut scenario = Scenario { probability: 1.0, choices: vec![0; self.factors.len()] };
            for (choice, Factor { realisations }) in scenario.choices.iter_mut().zip(&self.factors).rev() {
                (number, *choice) = (number / realisations.len(), number % realisations.len());
                scenario.probability *= realisations[*choice].probability;
            }
            scenario
        })
    }

    /// `size` independent draws of equal weight. A scenario that is drawn again grows heavier.
    pub fn sample(&self, size: usize, seed: u64) -> impl Iterator<Item = Scenario> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let die = |factor: &Factor| {
            let weights = factor.realisations.iter().map(|realisation| realisation.probability);
            WeightedIndex::new(weights).expect("the probabilities sum to about one")
        };
        let dice: Vec<_> = self.factors.iter().map(die).collect();
        let mut counts: BTreeMap<Vec<usize>, f64> = BTreeMap::new();
        for _ in 0..size {
            *counts.entry(dice.iter().map(|die| die.sample(&mut rng)).collect()).or_default() += 1.0;
        }
        counts.into_iter().map(move |(choices, count)| Scenario { probability: count / size as f64, choices })
    }

    pub fn values(&self, scenario: &Scenario) -> impl Iterator<Item = (Target, f64)> {
        let chosen = self.factors.iter().zip(&scenario.choices);
        chosen.flat_map(|(factor, &choice)| factor.realisations[choice].values.iter().copied())
    }

    /// Every random target, some more than once.
    pub fn targets(&self) -> impl Iterator<Item = Target> {
        let realisations = self.factors.iter().flat_map(|factor| &factor.realisations);
        realisations.flat_map(|realisation| realisation.values.iter().map(|&(target, _)| target))
    }
}
