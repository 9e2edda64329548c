//! What the customers may ask for.

use std::fmt;

use super::error::{ModelError, check_length, check_range};
use super::{Instance, MAX_DEMAND, nearly_equal};

/// The distribution of the customers' demands, which are independent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DemandLaw {
    /// Normal, with a variance for each customer (by default its mean).
    Normal,
    /// Poisson.
    Poisson,
    /// Always the mean: the plain capacitated vehicle routing problem.
    Fixed,
}

impl fmt::Display for DemandLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Normal => "normal",
            Self::Poisson => "poisson",
            Self::Fixed => "fixed",
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Demands {
    law: DemandLaw,
    means: Vec<f64>,
    normal_variances: Vec<f64>,
    /// These two follow from the above.
    variances: Vec<f64>,
    dispersion: Option<f64>,
}

impl Demands {
    pub fn new(law: DemandLaw, means: Vec<f64>, normal_variances: Vec<f64>) -> Self {
        let variances = match law {
            DemandLaw::Normal => normal_variances.clone(),
            DemandLaw::Poisson => means.clone(),
            DemandLaw::Fixed => vec![0.0; means.len()],
        };
        let moments = || means.iter().zip(&variances);
        let ratio = moments().find(|(mean, _)| **mean > 0.0).map_or(0.0, |(mean, variance)| variance / mean);
        let shared =
            ratio.is_finite() && moments().all(|(mean, &variance)| nearly_equal(variance, ratio * mean));
        Self { law, means, normal_variances, variances, dispersion: shared.then_some(ratio) }
    }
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
        self.demands = Demands::new(law, self.demands.means, self.demands.normal_variances);
        self.derived()
    }

    /// Sets the variances that apply under the normal law, the depot's 0 first.
    pub fn with_variances(mut self, variances: Vec<f64>) -> Result<Self, ModelError> {
        check_length("variances", self.vertex_count(), variances.len())?;
        check_demands("variance", &variances, MAX_DEMAND * MAX_DEMAND)?;
        self.demands = Demands::new(self.law(), self.demands.means, variances);
        Ok(self.derived())
    }

    /// The demand law.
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

    /// The ratio of variance to mean, if all customers share it. The recourse at a stop then depends only
    /// on the stop and the mean load so far, which is the paper's Assumption (⋆).
    pub fn dispersion(&self) -> Option<f64> {
        self.demands.dispersion
    }

    /// The mean load of some customers.
    pub fn load(&self, customers: &[usize]) -> f64 {
        customers.iter().fold(0.0, |load, &v| load + self.mean(v))
    }

    /// The mean load of all customers together.
    pub fn total_load(&self) -> f64 {
        self.demands.means.iter().sum()
    }
}
