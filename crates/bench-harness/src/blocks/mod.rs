//! `cargo xtask blocks`: the benchmark of corner cuts on block MIPs.

mod families;
mod report;

use std::path::{Path, PathBuf};

use anyhow::Result;
use command_kit::values::one_of;
use mip_files::Decomposition;

use crate::contest::programs::{Answer, answer, has_module, ours, peer};
use crate::contest::report::Runs;
use crate::contest::{self, Contest, Flags, Instance};
use crate::files;
use crate::report::table::Table;

const QUICK: &str = "mkap-10-10-200-1-0 mkap-25-10-100-0-0 gap-10-60-0-0 sscflp-15-40-3-0";
/// Every size of knapsack assignment, with the kinds in turn, and two of each other family.
const STANDARD: &str = "\
mkap-10-10-100-0-0 mkap-10-10-200-1-0 mkap-10-10-300-2-0 mkap-10-20-100-1-0 mkap-10-20-200-2-0 mkap-10-20-300-0-0 \
mkap-25-10-100-2-0 mkap-25-10-200-0-0 mkap-25-10-300-1-0 mkap-25-20-100-0-0 mkap-25-20-200-1-0 mkap-25-20-300-2-0 \
gap-20-100-0-0 gap-20-100-1-0 sscflp-15-40-3-0 sscflp-30-60-4-0";

/// Compares the plain model, Lagrangian cuts and corner cuts on block MIPs. Run it again to resume
#[derive(clap::Args)]
pub struct Args {
    /// quick: 4 small models and 5 s a run; standard: 16 models and 20 s
    #[arg(long, default_value = "quick", value_parser = ["quick", "standard"])]
    preset: String,
    /// Generated models in place of the preset's
    #[arg(long, value_name = "NAME", value_delimiter = ',', long_help = families::HELP)]
    model: Vec<String>,
    /// Also take each model in this folder that has a .dec file beside it
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// The contenders to run [default: all that are installed]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = one_of(Args::CONTENDERS))]
    contender: Vec<&'static str>,
    #[command(flatten)]
    flags: Flags,
    /// A Python that has pygcgopt
    #[arg(long, value_name = "PYTHON", default_value = "python3")]
    gcg: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    contest::hold(args, &args.flags, &args.preset, &args.contender)
}

impl Contest for Args {
    const TASK: &str = "blocks";
    const TITLE: &str = "Corner cuts on block MIPs";
    const CONTENDERS: &[&str] = &[
        "highs",
        "auto",
        "corner",
        "lagrange",
        "highs+corner",
        "highs+lagrange",
        "scip",
        "scip+corner",
        "scip+lagrange",
        "gcg",
    ];
    const LEGEND: &str = "`highs`, `scip` and `gcg` get the plain model. `auto`, `corner` and `lagrange` are \
        `corner-benders solve` with that method, so they share a start and the fixing of variables. A name with `+` is a solver \
        on the file that `strengthen` wrote, which shows the cuts alone.";

    fn instances(&self, scratch: &Path) -> Result<Vec<Instance>> {
        let preset = if self.preset == "quick" { QUICK } else { STANDARD };
        let names = if self.model.is_empty() {
            preset.split(' ').map(String::from).collect()
        } else {
            self.model.clone()
        };
        let mut instances = Vec::new();
        for name in names {
            let (generated, blocks) = families::generate(&name)?;
            let [model, dec] = ["mps", "dec"].map(|extension| scratch.join(format!("{name}.{extension}")));
            files::write(&model, generated.to_mps())?;
            files::write(&dec, blocks.to_dec(&generated))?;
            instances.push(Instance {
                family: name.chars().take_while(|&letter| letter != '-').collect(),
                name,
                files: vec![model, dec],
            });
        }
        for model in self.data.as_deref().map_or(Ok(Vec::new()), files::list)? {
            if let Some(dec) = Decomposition::beside(&model).filter(|dec| *dec != model) {
                let name = dec.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                instances.push(Instance { name, family: "files".into(), files: vec![model, dec] });
            }
        }
        Ok(instances)
    }

    fn lacks(&self, contender: &str) -> Option<&'static str> {
        match contender {
            "gcg" if !has_module(&self.gcg, "pygcgopt") => Some("--gcg"),
            _ if contender.starts_with("scip") && !has_module(&self.flags.scip, "pyscipopt") => {
                Some("--scip")
            }
            _ => None,
        }
    }

    /// The cuts get half of the time.
    fn run(&self, contender: &str, instance: &Instance, limit: f64) -> Result<(Option<Answer>, Answer)> {
        let (model, dec, folder) = (&instance.files[0], &instance.files[1], tempfile::tempdir()?);
        let (solver, method) =
            contender.split_once('+').map_or((contender, None), |(solver, method)| (solver, Some(method)));
        let stronger = folder.path().join("stronger.mps");
        let strengthen = |method| {
            answer(
                ours("strengthen", model, method, limit / 2.0)?
                    .arg("--dec")
                    .arg(dec)
                    .arg("--out")
                    .arg(&stronger),
            )
        };
        let cuts = method.map(strengthen).transpose()?;
        let (model, limit) =
            cuts.as_ref().map_or((model, limit), |cuts| (&stronger, (limit - cuts.seconds).max(0.0)));
        let solved = match solver {
            "scip" => answer(peer(&self.flags.scip, solver, limit).arg(model)),
            "gcg" => answer(peer(&self.gcg, solver, limit).args([model, dec])),
            "highs" => answer(ours("solve", model, "extensive", limit)?.args(["--dec", "auto"])),
            _ => answer(ours("solve", model, solver, limit)?.arg("--dec").arg(dec)),
        };
        Ok((cuts, solved?))
    }

    fn tables(runs: &Runs) -> Vec<Table> {
        vec![report::cuts(runs), report::losses(runs)]
    }
}
