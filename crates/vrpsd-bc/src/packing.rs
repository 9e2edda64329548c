//! Whether the fleet can carry the demands at all: a bin-packing question, whatever the distances.

use std::collections::BTreeMap;

use lp_backend::{Column, Engine, Mip, MipStatus, Row};
use vrpsd_model::{Instance, LoadGrid};

use crate::extremes::shortest_ways;
use crate::heuristic;
use crate::outcome::Infeasibility;
use crate::search::{Halt, Search};

/// A larger arc-flow model is no quicker than leaving the question to the tree.
const MAX_ARCS: usize = 20_000;
/// The heuristic's steps on a packing, whose routes are in no useful order.
const POLISHING_STEPS: usize = 5_000;

/// A reason for infeasibility that takes no search.
pub(crate) fn plain_obstacle(instance: &Instance) -> Option<Infeasibility> {
    if let Some(customer) = instance.customers().find(|&v| !instance.fits(instance.mean(v))) {
        return Some(Infeasibility::CustomerTooLarge { customer });
    }
    if instance.max_length().is_some() {
        let [out, home] = [false, true].map(|homewards| shortest_ways(instance, homewards));
        let shortest_route = |v: usize| out[v] + instance.service_time(v) + home[v];
        if let Some(customer) = instance.customers().find(|&v| !instance.allows_length(shortest_route(v))) {
            return Some(Infeasibility::CustomerTooFar { customer });
        }
    }
    let vehicles = instance.fleet().max_size()?;
    let customers = instance.customers().len();
    let needed = instance.vehicles_needed(instance.total_load());
    if instance.fleet().fixed_size() > Some(customers) {
        Some(Infeasibility::TooManyVehicles { vehicles, customers })
    } else {
        (needed > vehicles).then_some(Infeasibility::TooFewVehicles { vehicles, needed })
    }
}

/// Packs the demands exactly, by Valério de Carvalho's arc-flow model. A packing becomes the incumbent.
pub(crate) fn decide(search: &Search) -> Result<Option<Infeasibility>, Halt> {
    let instance = search.instance;
    let (Some(vehicles), Some(grid)) = (instance.fleet().max_size(), LoadGrid::exact(instance)) else {
        return Ok(None);
    };
    let mut waiting: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    instance.customers().for_each(|v| waiting.entry(grid.weight(v)).or_default().push(v));
    let Some(arcs) = arcs(&waiting, grid.capacity()) else { return Ok(None) };

    // A packing can be checked but its absence cannot, so every engine must agree on that.
    let (mip, mut routes) = (model(&arcs, &waiting), Vec::new());
    for &engine in Engine::AVAILABLE {
        let outcome = mip.solve(engine, search.budget)?;
        if let MipStatus::Stopped(stop) = outcome.status {
            return Err(stop.into());
        }
        let Some(flows) = outcome.values else { return Ok(None) };
        routes = unpack(&arcs, &flows, waiting.clone());
        if routes.len() <= vehicles {
            break;
        }
    }
    if routes.len() > vehicles {
        return Ok(Some(Infeasibility::TooFewVehicles { vehicles, needed: routes.len() }));
    }
    while Some(routes.len()) < instance.fleet().fixed_size() {
        let spare = routes.iter_mut().max_by_key(|route| route.len()).and_then(Vec::pop);
        routes.push(spare.into_iter().collect());
    }
    if search.settings.heuristic && search.offer(routes.clone()).is_ok() {
        heuristic::anneal(search, 0, POLISHING_STEPS, &routes);
    }
    Ok(None)
}

/// The arcs `(load before, weight)`. Heavier items go in first, which removes most symmetry.
fn arcs(items: &BTreeMap<usize, Vec<usize>>, capacity: usize) -> Option<Vec<(usize, usize)>> {
    let mut loads = std::collections::BTreeSet::from([0]);
    let mut arcs = Vec::new();
    for &weight in items.keys().rev() {
        let mut next = Some(0);
        while let Some(load) = next.filter(|load| load + weight <= capacity) {
            arcs.push((load, weight));
            loads.insert(load + weight);
            next = loads.range(load + 1..).next().copied();
            if arcs.len() > MAX_ARCS {
                return None;
            }
        }
    }
    Some(arcs)
}

fn model(arcs: &[(usize, usize)], items: &BTreeMap<usize, Vec<usize>>) -> Mip {
    let mut mip = Mip::new();
    let mut balances: BTreeMap<usize, Vec<(usize, f64)>> = BTreeMap::new();
    for &(load, weight) in arcs {
        let arc = mip.add_column(Column::new(f64::from(load == 0), 0.0, items[&weight].len() as f64), true);
        balances.entry(load).or_default().push((arc, -1.0));
        balances.entry(load + weight).or_default().push((arc, 1.0));
    }
    for entries in balances.into_values().skip(1) {
        mip.add_row(Row::at_least(0.0, entries));
    }
    for (&weight, customers) in items {
        let uses = (0..arcs.len()).filter(|&arc| arcs[arc].1 == weight).map(|arc| (arc, 1.0));
        mip.add_row(Row::equal(customers.len() as f64, uses.collect()));
    }
    mip
}

fn unpack(
    arcs: &[(usize, usize)],
    flows: &[f64],
    mut waiting: BTreeMap<usize, Vec<usize>>,
) -> Vec<Vec<usize>> {
    let mut flows: Vec<usize> = flows.iter().map(|flow| flow.round() as usize).collect();
    let mut bins = Vec::new();
    loop {
        let (mut load, mut bin) = (0, Vec::new());
        while let Some(arc) = (0..arcs.len()).find(|&arc| arcs[arc].0 == load && flows[arc] > 0) {
            flows[arc] -= 1;
            load += arcs[arc].1;
            bin.extend(waiting.get_mut(&arcs[arc].1).and_then(Vec::pop));
        }
        if bin.is_empty() {
            return bins;
        }
        bins.push(bin);
    }
}
