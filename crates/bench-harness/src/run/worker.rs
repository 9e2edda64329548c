//! The process that does one solve. It is the only part of the harness that calls the solver.

use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;
use std::{process, thread};

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use vrpsd_bc::{Budget, Settings, Step};
use vrpsd_model::Solution;

use crate::instances::Entry;
use crate::provenance::peak_memory;
use crate::record::{Outcome, Protocol, Status};
use crate::variant::Variant;

/// Marks the answer's line, since an LP engine may print too.
pub const ANSWER_PREFIX: &str = "outcome: ";

/// A record keeps about this many points of the root loop's bound.
const TRACE_POINTS: usize = 80;

#[derive(Serialize, Deserialize)]
pub struct Task {
    pub entry: Entry,
    pub data: Option<PathBuf>,
    pub method: Variant,
    pub settings: Protocol,
}

pub fn serve() -> Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    // The supervisor holds the pipe open. Once it is gone, nobody would record this run.
    thread::spawn(|| {
        io::stdin().read_to_end(&mut Vec::new()).ok();
        command_kit::exit(command_kit::FAILURE)
    });
    let outcome = solve(&serde_json::from_str(&line)?)?;
    println!("\n{ANSWER_PREFIX}{}", serde_json::to_string(&outcome)?);
    Ok(())
}

fn solve(task: &Task) -> Result<Outcome> {
    let instance = task.entry.load(task.data.as_deref())?;
    let settings = settings(task.method, &task.settings)?;
    let budget = Budget::unlimited()
        .with_time_limit(Duration::try_from_secs_f64(task.settings.time_limit)?)
        .with_memory_limit((task.settings.memory_limit_mb as usize) << 20);
    let solved = vrpsd_bc::solve(&instance, &settings, &budget, |_| {})?;

    let status = match solved.status {
        vrpsd_bc::Status::Optimal => Status::Optimal,
        vrpsd_bc::Status::Infeasible => Status::Infeasible,
        vrpsd_bc::Status::RootOnly => Status::RootOnly,
        vrpsd_bc::Status::TimeLimit => Status::TimeLimit,
        vrpsd_bc::Status::MemoryLimit => Status::MemoryLimit,
        other => bail!("the solve ended as `{other}`"),
    };
    // The record's cost comes from its routes, whatever the solver says of them.
    let routes = solved.solution.as_ref().map(|solution| solution.routes().to_vec());
    let objective =
        routes.clone().map(|routes| Solution::new(&instance, routes)).transpose()?.map(|s| s.objective());
    // A solve that is proven inside the root loop has ended that loop too.
    let proven_at = matches!(status, Status::Optimal | Status::Infeasible).then_some(solved.seconds);
    let root_seconds = solved.root_seconds.or(proven_at);
    // The solver's own bound holds the Lagrangian dual's from the start, and would credit a
    // stopped loop with what its cuts have not reached.
    let mut trace: Vec<_> = solved.cut_records.iter().map(|cut| (cut.elapsed, cut.bound)).collect();
    let stopped_at = trace.last().filter(|_| root_seconds.is_none()).map(|&(_, bound)| bound);
    let root_bound = solved.root_bound.or(stopped_at).or(solved.bound);
    trace.extend(root_seconds.zip(root_bound));
    let separations = solved.cut_records.iter().map(|cut| (rounded(cut.seconds), cut.rays as u64));
    Ok(Outcome {
        status,
        engine_version: settings.engine.version(),
        objective,
        bound: solved.bound,
        root_bound,
        root_seconds: root_seconds.map(rounded),
        seconds: rounded(solved.seconds),
        peak_memory_mb: peak_memory(process::id()),
        nodes: solved.nodes,
        cuts: solved.cuts.iter().map(|(&family, &count)| (family.to_owned(), count)).collect(),
        routes: routes.unwrap_or_default(),
        root_trace: thinned(&trace),
        separations: separations.collect(),
        ..Outcome::default()
    })
}

fn settings(method: Variant, protocol: &Protocol) -> Result<Settings> {
    let mut settings = method.settings();
    settings.engine = protocol.engine.parse()?;
    settings.threads = protocol.threads;
    settings.seed = protocol.seed;
    for (step, &on) in &protocol.steps {
        if let Some(switch) = step.parse::<Step>()?.switch(&mut settings) {
            *switch = on;
        }
    }
    Ok(settings)
}

/// To four decimals, which is finer than any clock here and keeps the records short.
pub fn rounded(value: f64) -> f64 {
    (value * 1e4).round() / 1e4
}

/// The last point, and those that add a visible step in the logarithm of time.
fn thinned(trace: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let (Some(first), Some(last)) = (trace.first(), trace.last()) else { return Vec::new() };
    let step = (last.0 / first.0.max(1e-4)).powf(1.0 / TRACE_POINTS as f64);
    let mut kept = vec![*last];
    for &point in trace.iter().rev().skip(1) {
        if point.0 * step <= kept[kept.len() - 1].0 && rounded(point.0) < rounded(kept[kept.len() - 1].0) {
            kept.push(point);
        }
    }
    kept.iter().rev().map(|&(seconds, bound)| (rounded(seconds), rounded(bound))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_solver_gets_the_studys_settings() {
        let mut protocol = crate::fixtures::unsolved("a", Variant::Auto).settings;
        protocol.engine = vrpsd_bc::Engine::default().to_string();
        (protocol.seed, protocol.threads) = (7, 3);
        protocol.steps = [("fixing".into(), true), ("ng-routes".into(), false)].into();
        let [auto, explicit] =
            [Variant::Auto, Variant::CornerExplicit].map(|v| settings(v, &protocol).unwrap());
        assert_eq!((auto.seed, auto.threads, auto.auto.ng_routes, auto.root_only), (7, 3, false, false));
        assert_eq!((explicit.paper.ray_scan, explicit.paper.fix_arcs), (vrpsd_bc::RayScan::Cycles, true));
        assert!(explicit.root_only);
    }

    #[test]
    fn a_thinned_trace_is_short_and_keeps_its_end() {
        let trace: Vec<_> = (1..=5000).map(|i| (f64::from(i) / 100.0, f64::from(i))).collect();
        let kept = thinned(&trace);
        assert!((TRACE_POINTS / 2..=TRACE_POINTS + 1).contains(&kept.len()), "{}", kept.len());
        assert_eq!((kept[0], kept[kept.len() - 1]), ((0.01, 1.0), (50.0, 5000.0)));
    }
}
