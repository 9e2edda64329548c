//! What a file says, and the conventions that turn it into an instance.

use std::path::Path;

use super::error::{one_line, refuse};
use super::matrix::Matrix;
use super::metrics::Metric;
use super::{Format, InstanceFile, ReadError, ReadOptions, Rounding};
use crate::grid::common_divisor;
use crate::{DemandLaw, Fleet, Instance, ModelError};

/// Where distances come from.
pub(super) enum Distances {
    Matrix(Matrix),
    Metric(Vec<[f64; 2]>, Metric),
}

/// The content of an instance file. Lists are in the file's order, with the depot anywhere.
pub(super) struct Draft {
    pub format: Format,
    pub name: Option<String>,
    pub depot: usize,
    pub distances: Distances,
    pub rounding: Rounding,
    pub means: Vec<f64>,
    pub variances: Option<Vec<f64>>,
    /// For each node, its demand on each day.
    pub scenarios: Option<Vec<Vec<f64>>>,
    pub capacity: f64,
    pub fleet: Fleet,
    pub max_length: Option<f64>,
    pub service_times: Option<Vec<f64>>,
    pub coordinates: Option<Vec<[f64; 2]>>,
    pub labels: Option<Vec<String>>,
    pub notes: Vec<String>,
}

impl Draft {
    /// The first node is the depot, the fleet is free, and distances are not rounded.
    pub fn new(format: Format, distances: Distances, means: Vec<f64>, capacity: f64) -> Self {
        Self {
            format,
            name: None,
            depot: 0,
            distances,
            rounding: Rounding::None,
            means,
            variances: None,
            scenarios: None,
            capacity,
            fleet: Fleet::Free,
            max_length: None,
            service_times: None,
            coordinates: None,
            labels: None,
            notes: Vec::new(),
        }
    }

    pub fn finish(self, path: &Path, options: &ReadOptions) -> Result<InstanceFile, ReadError> {
        if options.law == Some(DemandLaw::Scenarios) && self.scenarios.is_none() {
            refuse!(
                None,
                "scenario demands need a DEMAND_SCENARIO_SECTION, or a CSV of stops with --history"
            );
        }
        self.build(path, options).map_err(|error| ReadError::new(None, error.to_string()))
    }

    fn build(mut self, path: &Path, options: &ReadOptions) -> Result<InstanceFile, ModelError> {
        let usual_law = match self.format {
            _ if self.scenarios.is_some() => DemandLaw::Scenarios,
            Format::Vrplib => DemandLaw::Poisson,
            _ => DemandLaw::Normal,
        };
        let law = options.law.unwrap_or(usual_law);
        let rounding = options.rounding.unwrap_or(self.rounding);
        self.capacity = options.capacity.unwrap_or(self.capacity);
        let scales = self.format == Format::Vrplib && law == DemandLaw::Poisson;
        let demand_divisor = if scales { self.divide_demands() } else { 1.0 };

        let depot = self.depot;
        let node = |v: usize| if v == 0 { depot } else { v - usize::from(v <= depot) };
        let mut was_rounded = false;
        let distance = |u, v| {
            let exact = match &self.distances {
                Distances::Matrix(matrix) => matrix.get(node(u), node(v)),
                Distances::Metric(points, metric) => metric(points[node(u)], points[node(v)]),
            };
            let rounded = match rounding {
                Rounding::Nearest => exact.round(),
                Rounding::Up => exact.ceil(),
                Rounding::Down => exact.floor(),
                Rounding::None => exact,
            };
            was_rounded |= rounded != exact;
            rounded
        };
        let build = if matches!(self.distances, Distances::Matrix(_)) {
            Instance::directed
        } else {
            Instance::from_fn
        };
        let mut instance = build(distance, depot_first(self.means, depot), self.capacity)?;
        if !instance.is_symmetric() {
            self.notes
                .push("the matrix is asymmetric; each row is read as the distances from its stop".into());
        }
        let explicit = self.format == Format::Vrplib && matches!(self.distances, Distances::Matrix(_));
        if explicit && was_rounded && options.rounding.is_none() {
            self.notes.push("the matrix has fractions, which are rounded; --rounding none keeps them".into());
        }

        if let Some(variances) = self.variances {
            instance = instance.with_variances(depot_first(variances, depot))?;
            if law != DemandLaw::Normal && self.scenarios.is_none() {
                self.notes.push(format!("the file's standard deviations do not apply to {law} demands"));
            }
        }
        if let Some(scenarios) = self.scenarios {
            let by_vertex = depot_first(scenarios, depot);
            let day = |day: usize| by_vertex.iter().map(|demands| demands[day]).collect();
            instance = instance.with_scenarios(&(0..by_vertex[0].len()).map(day).collect::<Vec<_>>())?;
        }
        let uniform = options.service_time.map(|time| vec![time; instance.vertex_count()]);
        let service_times = uniform.or(self.service_times.map(|times| depot_first(times, depot)));
        match (options.max_length.or(self.max_length).filter(|&limit| limit < f64::INFINITY), service_times) {
            (Some(limit), times) => {
                let times = times.unwrap_or_else(|| vec![0.0; instance.vertex_count()]);
                instance = instance.with_max_length(limit)?.with_service_times(times)?;
            }
            (None, Some(_)) => self.notes.push(
                "service times have no effect without a limit on a route's length (--max-length)".into(),
            ),
            (None, None) => {}
        }
        if let Some(cost) = options.vehicle_cost {
            instance = instance.with_vehicle_cost(cost)?;
        }
        if let Some(coordinates) = self.coordinates {
            instance = instance.with_coordinates(depot_first(coordinates, depot))?;
        }
        if let Some(labels) = self.labels {
            instance = instance.with_labels(depot_first(labels, depot))?;
        }
        let name = self.name.filter(|name| !name.is_empty()).unwrap_or_else(|| name_of(path));
        let instance =
            instance.with_law(law).with_fleet(options.fleet.unwrap_or(self.fleet)).with_name(one_line(&name));
        let instance = instance.with_recourse(options.recourse.unwrap_or_default());
        if let Some(units) = instance.restocking().filter(|units| !units.is_exact()) {
            let purpose =
                if law == DemandLaw::Scenarios { "to choose the thresholds" } else { "for restocking" };
            self.notes.push(format!(
                "{purpose}, demands are counted in units of {:.3e}, of which a vehicle holds {}",
                units.unit(),
                units.levels()
            ));
        }
        Ok(InstanceFile { instance, format: self.format, rounding, demand_divisor, notes: self.notes })
    }

    /// The convention of Christiansen and Lysgaard (2007): count whole demands in their greatest common unit.
    fn divide_demands(&mut self) -> f64 {
        let divisor = common_divisor(self.means.iter().copied());
        if divisor == 1.0 || divisor > self.capacity || self.means.iter().any(|mean| mean.fract() != 0.0) {
            return 1.0;
        }
        let (before, after) = (self.capacity, (self.capacity / divisor).floor());
        self.notes.push(format!(
            "Poisson demands are counted in units of {divisor}, their greatest common divisor, so the capacity \
             {before} becomes {after}"
        ));
        self.means.iter_mut().for_each(|mean| *mean /= divisor);
        self.capacity = after;
        divisor
    }
}

fn depot_first<T>(mut list: Vec<T>, depot: usize) -> Vec<T> {
    list[..=depot].rotate_right(1);
    list
}

/// The file's name without its extension. The tail of `40_4_0.80_1_0` is not one.
fn name_of(path: &Path) -> String {
    let has_extension =
        path.extension().is_some_and(|tail| tail.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic));
    let name = if has_extension { path.file_stem() } else { path.file_name() };
    name.unwrap_or_default().to_string_lossy().into_owned()
}
