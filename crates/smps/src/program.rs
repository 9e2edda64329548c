//! A two-stage program as its files state it.

use std::path::Path;

use corner_cuts::Solution;
use mip_files::mps::{Column, Mps};
use mip_files::{Fault, quoted};

use crate::distribution::Distribution;
use crate::files::read;
use crate::time::Stages;
use crate::{Error, Files, stoch};

/// A two-stage stochastic program with a discrete distribution.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) core: Mps,
    pub(crate) stages: Stages,
    pub(crate) distribution: Distribution,
    notes: Vec<String>,
}

impl Program {
    /// Reads the three files, in any usual text encoding, gzipped or not.
    pub fn read(files: &Files) -> Result<Self, Error> {
        let paths = [files.core.as_path(), &files.time, &files.stoch];
        Self::from_texts([&read(paths[0])?, &read(paths[1])?, &read(paths[2])?], paths)
    }

    /// Parses the texts of the three files.
    pub fn parse(core: &str, time: &str, stoch: &str) -> Result<Self, Error> {
        Self::from_texts([core, time, stoch], ["core", "time", "stoch"].map(Path::new))
    }

    fn from_texts(texts: [&str; 3], paths: [&Path; 3]) -> Result<Self, Error> {
        let in_file =
            |file: usize| move |Fault { line, cause }| Error::Line { path: paths[file].into(), line, cause };
        let core = Mps::parse(texts[0]).map_err(in_file(0))?;
        let (mut stages, time_note) = Stages::parse(texts[1], &core).map_err(in_file(1))?;
        check_semicontinuity(&core, &stages).map_err(in_file(0))?;
        let (distribution, mut notes) = stoch::parse(texts[2], &core, &stages).map_err(in_file(2))?;
        notes.extend(core.notes.iter().cloned().chain(time_note));
        for row in
            distribution.targets().filter_map(|target| target.row()).filter(|&row| !core.rows[row].is_free())
        {
            if !std::mem::replace(&mut stages.second_rows[row], true) {
                let name = quoted(core.row_names.name(row));
                notes.push(format!(
                    "the first-stage row {name} is random, so it is made to hold in every scenario"
                ));
            }
        }
        Ok(Self { core, stages, distribution, notes })
    }

    /// The name in the core file.
    pub fn name(&self) -> &str {
        &self.core.name
    }

    /// Readings of the files that the user should know of.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the core asks for a maximum. Its [problem](Self::problem) then minimises the negated objective.
    pub fn maximises(&self) -> bool {
        self.core.maximise
    }

    /// The number of scenarios, as a float since it can be astronomical.
    pub fn scenario_count(&self) -> f64 {
        self.distribution.scenario_count()
    }

    /// The first-stage columns of a solution to its [problem](Self::problem), by name.
    pub fn first_stage<'a>(&'a self, solution: &'a Solution) -> impl Iterator<Item = (&'a str, f64)> {
        self.columns(false)
            .map(|(index, _)| self.core.column_names.name(index))
            .zip(solution.x.iter().copied())
    }

    /// The columns of the first or second stage, with their numbers in the core.
    pub(crate) fn columns(&self, second: bool) -> impl Iterator<Item = (usize, &Column)> {
        self.core
            .columns
            .iter()
            .enumerate()
            .filter(move |&(index, _)| self.stages.second_columns[index] == second)
    }
}

fn check_semicontinuity(core: &Mps, stages: &Stages) -> Result<(), Fault> {
    for (index, column) in core.columns.iter().enumerate().filter(|(_, column)| column.semicontinuous) {
        if stages.second_columns[index] || !(column.lower.is_finite() && column.upper.is_finite()) {
            let name = quoted(core.column_names.name(index));
            let cause =
                format!("the semicontinuous column {name} must be in the first stage, with finite bounds");
            return Err(Fault { line: column.line, cause });
        }
    }
    Ok(())
}
