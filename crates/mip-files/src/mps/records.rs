//! The lines of an MPS or SMPS file as lists of fields, in free or fixed format.

use rustc_hash::FxHashMap;

use crate::{Fault, quoted};

/// By MPS convention, a bound this large is infinite.
pub(crate) const INFINITE: f64 = 1e20;
/// The character positions of the six fields of fixed format, with the gaps after numbers included.
const FIXED_FIELDS: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 39), (39, 47), (49, 72)];
/// Sections that other programs read. Skipping one would change the problem.
const UNSUPPORTED: [&str; 19] = [
    "QUADOBJ",
    "QMATRIX",
    "QSECTION",
    "QCMATRIX",
    "CSECTION",
    "SOS",
    "INDICATORS",
    "LAZYCONS",
    "USERCUTS",
    "GENCONS",
    "PWLOBJ",
    "ARCS",
    "CHANCE",
    "ICC",
    "SIMPLE",
    "ROBUST",
    "PLINQUAD",
    "NODES",
    "DISTRIB",
];

/// A line that is neither blank nor a comment.
pub struct Record<'a> {
    /// The line, counted from one.
    pub line: usize,
    /// Never empty.
    pub fields: Vec<&'a str>,
    /// The section that the line opens, if it is a header.
    pub header: Option<&'static str>,
}

impl Record<'_> {
    /// A fault at this line.
    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault { line: self.line, cause: cause.into() }
    }

    /// The fault that this line does not have the given form.
    pub fn expected(&self, form: &str) -> Fault {
        self.fault(format!("expected `{form}`, found {}", quoted(&self.fields.join(" "))))
    }

    /// A number that may stand for infinity.
    pub fn limit(&self, field: &str) -> Result<f64, Fault> {
        let value = field.parse().or_else(|_| field.replace(['D', 'd'], "e").parse::<f64>());
        match value {
            Ok(value) if value.abs() >= INFINITE => Ok(value.signum() * f64::INFINITY),
            Ok(value) if !value.is_nan() => Ok(value),
            _ => Err(self.fault(format!("{} is not a number", quoted(field)))),
        }
    }

    /// A finite number.
    pub fn number(&self, field: &str) -> Result<f64, Fault> {
        let value = self.limit(field)?;
        if value.is_finite() {
            Ok(value)
        } else {
            Err(self.fault(format!("{} is too large; it must be below {INFINITE:e}", quoted(field))))
        }
    }
}

/// The sections of one kind of file.
pub struct Sections {
    /// All, with the usual first one first.
    pub all: &'static [&'static str],
    /// Those in which a whole file may end.
    pub last: &'static [&'static str],
}

impl Sections {
    /// Gives `parse` the records before `ENDATA`, split at white space. If that fails, it tries fixed format, in
    /// which names may hold spaces. Of two faults, the later one is reported: that reading got further.
    ///
    /// A file that looks whole but for `ENDATA` is read, and the note says so.
    pub fn parse<T>(
        &self,
        text: &str,
        parse: impl Fn(&[Record]) -> Result<T, Fault>,
    ) -> Result<(T, Option<&'static str>), Fault> {
        let attempt = |fixed| {
            let (records, ended) = split(text, self, fixed)?;
            Ok((
                parse(&records)?,
                (!ended).then_some("ends without ENDATA; make sure that it is not cut short"),
            ))
        };
        attempt(false).or_else(|free: Fault| {
            attempt(true).map_err(|fixed| if fixed.line > free.line { fixed } else { free })
        })
    }
}

/// The records, and whether `ENDATA` follows them.
fn split<'a>(text: &'a str, sections: &Sections, fixed: bool) -> Result<(Vec<Record<'a>>, bool), Fault> {
    let mut records: Vec<Record> = Vec::new();
    let mut ended = false;
    for (index, line) in text.lines().enumerate() {
        let mut record = Record { line: index + 1, fields: line.split_whitespace().collect(), header: None };
        let Some(&first) = record.fields.first() else { continue };
        if line.starts_with('*') || first == "*" {
            continue;
        }
        let keyword =
            |words: &[&'static str]| words.iter().copied().find(|word| word.eq_ignore_ascii_case(first));
        // Free format lets data start in the first column, where `RHS` may be a name as well as a header.
        let flush = !line.starts_with(char::is_whitespace);
        let short = record.fields.len() <= if first.eq_ignore_ascii_case("RHS") { 2 } else { 3 };
        if records.is_empty() || record.fields.len() == 1 || (flush && short) {
            if keyword(&["ENDATA"]).is_some() {
                ended = true;
                continue;
            } else if let Some(section) = keyword(&UNSUPPORTED) {
                return Err(record.fault(format!("the section {section} is not supported")));
            }
            record.header = keyword(sections.all);
        }
        if ended {
            // Some programs put sections after ENDATA. Anything else there is a remark.
            if let Some(section) = record.header {
                return Err(record.fault(format!("the section {section} comes after ENDATA")));
            }
            continue;
        } else if record.header.is_none() {
            if records.is_empty() {
                return Err(record.expected(sections.all[0]));
            } else if fixed && let Some(fields) = fixed_fields(line) {
                record.fields = fields;
            }
            if let Some(comment) = record.fields.iter().skip(2).position(|field| field.starts_with('$')) {
                record.fields.truncate(comment + 2);
            }
        }
        records.push(record);
    }
    // A transfer that breaks off nearly always does so inside a line.
    let section = records.iter().rev().find_map(|record| record.header);
    let has_data = section == Some("BOUNDS") || records.last().is_some_and(|last| last.header.is_none());
    let looks_whole = text.trim_end_matches([' ', '\t']).ends_with('\n')
        && has_data
        && section.is_some_and(|section| sections.last.contains(&section));
    match records.last() {
        Some(_) if ended || looks_whole => Ok((records, ended)),
        Some(last) => {
            Err(last
                .fault("the file ends without ENDATA, so it may be cut short; if it is whole, add that line"))
        }
        None => Err(Fault { line: 1, cause: "the file is empty".into() }),
    }
}

/// The fields that are not blank, if the line keeps to the columns of fixed format.
fn fixed_fields(line: &str) -> Option<Vec<&str>> {
    let offset = |position: usize| line.char_indices().nth(position).map_or(line.len(), |(offset, _)| offset);
    let slices = FIXED_FIELDS.iter().map(|&(start, end)| line[offset(start)..offset(end)].trim());
    let fields: Vec<&str> = slices.filter(|field| !field.is_empty()).collect();
    fields.iter().flat_map(|field| field.split_whitespace()).eq(line.split_whitespace()).then_some(fields)
}

/// Numbered names. A name in another letter case is found too, if only one matches.
#[derive(Clone, Debug, Default)]
pub struct Names {
    list: Vec<String>,
    exact: FxHashMap<String, usize>,
    folded: FxHashMap<String, Option<usize>>,
}

impl Names {
    /// The number of `name`, and whether it is new.
    pub fn insert(&mut self, name: &str) -> (usize, bool) {
        if let Some(&index) = self.exact.get(name) {
            return (index, false);
        }
        let index = self.list.len();
        self.list.push(name.into());
        self.exact.insert(name.into(), index);
        self.folded.entry(name.to_lowercase()).and_modify(|unique| *unique = None).or_insert(Some(index));
        (index, true)
    }

    /// The number of `name`, if it has one.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.folded.get(&name.to_lowercase())?)
    }

    /// The name with this number.
    pub fn name(&self, index: usize) -> &str {
        &self.list[index]
    }
}
