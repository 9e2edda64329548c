//! `corner-benders solve`.

mod args;
mod report;

use anyhow::Result;
use command_kit::supervise;
use corner_cuts::Outcome;
use smps::{Files, Program};

pub use args::Args;
use report::Report;

use crate::output::{print, progress, warn};

pub fn run(args: &Args) -> Result<()> {
    let budget = args.common.limits.start()?;
    let files = Files::find(&args.files)?;
    let program = Program::read(&files)?;
    let problem = program.problem(args.scenarios()).map_err(|error| {
        let smps::Error::TooManyScenarios { limit, .. } = error else { return error };
        let cause = format!("{error}\nhint: solve a sample with `--sample N --seed S`, for N up to {limit}");
        smps::Error::File { path: files.stoch.clone(), cause }
    })?;
    program.notes().iter().for_each(warn);
    if let Some(size) = args.sample {
        warn(format_args!("solving a sample of {size} scenarios, so the result is an estimate"));
    }

    let (settings, mut show) = (args.settings(), progress(program.maximises(), &budget));
    let report = |outcome: Outcome| print(&Report::new(args, &files, &program, &outcome), args.common.json);
    let outcome = supervise(
        &budget,
        |watchdog| {
            problem.solve_with(&settings, &budget, |state| {
                state.objective.inspect(|_| watchdog.stand_down());
                show(state);
            })
        },
        // On a spent budget this returns at once, with the reason to stop and the settings in force.
        |_| report(problem.solve_with(&settings, &budget, |_| {})?),
    );
    report(outcome?)
}
