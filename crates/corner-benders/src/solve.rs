//! `corner-benders solve`.

mod args;
pub mod model;
mod report;

use anyhow::Result;
use command_kit::{Destination, report_early_stop, supervise};
use corner_cuts::{Outcome, Problem};
use smps::{Files, Program};

pub use args::Args;
pub use report::{Report, Subject};

use crate::output::{in_own_sense, print, progress, warn};

/// The keys of a report that has only a status.
const UNKNOWN: &str = "name sense objective bound root_bound root_seconds first_stage";

pub fn run(args: &Args) -> Result<()> {
    let budget = args.common.limits.start()?;
    if model::is_meant(args) {
        return model::run(args, &budget);
    }
    let files = Files::find(&args.files)?;
    let [out] =
        Destination::claim_all([&args.out], &[&files.core, &files.time, &files.stoch, &args.files[0]])?;
    let give_up = |stop| report_early_stop(stop, &budget, args.common.json, UNKNOWN);
    let (program, problem) = supervise(&budget, |_| read(args, &files), give_up)?;
    program.notes().iter().for_each(warn);
    if let Some(size) = args.sample {
        warn(format_args!("solving a sample of {size} scenarios, so the result is an estimate"));
    }

    let (settings, mut show) = (args.settings(), progress(program.maximises(), &budget));
    let report = |outcome: Outcome| {
        let saved = out.as_ref().map_or(Ok(()), |out| save(out, &program, &outcome));
        // A full disk must not lose the result, nor a closed terminal the file.
        print(&Report::new(args, Subject::of(&files, &program, &outcome), &outcome), args.common.json)
            .and(saved)
    };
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

pub fn read(args: &Args, files: &Files) -> Result<(Program, Problem), smps::Error> {
    let program = Program::read(files)?;
    let problem = program.problem(args.scenarios()).map_err(|error| {
        let smps::Error::TooManyScenarios { limit, .. } = error else { return error };
        let cause = format!("{error}\nhint: solve a sample with `--sample N --seed S`, for N up to {limit}");
        smps::Error::File { path: files.stoch.clone(), cause }
    })?;
    Ok((program, problem))
}

fn save(out: &Destination, program: &Program, outcome: &Outcome) -> Result<()> {
    match outcome.solution.as_ref().zip(in_own_sense(program.maximises(), outcome.objective())) {
        Some((solution, objective)) => {
            mip_files::save(out.path(), &mip_files::solution_text(objective, program.first_stage(solution)))?
        }
        None => out.skip(),
    }
    Ok(())
}
