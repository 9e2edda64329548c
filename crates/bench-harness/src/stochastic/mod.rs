//! `cargo xtask stochastic`: the benchmark on stochastic programs with integer recourse.

mod report;
mod sslp;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use command_kit::values::one_of;

use crate::contest::programs::{Answer, answer, has_module, ours, peer};
use crate::contest::report::Runs;
use crate::contest::{self, Contest, Flags, Instance};
use crate::files;
use crate::report::table::Table;

const QUICK: &str = "sslp-5-25-20-0 sslp-8-20-10-0 sslp-10-30-5-0";
const STANDARD: &str = "sslp-5-25-100-0 sslp-10-50-50-0 sslp-10-50-100-0 sslp-10-50-500-0 sslp-10-50-1000-0 sslp-15-45-5-0 \
    sslp-15-45-15-0";
const EXTENSIONS: [&str; 3] = ["cor", "tim", "sto"];

/// Compares decomposition, its cuts and the extensive form on integer recourse. Run it again to resume
#[derive(clap::Args)]
pub struct Args {
    /// quick: 3 small programs and 5 s a run; standard: 7 programs of the sizes in SIPLIB, and 20 s
    #[arg(long, default_value = "quick", value_parser = ["quick", "standard"])]
    preset: String,
    /// Only these programs: files of --data, or sslp-SERVERS-CLIENTS-SCENARIOS-SEED for a generated one
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    model: Vec<String>,
    /// In place of the preset's, each NAME.sto in this folder that has NAME.cor and NAME.tim beside it
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The contenders to run [default: all that are installed]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = one_of(Args::CONTENDERS))]
    contender: Vec<&'static str>,
    #[command(flatten)]
    flags: Flags,
}

pub fn run(args: &Args) -> Result<()> {
    contest::hold(args, &args.flags, &args.preset, &args.contender)
}

impl Contest for Args {
    const TASK: &str = "stochastic";
    const TITLE: &str = "Stochastic programs with integer recourse";
    const CONTENDERS: &[&str] = &["auto", "corner", "lagrange", "highs", "scip-benders"];
    const LEGEND: &str = "`auto`, `corner` and `lagrange` are `corner-benders solve` with that method. `highs` is HiGHS on \
        the extensive form, and `scip-benders` is SCIP with its Benders' decomposition.";

    fn instances(&self, scratch: &Path) -> Result<Vec<Instance>> {
        let mut names: Vec<&str> = self.model.iter().map(String::as_str).collect();
        let mut instances = Vec::new();
        if let Some(folder) = &self.data {
            instances = programs_in(folder)?;
            ensure!(!instances.is_empty(), "{} has no NAME.cor, NAME.tim and NAME.sto", files::shown(folder));
            instances.retain(|instance| names.is_empty() || names.contains(&&*instance.name));
            names.retain(|&name| instances.iter().all(|instance| instance.name != name));
        } else if names.is_empty() {
            names.extend(if self.preset == "quick" { QUICK } else { STANDARD }.split(' '));
        }
        for name in names {
            for (text, extension) in sslp::generate(name)?.iter().zip(EXTENSIONS) {
                files::write(&scratch.join(format!("{name}.{extension}")), text)?;
            }
        }
        let generated = programs_in(scratch)?.into_iter();
        instances.extend(generated.map(|instance| Instance { family: "generated".into(), ..instance }));
        Ok(instances)
    }

    fn lacks(&self, contender: &str) -> Option<&'static str> {
        (contender == "scip-benders" && !has_module(&self.flags.scip, "pyscipopt")).then_some("--scip")
    }

    fn run(&self, contender: &str, instance: &Instance, limit: f64) -> Result<(Option<Answer>, Answer)> {
        let solved = match contender {
            "scip-benders" => answer(peer(&self.flags.scip, contender, limit).args(&instance.files)),
            "highs" => answer(&mut ours("solve", &instance.files[2], "extensive", limit)?),
            _ => answer(&mut ours("solve", &instance.files[2], contender, limit)?),
        };
        Ok((None, solved?))
    }

    fn tables(runs: &Runs) -> Vec<Table> {
        vec![report::margins(runs), report::roots(runs)]
    }
}

fn programs_in(folder: &Path) -> Result<Vec<Instance>> {
    let program = |path: PathBuf| {
        let files = EXTENSIONS.map(|extension| path.with_extension(extension));
        let name = path.file_stem()?.to_string_lossy().into_owned();
        let family = name.chars().take_while(|letter| letter.is_alphabetic()).collect();
        (path == files[2] && files.iter().all(|file| file.is_file())).then(|| Instance {
            name,
            family,
            files: files.into(),
        })
    };
    Ok(files::list(folder)?.into_iter().filter_map(program).collect())
}
