//! A model file with its blocks, as `strengthen` and `solve` take it.

mod report;

use std::path::{Path, PathBuf};

use command_kit::Destination;
use command_kit::console::{counted, note};
use corner_cuts::{BlockModel, BlockOutcome, lp_backend};
use mip_files::{Decomposition, Model};
pub use report::Report;

use crate::output::warn;

/// The flags that say where a model's blocks come from.
#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The model's blocks: a file in GCG's .dec format, or `auto` to find them [default: the .dec file beside
    /// the model, or else auto]
    #[arg(long, value_name = "FILE|auto")]
    pub dec: Option<PathBuf>,
    /// Write the blocks that were used
    #[arg(long, value_name = "FILE.dec")]
    pub write_dec: Option<PathBuf>,
}

/// The `.dec` file that a wish for a file, for `auto` or for nothing stands for.
pub fn dec_file(model: Option<&Path>, wish: Option<&Path>) -> Option<PathBuf> {
    match wish {
        Some(wish) => Some(wish.to_owned()).filter(|wish| !wish.as_os_str().eq_ignore_ascii_case("auto")),
        None => Decomposition::beside(model?),
    }
}

/// A model and its blocks.
pub struct Decomposed {
    /// The model as it was read.
    pub model: Model,
    /// Its blocks.
    pub blocks: Decomposition,
    /// The file that they came from, unless they were detected or given.
    pub dec: Option<PathBuf>,
}

impl Decomposed {
    /// Reads the blocks from `dec`, or detects them.
    pub fn new(model: Model, dec: Option<PathBuf>) -> Result<Self, mip_files::Error> {
        let blocks = match &dec {
            Some(dec) => Decomposition::read(dec, &model)?,
            None => Decomposition::new(BlockModel::detect(&minimisation(&model))),
        };
        Ok(Self { model, blocks, dec })
    }

    /// Reads both files, tells the user what was found, and writes the blocks if that is asked for.
    pub(crate) fn load(path: &Path, dec: Option<PathBuf>, copy: Option<Destination>) -> anyhow::Result<Self> {
        let input = Self::new(Model::read(path)?, dec)?;
        input.notes().for_each(warn);
        if input.dec.is_none() {
            note(format_args!("found {}", input.describe()));
        }
        copy.map_or(Ok(()), |copy| copy.write(&input.blocks.to_dec(&input.model)))?;
        Ok(input)
    }

    /// How the files were read, where that may surprise.
    pub fn notes(&self) -> impl Iterator<Item = &String> {
        self.model.notes.iter().chain(&self.blocks.notes)
    }

    fn describe(&self) -> String {
        let sizes = || self.blocks.blocks.iter().map(Vec::len);
        let rows = match (sizes().min(), sizes().max()) {
            (Some(least), Some(most)) if least < most => format!("{least} to {most} rows"),
            (Some(size), _) => counted(size, "row"),
            _ => return "no blocks".into(),
        };
        let master = counted(self.model.rows.len() - sizes().sum::<usize>(), "master row");
        format!("{} of {rows}, and {master}", counted(sizes().len(), "block"))
    }

    /// The model as the library takes it.
    pub fn block_model(&self) -> BlockModel {
        BlockModel::new(minimisation(&self.model), self.blocks.blocks.iter().cloned())
    }

    /// The model with the outcome's cuts as further rows. One with mostly negative coefficients reads better as ≤.
    pub fn strengthened(&self, outcome: &BlockOutcome) -> Model {
        let (mut model, prefix) = (self.model.clone(), self.model.unused_prefix("cut"));
        for (number, cut) in (1..).zip(&outcome.cuts) {
            let negated = cut.entries.iter().map(|&(column, value)| (column, -value)).collect();
            let name = format!("{prefix}{number}");
            model.rows.push(match cut.entries.iter().map(|entry| entry.1.signum()).sum::<f64>() {
                0.0.. => mip_files::Row::new(name, cut.lower, cut.upper, cut.entries.clone()),
                _ => mip_files::Row::new(name, -cut.upper, 0.0 - cut.lower, negated),
            });
        }
        model
    }
}

/// The constant is the cost of a last column that is fixed at one, so that gaps are shares of the true objective.
fn minimisation(model: &Model) -> lp_backend::Mip {
    let (mut mip, sign) = (lp_backend::Mip::new(), if model.maximise { -1.0 } else { 1.0 });
    for column in &model.columns {
        mip.add_column(
            lp_backend::Column::new(sign * column.cost, column.lower, column.upper),
            column.integer,
        );
    }
    if model.constant != 0.0 {
        mip.add_column(lp_backend::Column::new(sign * model.constant, 1.0, 1.0), false);
    }
    for row in &model.rows {
        mip.add_row(lp_backend::Row::new(row.lower, row.upper, row.terms.clone()));
    }
    mip
}
