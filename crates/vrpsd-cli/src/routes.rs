//! A solution route by route: for the terminal, for JSON and for spreadsheets.

use anyhow::Result;
use serde::Serialize;
use vrpsd_model::{Instance, Solution};

use crate::console::{field, trimmed};
use crate::model::stop_name;

/// The keys of a solution in JSON; all are null when there is none.
#[derive(Serialize)]
pub struct SolutionJson<'a> {
    objective: Option<f64>,
    travel_cost: Option<f64>,
    recourse_cost: Option<f64>,
    routes: Option<&'a [Vec<usize>]>,
    route_details: Option<Vec<RouteDetails<'a>>>,
}

impl<'a> SolutionJson<'a> {
    pub fn new(instance: &'a Instance, solution: Option<&'a Solution>) -> Self {
        Self {
            objective: solution.map(Solution::objective),
            travel_cost: solution.map(Solution::travel_cost),
            recourse_cost: solution.map(Solution::recourse_cost),
            routes: solution.map(Solution::routes),
            route_details: solution.map(|solution| details(instance, solution)),
        }
    }
}

#[derive(Serialize)]
struct RouteDetails<'a> {
    stops: &'a [usize],
    names: Option<Vec<&'a str>>,
    load: f64,
    travel_cost: f64,
    recourse_cost: f64,
    failure_probability: f64,
}

fn details<'a>(instance: &'a Instance, solution: &'a Solution) -> Vec<RouteDetails<'a>> {
    let describe = |stops: &'a Vec<usize>| RouteDetails {
        stops,
        names: stops.iter().map(|&v| instance.label(v)).collect(),
        load: instance.load(stops),
        travel_cost: instance.travel_cost(stops),
        recourse_cost: instance.recourse_cost(stops),
        failure_probability: instance.failure_probability(stops),
    };
    solution.routes().iter().map(describe).collect()
}

/// The line with the objective and its two parts.
pub fn objective_field(solution: &Solution) -> String {
    let [objective, travel, recourse] =
        [solution.objective(), solution.travel_cost(), solution.recourse_cost()].map(trimmed);
    field("Objective", format_args!("{objective} = travel {travel} + expected recourse {recourse}"))
}

/// The titles of a route's [`figures`].
pub const TITLES: [&str; 5] = ["Route", "Load", "Travel", "Recourse", "P(failure)"];

pub fn figures(instance: &Instance, index: usize, route: &[usize]) -> [String; 5] {
    [
        format!("{}", index + 1),
        trimmed((instance.load(route) * 1e3).round() / 1e3),
        format!("{:.2}", instance.travel_cost(route)),
        format!("{:.2}", instance.recourse_cost(route)),
        format!("{:.1} %", 100.0 * instance.failure_probability(route)),
    ]
}

/// A table with a row for each route.
pub fn table(instance: &Instance, solution: &Solution) -> String {
    let mut rows = vec![(TITLES.map(String::from), "Stops".to_owned())];
    rows.extend(solution.routes().iter().enumerate().map(|(index, route)| {
        let stops: Vec<String> = route.iter().map(|&v| stop_name(instance, v)).collect();
        (figures(instance, index, route), stops.join(if instance.label(0).is_some() { " > " } else { " " }))
    }));
    let width = |column: usize| rows.iter().map(|row| row.0[column].len()).max().unwrap_or(0);
    let widths: [usize; 5] = std::array::from_fn(width);
    let line = |(figures, stops): &([String; 5], String)| {
        let cells = figures.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}  "));
        cells.collect::<String>() + stops + "\n"
    };
    rows.iter().map(line).collect()
}

/// A CSV with a row for each stop, in driving order.
pub fn itinerary(instance: &Instance, solution: &Solution) -> Result<String> {
    // Without the byte-order mark, Excel misreads names that are not ASCII.
    let mut out = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    out.write_record([
        "route",
        "position",
        "customer",
        "name",
        "demand",
        "load",
        "distance",
        "failure_probability",
    ])?;
    for (number, route) in (1..).zip(solution.routes()) {
        let (mut previous, mut distance) = (0, 0.0);
        for (position, &v) in (1..).zip(route) {
            distance += instance.distance(std::mem::replace(&mut previous, v), v);
            let served = &route[..position];
            let figures =
                [instance.mean(v), instance.load(served), distance, instance.failure_probability(served)];
            let place = [number, position, v].map(|number| number.to_string());
            out.write_record(
                place.into_iter().chain([as_text(stop_name(instance, v))]).chain(figures.map(trimmed)),
            )?;
        }
    }
    Ok(String::from_utf8(out.into_inner()?)?)
}

/// Keeps a spreadsheet from running a name as a formula.
fn as_text(name: String) -> String {
    if name.starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}
