//! The steps of `auto`, each of which can be switched off to see what it contributes.

/// The steps of `auto`. Every combination is exact; the default is the fastest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutoSettings {
    /// Removes arcs by reduced cost.
    pub fixing: bool,
    /// Forbids cycles by ng-route memories. Without it the bound is the paper's, that of q-routes.
    pub ng_routes: bool,
    /// Separates subset-row cuts on triples.
    pub subset_rows: bool,
    /// Separates them on four and five customers too. Needs `subset_rows`.
    pub large_subsets: bool,
    /// After an exact pricing, looks for routes among the arcs that were nearly cheapest in it.
    pub core: bool,
    /// Lists the routes within the gap once they are few enough. Needs `fixing`.
    pub enumeration: bool,
    /// Where routes are long, tries branch-and-cut on the edges first, for as long as it promises to finish soon.
    pub edge_tree: bool,
    /// The mean number of stops from which routes count as long.
    pub long_route: usize,
    /// Gives that tree corner cuts, from the network that is left after fixing.
    pub corner_cuts: bool,
    /// Finds a first bound, and multipliers to start from, by a Lagrangian ascent.
    pub ascent: bool,
    /// The number of vertices from which the ascent runs on long routes too, and the heuristic may get a long run.
    pub ascent_vertices: usize,
    /// The largest network to build. Beyond it loads are coarsened, or the search runs on the edges alone.
    pub max_arcs: usize,
}

impl Default for AutoSettings {
    fn default() -> Self {
        Self {
            fixing: true,
            ng_routes: true,
            subset_rows: true,
            large_subsets: true,
            core: true,
            enumeration: true,
            edge_tree: true,
            long_route: 18,
            corner_cuts: false,
            ascent: true,
            ascent_vertices: 120,
            max_arcs: 24_000_000,
        }
    }
}
