//! What a solve is asked to do.

mod auto;
mod paper;
mod step;

use lp_backend::Engine;
use strum::{Display, EnumString, IntoStaticStr, VariantArray};
use vrpsd_model::Solution;

use crate::outcome::Error;
pub use auto::AutoSettings;
pub use paper::{PaperSettings, RayScan};
pub use step::Step;

/// An exact method.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Hash,
    PartialOrd,
    Ord,
    Display,
    EnumString,
    IntoStaticStr,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive, parse_err_ty = Error, parse_err_fn = unknown)]
#[non_exhaustive]
pub enum Method {
    /// Branch-cut-and-price with route enumeration: the fastest.
    #[default]
    Auto,
    /// `Parada` with corner Benders' cuts at the root.
    Corner,
    /// `Parada` with one Lagrangian cut at the root.
    Lagrange,
    /// `Parada` with normalised Benders' cuts at the root.
    Benders,
    /// The disaggregated integer L-shaped method of Parada, Legault, Côté and Gendreau.
    Parada,
    /// `Parada` with the cut "objective at least the Lagrangian bound": a baseline.
    Objective,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Method] = Self::VARIANTS;

    /// The name that [`str::parse`] accepts.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

fn unknown(name: &str) -> Error {
    Error::UnknownMethod(name.to_owned())
}

/// The settings of one solve. Limits are in the [`Budget`](crate::Budget).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The method.
    pub method: Method,
    /// The LP engine.
    pub engine: Engine,
    /// The threads that `auto` may use; the other methods use one. With one, a seed fixes the whole search.
    pub threads: usize,
    /// The seed of the primal heuristic.
    pub seed: u64,
    /// Stops when the root's bound is known.
    pub root_only: bool,
    /// Whether to run the primal heuristic.
    pub heuristic: bool,
    /// A solution to start from.
    pub start: Option<Solution>,
    /// The steps of `auto`.
    pub auto: AutoSettings,
    /// Variants of the other methods.
    pub paper: PaperSettings,
}

impl Settings {
    /// The default settings with another method.
    pub fn new(method: Method) -> Self {
        Self { method, ..Self::default() }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            engine: Engine::default(),
            threads: 1,
            seed: 0,
            root_only: false,
            heuristic: true,
            start: None,
            auto: AutoSettings::default(),
            paper: PaperSettings::default(),
        }
    }
}
