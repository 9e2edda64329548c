//! The tables of every benchmark, and the check of its runs against each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, ensure};

use super::{Contest, Record};
use crate::report::table::{Table, number};
use crate::report::{html, markup};
use crate::statistics::{TIME_SHIFT, shifted_geometric_mean};
use crate::{files, publish};

/// The records of one model, by contender.
pub type Rivals<'a> = BTreeMap<&'a str, &'a Record>;
/// By family and model.
pub type Runs<'a> = Vec<((&'a str, &'a str), Rivals<'a>)>;

impl Record {
    pub fn is_proven(&self) -> bool {
        self.solve.status == "optimal"
    }

    /// With the cuts' time. A run without a proof counts as the time limit.
    pub fn seconds(&self) -> f64 {
        let cuts = self.strengthen.as_ref().map_or(0.0, |cuts| cuts.seconds);
        if self.is_proven() { cuts + self.solve.seconds } else { self.time_limit }
    }

    pub fn cell(&self) -> String {
        match (self.solve.objective, self.solve.bound) {
            _ if self.is_proven() => number(self.seconds(), 2),
            (Some(objective), Some(bound)) => {
                format!("{:.2} %", 100.0 * (objective - bound).abs() / objective.abs().max(1.0))
            }
            _ => self.solve.status.replace('_', " "),
        }
    }
}

pub fn write<C: Contest>(records: &[Record], folder: &Path) -> Result<()> {
    ensure!(!records.is_empty(), "there is no run to report");
    let mut models = BTreeMap::<(&str, &str), Rivals>::new();
    for record in records {
        models.entry((&record.family, &record.model)).or_default().insert(&record.contender, record);
    }
    let mut models = Runs::from_iter(models);
    models.sort_by_key(|&((family, model), _)| (family, numbers_in(model)));
    let contenders: Vec<_> = C::CONTENDERS
        .iter()
        .copied()
        .filter(|name| records.iter().any(|record| record.contender == *name))
        .collect();
    let mut tables = vec![summary(&models, &contenders, C::LEGEND), times(&models, &contenders)];
    tables.extend(C::tables(&models));
    tables.retain(|table| !table.rows.is_empty());
    let setting = setting(records, &contenders);

    let (title, task) = (C::TITLE, C::TASK);
    let mut page = html::head(title) + &format!("<h1>{title}</h1>\n<p>{}</p>\n", markup::html(&setting));
    let mut text = format!("# {title}\n\nWritten by `cargo xtask {task}` from `runs.jsonl`. {setting}\n");
    for table in &tables {
        table.write(&folder.join("tables"))?;
        page += &table.html();
        text += &format!("\n#{}", table.markdown());
    }
    files::write(&folder.join("report.html"), page + "</body>\n</html>\n")?;
    files::write(&folder.join("README.md"), &text)?;
    println!("\n{text}\nReport: {}", files::shown(&folder.join("report.html")));
    publish::ensure_none(contradictions(&models))
}

/// The time limits, the code and the machine.
fn setting(records: &[Record], contenders: &[&str]) -> String {
    let limit =
        |name: &&str| records.iter().find(|run| run.contender == *name).map_or(0.0, |run| run.time_limit);
    let alike = contenders.chunk_by(|a, b| limit(a) == limit(b));
    let limits: Vec<_> =
        alike.map(|names| format!("{} s for {}", limit(&names[0]), names.join(", "))).collect();
    let builds: BTreeSet<_> =
        records.iter().map(|run| format!("Commit {}; {}.", run.commit, run.machine)).collect();
    format!("Each run has one thread, and {}. {}", limits.join("; "), Vec::from_iter(builds).join(" "))
}

/// Models are listed by these, so that 50 comes before 100.
fn numbers_in(name: &str) -> Vec<u64> {
    name.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// A proven optimum must lie between every run's solution and bound, whichever way the model optimises.
fn contradictions(models: &Runs) -> Vec<String> {
    let mut found = Vec::new();
    for ((_, model), runs) in models {
        let Some((prover, optimum)) =
            runs.values().find_map(|run| Some((run, run.solve.objective.filter(|_| run.is_proven())?)))
        else {
            continue;
        };
        for run in runs.values() {
            let is_outside = run.solve.objective.zip(run.solve.bound).is_some_and(|(objective, bound)| {
                let bound = if run.is_proven() { objective } else { bound };
                (objective.min(bound) - optimum).max(optimum - objective.max(bound))
                    > 1e-5 * optimum.abs().max(1.0)
            });
            if is_outside || run.solve.status == "infeasible" {
                found.push(format!(
                    "{model}: {} rules out the optimum {optimum} of {}",
                    run.contender, prover.contender
                ));
            }
        }
    }
    found
}

fn summary(models: &Runs, contenders: &[&str], legend: &str) -> Table {
    let families: BTreeSet<&str> = models.iter().map(|(key, _)| key.0).collect();
    let row = |&contender: &&str| {
        let cells = families.iter().map(|&family| {
            let runs = || {
                models.iter().filter(|(key, _)| key.0 == family).filter_map(|(_, runs)| runs.get(contender))
            };
            let mean = shifted_geometric_mean(runs().map(|run| run.seconds()), TIME_SHIFT);
            let proven = runs().filter(|run| run.is_proven()).count();
            mean.map_or(String::new(), |mean| format!("{mean:.2} s, {proven} of {}", runs().count()))
        });
        [contender.to_owned()].into_iter().chain(cells).collect()
    };
    Table {
        name: "summary",
        title: "Summary",
        note: format!(
            "The geometric mean of the times, shifted by 1 s, and the models proven. A run without a proof counts as the time limit. {legend}"
        ),
        header: ["Contender"].into_iter().chain(families.iter().copied()).map(String::from).collect(),
        rows: contenders.iter().map(row).collect(),
    }
}

fn times(models: &Runs, contenders: &[&str]) -> Table {
    let rows = models.iter().map(|&((_, model), ref runs)| {
        let cells = contenders.iter().map(|name| runs.get(name).map_or(String::new(), |run| run.cell()));
        [model.to_owned()].into_iter().chain(cells).collect()
    });
    Table {
        name: "times",
        title: "Every run",
        note: "The seconds to a proof, cuts included, or the gap left at the time limit.".into(),
        header: ["Model"].iter().chain(contenders).map(|&title| title.into()).collect(),
        rows: rows.collect(),
    }
}
