//! The steps of the methods that can be switched by name, to measure what each contributes.

use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::{Method, Settings};
use crate::outcome::Error;

/// A switch in [`AutoSettings`](crate::AutoSettings) or [`PaperSettings`](crate::PaperSettings).
/// The optimum depends on none of them.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Display, EnumString, IntoStaticStr, VariantArray,
)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive, parse_err_ty = Error, parse_err_fn = unknown)]
#[non_exhaustive]
pub enum Step {
    /// Removing arcs by reduced cost.
    Fixing,
    /// The ng-route bound of `auto`.
    NgRoutes,
    /// The subset-row cuts of `auto`.
    SubsetRows,
    /// The route enumeration of `auto`.
    Enumeration,
    /// The branch-and-cut that `auto` tries on long routes.
    EdgeTree,
    /// Corner cuts in that tree.
    CornerCuts,
    /// The Lagrangian dual as a flow LP.
    FlowDual,
    /// A second corner for `corner`.
    SecondCorner,
    /// Corner cuts in the tree of `corner`.
    TreeCorners,
    /// The dense tableau for the master LPs of the paper's methods.
    DenseTableau,
    /// The Lagrangian ascent with which `auto` starts.
    Ascent,
    /// Subset-row cuts on four and five customers.
    LargeSubsets,
    /// Heuristic pricing on the arcs that were nearly cheapest in the last exact pricing.
    Core,
}

impl Step {
    /// Every step.
    pub const ALL: &'static [Step] = Self::VARIANTS;

    /// The name that [`str::parse`] accepts.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The setting behind this step, if the method in force has one.
    pub fn switch(self, settings: &mut Settings) -> Option<&mut bool> {
        let Settings { method, auto, paper, .. } = settings;
        Some(match (*method, self) {
            (Method::Auto, Self::Fixing) => &mut auto.fixing,
            (Method::Auto, Self::NgRoutes) => &mut auto.ng_routes,
            (Method::Auto, Self::SubsetRows) => &mut auto.subset_rows,
            (Method::Auto, Self::LargeSubsets) => &mut auto.large_subsets,
            (Method::Auto, Self::Core) => &mut auto.core,
            (Method::Auto, Self::Enumeration) => &mut auto.enumeration,
            (Method::Auto, Self::Ascent) => &mut auto.ascent,
            (Method::Auto, Self::EdgeTree) => &mut auto.edge_tree,
            (Method::Auto, Self::CornerCuts) => &mut auto.corner_cuts,
            (Method::Corner | Method::Lagrange | Method::Objective, Self::Fixing) => &mut paper.fix_arcs,
            (Method::Corner | Method::Lagrange | Method::Objective, Self::FlowDual) => &mut paper.flow_dual,
            (Method::Corner, Self::SecondCorner) => &mut paper.second_corner,
            (Method::Corner, Self::TreeCorners) => &mut paper.corner_cuts_in_tree,
            (_, Self::DenseTableau) if *method != Method::Auto => &mut paper.dense_tableau,
            _ => return None,
        })
    }
}

fn unknown(name: &str) -> Error {
    Error::UnknownStep(name.to_owned())
}
