//! The result, as JSON or as text.

use std::borrow::Cow;
use std::fmt;

use corner_cuts::{Outcome, Status, Stop};
use serde::{Serialize, Serializer};
use two_stage::{Files, Program};

use crate::args::Solve;

/// The version of the JSON object. Keys may be added without raising it.
const FORMAT_VERSION: u32 = 1;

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
    cuts: Cuts,
    /// Of the whole distribution, sampled or not.
    scenarios: serde_json::Value,
    sampled: bool,
    first_stage: Option<Columns<'a>>,
    settings: Settings<'a>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct Cuts {
    optimality: usize,
    feasibility: usize,
    corner: usize,
    lagrangian: usize,
}

/// A JSON object that keeps the core's order.
struct Columns<'a>(Vec<(&'a str, f64)>);

impl Serialize for Columns<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

#[derive(Serialize)]
struct Settings<'a> {
    core: Cow<'a, str>,
    time: Cow<'a, str>,
    stoch: Cow<'a, str>,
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
    memory_limit: Option<u32>,
    sample: Option<u32>,
    seed: u64,
}

/// A finite value of the minimisation, with the sign that the core's objective gives it.
pub fn in_own_sense(program: &Program, value: Option<f64>) -> Option<f64> {
    value
        .filter(|value| value.is_finite())
        .map(|value| if program.maximises() { -value } else { value } + 0.0)
}

/// Ten significant digits, without trailing zeros.
pub fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if value == 0.0 || (1e-6..1e15).contains(&value.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Infeasible => "infeasible",
        Status::Unbounded => "unbounded",
        Status::RootOnly => "root_only",
        Status::Stopped(Stop::TimeLimit) => "time_limit",
        Status::Stopped(Stop::MemoryLimit) => "memory_limit",
        _ => "interrupted",
    }
}

impl<'a> Report<'a> {
    pub fn new(arguments: &Solve, files: &'a Files, program: &'a Program, outcome: &'a Outcome) -> Self {
        let (settings, cuts, scenarios) = (&outcome.settings, outcome.cuts, program.scenario_count());
        let columns =
            |solution| Columns(program.first_stage(solution).map(|(name, x)| (name, x + 0.0)).collect());
        Self {
            version: FORMAT_VERSION,
            name: program.name(),
            status: status_name(outcome.status),
            sense: if program.maximises() { "maximise" } else { "minimise" },
            objective: in_own_sense(program, outcome.objective()),
            bound: in_own_sense(program, Some(outcome.bound)),
            root_bound: in_own_sense(program, outcome.root_bound),
            root_seconds: outcome.root_seconds,
            seconds: outcome.seconds,
            rounds: outcome.rounds,
            nodes: outcome.nodes,
            cuts: Cuts {
                optimality: cuts.optimality,
                feasibility: cuts.feasibility,
                corner: cuts.corner,
                lagrangian: cuts.lagrangian,
            },
            scenarios: if scenarios < 1e15 { (scenarios as u64).into() } else { scenarios.into() },
            sampled: arguments.sample.is_some(),
            first_stage: outcome.solution.as_ref().map(columns),
            settings: Settings {
                core: files.core.to_string_lossy(),
                time: files.time.to_string_lossy(),
                stoch: files.stoch.to_string_lossy(),
                method: arguments.settings().method.name(),
                method_used: settings.method.name(),
                lp: settings.engine.name(),
                threads: settings.threads,
                gap: settings.gap,
                thetas: settings.theta_limit,
                stabilise: settings.stabilise,
                root_only: settings.root_only,
                time_limit: arguments.time_limit.map(|limit| limit.as_secs_f64()),
                memory_limit: arguments.memory_limit,
                sample: arguments.sample,
                seed: arguments.seed,
            },
            warnings: program.notes(),
        }
    }

    fn write_settings(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let settings = &self.settings;
        writeln!(out, "files      {}, {}, {}", settings.core, settings.time, settings.stoch)?;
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
        let Cuts { optimality, feasibility, corner, lagrangian } = self.cuts;
        writeln!(
            out,
            "work       seconds {:.3}, rounds {}, nodes {}",
            self.seconds, self.rounds, self.nodes
        )?;
        writeln!(
            out,
            "cuts       optimality {optimality}, feasibility {feasibility}, corner {corner}, Lagrangian {lagrangian}"
        )?;
        let Some(Columns(columns)) = &self.first_stage else { return Ok(()) };
        let nonzero = || columns.iter().filter(|(_, value)| value.abs() > 1e-9);
        writeln!(out, "\nfirst stage: {} of {} columns are not zero", nonzero().count(), columns.len())?;
        let width = nonzero().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(40);
        nonzero().try_for_each(|(name, value)| {
            writeln!(out, "  {:<width$}  {}", name.replace(char::is_control, "?"), number(*value))
        })
    }
}
