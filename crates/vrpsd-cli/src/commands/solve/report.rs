//! What `vrpsd solve` prints.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;
use vrpsd_bc::{Infeasibility, Outcome, Settings};
use vrpsd_model::io::InstanceFile;
use vrpsd_model::{Fleet, Instance};

use super::{Args, Savings, final_state, steps};
use crate::console::{counted, field, trimmed};
use crate::model::with_name;
use crate::routes::{self, SolutionJson};

#[derive(Serialize)]
pub struct Report<'a> {
    instance: &'a str,
    status: &'static str,
    bound: Option<f64>,
    gap: Option<f64>,
    #[serde(flatten)]
    solution: SolutionJson<'a>,
    reason: Option<String>,
    hint: Option<String>,
    root_bound: Option<f64>,
    root_seconds: Option<f64>,
    seconds: f64,
    nodes: u64,
    cuts: &'a BTreeMap<&'static str, u64>,
    network: Value,
    mean_demand_plan: Option<Value>,
    notes: &'a [String],
    settings: SettingsJson,
}

#[derive(Serialize)]
struct SettingsJson {
    #[serde(flatten)]
    model: Value,
    method: &'static str,
    lp: &'static str,
    threads: usize,
    seed: u64,
    time_limit: Option<f64>,
    memory_limit: Option<usize>,
    root_only: bool,
    heuristic: bool,
    start: Option<String>,
    steps: Vec<String>,
    max_arcs: usize,
}

pub fn json<'a>(
    args: &Args,
    settings: &Settings,
    file: &'a InstanceFile,
    outcome: &'a Outcome,
    network: Value,
    savings: Option<Savings>,
) -> Report<'a> {
    let instance = &file.instance;
    let (reason, hint) = outcome.infeasibility.map(|cause| explain(instance, cause)).unzip();
    Report {
        instance: instance.name(),
        status: outcome.status.name(),
        bound: outcome.bound,
        gap: final_state(outcome).gap(),
        solution: SolutionJson::new(instance, outcome.solution.as_ref()),
        reason,
        hint,
        root_bound: outcome.root_bound,
        root_seconds: outcome.root_seconds,
        seconds: outcome.seconds,
        nodes: outcome.nodes,
        cuts: &outcome.cuts,
        network,
        mean_demand_plan: savings.as_ref().map(Savings::json),
        notes: &file.notes,
        settings: SettingsJson {
            model: args.model.settings(file),
            method: settings.method.name(),
            lp: settings.engine.name(),
            threads: settings.threads,
            seed: settings.seed,
            time_limit: args.limits.time_limit,
            memory_limit: args.limits.memory_limit,
            root_only: settings.root_only,
            heuristic: settings.heuristic,
            start: args.start.as_ref().map(|path| path.display().to_string()),
            steps: steps::enabled(settings),
            max_arcs: steps::max_arcs(settings),
        },
    }
}

/// The line with the solver's settings.
pub fn settings_field(args: &Args, settings: &Settings) -> String {
    let Settings { method, engine, threads, seed, .. } = settings;
    let (steps, usual) = (steps::enabled(settings), Settings::new(*method));
    let parts = [
        Some(format!("{method} on {engine}, {}, seed {seed}", counted(*threads, "thread"))),
        Some(
            args.limits
                .time_limit
                .map_or("no time limit".into(), |seconds| format!("time limit {} s", trimmed(seconds))),
        ),
        args.limits
            .memory_limit
            .map(|bytes| format!("memory limit {} MiB", trimmed(bytes as f64 / f64::from(1 << 20)))),
        settings.root_only.then(|| "root only".into()),
        (!settings.heuristic).then(|| "no heuristic".into()),
        settings.start.as_ref().map(|start| format!("starting at {}", trimmed(start.objective()))),
        args.max_arcs.map(|arcs| format!("at most {arcs} arcs")),
        (steps != steps::enabled(&usual)).then(|| format!("steps [{}]", steps.join(" "))),
    ];
    field("Search", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

pub fn text(instance: &Instance, outcome: &Outcome, savings: Option<Savings>) -> String {
    let mut text = "\n".to_owned() + &field("Status", outcome.status);
    if let Some((reason, hint)) = outcome.infeasibility.map(|cause| explain(instance, cause)) {
        return text + &field("Reason", reason) + &field("Hint", hint);
    }
    text += &outcome
        .solution
        .as_ref()
        .map_or_else(|| field("Objective", "no solution found"), routes::objective_field);
    text.extend(savings.as_ref().map(Savings::text));
    if let Some(bound) = outcome.bound {
        let gap =
            final_state(outcome).gap().map(|gap| format!(", gap {:.2} %", 100.0 * gap)).unwrap_or_default();
        text += &field("Bound", trimmed(bound) + &gap);
    }
    if let Some((bound, seconds)) = outcome.root_bound.zip(outcome.root_seconds) {
        text += &field("Root", format_args!("{} after {seconds:.2} s", trimmed(bound)));
    }
    text += &field("Effort", format_args!("{:.2} s, {}", outcome.seconds, counted(outcome.nodes, "node")));
    let families = outcome.cuts.iter().filter(|&(_, &count)| count > 0);
    let cuts: Vec<String> = families.map(|(family, count)| format!("{count} {family}")).collect();
    if !cuts.is_empty() {
        text += &field("Cuts", cuts.join(", "));
    }
    if let Some(solution) = &outcome.solution {
        text = text + "\n" + &routes::table(instance, solution);
    }
    text
}

/// Why there is no solution, and what to try.
fn explain(instance: &Instance, cause: Infeasibility) -> (String, String) {
    let flag = if matches!(instance.fleet(), Fleet::AtMost(_)) { "--max-vehicles" } else { "--vehicles" };
    let vehicles = |count: usize| (cause.to_string(), format!("try {flag} {count}, or --vehicles free"));
    match cause {
        Infeasibility::CustomerTooLarge { customer } => {
            let [mean, capacity] = [instance.mean(customer), instance.capacity()].map(trimmed);
            let reason = format!("{}: {mean} > {capacity}", with_name(cause, instance, customer));
            (reason, "raise --capacity, or split that customer into several stops".into())
        }
        Infeasibility::TooManyVehicles { customers, .. } => vehicles(customers),
        Infeasibility::TooFewVehicles { needed, .. } => vehicles(needed),
        Infeasibility::CustomerTooFar { customer } => {
            (with_name(cause, instance, customer), "raise --max-length".into())
        }
        Infeasibility::RoutesTooLong => {
            (cause.to_string(), "raise --max-length, or allow more vehicles".into())
        }
        _ => (cause.to_string(), "try --vehicles free".into()),
    }
}
