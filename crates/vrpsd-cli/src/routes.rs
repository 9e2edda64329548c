//! A solution route by route: for the terminal, for JSON and for spreadsheets.

use anyhow::Result;
use serde::Serialize;
use vrpsd_model::{Instance, RestockRule, Solution};

use crate::console::{field, trimmed};
use crate::model::stop_name;

/// The keys of a solution in JSON; all are null when there is none.
#[derive(Serialize)]
pub struct SolutionJson<'a> {
    objective: Option<f64>,
    travel_cost: Option<f64>,
    recourse_cost: Option<f64>,
    vehicle_cost: Option<f64>,
    routes: Option<&'a [Vec<usize>]>,
    route_details: Option<Vec<RouteDetails<'a>>>,
}

impl<'a> SolutionJson<'a> {
    pub fn new(instance: &'a Instance, solution: Option<&'a Solution>) -> Self {
        Self {
            objective: solution.map(Solution::objective),
            travel_cost: solution.map(Solution::travel_cost),
            recourse_cost: solution.map(Solution::recourse_cost),
            vehicle_cost: solution.map(Solution::vehicle_cost),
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
    length: f64,
    thresholds: Option<Vec<f64>>,
    restock_also: Option<Vec<Vec<[f64; 2]>>>,
}

fn details<'a>(instance: &'a Instance, solution: &'a Solution) -> Vec<RouteDetails<'a>> {
    let describe = |(index, stops): (usize, &'a Vec<usize>)| {
        let rules = instance.restocking().map(|_| solution.restock_rules()[index].iter());
        let further =
            |rule: &RestockRule| rule.further().iter().map(|loads| [loads.start, loads.end]).collect();
        RouteDetails {
            stops,
            names: stops.iter().map(|&v| instance.label(v)).collect(),
            load: instance.load(stops),
            travel_cost: instance.travel_cost(stops),
            recourse_cost: solution.recourse_costs()[index],
            failure_probability: instance.failure_probability(stops),
            length: instance.route_length(stops),
            thresholds: rules.clone().map(|rules| rules.map(RestockRule::threshold).collect()),
            restock_also: rules.map(|rules| rules.map(further).collect()),
        }
    };
    solution.routes().iter().enumerate().map(describe).collect()
}

/// The objective and its parts.
pub fn objective(solution: &Solution, shown: fn(f64) -> String) -> String {
    let [objective, travel, recourse, vehicles] =
        [solution.objective(), solution.travel_cost(), solution.recourse_cost(), solution.vehicle_cost()]
            .map(shown);
    let vehicles =
        if solution.vehicle_cost() > 0.0 { format!(" + vehicles {vehicles}") } else { String::new() };
    format!("{objective} = travel {travel} + expected recourse {recourse}{vehicles}")
}

pub fn objective_field(solution: &Solution) -> String {
    field("Objective", objective(solution, trimmed))
}

/// A load, to as many decimals as a reader can use.
pub fn amount(load: f64) -> String {
    trimmed(if load < 1.0 { load } else { (load * 1e3).round() / 1e3 })
}

/// The titles of a route's [`figures`].
pub const TITLES: [&str; 5] = ["Route", "Load", "Travel", "Recourse", "P(failure)"];

pub fn figures(instance: &Instance, solution: &Solution, index: usize) -> [String; 5] {
    let route = &solution.routes()[index];
    [
        format!("{}", index + 1),
        amount(instance.load(route)),
        format!("{:.2}", instance.travel_cost(route)),
        format!("{:.2}", solution.recourse_costs()[index]),
        format!("{:.1} %", 100.0 * instance.failure_probability(route)),
    ]
}

/// A table with a row for each route, and with restocking the drivers' sheets.
pub fn table(instance: &Instance, solution: &Solution) -> String {
    let mut rows = vec![(TITLES.map(String::from), "Stops".to_owned())];
    rows.extend(solution.routes().iter().enumerate().map(|(index, route)| {
        let stops: Vec<String> = route.iter().map(|&v| stop_name(instance, v)).collect();
        (
            figures(instance, solution, index),
            stops.join(if instance.label(0).is_some() { " > " } else { " " }),
        )
    }));
    let width = |column: usize| rows.iter().map(|row| row.0[column].len()).max().unwrap_or(0);
    let widths: [usize; 5] = std::array::from_fn(width);
    let line = |(figures, stops): &([String; 5], String)| {
        let cells = figures.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}  "));
        cells.collect::<String>() + stops + "\n"
    };
    let sheets = instance.restocking().into_iter().flat_map(|_| 0..solution.routes().len());
    rows.iter().map(line).chain(sheets.map(|index| sheet(instance, solution, index))).collect()
}

/// What the driver of one route needs to know.
fn sheet(instance: &Instance, solution: &Solution, index: usize) -> String {
    let route = &solution.routes()[index];
    let names: Vec<String> = route.iter().map(|&v| stop_name(instance, v)).collect();
    let width = names.iter().map(|name| name.chars().count()).fold(4, usize::max);
    let mut text = format!("\nRoute {}: leave with {}\n", index + 1, amount(instance.capacity()));
    text += &format!("  {:width$}  {:>8}  Then\n", "Stop", "Expect");
    let rough = |mean: f64| if mean < 1.0 { mean } else { (10.0 * mean).round() / 10.0 };
    for (position, rule) in solution.restock_rules()[index].iter().enumerate() {
        let below = (rule.threshold() > 0.0).then(|| format!("less than {}", amount(rule.threshold())));
        let loads = below.into_iter().chain(further_loads(rule)).reduce(|all, next| all + ", or " + &next);
        let then = match loads {
            _ if position + 1 == route.len() => "return to the depot".to_owned(),
            _ if rule.threshold() > instance.capacity() => "refill at the depot".to_owned(),
            Some(loads) => format!("refill at the depot if {loads} is left"),
            None => "drive on".to_owned(),
        };
        text += &format!(
            "  {:width$}  {:>8}  {then}\n",
            names[position],
            amount(rough(instance.mean(route[position])))
        );
    }
    text
}

fn further_loads(rule: &RestockRule) -> impl Iterator<Item = String> {
    rule.further().iter().map(|loads| format!("{} to under {}", amount(loads.start), amount(loads.end)))
}

/// A CSV with a row for each stop, in driving order.
pub fn itinerary(instance: &Instance, solution: &Solution) -> Result<String> {
    // Without the byte-order mark, Excel misreads names that are not ASCII.
    let mut out = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    let titles =
        ["route", "position", "customer", "name", "demand", "load", "distance", "failure_probability"];
    out.write_record(
        titles.iter().chain(instance.restocking().iter().flat_map(|_| &["threshold", "restock_also"])),
    )?;
    for (number, (route, rules)) in (1..).zip(solution.routes().iter().zip(solution.restock_rules())) {
        let (mut previous, mut distance) = (0, 0.0);
        for (position, &v) in (1..).zip(route) {
            distance += instance.distance(std::mem::replace(&mut previous, v), v);
            let served = &route[..position];
            let figures =
                [instance.mean(v), instance.load(served), distance, instance.failure_probability(served)];
            let place = [number, position, v].map(|number| number.to_string());
            let rule = rules
                .get(position - 1)
                .map(|rule| [trimmed(rule.threshold()), further_loads(rule).collect::<Vec<_>>().join("; ")]);
            let cells =
                place.into_iter().chain([as_text(stop_name(instance, v))]).chain(figures.map(trimmed));
            out.write_record(cells.chain(rule.into_iter().flatten()))?;
        }
    }
    Ok(String::from_utf8(out.into_inner()?)?)
}

/// Keeps a spreadsheet from running a name as a formula.
fn as_text(name: String) -> String {
    if name.starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}
