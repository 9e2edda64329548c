//! The calls of `corner-benders`.

use std::ffi::OsString;
use std::path::PathBuf;

use corner_benders::calls::{self, Answer, Observer, Source};
use corner_benders::is_bad_input;
use corner_cuts::Budget;
use pyo3::prelude::*;

use crate::arrays::{NamedStage, Stages};
use crate::worker::{Caller, Line, Progress};

impl Observer for Line {
    fn started(&self, budget: &Budget) {
        self.share(budget);
    }

    fn progress(&self, state: &corner_cuts::Progress, values: [Option<f64>; 2]) {
        self.report(values, state.nodes, state.cuts.total() as u64);
    }
}

fn source(model: &Bound<PyAny>) -> PyResult<Source> {
    Ok(match model.extract() {
        Ok(path) => Source::File(path),
        Err(_) => Source::Model(model.extract::<NamedStage>()?.into_model()),
    })
}

/// `corner-benders strengthen` on a path or on arrays. An oracle comes with the names of its columns.
#[pyfunction]
pub fn strengthen<'py>(
    model: &Bound<'py, PyAny>,
    rows: Option<Vec<Vec<String>>>,
    oracles: Vec<(Vec<String>, Bound<'py, PyAny>)>,
    flags: Vec<OsString>,
    progress: Progress<'py>,
) -> PyResult<ModelAnswer> {
    let (source, mut caller) = (source(model)?, Caller::new(model.py(), progress));
    let columns: Vec<_>;
    (columns, caller.oracles) = oracles.into_iter().unzip();
    caller.run(is_bad_input, move |line| {
        let oracles = columns.into_iter().enumerate().map(|(block, names)| (names, line.oracle(block)));
        calls::strengthen(source, rows, oracles.collect(), &flags, line).map(ModelAnswer)
    })
}

/// `corner-benders solve` on a block model.
#[pyfunction]
pub fn solve_model<'py>(
    model: &Bound<'py, PyAny>,
    rows: Option<Vec<Vec<String>>>,
    flags: Vec<OsString>,
    progress: Progress<'py>,
) -> PyResult<ModelAnswer> {
    let source = source(model)?;
    Caller::new(model.py(), progress)
        .run(is_bad_input, move |line| calls::solve_model(source, rows, &flags, line).map(ModelAnswer))
}

/// `corner-benders solve` on SMPS files.
#[pyfunction]
pub fn solve_smps<'py>(
    py: Python<'py>,
    paths: Vec<PathBuf>,
    flags: Vec<OsString>,
    progress: Progress<'py>,
) -> PyResult<ModelAnswer> {
    Caller::new(py, progress)
        .run(is_bad_input, move |line| calls::solve_smps(&paths, &flags, line).map(ModelAnswer))
}

/// `corner-benders solve` on a first stage, and pairs of a probability and a second stage.
#[pyfunction]
pub fn solve_scenarios<'py>(
    first_stage: NamedStage,
    scenarios: &Bound<'py, PyAny>,
    flags: Vec<OsString>,
    progress: Progress<'py>,
) -> PyResult<ModelAnswer> {
    let first = first_stage.into_model();
    let mut stages = Stages::new(&first);
    for scenario in scenarios.try_iter()? {
        let (probability, stage) = scenario?.extract()?;
        stages.add(probability, stage);
    }
    Caller::new(scenarios.py(), progress).run(is_bad_input, move |line| {
        calls::solve_problem(&stages.problem, &first, &flags, line).map(ModelAnswer)
    })
}

/// A name, a lower side, pairs of a column and its coefficient, and an upper side.
type Cut<'a> = (&'a str, f64, &'a [(usize, f64)], f64);

/// What a subcommand prints, and the files that it can write.
#[pyclass(frozen, module = "corner_cuts._native")]
pub struct ModelAnswer(Answer);

#[pymethods]
impl ModelAnswer {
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

    /// The text of the `.dec` file.
    fn dec_file(&self) -> Option<&str> {
        self.0.dec_file.as_deref()
    }

    /// The text of the solution file.
    fn solution_file(&self) -> Option<&str> {
        self.0.solution_file.as_deref()
    }

    /// The model with its cuts, as MPS.
    fn model_file(&self, py: Python) -> Option<String> {
        py.detach(|| self.0.strengthened.as_ref().map(|model| model.to_mps()))
    }

    /// The names of that model's columns.
    fn columns(&self) -> Vec<&str> {
        self.0
            .strengthened
            .iter()
            .flat_map(|model| &model.columns)
            .map(|column| column.name.as_str())
            .collect()
    }

    /// Its cuts.
    fn cuts(&self) -> Vec<Cut<'_>> {
        let rows = self.0.strengthened.iter().flat_map(|model| &model.rows[model.rows.len() - self.0.cuts..]);
        rows.map(|row| (row.name.as_str(), row.lower, &row.terms[..], row.upper)).collect()
    }

    /// The values of each scenario's columns.
    fn second_stage(&self) -> Option<&[Vec<f64>]> {
        self.0.stages.as_ref().map(|solution| &solution.y[..])
    }
}
