//! The stoch file. Its three kinds of section all come down to independent factors.

use std::collections::BTreeMap;

use mip_files::mps::{Mps, Names, Record, Sections, is_word};
use mip_files::{Fault, quoted};
use rustc_hash::FxHashMap;

use crate::distribution::{Distribution, Factor, Realisation, Target};
use crate::time::Stages;

const SECTIONS: Sections = Sections {
    all: &["STOCH", "NAME", "INDEP", "BLOCKS", "SCENARIOS"],
    last: &["INDEP", "BLOCKS", "SCENARIOS"],
};
/// Probabilities that sum to one within this are as exact as a file writes them.
const EXACT_TOTAL: f64 = 1e-6;
/// Probabilities rounded to two digits can miss one by this much. Beyond it, a line is missing or wrong.
const ROUNDED_TOTAL: f64 = 0.0201;
/// The most values that all realisations together may hold, the inherited ones included.
const VALUE_LIMIT: usize = 50_000_000;

/// The distribution, and notes for the user.
pub(crate) fn parse(text: &str, core: &Mps, stages: &Stages) -> Result<(Distribution, Vec<String>), Fault> {
    let ((distribution, mut notes), note) = SECTIONS.parse(text, |records| {
        let mut reader = Reader::new(core, stages);
        let mut section = "";
        for record in records {
            section = record.header.unwrap_or(section);
            match section {
                "STOCH" | "NAME" if record.header.is_some() => {}
                "STOCH" | "NAME" => return Err(record.expected("INDEP, BLOCKS or SCENARIOS")),
                _ if record.header.is_some() => reader.start_section(record)?,
                "INDEP" => reader.read_independent(record)?,
                "BLOCKS" if reader.has_code(record, "BL") => reader.start_block(record)?,
                "SCENARIOS" if reader.has_code(record, "SC") => reader.start_scenario(record)?,
                _ => reader.read_values(record, &record.fields)?,
            }
        }
        reader.finish()
    })?;
    notes.extend(note.map(|note| format!("the stoch file {note}")));
    Ok((distribution, notes))
}

/// How a section's values meet the core's.
#[derive(Clone, Copy)]
enum Modifier {
    Replace,
    Add,
    Multiply,
}

#[derive(PartialEq, Eq, Hash)]
enum FactorKey {
    Element(Vec<Target>),
    Block(String),
    Scenarios,
}

/// A factor being read.
struct Draft {
    description: String,
    line: usize,
    realisations: Vec<DraftRealisation>,
}

struct DraftRealisation {
    probability: f64,
    /// The realisation whose values stand where this one has none.
    parent: Option<usize>,
    values: BTreeMap<Target, f64>,
}

struct Reader<'a> {
    core: &'a Mps,
    stages: &'a Stages,
    modifier: Modifier,
    drafts: Vec<Draft>,
    keys: FxHashMap<FactorKey, usize>,
    /// The factor that sets each target.
    owners: FxHashMap<Target, usize>,
    scenario_names: Names,
    /// The factor whose last realisation takes the values that follow.
    open: Option<usize>,
}

impl<'a> Reader<'a> {
    fn new(core: &'a Mps, stages: &'a Stages) -> Self {
        let (drafts, keys, owners, scenario_names, open) = Default::default();
        Self { core, stages, modifier: Modifier::Replace, drafts, keys, owners, scenario_names, open }
    }

    fn start_section(&mut self, record: &Record) -> Result<(), Fault> {
        (self.modifier, self.open) = (Modifier::Replace, None);
        for word in &record.fields[1..] {
            match word.to_ascii_uppercase().as_str() {
                "DISCRETE" | "REPLACE" => {}
                "ADD" => self.modifier = Modifier::Add,
                "MULTIPLY" => self.modifier = Modifier::Multiply,
                _ => {
                    return Err(record
                        .fault(format!("only DISCRETE distributions are supported, not {}", quoted(word))));
                }
            }
        }
        Ok(())
    }

    /// Whether the line starts with `code`, and not with a column that has the same name.
    fn has_code(&self, record: &Record, code: &str) -> bool {
        let is_entry = || {
            self.core.column_names.find(record.fields[0]).is_some()
                && record.fields.get(1).is_some_and(|row| self.core.row_names.find(row).is_some())
        };
        record.fields[0].eq_ignore_ascii_case(code) && !is_entry()
    }

    fn is_bound(&self, record: &Record) -> bool {
        ["UP", "LO", "FX"].iter().any(|code| self.has_code(record, code))
    }

    fn read_independent(&mut self, record: &Record) -> Result<(), Fault> {
        let length = if self.is_bound(record) { 4 } else { 3 };
        let Some((entry, [probability] | [_, probability])) = record.fields.split_at_checked(length) else {
            return Err(record.expected("column row value [period] probability"));
        };
        let targets = self.changes(record, entry)?.into_iter().map(|(target, _)| target).collect();
        let describe = || quoted(&entry[..length - 1].join(" "));
        self.open_realisation(record, FactorKey::Element(targets), describe, probability)?;
        self.read_values(record, entry)
    }

    fn start_block(&mut self, record: &Record) -> Result<(), Fault> {
        let ([_, name, probability] | [_, name, _, probability]) = record.fields[..] else {
            return Err(record.expected("BL block period probability"));
        };
        let describe = || format!("the block {}", quoted(name));
        let realisations =
            self.open_realisation(record, FactorKey::Block(name.into()), describe, probability)?;
        // A later realisation lists only what differs from the first.
        if let [_, .., last] = realisations {
            last.parent = Some(0);
        }
        Ok(())
    }

    fn start_scenario(&mut self, record: &Record) -> Result<(), Fault> {
        let ([_, name, parent, probability] | [_, name, parent, probability, _]) = record.fields[..] else {
            return Err(record.expected("SC scenario parent probability period"));
        };
        let parent = match self.scenario_names.find(parent) {
            None if !is_word(parent, "ROOT") => {
                return Err(
                    record.fault(format!("the parent {} is not ROOT or an earlier scenario", quoted(parent)))
                );
            }
            parent => parent,
        };
        let (index, new) = self.scenario_names.insert(name);
        if !new {
            return Err(record.fault(format!("the scenario {} is declared twice", quoted(name))));
        }
        self.open_realisation(record, FactorKey::Scenarios, || "the scenarios".into(), probability)?[index]
            .parent = parent;
        Ok(())
    }

    /// Starts a realisation, and returns it behind the factor's earlier ones.
    fn open_realisation(
        &mut self,
        record: &Record,
        key: FactorKey,
        describe: impl FnOnce() -> String,
        probability: &str,
    ) -> Result<&mut [DraftRealisation], Fault> {
        let probability = record.number(probability)?;
        if !(0.0..=1.0).contains(&probability) {
            return Err(record.fault(format!("the probability {probability} is not between 0 and 1")));
        }
        let factor = *self.keys.entry(key).or_insert_with(|| {
            self.drafts.push(Draft { description: describe(), line: record.line, realisations: Vec::new() });
            self.drafts.len() - 1
        });
        self.open = Some(factor);
        let realisations = &mut self.drafts[factor].realisations;
        realisations.push(DraftRealisation { probability, parent: None, values: BTreeMap::new() });
        Ok(realisations)
    }

    fn read_values(&mut self, record: &Record, fields: &[&str]) -> Result<(), Fault> {
        let factor = self.open.ok_or_else(|| record.fault("a value comes before any BL or SC line"))?;
        for (target, value) in self.changes(record, fields)? {
            let owner = *self.owners.entry(target).or_insert(factor);
            if owner != factor {
                let Draft { description, line, .. } = &self.drafts[owner];
                return Err(record.fault(format!("this value is also set by {description} at line {line}")));
            }
            let realisation = self.drafts[factor].realisations.last_mut().expect("a realisation is open");
            if realisation.values.insert(target, value).is_some() {
                return Err(record.fault("this value is set twice in one realisation"));
            }
        }
        Ok(())
    }

    /// What `fields` set, with the values that result.
    fn changes(&self, record: &Record, fields: &[&str]) -> Result<Vec<(Target, f64)>, Fault> {
        let mut changes = Vec::new();
        match *fields {
            [kind, _, name, value] if self.is_bound(record) => {
                let column = self.core.column(record, name)?;
                if !self.stages.second_columns[column] {
                    return Err(
                        record.fault(format!("the first-stage column {} has a random bound", quoted(name)))
                    );
                }
                let value = record.number(value)?;
                changes.extend((!is_word(kind, "UP")).then_some((Target::Lower(column), value)));
                changes.extend((!is_word(kind, "LO")).then_some((Target::Upper(column), value)));
            }
            [name, _, _] | [name, _, _, _, _] => {
                for pair in fields[1..].chunks(2) {
                    let row = self.core.row(record, pair[0])?;
                    changes.push((self.target(record, name, row)?, record.number(pair[1])?));
                }
            }
            _ => return Err(record.expected("column row value [row value]")),
        }
        for (target, value) in &mut changes {
            *value = match self.modifier {
                Modifier::Replace => *value,
                Modifier::Add => target.core_value(self.core) + *value,
                Modifier::Multiply => target.core_value(self.core) * *value,
            };
            if !value.is_finite() {
                return Err(record.fault("this value modifies one that is infinite"));
            }
        }
        Ok(changes)
    }

    fn target(&self, record: &Record, name: &str, row: usize) -> Result<Target, Fault> {
        let is_named = |set: &Option<String>, usual: [&str; 2]| {
            set.as_deref().into_iter().chain(usual).any(|set| set.to_lowercase() == name.to_lowercase())
        };
        let exact_column =
            self.core.column_names.find(name).is_some_and(|j| self.core.column_names.name(j) == name);
        Ok(if !exact_column && is_named(&self.core.range_name, ["RANGE", "RANGES"]) {
            Target::Range(row)
        } else if !exact_column && is_named(&self.core.rhs_name, ["RHS", "RIGHT"]) {
            Target::Rhs(row)
        } else {
            Target::Entry { column: self.core.column(record, name)?, row }
        })
    }

    fn finish(self) -> Result<(Distribution, Vec<String>), Fault> {
        let (mut factors, mut notes, mut held) = (Vec::new(), Vec::new(), 0);
        for Draft { description, line, realisations: drafts } in self.drafts {
            let total: f64 = drafts.iter().map(|draft| draft.probability).sum();
            let sum = format!("the probabilities of {description} sum to {}", (total * 1e9).round() / 1e9);
            if (total - 1.0).abs() > ROUNDED_TOTAL {
                return Err(Fault { line, cause: format!("{sum}, not 1") });
            } else if (total - 1.0).abs() > EXACT_TOTAL {
                notes.push(format!("{sum}; they are used as written"));
            }
            let mut realisations: Vec<Realisation> = Vec::new();
            for DraftRealisation { probability, parent, mut values } in drafts {
                for &(target, value) in parent.iter().flat_map(|&parent| &realisations[parent].values) {
                    values.entry(target).or_insert(value);
                }
                held += values.len();
                if held > VALUE_LIMIT {
                    return Err(Fault {
                        line,
                        cause: format!("there are more than {VALUE_LIMIT} random values"),
                    });
                }
                realisations.push(Realisation { probability, values: values.into_iter().collect() });
            }
            factors.push(Factor { realisations });
        }
        Ok((Distribution { factors }, notes))
    }
}
