//! The engines take a cost below their absolute tolerance for zero, so small costs are scaled up for them.

/// The least cost that an engine should see: a thousand times its tolerance.
const LEAST_COST: f64 = 1e-4;
/// No cost is lifted beyond this, where rounding would approach that tolerance.
const GREATEST_COST: f64 = 1e6;

/// The factor, at least one, for an objective with these costs. It is a power of two, so it rounds nothing.
pub(crate) fn lift(costs: impl IntoIterator<Item = f64>) -> f64 {
    let sizes = costs.into_iter().map(f64::abs).filter(|size| size.is_normal());
    let (least, greatest) =
        sizes.fold((f64::INFINITY, 0.0), |(least, greatest), size| (size.min(least), size.max(greatest)));
    (LEAST_COST / least).min(GREATEST_COST / greatest).max(1.0).log2().ceil().exp2()
}
