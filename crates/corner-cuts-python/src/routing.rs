//! The calls of `vrpsd`.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use vrpsd_cli::calls::{Answer, Loaded, Source};
use vrpsd_cli::is_bad_input;
use vrpsd_model::io::Arrays;

use crate::arrays::Array;
use crate::errors::exception;
use crate::worker::{Caller, Progress};

/// Reads an instance. `contents` has the files that are held in memory.
#[pyfunction]
pub fn read_instance(
    py: Python,
    path: PathBuf,
    flags: Vec<OsString>,
    contents: HashMap<PathBuf, String>,
) -> PyResult<Instance> {
    let contents = contents.into_iter().map(|(path, text)| (path, text.into_bytes())).collect();
    load(py, path, flags, Source::Files(contents))
}

/// The lists of [`Arrays`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Stops {
    coordinates: Option<Array>,
    distances: Option<Vec<Array>>,
    means: Option<Array>,
    deviations: Option<Array>,
    history: Option<Vec<Array>>,
    names: Option<Vec<String>>,
}

/// Builds an instance from arrays.
#[pyfunction]
pub fn build_instance(py: Python, name: PathBuf, flags: Vec<OsString>, stops: Stops) -> PyResult<Instance> {
    let (mut arrays, rows) =
        (Arrays::default(), |rows: Vec<Array>| rows.into_iter().map(|row| row.0).collect());
    arrays.coordinates = stops.coordinates.map(|points| points.0.as_chunks().0.to_vec());
    (arrays.distances, arrays.history) = (stops.distances.map(rows), stops.history.map(rows));
    [arrays.means, arrays.deviations] = [stops.means, stops.deviations].map(|list| list.map(|list| list.0));
    arrays.names = stops.names;
    load(py, name, flags, Source::Arrays(Box::new(arrays)))
}

fn load(py: Python, name: PathBuf, flags: Vec<OsString>, source: Source) -> PyResult<Instance> {
    Caller::impatient(py).run(is_bad_input, |_| Ok(Instance(Arc::new(Loaded::new(name, flags, source)?))))
}

/// An instance, and the flags that it was read under.
#[pyclass(frozen, module = "corner_cuts._native")]
pub struct Instance(Arc<Loaded>);

#[pymethods]
impl Instance {
    /// What a user should know about the reading.
    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.file().notes.clone()
    }

    /// The name of each vertex, if they have names.
    #[getter]
    fn names(&self) -> Option<Vec<&str>> {
        let instance = &self.0.file().instance;
        (0..instance.vertex_count()).map(|v| instance.label(v)).collect()
    }

    /// `vrpsd info`.
    fn info(&self, py: Python) -> PyResult<RoutingAnswer> {
        let loaded = self.0.clone();
        Caller::impatient(py).run(is_bad_input, move |_| loaded.info().map(RoutingAnswer))
    }

    /// `vrpsd solve`, perhaps from the text of a solution file.
    fn solve<'py>(
        &self,
        py: Python<'py>,
        flags: Vec<OsString>,
        start: Option<String>,
        progress: Progress<'py>,
    ) -> PyResult<RoutingAnswer> {
        let loaded = self.0.clone();
        Caller::new(py, progress).run(is_bad_input, move |line| {
            let answer = loaded.solve(
                &flags,
                start.as_deref(),
                |budget| line.share(budget),
                |state| line.report([state.bound, state.incumbent], state.nodes, state.cuts),
            );
            answer.map(RoutingAnswer)
        })
    }

    /// `vrpsd check` on a solution file, whose text may be given.
    fn check(
        &self,
        py: Python,
        flags: Vec<OsString>,
        path: PathBuf,
        text: Option<String>,
    ) -> PyResult<RoutingAnswer> {
        let loaded = self.0.clone();
        Caller::impatient(py)
            .run(is_bad_input, move |_| loaded.check(&flags, path, text.as_deref()).map(RoutingAnswer))
    }
}

/// What a subcommand prints, and the files that it can write.
#[pyclass(frozen, module = "corner_cuts._native")]
pub struct RoutingAnswer(Answer);

#[pymethods]
impl RoutingAnswer {
    /// The report as JSON.
    #[getter]
    fn json(&self) -> &str {
        &self.0.json
    }

    /// The report as text.
    #[getter]
    fn text(&self) -> &str {
        &self.0.text
    }

    /// The text of the solution file.
    fn solution_file(&self) -> Option<String> {
        self.0.solution_file()
    }

    /// The stops in driving order, as CSV.
    fn itinerary(&self) -> PyResult<Option<String>> {
        self.0.itinerary().map_err(|error| exception(&error, |_| false))
    }

    /// The picture, as SVG.
    fn picture(&self, py: Python) -> PyResult<String> {
        py.detach(|| self.0.picture()).map_err(|error| exception(&error, |_| false))
    }
}
