//! The instance file and the flags that say how to read it, shared by `solve`, `check` and `info`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::{Value, json};
use vrpsd_model::io::{InstanceFile, ReadOptions, Rounding, read_instance};
use vrpsd_model::{DemandLaw, Fleet, Instance, NetworkSize};

use crate::console::{self, counted, field, trimmed};
use crate::values::{self, one_of};

#[derive(clap::Args)]
pub struct ModelArgs {
    /// The instance: an .svrp, VRPLIB or Jabali file, or a CSV of stops (told apart by content)
    file: PathBuf,

    /// Use exactly K routes, or any number [default: the file's, but free for VRPLIB and CSV]
    #[arg(long, help_heading = "Model", value_name = "K|free", value_parser = values::fleet)]
    vehicles: Option<Fleet>,

    /// The law of the demands [default: poisson for VRPLIB, else normal]
    #[arg(long, help_heading = "Model", value_name = "LAW", ignore_case = true)]
    #[arg(value_parser = one_of(&[DemandLaw::Normal, DemandLaw::Poisson, DemandLaw::Fixed]))]
    demand: Option<DemandLaw>,

    /// The rounding of distances [default: nearest for .svrp and VRPLIB, up for CEIL_2D, else none]
    #[arg(long, help_heading = "Model", value_name = "RULE", ignore_case = true)]
    #[arg(value_parser = one_of(&[Rounding::Nearest, Rounding::Up, Rounding::None]))]
    rounding: Option<Rounding>,

    /// The capacity of a vehicle; a CSV of stops needs it [default: the file's]
    #[arg(long, help_heading = "Model", value_name = "C", value_parser = values::capacity)]
    capacity: Option<f64>,

    /// The distance matrix of a CSV of stops [default: straight lines]
    #[arg(long, help_heading = "Model", value_name = "FILE.csv", visible_alias = "matrix")]
    distances: Option<PathBuf>,
}

impl ModelArgs {
    /// Reads the instance, and tells the user what was assumed.
    pub fn read(&self) -> Result<InstanceFile> {
        let mut options = ReadOptions::default();
        options.law = self.demand;
        options.fleet = self.vehicles;
        options.rounding = self.rounding;
        options.capacity = self.capacity;
        options.distances = self.distances.clone();
        let file = read_instance(&self.file, &options)?;
        file.notes.iter().for_each(console::note);
        Ok(file)
    }

    /// The files that are read, and so must not be written.
    pub fn inputs(&self) -> Vec<&Path> {
        [Some(self.file.as_path()), self.distances.as_deref()].into_iter().flatten().collect()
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
        })
    }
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
        (law, _) => format!("{law} demands"),
    };
    let fleet = match instance.fleet() {
        Fleet::Exactly(vehicles) => format!("exactly {}", counted(vehicles, "vehicle")),
        other => format!("{other} fleet"),
    };
    let rounding = match file.rounding {
        Rounding::Up => "distances rounded up",
        Rounding::None => "distances not rounded",
        _ => "rounded distances",
    };
    field("Instance", format_args!("{} ({}): {customers}, capacity {capacity}", instance.name(), file.format))
        + &field("Model", format_args!("{demands}, {fleet}, {rounding}"))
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
