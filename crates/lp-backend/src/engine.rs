//! The choice of engine, and the ways in which one can fail.

use std::{fmt, str::FromStr};

use crate::backend::Backend;

/// An LP and MIP engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// CLP for LPs and CBC for MIPs. The default where it is built, since its warm re-solves are faster.
    Clp,
    /// HiGHS.
    Highs,
}

/// A failure of an engine. Reaching a limit is a status, not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The engine's Cargo feature is off.
    #[error("this build has no {0}; enable the Cargo feature `{0}`")]
    NotBuilt(Engine),
    /// The name is that of no engine.
    #[error("unknown LP engine `{0}`; expected `clp` or `highs`")]
    UnknownEngine(String),
    /// No engine reached a conclusion, even from a cold start.
    #[error("numerical failure on a problem with {rows} rows and {columns} columns")]
    Numerical {
        /// The problem's number of rows.
        rows: usize,
        /// The problem's number of columns.
        columns: usize,
    },
}

impl Engine {
    /// The engines in this build, the default first.
    pub const AVAILABLE: &'static [Engine] = &[
        #[cfg(feature = "clp")]
        Engine::Clp,
        #[cfg(feature = "highs")]
        Engine::Highs,
    ];

    /// The engine in this build that is the stronger on whole MIPs.
    pub fn for_mips() -> Self {
        Self::AVAILABLE[Self::AVAILABLE.len() - 1]
    }

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Clp => "clp",
            Self::Highs => "highs",
        }
    }

    /// The version of the linked library, if this build has it.
    pub fn version(self) -> Option<String> {
        self.backend().ok().map(|backend| backend.version())
    }

    pub(crate) fn backend(self) -> Result<Box<dyn Backend>, Error> {
        match self {
            #[cfg(feature = "clp")]
            Self::Clp => Ok(Box::new(crate::clp::Clp::new())),
            #[cfg(feature = "highs")]
            Self::Highs => Ok(Box::new(crate::highs::Highs::new())),
            #[allow(unreachable_patterns)]
            _ => Err(Error::NotBuilt(self)),
        }
    }
}

impl Default for Engine {
    fn default() -> Self {
        Self::AVAILABLE[0]
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let engine = [Self::Clp, Self::Highs]
            .into_iter()
            .find(|engine| engine.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::UnknownEngine(name.to_owned()))?;
        if Self::AVAILABLE.contains(&engine) { Ok(engine) } else { Err(Error::NotBuilt(engine)) }
    }
}
