//! A first plan for a large instance, by the savings of Clarke and Wright. It knows no recourse.

use crate::search::Search;

/// Each customer may be joined to this many of its nearest.
const PARTNERS: usize = 40;
/// With a fixed fleet, routes may be this much heavier than the mean, since not all can be filled.
const UNEVENNESS: f64 = 1.04;

/// Disjoint routes, the heaviest first. They may be more than the fleet has.
pub(super) fn routes(search: &Search) -> Vec<Vec<usize>> {
    let instance = search.instance;
    let vehicles = instance.fleet().fixed_size().unwrap_or(1);
    let limit = instance.capacity().min(UNEVENNESS * instance.total_load() / vehicles as f64);
    let saving = |u, v| instance.edge_cost(u, 0) + instance.edge_cost(0, v) - instance.edge_cost(u, v);
    let pairs = |u| search.nearest(u).iter().take(PARTNERS).map(move |&v| (saving(u, v), u, v));
    let mut pairs: Vec<_> = instance.customers().flat_map(pairs).collect();
    pairs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

    let mut owner: Vec<usize> = (0..instance.vertex_count()).collect();
    let mut routes: Vec<_> = owner.iter().map(|&v| (instance.mean(v), vec![v])).collect();
    let mut count = instance.customers().len();
    for (_, u, v) in pairs {
        let (first, second) = (owner[u], owner[v]);
        let is_end = |route: &[usize], v| route[0] == v || route[route.len() - 1] == v;
        let load = routes[first].0 + routes[second].0;
        if count <= vehicles || first == second || load > limit {
            continue;
        }
        if is_end(&routes[first].1, u) && is_end(&routes[second].1, v) {
            let (mut joined, mut rest) = (routes[first].1.clone(), routes[second].1.clone());
            if joined[0] == u {
                joined.reverse();
            }
            if rest[0] != v {
                rest.reverse();
            }
            joined.append(&mut rest);
            if instance.allows_length(instance.route_length(&joined)) {
                joined.iter().for_each(|&v| owner[v] = first);
                (routes[first], routes[second], count) = ((load, joined), (0.0, Vec::new()), count - 1);
            }
        }
    }
    routes[1..].sort_by(|a, b| b.0.total_cmp(&a.0));
    routes.into_iter().skip(1).map(|route| route.1).filter(|route| !route.is_empty()).collect()
}
