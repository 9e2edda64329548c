//! The instance file and the flags that say how to read it, shared by `solve`, `check` and `info`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::{Value, json};
use vrpsd_model::io::{InstanceFile, ReadOptions, Rounding, read_instance};
use vrpsd_model::{DemandLaw, Fleet, Instance, MAX_VERTICES, NetworkSize, Recourse};

use crate::console::{self, counted, field, trimmed};
use crate::values::{self, one_of};

#[derive(clap::Args)]
pub struct ModelArgs {
    /// The instance: an .svrp, VRPLIB or Jabali file, or a CSV of stops (told apart by content)
    pub file: PathBuf,

    /// Use exactly K routes, or any number [default: the file's, but free for VRPLIB and CSV]
    #[arg(long, help_heading = "Model", value_name = "K|free", value_parser = values::fleet)]
    vehicles: Option<Fleet>,

    /// Use at most K routes
    #[arg(long, help_heading = "Model", value_name = "K", conflicts_with = "vehicles")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_VERTICES as i64))]
    max_vehicles: Option<u16>,

    /// What each vehicle used adds to the objective, in units of distance [default: 0]
    #[arg(long, help_heading = "Model", value_name = "C", value_parser = values::length)]
    vehicle_cost: Option<f64>,

    /// The limit on a route's planned travel plus service times [default: the file's DISTANCE]
    #[arg(long, help_heading = "Model", value_name = "L|none", value_parser = values::length_limit)]
    max_length: Option<f64>,

    /// What each stop adds to that length, but not to the cost [default: the file's]
    #[arg(long, help_heading = "Model", value_name = "S", value_parser = values::length)]
    service_time: Option<f64>,

    /// Whether drivers refill only on running out, or also between stops where that pays [default: classical]
    #[arg(long, help_heading = "Model", value_name = "POLICY", ignore_case = true)]
    #[arg(value_parser = one_of(&[Recourse::Classical, Recourse::Restocking]))]
    recourse: Option<Recourse>,

    /// The law of the demands [default: scenarios with --history, poisson for VRPLIB, else normal]
    #[arg(long, help_heading = "Model", value_name = "LAW", ignore_case = true)]
    #[arg(value_parser = one_of(&[DemandLaw::Normal, DemandLaw::Poisson, DemandLaw::Fixed, DemandLaw::Scenarios]))]
    demand: Option<DemandLaw>,

    /// The rounding of distances [default: nearest for .svrp, by EDGE_WEIGHT_TYPE for VRPLIB, else none]
    #[arg(long, help_heading = "Model", value_name = "RULE", ignore_case = true)]
    #[arg(value_parser = one_of(&[Rounding::Nearest, Rounding::Up, Rounding::Down, Rounding::None]))]
    rounding: Option<Rounding>,

    /// The capacity of a vehicle; a CSV of stops needs it [default: the file's]
    #[arg(long, help_heading = "Model", value_name = "C", value_parser = values::capacity)]
    capacity: Option<f64>,

    /// The distance matrix of a CSV of stops [default: straight lines]
    #[arg(long, help_heading = "Model", value_name = "FILE.csv", visible_alias = "matrix")]
    distances: Option<PathBuf>,

    /// The past demands of a CSV of stops, a row for each order or a grid of days and stops
    #[arg(long, help_heading = "Model", value_name = "FILE.csv")]
    pub history: Option<PathBuf>,

    /// The name of the depot in a CSV of stops [default: the stop that plainly is one]
    #[arg(long, help_heading = "Model", value_name = "NAME")]
    depot: Option<String>,
}

impl ModelArgs {
    /// Reads the instance, and tells the user what was assumed.
    pub fn read(&self) -> Result<InstanceFile> {
        let file = read_instance(&self.file, &self.options())?;
        file.notes.iter().for_each(console::note);
        Ok(file)
    }

    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.law = self.demand;
        options.fleet = self.vehicles.or(self.max_vehicles.map(|most| Fleet::AtMost(most.into())));
        (options.recourse, options.vehicle_cost) = (self.recourse, self.vehicle_cost);
        (options.max_length, options.service_time) = (self.max_length, self.service_time);
        (options.history, options.depot) = (self.history.clone(), self.depot.clone());
        options.rounding = self.rounding;
        options.capacity = self.capacity;
        options.distances = self.distances.clone();
        options
    }

    /// The files that are read, and so must not be written.
    pub fn inputs(&self) -> Vec<&Path> {
        [Some(self.file.as_path()), self.distances.as_deref(), self.history.as_deref()]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The model's part of `settings` in JSON.
    pub fn settings(&self, file: &InstanceFile) -> Value {
        let instance = &file.instance;
        json!({
            "file": self.file.display().to_string(),
            "format": file.format.to_string(),
            "demand": instance.law().to_string(),
            "vehicles": instance.fleet().fixed_size().map_or(json!("free"), Value::from),
            "rounding": file.rounding.to_string(),
            "capacity": instance.capacity(),
            "demand_divisor": file.demand_divisor,
            "distances": self.distances.as_ref().map(|path| path.display().to_string()),
            "history": self.history.as_ref().map(|path| path.display().to_string()),
            "scenarios": (instance.law() == DemandLaw::Scenarios).then(|| instance.scenario_count()),
            "depot": instance.label(0),
            "symmetric": instance.is_symmetric(),
            "recourse": instance.recourse().to_string(),
            "restocking_unit": instance.restocking().map(|units| units.unit()),
            "max_vehicles": instance.fleet().max_size(),
            "vehicle_cost": instance.vehicle_cost(),
            "max_length": instance.max_length(),
            "service_time": service_time(instance),
        })
    }
}

/// The service time, if all customers share one.
fn service_time(instance: &Instance) -> Option<f64> {
    Some(instance.service_time(1))
        .filter(|&time| instance.customers().all(|v| instance.service_time(v) == time))
}

/// `network` in JSON, which is null where the network is too large to count.
pub fn network_json(instance: &Instance) -> Value {
    NetworkSize::of(instance).map_or(Value::Null, |size| json!({"nodes": size.nodes, "arcs": size.arcs}))
}

/// The lines that open every report: the problem as it was understood.
pub fn heading(file: &InstanceFile) -> String {
    let instance = &file.instance;
    let (customers, capacity) =
        (counted(instance.customers().len(), "customer"), trimmed(instance.capacity()));
    let demands = match (instance.law(), instance.dispersion()) {
        (DemandLaw::Normal, Some(1.0)) => "normal demands with variance = mean".to_owned(),
        (DemandLaw::Normal, _) => "normal demands with given deviations".to_owned(),
        (DemandLaw::Poisson, _) if file.demand_divisor != 1.0 => {
            format!("Poisson demands (divided by {}, like the capacity)", file.demand_divisor)
        }
        (DemandLaw::Poisson, _) => "Poisson demands".to_owned(),
        (DemandLaw::Scenarios, _) => counted(instance.scenario_count(), "demand scenario"),
        (law, _) => format!("{law} demands"),
    };
    let fleet = match instance.fleet() {
        Fleet::Exactly(vehicles) => format!("exactly {}", counted(vehicles, "vehicle")),
        Fleet::AtMost(vehicles) => format!("at most {}", counted(vehicles, "vehicle")),
        other => format!("{other} fleet"),
    };
    let rounding = match file.rounding {
        Rounding::Up => "distances rounded up",
        Rounding::Down => "distances rounded down",
        Rounding::None => "distances not rounded",
        _ => "rounded distances",
    };
    let service = match service_time(instance) {
        Some(0.0) => String::new(),
        Some(time) => format!(" with {} at each stop", trimmed(time)),
        None => " with the stops' service times".to_owned(),
    };
    let further = [
        (!instance.is_symmetric()).then(|| ", asymmetric".to_owned()),
        instance.restocking().map(|_| ", restocking".to_owned()),
        (instance.vehicle_cost() > 0.0)
            .then(|| format!(", {} for each vehicle", trimmed(instance.vehicle_cost()))),
        instance.max_length().map(|limit| format!(", routes up to {}{service}", trimmed(limit))),
    ];
    let further: String = further.into_iter().flatten().collect();
    field("Instance", format_args!("{} ({}): {customers}, capacity {capacity}", instance.name(), file.format))
        + &field("Model", format_args!("{demands}, {fleet}, {rounding}{further}"))
}

/// What a stop is shown as: its name, or else its number.
pub fn stop_name(instance: &Instance, v: usize) -> String {
    instance.label(v).map_or_else(|| v.to_string(), str::to_owned)
}

/// A message about a customer, with the customer's name if it has one.
pub fn with_name(message: impl ToString, instance: &Instance, customer: usize) -> String {
    let (message, number) = (message.to_string(), format!("customer {customer}"));
    match instance.label(customer) {
        Some(name) => message.replacen(&number, &format!("{number} ({name})"), 1),
        None => message,
    }
}
