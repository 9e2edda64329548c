//! The subcommands as calls that print nothing, write no file and leave signals alone.
//!
//! They take the command's flags and give its reports, so another front end has the same defaults, keys and messages.
//!
//! ```
//! use corner_benders::calls::{self, Source};
//!
//! let text = "Maximize\n a + b\nSubject To\n sack: 2 a + 2 b <= 3\nBinary\n a b\nEnd";
//! let (model, blocks) = (Source::Model(mip_files::Model::from_lp(text)?), vec![vec!["sack".into()]]);
//! let answer = calls::strengthen(model, Some(blocks), Vec::new(), &[], &())?;
//! assert_eq!(answer.strengthened.unwrap().rows[1].upper, 1.0);
//! # Ok::<(), anyhow::Error>(())
//! ```

use std::collections::HashMap;
use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::Result;
use command_kit::parse_flags;
use corner_cuts::{Budget, Error, Oracle, Outcome, Problem, Progress, Solution};
use mip_files::{Decomposition, Model, quoted, solution_text};
use serde::Serialize;
use smps::Files;

use crate::blocks::{self, Decomposed, dec_file};
use crate::output::in_own_sense;
use crate::solve::{self, Subject};

/// Follows a call while it runs.
pub trait Observer {
    /// Gets the call's budget, by which it can be interrupted.
    fn started(&self, _budget: &Budget) {}

    /// Gets the solver's state, and its bound and objective in the model's own sense.
    fn progress(&self, _state: &Progress, _values: [Option<f64>; 2]) {}
}

impl Observer for () {}

/// Where a block model comes from.
#[non_exhaustive]
pub enum Source {
    /// An MPS or LP file.
    File(PathBuf),
    /// Memory. Its rows may use only its columns.
    Model(Model),
}

impl Source {
    fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    fn decompose(self, flags: &blocks::Args, rows: Option<Vec<Vec<String>>>) -> Result<Decomposed> {
        let dec = dec_file(self.path(), flags.dec.as_deref());
        let model = match self {
            Self::File(path) => Model::read(&path)?,
            Self::Model(model) => model,
        };
        let Some(rows) = rows else { return Ok(Decomposed::new(model, dec)?) };
        let blocks = numbered("row", model.rows.iter().map(|row| &row.name), rows.iter())?;
        Ok(Decomposed { model, blocks: Decomposition::new(blocks), dec: None })
    }
}

/// A block that is known by the names of its columns, and by minimising over it.
pub type OracleBlock = (Vec<String>, Box<dyn Oracle>);

/// What a subcommand prints, and the files that it can write.
#[derive(Default)]
#[non_exhaustive]
pub struct Answer {
    /// What it prints with `--json`.
    pub json: String,
    /// What it prints without.
    pub text: String,
    /// What `--write-dec` writes.
    pub dec_file: Option<String>,
    /// What `solve --out` writes, if there is a solution.
    pub solution_file: Option<String>,
    /// What `strengthen --out` writes. The cuts are its last rows.
    pub strengthened: Option<Model>,
    /// How many rows those are.
    pub cuts: usize,
    /// Both stages of a stochastic program's solution.
    pub stages: Option<Solution>,
}

impl Answer {
    fn new(report: &(impl Serialize + Display)) -> Result<Self> {
        Ok(Self { json: serde_json::to_string(report)?, text: report.to_string(), ..Self::default() })
    }

    fn of_stages(args: &solve::Args, subject: Subject, outcome: &Outcome) -> Result<Self> {
        let objective = in_own_sense(subject.maximises, outcome.objective());
        let solution_file =
            objective.zip(subject.first_stage.clone()).map(|(cost, x)| solution_text(cost, x));
        let answer = Self::new(&solve::Report::new(args, subject, outcome))?;
        Ok(Self { solution_file, stages: outcome.solution.clone(), ..answer })
    }
}

/// `corner-benders strengthen`. `rows` has the names of each block's rows, in place of `--dec`.
pub fn strengthen(
    source: Source,
    rows: Option<Vec<Vec<String>>>,
    oracles: Vec<OracleBlock>,
    flags: &[OsString],
    observer: &impl Observer,
) -> Result<Answer> {
    // The flag is required, and nothing is written to it.
    let args: crate::strengthen::Args = parse(&[flags, &["--out=-".into()]].concat(), source.path())?;
    let (budget, settings) = (start(&args.common, observer), args.settings());
    let mut input = source.decompose(&args.blocks, rows)?;
    let (mut model, dec_file) = (input.block_model(), input.blocks.to_dec(&input.model));
    let names = input.model.columns.iter().map(|column| &column.name);
    let columns = numbered("column", names, oracles.iter().map(|block| &block.0))?;
    for (columns, (_, oracle)) in columns.into_iter().zip(oracles) {
        model.add_oracle(columns, oracle);
        input.blocks.blocks.push(Vec::new());
    }
    let outcome = model.strengthen(&settings, &budget, follow(input.model.maximise, observer))?;
    Ok(Answer {
        dec_file: Some(dec_file),
        strengthened: Some(input.strengthened(&outcome)),
        cuts: outcome.cuts.len(),
        ..Answer::new(&blocks::Report::of_cuts(&input, &settings, &outcome))?
    })
}

/// `corner-benders solve` on a block model, with `rows` as in [`strengthen`].
pub fn solve_model(
    source: Source,
    rows: Option<Vec<Vec<String>>>,
    flags: &[OsString],
    observer: &impl Observer,
) -> Result<Answer> {
    let args: solve::Args = parse(flags, source.path())?;
    if rows.is_none()
        && !solve::model::is_meant(&args)
        && source.path().is_some()
        && Files::find(&args.files).is_ok()
    {
        let path = args.files[0].display();
        return Err(
            Error::Invalid(format!("{path} belongs to a stochastic program, not to a block model")).into()
        );
    }
    let (budget, settings) = (start(&args.common, observer), solve::model::settings(&args)?);
    let input = source.decompose(&args.blocks, rows)?;
    let outcome = input.block_model().solve(&settings, &budget, follow(input.model.maximise, observer))?;
    Ok(Answer {
        dec_file: Some(input.blocks.to_dec(&input.model)),
        solution_file: outcome.values.as_ref().map(|values| input.model.to_sol(values)),
        ..Answer::new(&blocks::Report::of_solution(&input, &settings, &outcome))?
    })
}

/// `corner-benders solve` on SMPS files.
pub fn solve_smps(paths: &[PathBuf], flags: &[OsString], observer: &impl Observer) -> Result<Answer> {
    let paths: Vec<OsString> = paths.iter().map(Into::into).collect();
    let args: solve::Args = parse_flags(&[flags, &["--".into()], &paths].concat())?;
    let (budget, files) = (start(&args.common, observer), Files::find(&args.files)?);
    let (program, problem) = solve::read(&args, &files)?;
    let outcome = problem.solve_with(&args.settings(), &budget, follow(program.maximises(), observer))?;
    Answer::of_stages(&args, Subject::of(&files, &program, &outcome), &outcome)
}

/// `corner-benders solve` on a problem in memory, whose names and sense are those of `first_stage`.
pub fn solve_problem(
    problem: &Problem,
    first_stage: &Model,
    flags: &[OsString],
    observer: &impl Observer,
) -> Result<Answer> {
    let args: solve::Args = parse(flags, None)?;
    if args.sample.is_some() {
        return Err(Error::Invalid("--sample is for SMPS files; draw the scenarios beforehand".into()).into());
    }
    let (budget, maximises) = (start(&args.common, observer), first_stage.maximise);
    let outcome = problem.solve_with(&args.settings(), &budget, follow(maximises, observer))?;
    let names = first_stage.columns.iter().map(|column| column.name.as_str());
    let subject = Subject {
        files: None,
        name: &first_stage.name,
        maximises,
        scenarios: problem.blocks().len() as f64,
        first_stage: outcome
            .solution
            .as_ref()
            .map(|solution| names.zip(solution.x.iter().copied()).collect()),
        notes: &[],
    };
    Answer::of_stages(&args, subject, &outcome)
}

fn parse<T: clap::Args>(flags: &[OsString], path: Option<&Path>) -> Result<T> {
    Ok(parse_flags(&[flags, &["--".into(), path.unwrap_or(Path::new("model")).into()]].concat())?)
}

fn start(flags: &crate::flags::Common, observer: &impl Observer) -> Budget {
    let budget = flags.limits.budget();
    observer.started(&budget);
    budget
}

fn follow(maximises: bool, observer: &impl Observer) -> impl FnMut(&Progress) {
    move |state| {
        observer
            .progress(state, [Some(state.bound), state.objective].map(|value| in_own_sense(maximises, value)))
    }
}

/// The positions among `names` of each list's names.
fn numbered<'a>(
    kind: &str,
    names: impl Iterator<Item = &'a String>,
    lists: impl Iterator<Item = &'a Vec<String>>,
) -> Result<Vec<Vec<usize>>, Error> {
    let positions: HashMap<&String, usize> = names.zip(0..).collect();
    let find = |name: &String| {
        let unknown = || Error::Invalid(format!("the model has no {kind} {}", quoted(name)));
        positions.get(name).copied().ok_or_else(unknown)
    };
    lists.map(|list| list.iter().map(find).collect()).collect()
}
