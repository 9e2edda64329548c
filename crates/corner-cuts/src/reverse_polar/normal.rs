//! From the duals of a cut-generating LP to a valid cut.

use super::{PolarError, tolerance};
use crate::{Cut, Point, Support};

/// The normal (α, α₀) of a cut, scaled so that its largest coefficient is one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Normal {
    pub alpha: Vec<f64>,
    pub alpha0: f64,
}

impl Normal {
    pub fn set(&mut self, alpha: impl Iterator<Item = f64>, alpha0: f64) {
        self.alpha.clear();
        self.alpha.extend(alpha);
        self.alpha0 = alpha0.max(0.0);
        let size = self.alpha.iter().fold(self.alpha0, |size, value| size.max(value.abs()));
        for value in self.alpha.iter_mut().chain([&mut self.alpha0]) {
            *value = if value.abs() > tolerance::NOISE * size { *value / size } else { 0.0 };
        }
    }

    /// The supporting cut with this normal, if `candidate` violates it.
    pub fn violated_cut(
        &self,
        epigraph: &mut (impl Support + ?Sized),
        candidate: &Point,
    ) -> Result<Option<Cut>, PolarError> {
        let cut = Cut::supporting(epigraph, self.alpha.clone(), self.alpha0).ok_or(PolarError::Inexact)?;
        Ok((cut.violation(candidate) > least_violation(&cut)).then_some(cut))
    }
}

/// Whether the whole epigraph lies on the cut's hyperplane.
pub(crate) fn is_equality(cut: &Cut, epigraph: &mut (impl Support + ?Sized)) -> bool {
    let opposite: Vec<f64> = cut.alpha.iter().map(|alpha| -alpha).collect();
    cut.alpha0 == 0.0 && -epigraph.support(&opposite, 0.0) - cut.rhs <= 0.1 * least_violation(cut)
}

fn least_violation(cut: &Cut) -> f64 {
    tolerance::VIOLATION + tolerance::RELATIVE_VIOLATION * cut.rhs.abs()
}
