//! `corner-benders solve` on a block model.

use anyhow::Result;
use command_kit::{Destination, report_early_stop, supervise};
use corner_cuts::{BlockOutcome, Budget, Error, Method, Settings};

use super::Args;
use crate::blocks::{Decomposed, Report, dec_file};
use crate::output::{print, progress};

/// The keys of a report that has only a status.
const UNKNOWN: &str = "name sense lp_bound dw_bound objective bound solution blocks cuts";

/// Whether the files are a model, and not a stochastic program. An MPS file alone may be the core of one.
pub fn is_meant(args: &Args) -> bool {
    let extension =
        mip_files::without_gz(&args.files[0]).extension().map(|extension| extension.to_ascii_lowercase());
    let is_model =
        args.files.len() == 1 && extension.is_some_and(|extension| extension == "lp" || extension == "mps");
    args.blocks.dec.is_some()
        || args.blocks.write_dec.is_some()
        || (is_model && smps::Files::find(&args.files).is_err())
}

/// Refuses the flags that only a stochastic program can have.
pub fn settings(args: &Args) -> Result<Settings, Error> {
    let settings = args.settings();
    let misfit = match settings.method {
        _ if args.files.len() > 1 => Some("more than one file"),
        Method::Benders | Method::IteratedCorner => {
            Some("choose auto, corner, lagrange or extensive; this method")
        }
        _ if args.sample.is_some() => Some("--sample"),
        _ if settings.root_only => Some("use `strengthen` for the bounds alone; --root-only"),
        _ => None,
    };
    match misfit {
        Some(misfit) => {
            Err(Error::Invalid(format!("{misfit} is for stochastic programs, not for block models")))
        }
        None => Ok(settings),
    }
}

pub fn run(args: &Args, budget: &Budget) -> Result<()> {
    let (path, settings) = (&args.files[0], settings(args)?);
    let dec = dec_file(Some(path), args.blocks.dec.as_deref());
    let [out, copy] =
        Destination::claim_all([&args.out, &args.blocks.write_dec], &[path, dec.as_ref().unwrap_or(path)])?;
    let give_up = |stop| report_early_stop(stop, budget, args.common.json, UNKNOWN);
    let input = supervise(budget, |_| Decomposed::load(path, dec.clone(), copy), give_up)?;

    let (model, mut show) = (input.block_model(), progress(input.model.maximise, budget));
    let report = |outcome: BlockOutcome| {
        let saved = match (&out, &outcome.values) {
            (Some(out), Some(values)) => mip_files::save(out.path(), &input.model.to_sol(values)),
            _ => {
                out.iter().for_each(Destination::skip);
                Ok(())
            }
        };
        print(&Report::of_solution(&input, &settings, &outcome), args.common.json)
            .and(saved.map_err(Into::into))
    };
    let outcome = supervise(
        budget,
        |watchdog| {
            model.solve(&settings, budget, |state| {
                watchdog.stand_down();
                show(state);
            })
        },
        |_| report(model.solve(&settings, budget, |_| {})?),
    );
    report(outcome?)
}
