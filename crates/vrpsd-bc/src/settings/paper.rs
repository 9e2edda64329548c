//! The settings of the paper's methods.

/// How `corner` looks for violated rays. All three find the same ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RayScan {
    /// Algorithm 4 as a vectorised sweep over the loads.
    #[default]
    Sweep,
    /// Algorithm 4 on a list of arcs.
    ArcList,
    /// Without Algorithm 4: each arc's cycle is walked.
    Cycles,
}

/// Variants of the paper's methods. The defaults are the methods as published.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PaperSettings {
    /// How `corner` looks for violated rays.
    pub ray_scan: RayScan,
    /// Solves the Lagrangian dual as Appendix E's flow LP, not by column generation. That takes at
    /// most 500,000 arcs.
    pub flow_dual: bool,
    /// Beyond the paper: removes the arcs and edges whose Lagrangian reduced cost exceeds the gap.
    pub fix_arcs: bool,
    /// Beyond the paper: `corner` also uses the tree of shortest paths into the sink.
    pub second_corner: bool,
    /// Beyond the paper: `corner` separates corner cuts at the tree's nodes too.
    pub corner_cuts_in_tree: bool,
    /// Solves small master LPs on a dense tableau. Without it, the engine solves them all.
    pub dense_tableau: bool,
    /// Methods that need the q-route network refuse one with more arcs than this.
    pub max_arcs: usize,
}

impl Default for PaperSettings {
    fn default() -> Self {
        Self {
            ray_scan: RayScan::default(),
            flow_dual: false,
            fix_arcs: false,
            second_corner: false,
            corner_cuts_in_tree: false,
            dense_tableau: true,
            max_arcs: 10_000_000,
        }
    }
}
