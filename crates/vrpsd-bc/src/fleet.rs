//! What the demands alone say of the number of routes.

use vrpsd_model::Instance;

/// The vehicles that the total load needs, whatever the fleet.
pub(crate) fn vehicles_needed(instance: &Instance) -> usize {
    instance.vehicles_needed(instance.total_load())
}

/// The fewest and the most routes of a solution.
pub(crate) fn route_range(instance: &Instance) -> (usize, usize) {
    match instance.fleet().fixed_size() {
        Some(vehicles) => (vehicles, vehicles),
        None => (vehicles_needed(instance), instance.customers().len()),
    }
}
