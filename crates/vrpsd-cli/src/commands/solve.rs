//! `vrpsd solve`.

mod args;
pub mod report;
mod savings;
mod steps;

use std::io::IsTerminal;

use anyhow::Result;
use command_kit::{Destination, ProgressTable, Watchdog, report_early_stop, supervise};
use vrpsd_bc::{Budget, Outcome, Progress};
use vrpsd_model::Instance;
use vrpsd_model::io::write_solution;

pub use args::{Args, start};
pub use savings::Savings;

use crate::model::{heading, network_json};
use crate::{console, plot, routes};

/// The keys of a report that has only a status.
const UNKNOWN: &str = "instance objective bound gap travel_cost recourse_cost vehicle_cost routes route_details root_bound root_seconds";

pub fn run(args: &Args) -> Result<()> {
    let budget = args.limits.start()?;
    let give_up = |stop| report_early_stop(stop, &budget, args.json, UNKNOWN);
    supervise(&budget, |watchdog| solve(args, &budget, watchdog), give_up)
}

fn solve(args: &Args, budget: &Budget, watchdog: &Watchdog) -> Result<()> {
    // `--out` may replace the `--start` file: the result is at least as good.
    let mut inputs = args.model.inputs();
    let [out, picture, itinerary] =
        Destination::claim_all([&args.out, &args.plot, &args.itinerary], &inputs)?;
    inputs.extend(args.start.as_deref());
    Destination::claim_all([&args.plot, &args.itinerary], &inputs)?;

    let file = args.model.read()?;
    let instance = &file.instance;
    let settings = args.settings(instance)?;
    // Counted now, so that the time limit covers it.
    let network = args.json.then(|| network_json(instance));
    if !args.json {
        console::print(&(heading(&file) + &report::settings_field(args, &settings)))?;
    }

    let shows_progress = args.progress || !args.quiet && std::io::stderr().is_terminal();
    let mut table = ProgressTable::new(shows_progress.then_some(0.0));
    let mut outcome = vrpsd_bc::solve(instance, &settings, budget, |progress| {
        progress.incumbent.inspect(|_| watchdog.stand_down());
        show(&mut table, progress);
    })?;
    watchdog.stand_down();
    let end = final_state(&outcome);
    table.finish();
    show(&mut table, &end);
    outcome.history.push(end);

    // Every output is attempted before any failure is reported, so that one full disk loses no result.
    let saved = save(instance, &outcome, [out, picture, itinerary]);
    let savings = if args.savings { Savings::find(instance, &outcome, &settings, budget)? } else { None };
    match network {
        Some(network) => console::print(&console::json_line(&report::json(
            args, &settings, &file, &outcome, network, savings,
        ))?)?,
        None => console::print(&report::text(instance, &outcome, savings))?,
    }
    saved
}

fn show(table: &mut ProgressTable, state: &Progress) {
    table.update(
        state.seconds,
        [state.bound, state.incumbent],
        &[("nodes", state.nodes), ("cuts", state.cuts)],
    );
}

fn save(
    instance: &Instance,
    outcome: &Outcome,
    [out, picture, itinerary]: [Option<Destination>; 3],
) -> Result<()> {
    let solution = outcome.solution.as_ref();
    let mut results = Vec::new();
    if let Some(solution) = solution {
        results.extend(out.map(|out| out.write(&write_solution(solution))));
        results.extend(itinerary.map(|out| out.write(&routes::itinerary(instance, solution)?)));
    } else {
        [out, itinerary].iter().flatten().for_each(Destination::skip);
    }
    results.extend(
        picture
            .map(|out| out.write(&plot::draw(instance, solution, outcome.status.name(), &outcome.history)?)),
    );
    results.into_iter().collect()
}

/// The history ends at the last improvement, which can be long before the solve does.
pub fn final_state(outcome: &Outcome) -> Progress {
    let mut state = Progress::default();
    (state.seconds, state.bound, state.incumbent) = (outcome.seconds, outcome.bound, outcome.objective());
    (state.nodes, state.cuts) = (outcome.nodes, outcome.cuts.values().sum());
    state
}
