//! The result, as JSON or as text.

use std::borrow::Cow;
use std::fmt;

use command_kit::console::number;
use corner_cuts::Outcome;
use serde::Serialize;
use smps::{Files, Program};

use super::Args;
use crate::output::{FORMAT_VERSION, Named, in_own_sense, status_name};

#[derive(Serialize)]
pub struct Report<'a> {
    version: u32,
    name: &'a str,
    status: &'static str,
    sense: &'static str,
    objective: Option<f64>,
    bound: Option<f64>,
    root_bound: Option<f64>,
    root_seconds: Option<f64>,
    seconds: f64,
    rounds: usize,
    nodes: u64,
    cuts: Named<'a, usize>,
    /// Of the whole distribution, sampled or not.
    scenarios: serde_json::Value,
    sampled: bool,
    first_stage: Option<Named<'a, f64>>,
    settings: Settings<'a>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Settings<'a> {
    core: Option<Cow<'a, str>>,
    time: Option<Cow<'a, str>>,
    stoch: Option<Cow<'a, str>>,
    method: &'static str,
    /// What `auto` stood for.
    method_used: &'static str,
    lp: &'static str,
    threads: usize,
    gap: f64,
    thetas: Option<usize>,
    stabilise: bool,
    root_only: bool,
    time_limit: Option<f64>,
    /// In MiB.
    memory_limit: Option<usize>,
    sample: Option<u32>,
    seed: u64,
}

/// What a report takes from the program.
pub struct Subject<'a> {
    pub files: Option<&'a Files>,
    pub name: &'a str,
    pub maximises: bool,
    pub scenarios: f64,
    pub first_stage: Option<Vec<(&'a str, f64)>>,
    pub notes: &'a [String],
}

impl<'a> Subject<'a> {
    pub fn of(files: &'a Files, program: &'a Program, outcome: &'a Outcome) -> Self {
        Self {
            files: Some(files),
            name: program.name(),
            maximises: program.maximises(),
            scenarios: program.scenario_count(),
            first_stage: outcome.solution.as_ref().map(|solution| program.first_stage(solution).collect()),
            notes: program.notes(),
        }
    }
}

impl<'a> Report<'a> {
    pub fn new(arguments: &Args, subject: Subject<'a>, outcome: &'a Outcome) -> Self {
        let (settings, cuts, scenarios) = (&outcome.settings, outcome.cuts, subject.scenarios);
        let families = ["optimality", "feasibility", "corner", "lagrangian", "strengthened", "integer"];
        let counts = [
            cuts.optimality,
            cuts.feasibility,
            cuts.corner,
            cuts.lagrangian,
            cuts.strengthened,
            cuts.integer,
        ];
        let columns = |values: Vec<_>| Named(values.into_iter().map(|(name, x)| (name, x + 0.0)).collect());
        Self {
            version: FORMAT_VERSION,
            name: subject.name,
            status: status_name(outcome.status),
            sense: if subject.maximises { "maximise" } else { "minimise" },
            objective: in_own_sense(subject.maximises, outcome.objective()),
            bound: in_own_sense(subject.maximises, Some(outcome.bound)),
            root_bound: in_own_sense(subject.maximises, outcome.root_bound),
            root_seconds: outcome.root_seconds,
            seconds: outcome.seconds,
            rounds: outcome.rounds,
            nodes: outcome.nodes,
            cuts: Named(families.into_iter().zip(counts).collect()),
            scenarios: if scenarios < 1e15 { (scenarios as u64).into() } else { scenarios.into() },
            sampled: arguments.sample.is_some(),
            first_stage: subject.first_stage.map(columns),
            settings: Settings {
                core: subject.files.map(|files| files.core.to_string_lossy()),
                time: subject.files.map(|files| files.time.to_string_lossy()),
                stoch: subject.files.map(|files| files.stoch.to_string_lossy()),
                method: arguments.settings().method.name(),
                method_used: settings.method.name(),
                lp: settings.engine.name(),
                threads: settings.threads,
                gap: settings.gap,
                thetas: settings.theta_limit,
                stabilise: settings.stabilise,
                root_only: settings.root_only,
                time_limit: arguments.common.limits.time_limit,
                memory_limit: arguments.common.limits.memory_limit.map(|bytes| bytes.div_ceil(1 << 20)),
                sample: arguments.sample,
                seed: arguments.seed,
            },
            warnings: subject.notes,
        }
    }

    fn write_settings(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let settings = &self.settings;
        if let (Some(core), Some(time), Some(stoch)) = (&settings.core, &settings.time, &settings.stoch) {
            writeln!(out, "files      {core}, {time}, {stoch}")?;
        }
        let total = self.scenarios.as_f64().map_or("countless".into(), number);
        match settings.sample {
            Some(size) => {
                writeln!(out, "scenarios  a sample of {size} out of {total}, with seed {}", settings.seed)?
            }
            None => writeln!(out, "scenarios  {total}")?,
        }
        let parts = [
            Some(format!("method {}", settings.method)),
            (settings.method != settings.method_used).then(|| format!("using {}", settings.method_used)),
            settings.thetas.map(|limit| format!("at most {limit} thetas")),
            (!settings.stabilise).then(|| "not stabilised".into()),
            settings.root_only.then(|| "root only".into()),
            Some(format!("lp {}, threads {}, gap {:e}", settings.lp, settings.threads, settings.gap)),
            settings.time_limit.map(|limit| format!("time limit {} s", number(limit))),
            settings.memory_limit.map(|limit| format!("memory limit {limit} MiB")),
        ];
        writeln!(out, "settings   {}", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write_settings(out)?;
        writeln!(out, "status     {}{}", self.status, if self.sampled { " (for the sample)" } else { "" })?;
        for (label, value) in [("objective", self.objective), ("bound", self.bound)] {
            writeln!(out, "{label:<10} {}", value.map_or("none".into(), number))?;
        }
        writeln!(
            out,
            "work       seconds {:.3}, rounds {}, nodes {}",
            self.seconds, self.rounds, self.nodes
        )?;
        writeln!(out, "cuts       {}", self.cuts.inline())?;
        let Some(columns) = &self.first_stage else { return Ok(()) };
        writeln!(
            out,
            "\nfirst stage: {} of {} columns are not zero",
            columns.nonzeros().count(),
            columns.0.len()
        )?;
        columns.write_nonzeros(out)
    }
}
