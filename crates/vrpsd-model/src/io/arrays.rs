//! An instance from lists in memory, under the same options as one from a file.

use std::path::Path;

use super::draft::{Distances, Draft};
use super::error::{one_line, refuse};
use super::matrix::{Layout, Matrix};
use super::{Format, InstanceFile, ReadError, ReadOptions};
use crate::MAX_VERTICES;
use crate::generator::euclidean;
use crate::instance::variance;

/// Lists with an entry for each stop, the depot's first. It takes coordinates or distances, and means or a history.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Arrays {
    /// Where each stop is. Without `distances`, the ways between them are straight lines.
    pub coordinates: Option<Vec<[f64; 2]>>,
    /// For each stop, the distances from it.
    pub distances: Option<Vec<Vec<f64>>>,
    /// The mean demands.
    pub means: Option<Vec<f64>>,
    /// Their standard deviations. Without them, a normal demand's variance equals its mean.
    pub deviations: Option<Vec<f64>>,
    /// For each stop, its demand on each day.
    pub history: Option<Vec<Vec<f64>>>,
    /// What each stop is called.
    pub names: Option<Vec<String>>,
}

impl Arrays {
    /// The instance. `options` must have a capacity, and `name` names the instance and its errors.
    pub fn instance(self, name: &Path, options: &ReadOptions) -> Result<InstanceFile, ReadError> {
        self.draft(options).and_then(|draft| draft.finish(name, options)).map_err(|error| error.in_file(name))
    }

    fn draft(self, options: &ReadOptions) -> Result<Draft, ReadError> {
        let Some(capacity) = options.capacity else { refuse!(None, "the capacity of a vehicle is missing") };
        let (means, variances) = self.moments()?;
        let stops = means.len();
        if !(2..=MAX_VERTICES).contains(&stops) {
            refuse!(None, "there must be 2 to {MAX_VERTICES} stops, the depot included, not {stops}");
        }
        let rows = self.distances.iter().flatten().map(|row| ("distances in each row", Some(row.len())));
        let lengths = [
            ("coordinates", self.coordinates.as_ref().map(Vec::len)),
            ("rows of distances", self.distances.as_ref().map(Vec::len)),
            ("deviations", self.deviations.as_ref().map(Vec::len)),
            ("names", self.names.as_ref().map(Vec::len)),
        ];
        for (what, found) in lengths.into_iter().chain(rows) {
            if let Some(found) = found.filter(|&found| found != stops) {
                refuse!(
                    None,
                    "expected {stops} {what}, one for the depot and each customer, but found {found}"
                );
            }
        }
        let distances = match (self.distances, &self.coordinates) {
            (Some(rows), _) => Distances::Matrix(
                Matrix::new(Layout::Full, rows, 0).map_err(|error| ReadError::new(None, error.cause()))?,
            ),
            (None, Some(points)) => Distances::Metric(points.clone(), euclidean),
            (None, None) => refuse!(None, "give coordinates or distances"),
        };
        Ok(Draft {
            variances,
            scenarios: self.history,
            coordinates: self.coordinates,
            labels: self.names.map(|names| names.iter().map(|name| one_line(name)).collect()),
            ..Draft::new(Format::Arrays, distances, means, capacity)
        })
    }

    fn moments(&self) -> Result<(Vec<f64>, Option<Vec<f64>>), ReadError> {
        match (&self.means, &self.deviations, &self.history) {
            (Some(means), deviations, None) => {
                if let Some(deviation) = deviations.iter().flatten().find(|&&deviation| deviation < 0.0) {
                    refuse!(None, "a deviation must not be negative, and one is {deviation}");
                }
                Ok((means.clone(), deviations.as_ref().map(|list| list.iter().map(|d| d * d).collect())))
            }
            (None, None, Some(history)) => {
                if history.iter().any(|past| past.is_empty() || past.len() != history[0].len()) {
                    refuse!(None, "the history needs at least one day, and the same days for every stop");
                }
                let means = history.iter().map(|past| past.iter().sum::<f64>() / past.len() as f64);
                Ok((means.collect(), Some(history.iter().map(|past| variance(past)).collect())))
            }
            _ => refuse!(None, "give either means, perhaps with deviations, or a history"),
        }
    }
}
