//! Two-stage stochastic mixed-integer programs in SMPS format, as problems for [`corner_cuts`].
//!
//! ```
//! use smps::corner_cuts::Settings;
//! use smps::{Program, Scenarios};
//!
//! // A news vendor buys papers at 1 and sells them at 3, to a demand of 10 or 20.
//! let core = "
//! NAME news
//! ROWS
//!  N cost
//!  L stock
//!  L demand
//! COLUMNS
//!  buy  cost  1  stock -1
//!  sell cost -3  stock  1
//!  sell demand 1
//! ENDATA";
//! let time = "TIME news\nPERIODS\n buy cost morning\n sell stock evening\nENDATA";
//! let stoch = "STOCH news\nINDEP DISCRETE\n RHS demand 10 0.5\n RHS demand 20 0.5\nENDATA";
//!
//! let program = Program::parse(core, time, stoch)?;
//! let outcome = program.problem(Scenarios::All)?.solve(&Settings::default())?;
//! let solution = outcome.solution.expect("the problem has an optimum");
//! assert!((solution.objective + 25.0).abs() < 1e-6);
//! assert_eq!(program.first_stage(&solution).map(|(name, x)| (name, x.round())).next(), Some(("buy", 20.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod distribution;
mod files;
mod problem;
mod program;
mod stoch;
mod time;

use std::path::PathBuf;

pub use corner_cuts;
pub use files::Files;
pub use problem::Scenarios;
pub use program::Program;

/// Why a program cannot be read or stated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file as a whole is missing, unreadable or not the one that is needed.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// A line is malformed, or asks for something that is not supported.
    #[error("{}:{line}: {cause}", path.display())]
    Line {
        /// The file.
        path: PathBuf,
        /// The line, counted from one.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The scenarios would not fit in memory. A [sample](Scenarios::Sample) of them may.
    #[error("too many scenarios: {}, and a problem of this size may have {limit}", count(*scenarios))]
    TooManyScenarios {
        /// How many were asked for.
        scenarios: f64,
        /// How many may be.
        limit: usize,
    },
    /// A sample of no scenarios would leave out the second stage.
    #[error("a sample needs at least one scenario")]
    EmptySample,
}

fn count(number: f64) -> String {
    match number {
        ..1e12 => format!("{number}"),
        f64::INFINITY => "more than 1e308".into(),
        _ => format!("about {number:.1e}"),
    }
}
