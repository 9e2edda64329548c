//! `corner-benders strengthen`.

use std::path::PathBuf;

use anyhow::Result;
use command_kit::values::one_of;
use command_kit::{Destination, report_early_stop, supervise};
use corner_cuts::{BlockOutcome, Method, Settings};

use crate::blocks::{self, Decomposed, Report, dec_file};
use crate::flags::Common;
use crate::output::{print, progress};

/// The keys of a report that has only a status.
const UNKNOWN: &str = "name sense lp_bound dw_bound strengthened_bound blocks cuts";

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The model: MPS or CPLEX LP, gzipped or not
    model: PathBuf,
    #[command(flatten)]
    pub blocks: blocks::Args,
    /// Write the model with the cuts as further rows; gzipped if the name ends in .gz
    #[arg(long, value_name = "FILE.mps")]
    out: PathBuf,
    /// Facets of the blocks' corners, or one Lagrangian cut for each block
    #[arg(long, default_value = "corner", value_parser = one_of(&[Method::Corner, Method::Lagrange]))]
    method: Method,
    #[command(flatten)]
    pub common: Common,
}

impl Args {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::new(self.method);
        (settings.engine, settings.threads) = (self.common.lp.unwrap_or_default(), self.common.threads);
        settings
    }
}

pub fn run(args: &Args) -> Result<()> {
    let budget = args.common.limits.start()?;
    let dec = dec_file(Some(&args.model), args.blocks.dec.as_deref());
    let inputs = [&*args.model, dec.as_ref().unwrap_or(&args.model)];
    let [out, copy] = Destination::claim_all([&Some(args.out.clone()), &args.blocks.write_dec], &inputs)?;
    let give_up = |stop| {
        out.iter().for_each(Destination::skip);
        report_early_stop(stop, &budget, args.common.json, UNKNOWN)
    };
    let input = supervise(&budget, |_| Decomposed::load(&args.model, dec.clone(), copy), give_up)?;

    let settings = args.settings();
    let (model, mut show) = (input.block_model(), progress(input.model.maximise, &budget));
    let report = |outcome: BlockOutcome| {
        let saved = mip_files::save(&args.out, &input.strengthened(&outcome).to_mps());
        print(&Report::of_cuts(&input, &settings, &outcome), args.common.json).and(saved.map_err(Into::into))
    };
    let outcome = supervise(
        &budget,
        |watchdog| {
            model.strengthen(&settings, &budget, |state| {
                watchdog.stand_down();
                show(state);
            })
        },
        |_| report(model.strengthen(&settings, &budget, |_| {})?),
    );
    report(outcome?)
}
