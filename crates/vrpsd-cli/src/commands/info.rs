//! `vrpsd info`.

use anyhow::Result;
use serde_json::json;
use vrpsd_model::io::InstanceFile;
use vrpsd_model::{Instance, NetworkSize, Structure};

use crate::console::{self, counted, field, trimmed};
use crate::model::{ModelArgs, heading, network_json, with_name};

const EXAMPLES: &str = "\
Examples:
  vrpsd info A-n32-k5.vrp
  vrpsd info stops.csv --capacity 120 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub model: ModelArgs,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let file = args.model.read()?;
    if let Some(&v) = oversized(&file.instance).first() {
        let message = format!("customer {v} does not fit in a vehicle, so there is no solution");
        console::note(with_name(message, &file.instance, v));
    }
    console::print(&report(&args.model, &file, args.json)?)
}

fn oversized(instance: &Instance) -> Vec<usize> {
    instance.customers().filter(|&v| !instance.fits(instance.mean(v))).collect()
}

pub fn report(model: &ModelArgs, file: &InstanceFile, json: bool) -> Result<String> {
    let instance = &file.instance;
    let means = || instance.customers().map(|v| instance.mean(v));
    let total = instance.total_load();
    let needed = instance.vehicles_needed(total);
    let vehicles = instance.fleet().max_size().unwrap_or(needed);
    let fill = total / (vehicles as f64 * instance.capacity());
    if json {
        return console::json_line(&json!({
            "instance": instance.name(),
            "vertices": instance.vertex_count(),
            "customers": instance.customers().len(),
            "total_demand": total,
            "vehicles_needed": needed,
            "fill": fill,
            "dispersion": instance.dispersion(),
            "oversized_customers": oversized(instance),
            "network": network_json(instance),
            "notes": file.notes,
            "settings": model.settings(file),
        }));
    }
    let [least, most, total] =
        [means().fold(f64::INFINITY, f64::min), means().fold(0.0, f64::max), total].map(trimmed);
    let (needed, vehicles) = (counted(needed, "vehicle"), counted(vehicles, "vehicle"));
    let recourse = match (instance.structure(), instance.dispersion()) {
        (Structure::Moments, Some(_)) => "follows from the mean load: Assumption (*) holds",
        (Structure::Moments | Structure::Sets, _) => {
            "depends on who is served, not only on the mean load: Assumption (*) fails"
        }
        _ => "depends on the order of the whole route: Assumption (*) fails",
    };
    let network = NetworkSize::of(instance).map_or_else(|error| error.to_string(), |size| size.to_string());
    let report = [
        heading(file),
        field("Demands", format_args!("means from {least} to {most}, {total} in all, for at least {needed}")),
        field("Fill", format_args!("{:.1} % of {vehicles}", 100.0 * fill)),
        field("Recourse", recourse),
        field("Network", network),
    ];
    Ok(report.concat())
}
