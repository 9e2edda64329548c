//! A memory of what routes cost beyond their arcs, for the policies under which that is slow to compute.

use rustc_hash::FxHashMap;
use vrpsd_model::Instance;

/// It starts afresh at this many routes.
const MAX_ROUTES: usize = 1 << 17;

#[derive(Default)]
pub(crate) struct Surcharges(FxHashMap<Box<[usize]>, f64>);

impl Surcharges {
    pub fn of(&mut self, instance: &Instance, route: &[usize]) -> f64 {
        if let Some(&known) = self.0.get(route) {
            return known;
        }
        if self.0.len() >= MAX_ROUTES {
            self.0.clear();
        }
        *self.0.entry(route.into()).or_insert(instance.surcharge(route))
    }
}
