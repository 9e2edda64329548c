//! The time file: which rows and columns belong to which stage.

use mip_files::mps::{Mps, Names, Record, Sections};
use mip_files::{Fault, quoted};

const SECTIONS: Sections =
    Sections { all: &["TIME", "NAME", "PERIODS", "ROWS", "COLUMNS"], last: &["PERIODS", "ROWS", "COLUMNS"] };

/// For each row and column of the core, whether it is in the second stage.
#[derive(Clone, Debug)]
pub(crate) struct Stages {
    pub second_rows: Vec<bool>,
    pub second_columns: Vec<bool>,
}

impl Stages {
    /// The stages, and a note for the user.
    pub fn parse(text: &str, core: &Mps) -> Result<(Self, Option<String>), Fault> {
        let (stages, note) = SECTIONS.parse(text, |records| Self::from_records(records, core))?;
        Ok((stages, note.map(|note| format!("the time file {note}"))))
    }

    fn from_records(records: &[Record], core: &Mps) -> Result<Self, Fault> {
        let mut section = "";
        let (mut periods, mut assignments) = (Vec::new(), Vec::new());
        for record in records {
            section = record.header.unwrap_or(section);
            match section {
                _ if record.header.is_some() => {}
                "PERIODS" => periods.push(record),
                "ROWS" | "COLUMNS" => assignments.push((section == "ROWS", record)),
                _ => return Err(record.expected("PERIODS")),
            }
        }
        let count = periods.len();
        let [first, second] = periods[..] else {
            let place = periods.get(2).copied().unwrap_or(&records[records.len() - 1]);
            let stages = if count == 1 { "stage" } else { "stages" };
            return Err(
                place.fault(format!("the problem has {count} {stages}; only two-stage problems are solved"))
            );
        };
        let stages = if assignments.is_empty() {
            Self::implicit([first, second], core)?
        } else {
            Self::explicit([first, second], &assignments, core)?
        };
        stages.check_staircase(core).map_err(|cause| second.fault(cause))?;
        Ok(stages)
    }

    /// Each period names its first column and its first row.
    fn implicit(periods: [&Record; 2], core: &Mps) -> Result<Self, Fault> {
        let [first, second] = periods.map(|record| match record.fields[..] {
            [column, row] | [column, row, _] => Ok((core.column(record, column)?, core.row(record, row)?)),
            _ => Err(record.expected("column row period")),
        });
        let ((first_column, first_row), (column, row)) = (first?, second?);
        if column < first_column || (row < first_row && first_row != core.objective) {
            return Err(periods[1].fault("the second period starts before the first in the core file"));
        }
        Ok(Self {
            second_rows: (0..core.rows.len()).map(|index| index >= row).collect(),
            second_columns: (0..core.columns.len()).map(|index| index >= column).collect(),
        })
    }

    /// Every row and column is listed with its period.
    fn explicit(periods: [&Record; 2], assignments: &[(bool, &Record)], core: &Mps) -> Result<Self, Fault> {
        let mut names = Names::default();
        for record in periods {
            if record.fields.len() != 1 || !names.insert(record.fields[0]).1 {
                return Err(record.expected("the name of a new period"));
            }
        }
        let mut rows: Vec<_> = core.rows.iter().map(|row| row.is_free().then_some(false)).collect();
        let mut columns = vec![None; core.columns.len()];
        for &(is_row, record) in assignments {
            let [name, period] = record.fields[..] else { return Err(record.expected("name period")) };
            let unknown = || record.fault(format!("there is no period {}", quoted(period)));
            let slot = if is_row {
                &mut rows[core.row(record, name)?]
            } else {
                &mut columns[core.column(record, name)?]
            };
            *slot = Some(names.find(period).ok_or_else(unknown)? == 1);
        }
        let complete = |stages: Vec<Option<bool>>, names: &Names| {
            let missing =
                |index| periods[1].fault(format!("{} is given no period", quoted(names.name(index))));
            stages
                .into_iter()
                .enumerate()
                .map(|(index, stage)| stage.ok_or_else(|| missing(index)))
                .collect::<Result<_, _>>()
        };
        Ok(Self {
            second_rows: complete(rows, &core.row_names)?,
            second_columns: complete(columns, &core.column_names)?,
        })
    }

    fn check_staircase(&self, core: &Mps) -> Result<(), String> {
        for (index, column) in
            core.columns.iter().enumerate().filter(|&(index, _)| self.second_columns[index])
        {
            let early = |&&(row, value): &&(usize, f64)| {
                value != 0.0 && !self.second_rows[row] && !core.rows[row].is_free()
            };
            if let Some(&(row, _)) = column.entries.iter().find(early) {
                let (row, column) = (quoted(core.row_names.name(row)), quoted(core.column_names.name(index)));
                return Err(format!("the first-stage row {row} holds the second-stage column {column}"));
            }
        }
        Ok(())
    }
}
