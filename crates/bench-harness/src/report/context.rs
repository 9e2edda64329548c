//! What a reader must know before trusting the numbers.

use std::collections::BTreeSet;

use command_kit::console::counted;

use super::published;
use crate::record::Record;
use crate::results::Results;

/// A share of wall time below which a run must have waited for a core.
const LEAST_CPU_SHARE: f64 = 0.85;

/// One respect in which the study may differ from the paper's.
pub struct Row {
    pub topic: &'static str,
    pub here: String,
    pub paper: String,
}

pub fn setting(results: &Results) -> Vec<Row> {
    let (study, settings) = (&results.study, &results.study.settings);
    let row = |topic, here, paper: &str| Row { topic, here, paper: paper.to_owned() };
    let distinct = |value: fn(&Record) -> Option<&String>| {
        let values: BTreeSet<_> = results.records.values().filter_map(value).map(String::as_str).collect();
        if values.is_empty() {
            "unknown".to_owned()
        } else {
            values.into_iter().collect::<Vec<_>>().join("; ")
        }
    };

    let count = study.instances.len();
    let instances = match study.generated {
        true => format!(
            "{}, generated; the same recipe without obstacles, so other optima",
            counted(count, "look-alike")
        ),
        false => counted(count, "instance file"),
    };
    let enlarged = study.instances.values().filter(|planned| planned.entry.has_extra_vehicle()).count();
    let enlarged = if enlarged > 0 { format!("; {enlarged} with one more vehicle") } else { String::new() };
    let commits: Vec<_> = study.builds.iter().map(|build| format!("`{}`", build.commit)).collect();
    let commands: Vec<_> = study.commands.iter().map(|command| format!("`{command}`")).collect();
    vec![
        row("Instances", instances + &enlarged, "720 of Parada et al.; 3 with one more vehicle"),
        row(
            "Limits",
            format!(
                "{} s, {}, {} MB",
                settings.time_limit,
                counted(settings.threads, "thread"),
                settings.memory_limit_mb
            ),
            &format!("{} s, 1 thread", published::TIME_LIMIT),
        ),
        row(
            "Engine",
            format!(
                "`{}` {}, under this project's tree and separators",
                settings.engine,
                distinct(|r| r.outcome.engine_version.as_ref())
            ),
            "Gurobi 12 with its own tree, presolve and cuts; CVRPSEP",
        ),
        row("Machine", distinct(|record| Some(&record.machine)), "Intel Xeon Gold 6142, 2.60 GHz"),
        row("Code", format!("commit {}, seed {}", commits.join(" and "), settings.seed), ""),
        row("Command", commands.join("; "), ""),
    ]
}

/// What the checks covered, if they passed.
pub fn assurance(results: &Results) -> Option<String> {
    (results.contradictions.is_empty() && !results.records.is_empty()).then(|| {
        format!(
            "No optimum or bound lies above any solution, in {}. Optima on file cover {} of them.",
            counted(results.records.len(), "run"),
            results.checked_against_tables
        )
    })
}

pub fn warnings(results: &Results) -> Vec<String> {
    let mut warnings = Vec::new();
    if let missing @ 1.. = results.missing_runs() {
        warnings.push(format!(
            "The study is unfinished: it lacks {missing} of {}. Comparisons use the instances that all their methods have run.",
            counted(missing + results.records.len(), "run")
        ));
    }
    if !results.study.settings.steps.is_empty() {
        warnings.push(format!("The methods are altered: {}.", results.study.settings.alterations()));
    }
    if let builds @ 2.. = results.study.builds.len() {
        warnings.push(format!("The study mixes {builds} builds, so its times may not be comparable."));
    }
    // Starting a process would outweigh a very short solve.
    let long =
        || results.records.values().map(|record| &record.outcome).filter(|outcome| outcome.seconds >= 0.2);
    let (cpu, wall) = (long().map(|o| o.cpu_seconds).sum::<f64>(), long().map(|o| o.seconds).sum::<f64>());
    if cpu < LEAST_CPU_SHARE * wall {
        let share = 100.0 * cpu / wall;
        warnings.push(format!(
            "The machine was busy: the runs had a core for only {share:.0} % of their wall time."
        ));
    }
    warnings.extend(results.failures().map(|record| {
        let cause = record.outcome.error.as_deref().unwrap_or("it overran its time limit, and was killed");
        format!("The run of {} failed, and counts as unsolved: {cause}", record.run)
    }));
    warnings
}
