//! What the customers may ask for.

use std::fmt;
use std::sync::Arc;

use super::error::{ModelError, check_length, check_range};
use super::{Instance, MAX_DEMAND, nearly_equal};

/// The distribution of the customers' demands. They are independent, except in scenarios.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DemandLaw {
    /// Normal, with a variance for each customer (by default its mean).
    Normal,
    /// Poisson.
    Poisson,
    /// Always the mean: the plain capacitated vehicle routing problem.
    Fixed,
    /// One of some equally likely days; see [`Instance::with_scenarios`].
    Scenarios,
}

impl fmt::Display for DemandLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Normal => "normal",
            Self::Poisson => "poisson",
            Self::Fixed => "fixed",
            Self::Scenarios => "scenarios",
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Demands {
    law: DemandLaw,
    means: Vec<f64>,
    normal_variances: Vec<f64>,
    /// For each vertex, its demand on each day. Empty if no days were given.
    days: Arc<[Vec<f64>]>,
    /// These two follow from the above.
    variances: Vec<f64>,
    dispersion: Option<f64>,
}

impl Demands {
    pub fn new(means: Vec<f64>) -> Self {
        let (law, normal_variances) = (DemandLaw::Normal, means.clone());
        Self { law, means, normal_variances, days: Arc::default(), variances: Vec::new(), dispersion: None }
    }

    pub fn derive(&mut self) {
        self.variances = match self.law {
            DemandLaw::Normal => self.normal_variances.clone(),
            DemandLaw::Poisson => self.means.clone(),
            DemandLaw::Scenarios if !self.days.is_empty() => {
                self.days.iter().map(|days| variance(days)).collect()
            }
            _ => vec![0.0; self.means.len()],
        };
        let moments = || self.means.iter().zip(&self.variances);
        let ratio = moments().find(|(mean, _)| **mean > 0.0).map_or(0.0, |(mean, variance)| variance / mean);
        let shared =
            ratio.is_finite() && moments().all(|(mean, &variance)| nearly_equal(variance, ratio * mean));
        self.dispersion = (shared && self.law != DemandLaw::Scenarios).then_some(ratio);
    }
}

/// The variance of a value that is each of these with equal chance.
pub(crate) fn variance(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / values.len() as f64
}

pub(super) fn check_demands(what: &str, values: &[f64], max: f64) -> Result<(), ModelError> {
    for (v, &value) in values.iter().enumerate() {
        check_range(value, 0.0, max, || format!("the {what} of vertex {v}"))?;
    }
    if values[0] == 0.0 { Ok(()) } else { Err(ModelError::DepotDemand) }
}

impl Instance {
    /// Sets the demand law.
    #[must_use]
    pub fn with_law(mut self, law: DemandLaw) -> Self {
        self.demands.law = law;
        self.derived()
    }

    /// Sets the variances that apply under the normal law, the depot's 0 first.
    pub fn with_variances(mut self, variances: Vec<f64>) -> Result<Self, ModelError> {
        check_length("variances", self.vertex_count(), variances.len())?;
        check_demands("variance", &variances, MAX_DEMAND * MAX_DEMAND)?;
        self.demands.normal_variances = variances;
        Ok(self.derived())
    }

    /// Sets the law to these equally likely days, each with a demand for every vertex, the depot's 0 first.
    ///
    /// The means stay as they are: they are the loads that must fit, and need not be the days' averages.
    pub fn with_scenarios(mut self, days: &[Vec<f64>]) -> Result<Self, ModelError> {
        check_range(days.len() as f64, 1.0, u32::MAX.into(), || "the number of scenarios".into())?;
        for day in days {
            check_length("demands in each scenario", self.vertex_count(), day.len())?;
            check_demands("demand", day, MAX_DEMAND)?;
        }
        self.demands.days =
            (0..self.vertex_count()).map(|v| days.iter().map(|day| day[v]).collect()).collect();
        Ok(self.with_law(DemandLaw::Scenarios))
    }

    /// The demand of a vertex in each scenario. Without scenarios, or under another law, its mean is the only one.
    #[inline]
    pub fn scenarios(&self, v: usize) -> &[f64] {
        match self.demands.days.get(v) {
            Some(days) if self.law() == DemandLaw::Scenarios => days,
            _ => &self.demands.means[v..=v],
        }
    }

    /// The number of [scenarios](Self::scenarios).
    #[inline]
    pub fn scenario_count(&self) -> usize {
        self.scenarios(0).len()
    }

    /// An instance with the classical policy and independent demands whose recourse resembles this one's.
    /// It is quick to cost, so it can steer a search; it bounds nothing.
    #[must_use]
    pub fn classical_likeness(&self) -> Self {
        let mut likeness = self.clone();
        if self.law() == DemandLaw::Scenarios {
            // Each variance takes on its share of the covariances within a vehicle's load.
            let totals: Vec<f64> = (0..self.scenario_count())
                .map(|day| self.customers().map(|v| self.scenarios(v)[day]).sum())
                .collect();
            let own: f64 = self.demands.variances.iter().sum();
            let together = (self.capacity() / self.total_load()).min(1.0);
            let factor = (1.0 + together * (variance(&totals) / own - 1.0)).max(0.0);
            likeness.demands.normal_variances =
                self.demands.variances.iter().map(|own| factor * own).collect();
            likeness.demands.law = DemandLaw::Normal;
        }
        likeness.with_recourse(crate::Recourse::Classical)
    }

    /// The demand law.
    #[inline]
    pub fn law(&self) -> DemandLaw {
        self.demands.law
    }

    /// The mean demand of a vertex.
    #[inline]
    pub fn mean(&self, v: usize) -> f64 {
        self.demands.means[v]
    }

    /// The variance of a vertex's demand: its mean under the Poisson law, and 0 under the fixed one.
    #[inline]
    pub fn variance(&self, v: usize) -> f64 {
        self.demands.variances[v]
    }

    /// The ratio of variance to mean, if all customers share it and are independent. The classical recourse at a
    /// stop then depends only on the stop and the mean load so far, which is the paper's Assumption (⋆).
    pub fn dispersion(&self) -> Option<f64> {
        self.demands.dispersion
    }

    /// The mean load of some customers.
    pub fn load(&self, customers: &[usize]) -> f64 {
        customers.iter().fold(0.0, |load, &v| load + self.mean(v))
    }

    pub(crate) fn total_variance(&self, customers: &[usize]) -> f64 {
        customers.iter().map(|&v| self.variance(v)).sum()
    }

    /// The mean load of all customers together.
    pub fn total_load(&self) -> f64 {
        self.demands.means.iter().sum()
    }
}
