//! CPLEX LP format, with the additions of Gurobi, SCIP and HiGHS: constants, rows with two sides, brackets in names.

mod scanner;

use rustc_hash::{FxHashMap, FxHashSet};
use scanner::{Relation, Scanner};

use crate::mps::INFINITE;
use crate::{Column, Fault, Model, Row, quoted};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Minimise,
    Maximise,
    Rows,
    Bounds,
    General,
    Binary,
    /// It may stand empty, as HiGHS writes it.
    Unsupported(&'static str),
    End,
}

impl Section {
    fn of(words: &str) -> Option<Self> {
        Some(match words.to_ascii_lowercase().as_str() {
            "min" | "minimize" | "minimise" | "minimum" => Self::Minimise,
            "max" | "maximize" | "maximise" | "maximum" => Self::Maximise,
            "subject to" | "such that" | "st" | "s.t." | "st." => Self::Rows,
            "bound" | "bounds" => Self::Bounds,
            "gen" | "general" | "generals" | "int" | "integer" | "integers" => Self::General,
            "bin" | "binary" | "binaries" => Self::Binary,
            "semi" | "semis" | "semi continuous" => Self::Unsupported("semi-continuous variables"),
            "sos" => Self::Unsupported("SOS constraints"),
            "lazy constraints" => Self::Unsupported("lazy constraints"),
            "user cuts" => Self::Unsupported("user cuts"),
            "general constraints" | "general constraint" | "gencons" => {
                Self::Unsupported("general constraints")
            }
            "pwl" | "pwlobj" => Self::Unsupported("piecewise-linear functions"),
            "end" => Self::End,
            _ => return None,
        })
    }
}

struct Reader<'a> {
    text: Scanner<'a>,
    model: Model,
    columns: FxHashMap<&'a str, usize>,
    row_names: FxHashSet<&'a str>,
    binaries: Vec<usize>,
}

pub fn parse(text: &str) -> Result<Model, Fault> {
    let (model, columns, row_names, binaries) = Default::default();
    let mut reader = Reader { text: Scanner::new(text), model, columns, row_names, binaries };
    reader.objective()?;
    let mut section = reader.section().ok_or_else(|| reader.text.expected("a sign or `Subject To`"))?;
    loop {
        match section {
            Section::End => return reader.finish(),
            Section::Minimise | Section::Maximise => {
                return Err(reader.text.fault("there is a second objective"));
            }
            _ if let Some(next) = reader.section() => section = next,
            Section::Rows => reader.row()?,
            Section::Bounds => reader.bound()?,
            Section::General | Section::Binary => {
                let column = reader.column()?;
                reader.model.columns[column].integer = true;
                reader.binaries.extend((section == Section::Binary).then_some(column));
            }
            Section::Unsupported(what) => return Err(reader.text.fault(format!("{what} are not supported"))),
        }
    }
}

impl<'a> Reader<'a> {
    /// A keyword opens its line. A row or a variable may have its name, and is told by what surrounds it.
    fn section(&mut self) -> Option<Section> {
        self.text.attempt(|ahead| {
            let Scanner { opens_line: true, indented, .. } = *ahead else { return None };
            let first = ahead.name().filter(|word| !(indented && self.columns.contains_key(word)))?;
            let two_words = ahead.attempt(|ahead| {
                ahead.eat("-");
                Some(())
                    .filter(|()| !ahead.opens_line)
                    .and_then(|()| Section::of(&format!("{first} {}", ahead.name()?)))
            });
            let is_name = |ahead: &Scanner| !ahead.opens_line && ahead.rest.starts_with([':', '<', '>', '=']);
            two_words.or_else(|| Section::of(first)).filter(|_| !is_name(ahead))
        })
    }

    fn at_section(&mut self) -> bool {
        let here = self.text;
        let found = self.section().is_some();
        self.text = here;
        found
    }

    fn column(&mut self) -> Result<usize, Fault> {
        let name = self.text.name().ok_or_else(|| self.text.expected("a variable"))?;
        Ok(*self.columns.entry(name).or_insert_with(|| {
            self.model.columns.push(Column::new(name, 0.0, 0.0, f64::INFINITY, false));
            self.model.columns.len() - 1
        }))
    }

    /// The terms of a sum, with repeats added up, and its constant.
    fn sum(&mut self) -> Result<(Vec<(usize, f64)>, f64), Fault> {
        let (mut terms, mut constant, start) = (Vec::new(), 0.0, self.text);
        let is_empty = self.at_section() || self.text.rest.starts_with(['<', '>', '=']);
        let mut sign = self.text.sign().or((!is_empty).then_some(1.0));
        while let Some(factor) = sign {
            match self.text.number() {
                Some(number) if { self.text }.name().is_none() || self.at_section() => {
                    constant += factor * number
                }
                number => terms.push((self.column()?, factor * number.unwrap_or(1.0))),
            }
            sign = self.text.sign();
        }
        terms.sort_by_key(|&(column, _)| column);
        let runs =
            terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|term| term.1).sum()));
        let terms: Vec<(usize, f64)> = runs.filter(|&(_, value)| value != 0.0).collect();
        if !terms.iter().map(|term| term.1).chain([constant]).all(|value| value.abs() < INFINITE) {
            return Err(start.fault(format!("a coefficient is too large; it must be below {INFINITE:e}")));
        }
        Ok((terms, constant))
    }

    fn objective(&mut self) -> Result<(), Fault> {
        let start = self.text;
        self.model.maximise = match self.section() {
            Some(Section::Minimise) => false,
            Some(Section::Maximise) => true,
            _ if start.rest.is_empty() => return Err(start.fault("the file is empty")),
            _ => return Err(start.expected("`Minimize` or `Maximize`, as CPLEX LP format begins")),
        };
        self.model.objective_name = self.text.label().unwrap_or("obj").into();
        let (terms, constant) = self.sum()?;
        terms.into_iter().for_each(|(column, cost)| self.model.columns[column].cost = cost);
        self.model.constant = constant;
        Ok(())
    }

    /// A number and the relation after it, turned round to read from the sum or variable that follows.
    fn left_side(&mut self) -> Option<(Relation, f64)> {
        let (value, relation) = self.text.attempt(|ahead| Some((ahead.limit()?, ahead.relation()?)))?;
        let turned = match relation {
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Equal => Relation::Equal,
        };
        Some((turned, value))
    }

    fn right_side(&mut self) -> Result<(Relation, f64), Fault> {
        let here = self.text;
        let relation = self.text.relation().ok_or_else(|| here.expected("a sign, `<=`, `>=` or `=`"))?;
        Ok((relation, self.text.limit().ok_or_else(|| self.text.expected("a number"))?))
    }

    fn row(&mut self) -> Result<(), Fault> {
        let (start, name) = (self.text, self.text.label());
        if let Some(name) = name.filter(|name| !self.row_names.insert(name)) {
            return Err(start.fault(format!("the row {} is declared twice", quoted(name))));
        }
        let body = self.text;
        let mut left = self.left_side();
        // As in `0 >= -1`, which is how some programs write a row without terms.
        if { self.text }.attempt(|ahead| ahead.limit().filter(|_| ahead.opens_line)).is_some() {
            (self.text, left) = (body, None);
        }
        let (terms, constant) = self.sum()?;
        let sides = left
            .into_iter()
            .chain([self.right_side()?])
            .map(|(relation, value)| (relation, value - constant));
        let (lower, upper) = with_sides((f64::NEG_INFINITY, f64::INFINITY), sides, &start)?;
        if lower > upper {
            return Err(start.fault("the row's lower side is above its upper side"));
        } else if !self.text.opens_line && { self.text }.label().is_none() {
            return Err(self.text.expected("a new line after the right-hand side"));
        }
        self.model.rows.push(Row::new(name.unwrap_or_default(), lower, upper, terms));
        Ok(())
    }

    fn bound(&mut self) -> Result<(), Fault> {
        let (start, left) = (self.text, self.left_side());
        let index = self.column()?;
        let free = self.text.attempt(|ahead| ahead.name().filter(|word| word.eq_ignore_ascii_case("free")));
        let right = match (left, free) {
            (None, Some(_)) => {
                vec![(Relation::AtLeast, f64::NEG_INFINITY), (Relation::AtMost, f64::INFINITY)]
            }
            (Some(_), None) if { self.text }.relation().is_none() => Vec::new(),
            _ => vec![self.right_side()?],
        };
        let column = &mut self.model.columns[index];
        (column.lower, column.upper) =
            with_sides((column.lower, column.upper), left.into_iter().chain(right), &start)?;
        Ok(())
    }

    fn finish(self) -> Result<Model, Fault> {
        let Self { mut model, text, row_names, binaries, .. } = self;
        if model.columns.is_empty() {
            return Err(text.fault("there are no variables"));
        } else if !text.rest.is_empty() {
            model.notes.push(format!("the text after `End`, from line {}, is ignored", text.line));
        }
        for column in binaries {
            let column = &mut model.columns[column];
            (column.lower, column.upper) = (column.lower.max(0.0), column.upper.min(1.0));
        }
        if let Some(column) = model.columns.iter().find(|column| column.lower == 0.0 && column.upper < 0.0) {
            model.notes.push(format!(
                "{} has a negative upper bound, and its lower bound is 0",
                quoted(&column.name)
            ));
        }
        for (row, number) in model.rows.iter_mut().zip(1..).filter(|(row, _)| row.name.is_empty()) {
            row.name = format!("c{number}");
            while row_names.contains(row.name.as_str()) {
                row.name.push('_');
            }
        }
        Ok(model)
    }
}

/// `range` with the given sides in place of its own.
fn with_sides(
    range: (f64, f64),
    sides: impl Iterator<Item = (Relation, f64)>,
    place: &Scanner,
) -> Result<(f64, f64), Fault> {
    let (mut lower, mut upper) = (None, None);
    for (relation, value) in sides {
        if relation != Relation::AtMost && lower.replace(value).is_some()
            || relation != Relation::AtLeast && upper.replace(value).is_some()
        {
            return Err(place.fault("the two relations must both be `<=`, or both `>=`"));
        }
    }
    if lower == Some(f64::INFINITY) || upper == Some(f64::NEG_INFINITY) {
        return Err(place.fault("no value is within this infinite limit"));
    }
    Ok((lower.unwrap_or(range.0), upper.unwrap_or(range.1)))
}
