//! `vrpsd check`.

use std::path::PathBuf;

use anyhow::Result;
use command_kit::Destination;
use serde::Serialize;
use serde_json::{Value, json};
use vrpsd_model::io::{InstanceFile, SolutionFile, read_solution};
use vrpsd_model::{Fault, Instance, InvalidSolution, Simulation, Solution, simulate};

use crate::console::{self, field, trimmed};
use crate::model::{ModelArgs, heading, with_name};
use crate::plot;
use crate::routes::{self, SolutionJson};

/// The text report lists this many faults; JSON has them all.
const FAULTS_SHOWN: usize = 20;
/// Costs are usually stated to two decimals.
const STATED_COST_TOLERANCE: f64 = 0.0051;

const EXAMPLES: &str = "\
Examples:
  vrpsd check demo.svrp demo.sol --simulate 100000
  vrpsd check A-n32-k5.vrp A-n32-k5.sol --demand fixed
  vrpsd check stops.csv plan.sol --capacity 60 --history later-orders.csv

Routes are costed in the direction given. The exit status is 1 if they are not a solution.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    model: ModelArgs,

    /// The solution, with lines such as `Route #1: 3 1 2`
    pub solution: PathBuf,

    /// Drive the routes through this many sampled days
    #[arg(long, value_name = "DAYS", value_parser = clap::value_parser!(u64).range(2..))]
    simulate: Option<u64>,

    /// The seed of the sampled days
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Draw the routes
    #[arg(long, value_name = "FILE.svg", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    instance: &'a str,
    feasible: bool,
    faults: &'a [String],
    #[serde(flatten)]
    solution: SolutionJson<'a>,
    stated_cost: Option<f64>,
    simulation: Option<Value>,
    notes: &'a [String],
    settings: Value,
}

/// Returns whether the routes are a solution.
pub fn run(args: &Args) -> Result<bool> {
    let [picture] =
        Destination::claim_all([&args.plot], &[args.model.inputs(), vec![&args.solution]].concat())?;
    let file = args.model.read()?;
    let verdict = Verdict::new(args, &file.instance, read_solution(&args.solution)?);
    verdict.advice.iter().for_each(console::note);
    console::print(&if args.json { verdict.json(args, &file)? } else { verdict.text(&file) })?;
    let solution = verdict.solution.as_ref();
    match (picture, solution) {
        (Some(picture), Some(_)) => picture.write(&plot::draw(&file.instance, solution, "feasible", &[])?)?,
        (Some(picture), None) => picture.skip(),
        (None, _) => {}
    }
    Ok(solution.is_some())
}

/// What checking some routes has shown.
pub struct Verdict {
    pub solution: Option<Solution>,
    faults: Vec<String>,
    advice: Vec<String>,
    stated_cost: Option<f64>,
    simulation: Option<Simulation>,
}

impl Verdict {
    pub fn new(args: &Args, instance: &Instance, stated: SolutionFile) -> Self {
        let checked = match args.model.history {
            Some(_) => Solution::replayed(instance, stated.routes, &stated.restock_rules),
            None => Solution::new(instance, stated.routes),
        };
        let faults =
            checked.as_ref().err().map_or_else(Vec::new, |invalid| describe_faults(instance, invalid));
        let solution = checked.ok();
        let advice = solution.iter().flat_map(|solution| advice(instance, solution, stated.cost)).collect();
        let simulation = solution.as_ref().zip(args.simulate);
        let simulation = simulation.map(|(solution, days)| simulate(instance, solution, days, args.seed));
        Self { solution, faults, advice, stated_cost: stated.cost, simulation }
    }

    pub fn json(&self, args: &Args, file: &InstanceFile) -> Result<String> {
        console::json_line(&Report {
            instance: file.instance.name(),
            feasible: self.solution.is_some(),
            faults: &self.faults,
            solution: SolutionJson::new(&file.instance, self.solution.as_ref()),
            stated_cost: self.stated_cost,
            simulation: self.simulation.map(|days| simulation_json(&days, args.seed)),
            notes: &[&file.notes[..], &self.advice].concat(),
            settings: args.model.settings(file),
        })
    }

    pub fn text(&self, file: &InstanceFile) -> String {
        let accept = |solution| acceptance(&file.instance, solution, self.simulation);
        heading(file) + &self.solution.as_ref().map_or_else(|| rejection(&self.faults), accept)
    }
}

pub fn describe_faults(instance: &Instance, invalid: &InvalidSolution) -> Vec<String> {
    let describe = |fault: &Fault| match *fault {
        Fault::Missing(customer) | Fault::Repeated { customer, .. } => with_name(fault, instance, customer),
        Fault::NotACustomer { .. } => {
            format!("{fault}: customers are 1 to {}, and the depot is left out", instance.customers().len())
        }
        _ => fault.to_string(),
    };
    invalid.faults().iter().map(describe).collect()
}

/// What is worth knowing about a feasible solution.
fn advice(instance: &Instance, solution: &Solution, stated_cost: Option<f64>) -> Vec<String> {
    let mut advice = Vec::new();
    let differs = |stated: f64, cost: f64| (stated - cost).abs() > STATED_COST_TOLERANCE;
    if let Some(stated) = stated_cost.filter(|&stated| differs(stated, solution.objective())) {
        let reason = if differs(stated, solution.travel_cost()) { "" } else { ", which is its travel alone" };
        advice.push(format!(
            "the solution costs {}, but its file states {stated}{reason}",
            trimmed(solution.objective())
        ));
    }
    for (number, route) in (1..).zip(solution.routes()) {
        if !instance.fits(instance.load(route)) {
            let load = routes::amount(instance.load(route));
            advice
                .push(format!("on these days route {number} has a mean load of {load}, above the capacity"));
        }
        let saving = instance.saving_if_reversed(route);
        if saving > STATED_COST_TOLERANCE {
            advice.push(format!("route {number} would cost {saving:.2} less if driven the other way"));
        }
    }
    advice
}

fn rejection(faults: &[String]) -> String {
    let mut text = field("Verdict", "not feasible");
    text.extend(faults.iter().take(FAULTS_SHOWN).map(|fault| field("Fault", fault)));
    if faults.len() > FAULTS_SHOWN {
        text += &field("", format_args!("and {} more", faults.len() - FAULTS_SHOWN));
    }
    text
}

fn acceptance(instance: &Instance, solution: &Solution, simulation: Option<Simulation>) -> String {
    let mut text = field("Verdict", "feasible") + &routes::objective_field(solution);
    if let Some(Simulation {
        days,
        mean,
        interval: [low, high],
        days_with_failure,
        days_with_restocking,
        ..
    }) = simulation
    {
        let (formula, share) = (solution.objective(), 100.0 * days_with_failure as f64 / days as f64);
        text += &field(
            "Simulated",
            format_args!("{mean:.3}, 95 % confidence interval {low:.3} to {high:.3} (formula: {formula:.3})"),
        );
        let restocked = 100.0 * days_with_restocking as f64 / days as f64;
        let restocked = instance
            .restocking()
            .map(|_| format!(" and {restocked:.1} % with restocking"))
            .unwrap_or_default();
        text += &field("", format_args!("{days} days, {share:.1} % of them with a failure{restocked}"));
    }
    text + "\n" + &routes::table(instance, solution)
}

fn simulation_json(simulation: &Simulation, seed: u64) -> Value {
    json!({
        "days": simulation.days,
        "seed": seed,
        "mean": simulation.mean,
        "deviation": simulation.deviation,
        "interval": simulation.interval,
        "days_with_failure": simulation.days_with_failure,
        "days_with_restocking": simulation.days_with_restocking,
    })
}
