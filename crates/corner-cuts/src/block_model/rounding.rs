//! From a valid inequality to a row that a MIP solver likes, and that stays valid in decimals.

use lp_backend::sparse::largest;
use lp_backend::{Mip, Row};

use crate::hull::nonzeros;
use crate::numerics::bounds::Bounds;
use crate::tolerance;

/// Whole coefficients are worth having up to this size.
const GREATEST_WHOLE: f64 = 1e5;
/// How far from whole a scaled coefficient may be, and still be rounded.
const NEARLY_WHOLE: f64 = 1e-6;
/// Solvers drop a coefficient of about this share of the largest, so it is dropped here with care.
const NEGLIGIBLE: f64 = 1e-8;
/// The right-hand side gives way by this share of the terms: far more than printing and summing can lose.
const MARGIN: f64 = 1e-11;

/// The row for `normal`·y ≥ `rhs` in the variables `columns` of `model`, numbered from zero. `None` if their bounds
/// imply it.
pub(super) fn safe_row(model: &Mip, columns: &[usize], normal: &[f64], rhs: f64) -> Option<Row> {
    let size = largest(normal);
    if !rhs.is_finite() || size == 0.0 {
        return None;
    }
    let bounds = |variable: usize| {
        let column = &model.columns()[columns[variable]];
        Bounds::from((column.lower, column.upper))
    };
    // Each change of a coefficient is paid for at the variable's worse bound.
    let changed = |scale: f64, change: &dyn Fn(f64) -> f64| {
        let mut lower = scale * rhs;
        let coefficients = normal.iter().enumerate().map(|(variable, alpha)| {
            let (old, new) = (scale * alpha, change(scale * alpha));
            match bounds(variable).near().cheapest(new - old) {
                side if side.is_finite() => lower += (new - old) * side,
                _ if (new - old).abs() <= tolerance::ROUNDING * scale * size => {}
                _ => return old,
            }
            new
        });
        let entries = nonzeros(coefficients);
        Row::at_least(lower, entries)
    };
    let mut row = match whole_scale(normal, size) {
        Some(scale) => changed(scale, &f64::round),
        None => changed(size.recip(), &|alpha| if alpha.abs() < NEGLIGIBLE { 0.0 } else { alpha }),
    };
    let reach = |variable| {
        let Bounds { lower, upper } = bounds(variable).near();
        [lower, upper]
            .into_iter()
            .filter(|side| side.is_finite())
            .fold(1.0, |reach, side| side.abs().max(reach))
    };
    row.lower -= MARGIN
        * (row.lower.abs() + row.entries.iter().map(|&(at, value)| value.abs() * reach(at)).sum::<f64>());
    if row
        .entries
        .iter()
        .all(|&(variable, value)| value.fract() == 0.0 && model.is_integer(columns[variable]))
    {
        row.lower = (row.lower - NEARLY_WHOLE).ceil() + 0.0;
    }
    let implied: f64 =
        row.entries.iter().map(|&(variable, value)| value * bounds(variable).cheapest(value)).sum();
    (implied < row.lower).then_some(row)
}

/// The least factor that makes every coefficient nearly whole, if it leaves them small.
fn whole_scale(normal: &[f64], size: f64) -> Option<f64> {
    let mut scale = size.recip();
    for alpha in normal {
        // The denominators of the continued fraction of the scaled coefficient.
        let (value, mut previous, mut denominator) = (scale * alpha.abs(), 0.0, 1.0);
        let mut rest = value.fract();
        while (denominator * value - (denominator * value).round()).abs() > NEARLY_WHOLE {
            (previous, denominator) = (denominator, rest.recip().floor() * denominator + previous);
            rest = rest.recip().fract();
            if denominator * scale * size > GREATEST_WHOLE {
                return None;
            }
        }
        scale *= denominator;
    }
    normal
        .iter()
        .all(|alpha| (scale * alpha - (scale * alpha).round()).abs() <= 10.0 * NEARLY_WHOLE)
        .then_some(scale)
}
