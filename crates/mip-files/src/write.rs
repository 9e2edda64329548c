//! Writing models and solutions. Every number reads back as the very same `f64`.

use std::borrow::Cow;
use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use crate::{Column, Model, Row};

impl Model {
    /// The model in free MPS format.
    ///
    /// A name that this format cannot hold, such as one with a space, is changed as little as possible. MPS states
    /// a second side as a difference; where no difference is exact, the row gets wider by a rounding error.
    pub fn to_mps(&self) -> String {
        fmt::from_fn(|out| self.write_mps(out)).to_string()
    }

    /// A [solution file](solution_text) with a value for each column.
    pub fn to_sol(&self, x: &[f64]) -> String {
        let names = self.columns.iter().map(|column| column.name.as_str());
        solution_text(self.objective(x), names.zip(x.iter().copied()))
    }

    /// The written names of the rows, and then the objective's.
    pub(crate) fn row_names(&self) -> Vec<Cow<'_, str>> {
        writable(self.rows.iter().map(|row| &row.name).chain([&self.objective_name]).map(String::as_str))
    }

    fn write_mps(&self, out: &mut impl Write) -> fmt::Result {
        let (rows, columns) =
            (self.row_names(), writable(self.columns.iter().map(|column| column.name.as_str())));
        let objective = &rows[self.rows.len()];
        // HiGHS takes a set that is named like a row or a column for that row or column.
        let [rhs_set, range_set, bound_set] = ["RHS", "RNG", "BND"].map(|set| self.unused_prefix(set));
        writeln!(out, "NAME          {}", self.name.replace(char::is_control, " "))?;
        if self.maximise {
            writeln!(out, "OBJSENSE\n    MAX")?;
        }
        writeln!(out, "ROWS\n N  {objective}")?;
        let sides: Vec<_> = self.rows.iter().map(sides).collect();
        let mut entries = vec![Vec::new(); columns.len()];
        for ((row, name), (kind, ..)) in self.rows.iter().zip(&rows).zip(&sides) {
            writeln!(out, " {kind}  {name}")?;
            row.terms.iter().for_each(|&(column, value)| entries[column].push((name, value)));
        }

        writeln!(out, "COLUMNS")?;
        let mut marked = false;
        for ((column, name), entries) in self.columns.iter().zip(&columns).zip(entries) {
            mark(out, &mut marked, column.integer)?;
            let cost = (column.cost != 0.0 || entries.is_empty()).then_some((objective, column.cost));
            cost.into_iter().chain(entries).try_for_each(|(row, value)| line(out, "", name, row, value))?;
        }
        mark(out, &mut marked, false)?;

        writeln!(out, "RHS")?;
        for (name, rhs) in rows.iter().zip(sides.iter().map(|&(_, rhs, _)| rhs).chain([-self.constant])) {
            if rhs != 0.0 {
                line(out, "", &rhs_set, name, rhs)?;
            }
        }
        let mut ranges =
            rows.iter().zip(&sides).filter_map(|(name, sides)| Some((name, sides.2?))).peekable();
        if ranges.peek().is_some() {
            writeln!(out, "RANGES")?;
            ranges.try_for_each(|(name, range)| line(out, "", &range_set, name, range))?;
        }
        writeln!(out, "BOUNDS")?;
        for (column, name) in self.columns.iter().zip(&columns) {
            bounds(column).try_for_each(|(kind, value)| line(out, kind, &bound_set, name, value))?;
        }
        writeln!(out, "ENDATA")
    }
}

/// A solution in MIPLIB's format, which SCIP and HiGHS read: `=obj=` with the objective, then names with values.
pub fn solution_text<'a>(objective: f64, values: impl IntoIterator<Item = (&'a str, f64)>) -> String {
    let (names, values): (Vec<_>, Vec<_>) = values.into_iter().unzip();
    let lines =
        [("=obj=".into(), objective)].into_iter().chain(writable(names.into_iter()).into_iter().zip(values));
    lines.map(|(name, value)| format!("{name} {}\n", exact(value))).collect()
}

/// The shortest digits that give this value back.
fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}

/// Short names stand in the columns of fixed format, where CBC looks for them. An infinite value is left out.
fn line(out: &mut impl Write, kind: &str, first: &str, second: &str, value: f64) -> fmt::Result {
    if value.is_finite() {
        writeln!(out, " {kind:<2} {first:<8}  {second:<8}  {}", exact(value))
    } else {
        writeln!(out, " {kind:<2} {first:<8}  {second}")
    }
}

fn mark(out: &mut impl Write, marked: &mut bool, integer: bool) -> fmt::Result {
    if std::mem::replace(marked, integer) == integer {
        return Ok(());
    }
    writeln!(out, "    MARKER    'MARKER'                 '{}'", if integer { "INTORG" } else { "INTEND" })
}

/// A row's type, right-hand side and range.
fn sides(&Row { lower, upper, .. }: &Row) -> (char, f64, Option<f64>) {
    match (lower.is_finite(), upper.is_finite()) {
        (false, false) => ('N', 0.0, None),
        (false, true) => ('L', upper, None),
        (true, false) => ('G', lower, None),
        _ if lower == upper => ('E', lower, None),
        _ => {
            let width = upper - lower;
            let mut forms = [width, width.next_up(), width.next_down()].into_iter().flat_map(|range| {
                [
                    (lower + range == upper).then_some(('G', lower, range)),
                    (upper - range == lower).then_some(('L', upper, range)),
                ]
            });
            let (kind, rhs, range) = forms.find_map(|form| form).unwrap_or(('G', lower, width.next_up()));
            (kind, rhs, Some(range))
        }
    }
}

/// The lines that state a column's bounds, without the defaults on which readers differ. The lower comes
/// first, since SCIP forgets an integer's upper bound of 1 when it meets a lower bound.
fn bounds(&Column { lower, upper, integer, .. }: &Column) -> impl Iterator<Item = (&'static str, f64)> {
    let lines = match (lower.is_finite(), upper.is_finite()) {
        (false, false) => [Some(("FR", lower)), None],
        (false, true) => [Some(("MI", lower)), Some(("UP", upper))],
        (true, false) => [(lower != 0.0).then_some(("LO", lower)), integer.then_some(("PL", upper))],
        _ if lower == upper => [Some(("FX", lower)), None],
        _ => [(lower != 0.0 || upper < 0.0).then_some(("LO", lower)), Some(("UP", upper))],
    };
    lines.into_iter().flatten()
}

/// Distinct names without white space, and without a first character that opens a comment.
fn writable<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Cow<'a, str>> {
    let is_blank = |c: char| c.is_whitespace() || c.is_control();
    let is_fine = |name: &str| !name.is_empty() && !name.starts_with(['$', '*']) && !name.contains(is_blank);
    let mut taken = FxHashSet::default();
    let names: Vec<_> =
        names.map(|name| (name, is_fine(name) && taken.insert(Cow::Borrowed(name)))).collect();
    let rename = |(index, (name, stays)): (usize, (&'a str, bool))| {
        if stays {
            return name.into();
        }
        let mut name = name.replace(is_blank, "_");
        if !is_fine(&name) {
            name.insert(0, '_');
        }
        while !taken.insert(name.clone().into()) {
            name += &format!("_{}", index + 1);
        }
        name.into()
    };
    names.into_iter().enumerate().map(rename).collect()
}
