//! An MPS file as it is written, and its lines and names, for formats that build on it, such as SMPS.

mod records;

use rustc_hash::FxHashMap;

pub(crate) use records::INFINITE;
pub use records::{Names, Record, Sections};

use crate::{Fault, quoted};

const SECTIONS: Sections = Sections {
    all: &["NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"],
    last: &["RHS", "RANGES", "BOUNDS"],
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Sense {
    Free,
    AtMost,
    AtLeast,
    Equal,
}

/// A row, the objective among them.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    sense: Sense,
    /// The right-hand side.
    pub rhs: f64,
    /// The entry in `RANGES`.
    pub range: Option<f64>,
}

impl Row {
    /// Whether its type is `N`.
    pub fn is_free(self) -> bool {
        self.sense == Sense::Free
    }

    /// The lower and the upper side.
    pub fn bounds(self) -> (f64, f64) {
        let Self { sense, rhs, range } = self;
        match (sense, range) {
            (Sense::Free, _) => (f64::NEG_INFINITY, f64::INFINITY),
            (Sense::AtMost, None) => (f64::NEG_INFINITY, rhs),
            (Sense::AtLeast, None) => (rhs, f64::INFINITY),
            (Sense::AtMost, Some(range)) => (rhs - range.abs(), rhs),
            (Sense::AtLeast, Some(range)) => (rhs, rhs + range.abs()),
            (Sense::Equal, None) => (rhs, rhs),
            (Sense::Equal, Some(range)) => (rhs + range.min(0.0), rhs + range.max(0.0)),
        }
    }
}

/// A column.
#[derive(Clone, Debug)]
pub struct Column {
    /// Pairs of row and coefficient, the objective's among them.
    pub entries: Vec<(usize, f64)>,
    /// The lower bound.
    pub lower: f64,
    /// The upper bound.
    pub upper: f64,
    /// Whether it must be whole.
    pub integer: bool,
    /// Whether it may be zero as well as between its bounds.
    pub semicontinuous: bool,
    /// The line that made it integer or semicontinuous, or else its first.
    pub line: usize,
    lower_given: bool,
    bound_given: bool,
}

/// The contents of an MPS file.
#[derive(Clone, Debug, Default)]
pub struct Mps {
    /// The text after `NAME`.
    pub name: String,
    /// Whether a maximum is asked for.
    pub maximise: bool,
    /// The objective's row.
    pub objective: usize,
    /// The rows, in the file's order.
    pub rows: Vec<Row>,
    /// The columns, in the file's order.
    pub columns: Vec<Column>,
    /// The name of each row.
    pub row_names: Names,
    /// The name of each column.
    pub column_names: Names,
    /// The name of the set of right-hand sides.
    pub rhs_name: Option<String>,
    /// The name of the set of ranges.
    pub range_name: Option<String>,
    sense_given: bool,
    /// The value of each pair of column and row.
    entries: FxHashMap<(usize, usize), f64>,
    /// Readings that the user should know of.
    pub notes: Vec<String>,
}

impl Mps {
    /// Reads free or fixed format.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        let (mut file, note) = SECTIONS.parse(text, Self::from_records)?;
        file.notes.extend(note.map(|note| format!("the model's file {note}")));
        if !file.sense_given && comments_ask_for_maximum(text) {
            file.maximise = true;
            file.notes.push("the objective is maximised, as the comment `*SENSE:Maximize` asks".into());
        }
        Ok(file)
    }

    /// A coefficient, or zero.
    pub fn entry(&self, column: usize, row: usize) -> f64 {
        self.entries.get(&(column, row)).copied().unwrap_or(0.0)
    }

    /// The number of the row that `record` names.
    pub fn row(&self, record: &Record, name: &str) -> Result<usize, Fault> {
        let unknown = || record.fault(format!("the model has no row {}", quoted(name)));
        self.row_names.find(name).ok_or_else(unknown)
    }

    /// The number of the column that `record` names.
    pub fn column(&self, record: &Record, name: &str) -> Result<usize, Fault> {
        let unknown = || record.fault(format!("the model has no column {}", quoted(name)));
        self.column_names.find(name).ok_or_else(unknown)
    }

    fn from_records(records: &[Record]) -> Result<Self, Fault> {
        let mut file = Self::default();
        let (mut section, mut in_integer_markers, mut objective) = ("", false, None);
        let (mut given_sides, mut bound_sets) = (FxHashMap::default(), FxHashMap::default());
        for record in records {
            section = record.header.unwrap_or(section);
            match (section, &record.fields[usize::from(record.header.is_some())..]) {
                ("NAME", name) if record.header.is_some() => file.name = name.join(" "),
                ("OBJSENSE", [sense]) => file.read_sense(record, sense)?,
                ("OBJNAME", [name]) => objective = Some((record, *name)),
                _ if record.header.is_some() => {}
                ("ROWS", _) => file.read_row(record)?,
                ("COLUMNS", [_, marker, kind])
                    if is_word(marker, "MARKER") && !kind.ends_with(char::is_numeric) =>
                {
                    in_integer_markers = is_word(kind, "INTORG");
                    if !in_integer_markers && !is_word(kind, "INTEND") {
                        return Err(record.fault(format!("the marker {} is not supported", quoted(kind))));
                    }
                }
                ("COLUMNS", _) => file.read_entries(record, in_integer_markers)?,
                ("RHS" | "RANGES", _) => file.read_sides(record, section == "RANGES", &mut given_sides)?,
                ("BOUNDS", _) => file.read_bound(record, &mut bound_sets)?,
                _ => return Err(record.expected("ROWS")),
            }
        }
        let last = &records[records.len() - 1];
        file.objective = match objective {
            Some((record, name)) => file.row(record, name)?,
            None => file.rows.iter().position(|row| row.is_free()).unwrap_or(usize::MAX),
        };
        if file.rows.get(file.objective).is_none_or(|row| !row.is_free()) {
            return Err(last.fault("there is no objective: a row of type N"));
        } else if file.columns.is_empty() {
            return Err(last.fault("there are no columns"));
        }
        let mut sets = bound_sets.values();
        if sets.next().is_some_and(|first| sets.any(|set| !set.eq_ignore_ascii_case(first))) {
            file.notes.push("the bounds are in sets of several names, and all of them apply".into());
        }
        file.settle_default_bounds();
        Ok(file)
    }

    fn read_sense(&mut self, record: &Record, sense: &str) -> Result<(), Fault> {
        self.sense_given = true;
        self.maximise = match sense.to_ascii_uppercase().as_str() {
            "MAX" | "MAXIMIZE" | "MAXIMISE" => true,
            "MIN" | "MINIMIZE" | "MINIMISE" => false,
            _ => return Err(record.expected("MIN or MAX")),
        };
        Ok(())
    }

    fn read_row(&mut self, record: &Record) -> Result<(), Fault> {
        let [sense, name] = record.fields[..] else { return Err(record.expected("type row")) };
        let sense = match sense {
            "N" | "n" => Sense::Free,
            "L" | "l" => Sense::AtMost,
            "G" | "g" => Sense::AtLeast,
            "E" | "e" => Sense::Equal,
            _ => return Err(record.fault(format!("the row type {} is not N, L, G or E", quoted(sense)))),
        };
        if !self.row_names.insert(name).1 {
            return Err(record.fault(format!("the row {} is declared twice", quoted(name))));
        }
        self.rows.push(Row { sense, rhs: 0.0, range: None });
        Ok(())
    }

    fn read_entries(&mut self, record: &Record, integer: bool) -> Result<(), Fault> {
        if ![3, 5].contains(&record.fields.len()) {
            return Err(record.expected("column row value [row value]"));
        }
        let (column, new) = self.column_names.insert(record.fields[0]);
        if new {
            self.columns.push(Column {
                entries: Vec::new(),
                lower: 0.0,
                upper: f64::INFINITY,
                integer,
                semicontinuous: false,
                line: record.line,
                lower_given: false,
                bound_given: false,
            });
        }
        for pair in record.fields[1..].chunks(2) {
            let (row, value) = (self.row(record, pair[0])?, record.number(pair[1])?);
            if self.entries.insert((column, row), value).is_some() {
                let (column, row) = (quoted(record.fields[0]), quoted(pair[0]));
                return Err(record.fault(format!("the column {column} has a second entry in the row {row}")));
            }
            self.columns[column].entries.push((row, value));
        }
        Ok(())
    }

    fn read_sides(
        &mut self,
        record: &Record,
        ranges: bool,
        given: &mut FxHashMap<(bool, usize), (usize, f64)>,
    ) -> Result<(), Fault> {
        if !(2..=5).contains(&record.fields.len()) {
            return Err(record.expected("[name] row value [row value]"));
        }
        let (set, pairs) = record.fields.split_at(record.fields.len() % 2);
        check_single_set(record, if ranges { &mut self.range_name } else { &mut self.rhs_name }, set)?;
        for pair in pairs.chunks(2) {
            let (index, value) = (self.row(record, pair[0])?, record.limit(pair[1])?);
            if let Some((line, _)) =
                given.insert((ranges, index), (record.line, value)).filter(|old| old.1 != value)
            {
                return Err(
                    record.fault(format!("the row {} has another value at line {line}", quoted(pair[0])))
                );
            }
            let row = &mut self.rows[index];
            *row = if ranges { Row { range: Some(value), ..*row } } else { Row { rhs: value, ..*row } };
            let (lower, upper) = row.bounds();
            if row.is_free() || !(lower < f64::INFINITY && upper > f64::NEG_INFINITY) {
                record.number(pair[1])?;
            }
        }
        Ok(())
    }

    /// `sets` has the name of the set that gave each column's lower and upper bound.
    fn read_bound<'a>(
        &mut self,
        record: &Record<'a>,
        sets: &mut FxHashMap<(usize, bool), &'a str>,
    ) -> Result<(), Fault> {
        let kind = record.fields[0].to_ascii_uppercase();
        let valueless = ["FR", "MI", "PL", "BV"].contains(&kind.as_str());
        let (set, name, value) = match record.fields[1..] {
            [name] if valueless => (None, name, "0"),
            [set, name] if valueless && self.column_names.find(name).is_some() => (Some(set), name, "0"),
            [name, value] => (None, name, value),
            [set, name, value] => (Some(set), name, value),
            _ => return Err(record.expected("type [name] column value")),
        };
        let index = self.column(record, name)?;
        let (column, value) = (&mut self.columns[index], record.limit(value)?);
        let (lower, upper) = match kind.as_str() {
            "LO" | "LI" => (Some(value), None),
            "UP" | "UI" | "SC" => (None, Some(value)),
            "FX" => (Some(value), Some(value)),
            "FR" => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
            "MI" => (Some(f64::NEG_INFINITY), None),
            "PL" => (None, Some(f64::INFINITY)),
            "BV" => (Some(0.0), Some(1.0)),
            _ => return Err(record.fault(format!("{} is not a bound type", quoted(&kind)))),
        };
        if lower == Some(f64::INFINITY) || upper == Some(f64::NEG_INFINITY) {
            return Err(record.fault(format!("no value of {} is within this bound", quoted(name))));
        }
        // Some writers name a set for each column. Sets are alternatives only if they give the same bound.
        for (is_upper, _) in [(false, lower), (true, upper)].into_iter().filter(|(_, bound)| bound.is_some())
        {
            let known = set.and_then(|set| sets.insert((index, is_upper), set));
            check_single_set(record, &mut known.map(String::from), set.as_slice())?;
        }
        (column.lower, column.upper) = (lower.unwrap_or(column.lower), upper.unwrap_or(column.upper));
        column.lower_given |= lower.is_some();
        column.bound_given = true;
        if ["LI", "UI", "BV", "SC"].contains(&kind.as_str()) {
            *(if kind == "SC" { &mut column.semicontinuous } else { &mut column.integer }) = true;
            column.line = record.line;
        }
        Ok(())
    }

    /// Two conventions on which MPS readers differ, so the user is told when one applies.
    fn settle_default_bounds(&mut self) {
        let (mut binary, mut negative) = (0, 0);
        for column in &mut self.columns {
            if column.integer && !column.bound_given {
                column.upper = 1.0;
                binary += 1;
            } else if column.upper < 0.0 && !column.lower_given {
                column.lower = f64::NEG_INFINITY;
                negative += 1;
            }
        }
        if binary > 0 {
            self.notes.push(format!("integer columns without bounds are taken as binary ({binary} of them)"));
        }
        if negative > 0 {
            self.notes.push(format!(
                "columns with only a negative upper bound are taken as unbounded below ({negative} of them)"
            ));
        }
    }
}

/// PuLP states the sense only in a comment at the top.
fn comments_ask_for_maximum(text: &str) -> bool {
    let comments = text.lines().map(str::trim).take_while(|line| line.is_empty() || line.starts_with('*'));
    comments
        .map(|line| line.replace([' ', '\t'], "").to_ascii_uppercase())
        .any(|line| line.starts_with("*SENSE:MAX"))
}

/// Whether `field` is `word`, in any letter case, with or without single quotes.
pub fn is_word(field: &str, word: &str) -> bool {
    field.trim_matches(['\'', '‘', '’']).eq_ignore_ascii_case(word)
}

fn check_single_set(record: &Record, known: &mut Option<String>, set: &[&str]) -> Result<(), Fault> {
    let Some(&set) = set.first() else { return Ok(()) };
    let known = known.get_or_insert_with(|| set.into());
    if known.to_lowercase() == set.to_lowercase() {
        return Ok(());
    }
    Err(record.fault(format!("{} starts a second set after {}; keep only one", quoted(set), quoted(known))))
}
