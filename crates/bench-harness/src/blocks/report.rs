//! The benchmark's tables, and the check of its runs against each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Result, ensure};

use super::Record;
use super::contenders::CONTENDERS;
use crate::report::table::{Table, header, number};
use crate::report::{html, markup};
use crate::statistics::{TIME_SHIFT, shifted_geometric_mean};
use crate::{files, publish};

const CONTENDERS_NOTE: &str = "`highs`, `scip` and `gcg` get the plain model. `auto`, `corner` and `lagrange` are \
    `corner-benders solve` with that method, so they share a start and the fixing of variables. A name with `+` is a solver \
    on the file that `strengthen` wrote, which shows the cuts alone.";

type ByModel<'a> = BTreeMap<(&'a str, &'a str), BTreeMap<&'a str, &'a Record>>;

impl Record {
    fn is_proven(&self) -> bool {
        self.solve.status == "optimal"
    }

    /// With the cuts' time. A run without a proof counts as the time limit.
    pub(super) fn seconds(&self) -> f64 {
        let cuts = self.strengthen.as_ref().map_or(0.0, |cuts| cuts.seconds);
        if self.is_proven() { cuts + self.solve.seconds } else { self.time_limit }
    }

    fn cell(&self) -> String {
        match (self.solve.objective, self.solve.bound) {
            _ if self.is_proven() => number(self.seconds(), 2),
            (Some(objective), Some(bound)) => {
                format!("{:.2} %", 100.0 * (objective - bound).abs() / objective.abs().max(1.0))
            }
            _ => self.solve.status.replace('_', " "),
        }
    }
}

pub fn write(records: &[Record], folder: &Path) -> Result<()> {
    ensure!(!records.is_empty(), "there is no run to report");
    let mut models = ByModel::new();
    for record in records {
        models.entry((&record.family, &record.model)).or_default().insert(&record.contender, record);
    }
    let contenders: Vec<_> = CONTENDERS
        .into_iter()
        .filter(|name| records.iter().any(|record| record.contender == *name))
        .collect();
    let mut tables =
        vec![summary(&models, &contenders), times(&models, &contenders), cuts(&models), losses(&models)];
    tables.retain(|table| !table.rows.is_empty());
    let settings: BTreeSet<_> = records
        .iter()
        .map(|run| format!("{} s a run, one thread; commit {}; {}.", run.time_limit, run.commit, run.machine))
        .collect();
    let setting = Vec::from_iter(settings).join(" ");

    let mut page = html::head("Corner cuts on block MIPs")
        + &format!("<h1>Corner cuts on block MIPs</h1>\n<p>{}</p>\n", markup::html(&setting));
    let mut text = format!(
        "# Corner cuts on block MIPs\n\nWritten by `cargo xtask blocks` from `runs.jsonl`. {setting}\n"
    );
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

/// A proven optimum must lie between every run's solution and bound, whichever way the model optimises.
fn contradictions(models: &ByModel) -> Vec<String> {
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

fn summary(models: &ByModel, contenders: &[&str]) -> Table {
    let families: BTreeSet<&str> = models.keys().map(|key| key.0).collect();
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
            "The geometric mean of the times, shifted by 1 s, and the models proven. A run without a proof counts as the time limit. {CONTENDERS_NOTE}"
        ),
        header: ["Contender"].into_iter().chain(families.iter().copied()).map(String::from).collect(),
        rows: contenders.iter().map(row).collect(),
    }
}

fn times(models: &ByModel, contenders: &[&str]) -> Table {
    let rows = models.iter().map(|(&(_, model), runs)| {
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

fn cuts(models: &ByModel) -> Table {
    let rows = models.iter().filter_map(|(&(_, model), runs)| {
        let cuts = runs
            .iter()
            .filter(|(name, _)| name.ends_with("+corner"))
            .find_map(|(_, run)| run.strengthen.as_ref())?;
        let count = |family: &str| cuts.cuts.get(family).map_or(String::new(), usize::to_string);
        Some(vec![
            model.into(),
            number(cuts.lp_bound, 2),
            number(cuts.dw_bound, 2),
            count("corner"),
            count("lagrangian"),
            number(cuts.seconds, 2),
        ])
    });
    Table {
        name: "cuts",
        title: "The cuts",
        note: "`strengthen` with corner cuts, in half of the time limit. Lagrangian cuts make up for what the corners have not reached by then.".into(),
        header: header("Model | LP bound | Dantzig–Wolfe bound | Corner cuts | Lagrangian cuts | Seconds"),
        rows: rows.collect(),
    }
}

fn losses(models: &ByModel) -> Table {
    let mut rows = Vec::new();
    for (&(_, model), runs) in models {
        for (with, without) in [("auto", "highs"), ("highs+corner", "highs"), ("scip+corner", "scip")] {
            if let (Some(cut), Some(plain)) = (runs.get(with), runs.get(without))
                && cut.seconds() > 1.2 * plain.seconds() + 0.1
            {
                rows.push(vec![model.into(), with.into(), cut.cell(), plain.cell()]);
            }
        }
    }
    Table {
        name: "losses",
        title: "Where the cuts do not pay",
        note:
            "The runs that took over 1.2 times as long as the same solver on the plain model, and 0.1 s more."
                .into(),
        header: header("Model | Contender | With cuts | Plain"),
        rows,
    }
}
