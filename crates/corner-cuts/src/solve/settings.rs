//! What a solve is told.

use std::{fmt, str::FromStr};

use lp_backend::Engine;

use crate::Error;

/// How to solve a [`Problem`](crate::Problem). Every method but the last ends with ordinary Benders' cuts,
/// so all of them are exact.
///
/// Where blocks have [integers](crate::Block::add_integer), integer L-shaped cuts make them exact.
/// [`Method::Lagrange`] then first separates Lagrangian cuts on each block's convex hull, and both corner methods add
/// corner cuts to those. This needs the first-stage variables of such blocks to be binary; otherwise every method
/// becomes [`Method::Extensive`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// What measured best: [`Method::Corner`] if every block is a network linked by equations, as blocks of
    /// patterns are, and otherwise [`Method::Benders`] with at most 2048 θ variables, or 128 with integer recourse.
    #[default]
    Auto,
    /// Algorithm 2 on one corner for each block, chosen by the Lagrangian dual (Proposition 1).
    Corner,
    /// Algorithm 2 on a new corner after each ordinary Benders' cut (Theorem 1).
    IteratedCorner,
    /// One Lagrangian cut for each block (Theorem 3).
    Lagrange,
    /// Ordinary optimality and feasibility cuts alone.
    Benders,
    /// No decomposition: the engine solves the whole LP or MIP.
    Extensive,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Self] =
        &[Self::Auto, Self::Corner, Self::IteratedCorner, Self::Lagrange, Self::Benders, Self::Extensive];

    /// The name that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Corner => "corner",
            Self::IteratedCorner => "iterated-corner",
            Self::Lagrange => "lagrange",
            Self::Benders => "benders",
            Self::Extensive => "extensive",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|method| method.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            Error::Invalid(format!("unknown method `{name}`; expected one of {}", names.join(", ")))
        })
    }
}

/// The settings of a solve. Limits on time and memory are in a [`Budget`](crate::Budget).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The method.
    pub method: Method,
    /// The LP engine.
    pub engine: Engine,
    /// How many blocks are solved at once. The result does not depend on it.
    pub threads: usize,
    /// A solution is optimal when the bound is within this share of its cost, or of one if that is larger.
    pub gap: f64,
    /// Whether to keep the master's points within a trust region, and to start from a sample of the blocks.
    pub stabilise: bool,
    /// The most θ variables for [`Method::Benders`]: beyond it, neighbouring blocks share one. `None` gives
    /// each block its own, except under [`Method::Auto`], which chooses a limit.
    pub theta_limit: Option<usize>,
    /// The most rounds of Algorithm 2 on one choice of corners. [`Settings::new`] makes it 3 for
    /// [`Method::IteratedCorner`], and 500 otherwise.
    pub corner_rounds: usize,
    /// Whether to stop once the LP relaxation is solved.
    pub root_only: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self::new(Method::Auto)
    }
}

impl Settings {
    /// The default settings of `method`.
    pub fn new(method: Method) -> Self {
        Self {
            method,
            engine: Engine::default(),
            threads: 1,
            gap: 1e-6,
            stabilise: true,
            theta_limit: None,
            corner_rounds: if method == Method::IteratedCorner { 3 } else { 500 },
            root_only: false,
        }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        let cause = if !(1e-10..1.0).contains(&self.gap) {
            "the gap must be at least 1e-10 and below 1"
        } else if !(1..=1024).contains(&self.threads) {
            "the number of threads must be from 1 to 1024"
        } else if self.theta_limit == Some(0) {
            "the limit on θ variables must be at least 1"
        } else {
            return Ok(());
        };
        Err(Error::Invalid(cause.into()))
    }

    /// How far the bound may be below `objective` for that to be called optimal.
    pub(crate) fn promised_gap(&self, objective: f64) -> f64 {
        self.gap * objective.abs().max(1.0)
    }

    /// The gap that the search aims for. It is well within the promise, which rounding then cannot break.
    pub(super) fn target_gap(&self, objective: f64) -> f64 {
        0.1 * self.gap * objective.abs().max(0.01)
    }
}
