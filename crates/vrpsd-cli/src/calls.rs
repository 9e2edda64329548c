//! The subcommands as calls that print nothing, write no file and leave signals alone.
//!
//! They take the command's flags and give its reports, so another front end has the same defaults, keys and messages.
//!
//! ```
//! use vrpsd_cli::calls::{Loaded, Source};
//!
//! let stops = ("stops".into(), b"name,x,y,demand\nDepot,0,0,0\nBakery,3,4,7\n".to_vec());
//! let flags = vec!["--capacity=10".into(), "--demand=fixed".into()];
//! let loaded = Loaded::new("stops".into(), flags, Source::Files([stops].into()))?;
//! let answer = loaded.solve(&["--threads=1".into()], None, |_| {}, |_| {})?;
//! assert_eq!(answer.solution_file().as_deref(), Some("Route #1: 1\nCost 10\n"));
//! # Ok::<(), anyhow::Error>(())
//! ```

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::Result;
use command_kit::parse_flags;
use vrpsd_bc::{Budget, Progress};
use vrpsd_model::io::{Arrays, InstanceFile, parse_solution, read_instance, read_solution, write_solution};
use vrpsd_model::{Instance, Solution};

use crate::commands::{check, info, solve};
use crate::console::json_line;
use crate::model::{heading, network_json};
use crate::{plot, routes};

/// Where an instance comes from.
#[non_exhaustive]
pub enum Source {
    /// Files, of which these are held in memory.
    Files(HashMap<PathBuf, Vec<u8>>),
    /// Lists of numbers.
    Arrays(Box<Arrays>),
}

/// An instance, and the flags that it was read under.
pub struct Loaded {
    arguments: Vec<OsString>,
    file: InstanceFile,
}

impl Loaded {
    /// Reads or builds the instance called `name`, under the flags of `vrpsd info`.
    pub fn new(name: PathBuf, flags: Vec<OsString>, source: Source) -> Result<Self> {
        let arguments = [flags, vec!["--".into(), name.into()]].concat();
        let model = parse_flags::<info::Args>(&arguments)?.model;
        let mut options = model.options();
        let file = match source {
            Source::Files(contents) => {
                options.contents = contents;
                read_instance(&model.file, &options)?
            }
            Source::Arrays(arrays) => arrays.instance(&model.file, &options)?,
        };
        Ok(Self { arguments, file })
    }

    /// The instance, and how it was read.
    pub fn file(&self) -> &InstanceFile {
        &self.file
    }

    /// `vrpsd info`.
    pub fn info(&self) -> Result<Answer> {
        let model = parse_flags::<info::Args>(&self.arguments)?.model;
        let report = |json| info::report(&model, &self.file, json);
        Ok(self.answer(report(true)?, report(false)?, "not solved", None))
    }

    /// `vrpsd solve`. `start` is the text of a solution file, and `started` gets the budget, to interrupt it by.
    pub fn solve(
        &self,
        flags: &[OsString],
        start: Option<&str>,
        started: impl FnOnce(&Budget),
        mut observer: impl FnMut(&Progress) + Send,
    ) -> Result<Answer> {
        let args: solve::Args = parse_flags(&[flags, &self.arguments].concat())?;
        let (instance, budget) = (&self.file.instance, args.limits.budget());
        started(&budget);
        let mut settings = args.settings(instance)?;
        if let Some(text) = start {
            let name = Path::new("start");
            settings.start =
                Some(solve::start(instance, parse_solution(text.as_bytes(), name)?.routes, name)?);
        }
        let network = network_json(instance);
        let mut outcome = vrpsd_bc::solve(instance, &settings, &budget, &mut observer)?;
        let end = solve::final_state(&outcome);
        observer(&end);
        outcome.history.push(end);

        let savings = args.savings.then(|| solve::Savings::find(instance, &outcome, &settings, &budget));
        let savings = savings.transpose()?.flatten();
        let text = heading(&self.file)
            + &solve::report::settings_field(&args, &settings)
            + &solve::report::text(instance, &outcome, savings.clone());
        let json = json_line(&solve::report::json(&args, &settings, &self.file, &outcome, network, savings))?;
        Ok(Answer {
            history: outcome.history,
            ..self.answer(json, text, outcome.status.name(), outcome.solution)
        })
    }

    /// `vrpsd check` on the solution file at `path`, whose text may be given.
    pub fn check(&self, flags: &[OsString], path: PathBuf, text: Option<&str>) -> Result<Answer> {
        let args: check::Args = parse_flags(&[flags, &self.arguments, &[path.into()]].concat())?;
        let path = &args.solution;
        let stated =
            text.map_or_else(|| read_solution(path), |text| parse_solution(text.as_bytes(), path))?;
        let verdict = check::Verdict::new(&args, &self.file.instance, stated);
        let status = if verdict.solution.is_some() { "feasible" } else { "not feasible" };
        Ok(self.answer(verdict.json(&args, &self.file)?, verdict.text(&self.file), status, verdict.solution))
    }

    fn answer(&self, json: String, text: String, status: &'static str, solution: Option<Solution>) -> Answer {
        Answer { json, text, instance: self.file.instance.clone(), status, solution, history: Vec::new() }
    }
}

/// What a subcommand prints, and the files that it can write.
pub struct Answer {
    /// What it prints with `--json`.
    pub json: String,
    /// What it prints without.
    pub text: String,
    instance: Instance,
    status: &'static str,
    solution: Option<Solution>,
    history: Vec<Progress>,
}

impl Answer {
    /// What `--out` writes, if there is a solution.
    pub fn solution_file(&self) -> Option<String> {
        self.solution.as_ref().map(write_solution)
    }

    /// What `--itinerary` writes, if there is a solution.
    pub fn itinerary(&self) -> Result<Option<String>> {
        self.solution.as_ref().map(|solution| routes::itinerary(&self.instance, solution)).transpose()
    }

    /// What `--plot` writes.
    pub fn picture(&self) -> Result<String> {
        plot::draw(&self.instance, self.solution.as_ref(), self.status, &self.history)
    }
}
