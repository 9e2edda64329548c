//! A mixed-integer program, whichever format it came in.

use std::path::Path;

use crate::mps::Mps;
use crate::{Error, Fault, lp, quoted, read_text, without_gz};

/// A mixed-integer linear program with names.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// Its name, which may be empty.
    pub name: String,
    /// The objective's name.
    pub objective_name: String,
    /// Whether a maximum is asked for. The costs and the constant are as written either way.
    pub maximise: bool,
    /// The objective's constant.
    pub constant: f64,
    /// The variables, in the file's order.
    pub columns: Vec<Column>,
    /// The constraints, in the file's order.
    pub rows: Vec<Row>,
    /// Readings of the file that the user should know of.
    pub notes: Vec<String>,
}

/// A variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// Its name.
    pub name: String,
    /// Its coefficient in the objective.
    pub cost: f64,
    /// Its lower bound, which may be infinite.
    pub lower: f64,
    /// Its upper bound, likewise.
    pub upper: f64,
    /// Whether it must be whole.
    pub integer: bool,
}

impl Column {
    /// A column from its fields.
    pub fn new(name: impl Into<String>, cost: f64, lower: f64, upper: f64, integer: bool) -> Self {
        Self { name: name.into(), cost, lower, upper, integer }
    }
}

/// A constraint `lower ≤ terms ≤ upper`. Either side or both may be infinite, and they do not cross.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// Its name.
    pub name: String,
    /// Its lower side.
    pub lower: f64,
    /// Its upper side.
    pub upper: f64,
    /// Pairs of column and coefficient, each column at most once. The readers sort them and leave out zeros.
    pub terms: Vec<(usize, f64)>,
}

impl Row {
    /// A row from its fields.
    pub fn new(name: impl Into<String>, lower: f64, upper: f64, terms: Vec<(usize, f64)>) -> Self {
        Self { name: name.into(), lower, upper, terms }
    }
}

/// By how much a point breaks a bound, an integrality mark or a row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation<'a> {
    /// The column or row.
    pub name: &'a str,
    /// For a bound or a row, relative to its largest term if that is above one.
    pub amount: f64,
}

impl Model {
    /// Reads MPS or CPLEX LP, gzipped or not. The first word decides which, or else the extension.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let text = read_text(path)?;
        let first = text.split_whitespace().next().unwrap_or_default().to_ascii_uppercase();
        let opens = |words: &[&str]| words.iter().any(|word| first.starts_with(word));
        let named_lp =
            without_gz(path).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("lp"));
        let is_lp = opens(&["\\", "MIN", "MAX"]) || named_lp && !opens(&["*", "NAME", "ROWS", "OBJSENSE"]);
        if is_lp { Self::from_lp(&text) } else { Self::from_mps(&text) }.map_err(|fault| fault.in_file(path))
    }

    /// Parses CPLEX LP format.
    pub fn from_lp(text: &str) -> Result<Self, Fault> {
        lp::parse(text)
    }

    /// Parses free or fixed MPS format. Further rows of type `N` become rows without sides.
    pub fn from_mps(text: &str) -> Result<Self, Fault> {
        let file = Mps::parse(text)?;
        let mut rows = Vec::with_capacity(file.rows.len());
        for (index, (lower, upper)) in file.rows.iter().map(|row| row.bounds()).enumerate() {
            rows.push(Row::new(file.row_names.name(index), lower, upper, Vec::new()));
        }
        let mut columns = Vec::with_capacity(file.columns.len());
        for (index, column) in file.columns.iter().enumerate() {
            let name = file.column_names.name(index);
            if column.semicontinuous {
                let cause = format!("semi-continuous columns are not supported, and {} is one", quoted(name));
                return Err(Fault { line: column.line, cause });
            }
            for &(row, value) in column.entries.iter().filter(|&&(_, value)| value != 0.0) {
                rows[row].terms.push((index, value));
            }
            let cost = file.entry(index, file.objective);
            columns.push(Column::new(name, cost, column.lower, column.upper, column.integer));
        }
        let (objective_name, constant) =
            (rows.remove(file.objective).name, 0.0 - file.rows[file.objective].rhs);
        let Mps { name, maximise, notes, .. } = file;
        Ok(Self { name, objective_name, maximise, constant, columns, rows, notes })
    }

    /// The objective's value at `x`, with the constant.
    pub fn objective(&self, x: &[f64]) -> f64 {
        self.constant + self.columns.iter().zip(x).map(|(column, x)| column.cost * x).sum::<f64>()
    }

    /// The worst of what `x` breaks, however slightly. `x` has a value for each column.
    pub fn violation(&self, x: &[f64]) -> Option<Violation<'_>> {
        let excess = |value: f64, lower: f64, upper: f64, size: f64| {
            if value.is_finite() { (lower - value).max(value - upper) / size.max(1.0) } else { f64::INFINITY }
        };
        let columns = self.columns.iter().zip(x).map(|(column, &x)| {
            let fraction = if column.integer { (x - x.round()).abs() } else { 0.0 };
            (&column.name, excess(x, column.lower, column.upper, x.abs()).max(fraction))
        });
        let rows = self.rows.iter().map(|row| {
            let terms = || row.terms.iter().map(|&(column, value)| value * x[column]);
            (
                &row.name,
                excess(terms().sum(), row.lower, row.upper, terms().map(f64::abs).fold(0.0, f64::max)),
            )
        });
        let (name, amount) = rows.chain(columns).max_by(|a, b| a.1.total_cmp(&b.1))?;
        (amount > 0.0).then_some(Violation { name, amount })
    }

    /// `wish`, lengthened if need be, so that no name in the model starts with it.
    pub fn unused_prefix(&self, wish: &str) -> String {
        let names =
            self.rows.iter().map(|row| &row.name).chain(self.columns.iter().map(|column| &column.name));
        let rests = names.chain([&self.objective_name]).filter_map(|name| name.strip_prefix(wish));
        let longest = rests.map(|rest| 1 + rest.chars().take_while(|&c| c == '_').count()).max();
        wish.to_owned() + &"_".repeat(longest.unwrap_or(0))
    }
}
