//! One second-stage subproblem.

pub(crate) mod embedding;
mod integer;

use std::collections::BTreeMap;
use std::ops::RangeBounds;
use std::sync::Arc;

use flownet::{ArcId, Network, StateGraph};
use lp_backend::sparse::Matrix;

use crate::hull::{Hull, Oracle, UserHull};
use crate::numerics::bounds::Bounds;
use crate::problem::{Variable, check_bounds, check_costs, check_terms, is_usable};

/// A second-stage variable y_j of a [`Block`]. In a network's block, each arc converts to its flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Recourse(usize);

impl Recourse {
    /// Its position in a vector y: the variables are counted from zero in the order of adding.
    pub fn index(self) -> usize {
        self.0
    }
}

impl From<ArcId> for Recourse {
    fn from(arc: ArcId) -> Self {
        Self(arc.index())
    }
}

/// A row of a [`Block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constraint(usize);

/// What describes Y. Variables beyond those of a network or an oracle lie in a box.
#[derive(Clone, Debug, Default)]
pub(crate) enum Structure {
    /// The bounds, and the rows that have no first-stage term.
    #[default]
    Rows,
    /// The first variables are the arcs, and the first rows are the nodes.
    Network(Arc<Network>),
    /// The oracle holds this many first variables.
    Oracle(Arc<dyn Hull>, usize),
}

/// A value function f(x) = min {d·y : y in Y, Tx + Qy within bounds}, with a weight in the objective.
///
/// Y is an LP, a network or an [`Oracle`]. The paper's linking rows are equations, so an inequality gets a
/// slack variable, which joins Y.
///
/// Copies share their data until they change it. To state many scenarios, clone one block and `set_` what differs.
///
/// # Panics
/// The `set_` methods panic on a row or a second-stage variable that the block does not have.
#[derive(Clone, Debug)]
pub struct Block {
    pub(crate) weight: f64,
    pub(crate) structure: Structure,
    pub(crate) costs: Arc<Vec<f64>>,
    pub(crate) bounds: Arc<Vec<Bounds>>,
    /// The variables that must be whole, in rising order.
    pub(crate) integers: Arc<Vec<usize>>,
    pub(crate) row_bounds: Vec<Bounds>,
    /// The terms in y, of linking rows and rows of Y alike.
    pub(crate) recourse: Arc<Matrix>,
    /// The terms in x.
    pub(crate) technology: Arc<Matrix>,
}

impl Default for Block {
    fn default() -> Self {
        let (structure, costs, bounds, integers, row_bounds, recourse, technology) = Default::default();
        Self { weight: 1.0, structure, costs, bounds, integers, row_bounds, recourse, technology }
    }
}

impl Block {
    /// An empty LP of weight one.
    pub fn new() -> Self {
        Self::default()
    }

    /// A block whose Y is the flows of `network`, with a variable for each arc. Its corners are spanning trees.
    pub fn from_network(network: impl Into<Arc<Network>>, mut cost: impl FnMut(ArcId) -> f64) -> Self {
        let network = network.into();
        let mut block = Self::new();
        for arc in network.arcs() {
            block.add_variable(cost(arc), 0.0..=network.capacity(arc));
        }
        for node in network.nodes() {
            let outgoing = network.outgoing(node).iter().map(|&arc| (arc.into(), 1.0));
            let incoming = network.incoming(node).iter().map(|&arc| (arc.into(), -1.0));
            block.add_constraint(outgoing.chain(incoming), network.supply(node)..=network.supply(node));
        }
        Self { structure: Structure::Network(network), ..block }
    }

    /// A block that makes x a sum of the patterns that the paths of `graph` stand for (Section 4.1). With it,
    /// the LP relaxation has the Dantzig–Wolfe bound.
    ///
    /// `effect` gives a decision's cost and what it adds to x. Each of `variables`, and any other that a
    /// decision adds to, equals its total over the flow.
    pub fn from_patterns<D, I: IntoIterator<Item = (Variable, f64)>>(
        graph: &StateGraph<D>,
        variables: impl IntoIterator<Item = Variable>,
        effect: impl FnMut(&D) -> (f64, I),
    ) -> Self {
        let mut totals: BTreeMap<_, _> = variables.into_iter().map(|x| (x, Vec::new())).collect();
        let mut costs = Vec::new();
        for (arc, (cost, usage)) in graph.network.arcs().zip(graph.decisions.iter().map(effect)) {
            costs.push(cost);
            usage.into_iter().for_each(|(x, amount)| totals.entry(x).or_default().push((arc.into(), amount)));
        }
        let mut block = Self::from_network(graph.network.clone(), |arc| costs[arc.index()]);
        for (x, total) in totals {
            block.add_link([(x, -1.0)], total, 0.0..=0.0);
        }
        block
    }

    /// A block whose Y is known only to `oracle`, with a variable for each of `costs`.
    pub fn from_oracle(oracle: impl Oracle + 'static, costs: impl IntoIterator<Item = f64>) -> Self {
        Self::from_hull(Arc::new(UserHull(Box::new(oracle))), costs)
    }

    pub(crate) fn from_hull(hull: Arc<dyn Hull>, costs: impl IntoIterator<Item = f64>) -> Self {
        let mut block = Self::new();
        let count = costs.into_iter().map(|cost| block.add_variable(cost, ..)).count();
        Self { structure: Structure::Oracle(hull, count), ..block }
    }

    /// Adds a variable.
    pub fn add_variable(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> Recourse {
        Arc::make_mut(&mut self.costs).push(cost);
        Arc::make_mut(&mut self.bounds).push(Bounds::of(bounds));
        Arc::make_mut(&mut self.recourse).push_column();
        Recourse(self.costs.len() - 1)
    }

    /// Adds a row without first-stage terms. It belongs to Y in an LP block, and is a linking row in any other.
    pub fn add_constraint(
        &mut self,
        terms: impl IntoIterator<Item = (Recourse, f64)>,
        bounds: impl RangeBounds<f64>,
    ) -> Constraint {
        self.add_link([], terms, bounds)
    }

    /// Adds a linking row: the sum of both lists of terms must lie within `bounds`.
    pub fn add_link(
        &mut self,
        first_stage: impl IntoIterator<Item = (Variable, f64)>,
        second_stage: impl IntoIterator<Item = (Recourse, f64)>,
        bounds: impl RangeBounds<f64>,
    ) -> Constraint {
        Arc::make_mut(&mut self.technology).push_row(first_stage.into_iter().map(|(x, value)| (x.0, value)));
        Arc::make_mut(&mut self.recourse).push_row(second_stage.into_iter().map(|(y, value)| (y.0, value)));
        self.row_bounds.push(Bounds::of(bounds));
        Constraint(self.row_bounds.len() - 1)
    }

    /// Every variable, in the order of adding.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Recourse> + Clone + use<> {
        (0..self.costs.len()).map(Recourse)
    }

    /// The factor of the block's cost in the objective.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// Sets the weight, such as a scenario's probability. A block of weight zero must still be feasible.
    pub fn set_weight(&mut self, weight: f64) {
        self.weight = weight;
    }

    /// Changes a variable's cost.
    pub fn set_cost(&mut self, variable: Recourse, cost: f64) {
        Arc::make_mut(&mut self.costs)[variable.0] = cost;
    }

    /// Changes a variable's bounds. Changing an arc's turns a network's block into a plain LP.
    pub fn set_bounds(&mut self, variable: Recourse, bounds: impl RangeBounds<f64>) {
        let (bounds, is_integer) = (Bounds::of(bounds), self.integers.binary_search(&variable.0).is_ok());
        Arc::make_mut(&mut self.bounds)[variable.0] = if is_integer { bounds.whole() } else { bounds };
        if matches!(&self.structure, Structure::Network(network) if variable.0 < network.arc_count()) {
            self.structure = Structure::Rows;
        }
    }

    /// Changes a row's bounds.
    pub fn set_row_bounds(&mut self, row: Constraint, bounds: impl RangeBounds<f64>) {
        self.row_bounds[row.0] = Bounds::of(bounds);
        self.note_change(row);
    }

    /// Changes the coefficient of a second-stage variable in a row.
    pub fn set_coefficient(&mut self, row: Constraint, variable: Recourse, value: f64) {
        Arc::make_mut(&mut self.recourse).set(row.0, variable.0, value);
        self.note_change(row);
    }

    /// Changes the coefficient of a first-stage variable in a row.
    pub fn set_link_coefficient(&mut self, row: Constraint, variable: Variable, value: f64) {
        Arc::make_mut(&mut self.technology).set(row.0, variable.0, value);
        self.note_change(row);
    }

    /// Another block's handle can name a node's row, after which the rows no longer describe the network.
    fn note_change(&mut self, row: Constraint) {
        if matches!(&self.structure, Structure::Network(network) if row.0 < network.node_count()) {
            self.structure = Structure::Rows;
        }
    }

    pub(crate) fn oracle(&self) -> Option<(&Arc<dyn Hull>, usize)> {
        match &self.structure {
            Structure::Oracle(oracle, count) => Some((oracle, *count)),
            _ => None,
        }
    }

    /// Whether a row is part of Y, and so not a linking row.
    pub(crate) fn is_own_row(&self, row: usize) -> bool {
        match &self.structure {
            Structure::Rows => self.technology.row(row).is_empty(),
            Structure::Network(network) => row < network.node_count(),
            Structure::Oracle(..) => false,
        }
    }

    /// Whether Y is a network and every linking row an equation, as in a Dantzig–Wolfe reformulation. Ordinary
    /// cuts then have to describe a thin domain one feasibility cut at a time.
    pub(crate) fn is_pattern_like(&self) -> bool {
        matches!(self.structure, Structure::Network(_))
            && self.row_bounds.iter().all(|row| row.lower == row.upper)
    }

    pub(crate) fn has_crossed_bounds(&self) -> bool {
        self.bounds.iter().chain(&self.row_bounds).any(|bounds| bounds.is_empty())
    }

    pub(crate) fn validate(&self, first_stage_variables: usize) -> Result<(), String> {
        if self.weight < 0.0 || !is_usable(self.weight) {
            return Err(format!("the weight is {}; it must be finite and not negative", self.weight));
        }
        if self
            .oracle()
            .is_some_and(|(_, count)| self.bounds[..count].iter().any(|&bounds| bounds != Bounds::FREE))
        {
            return Err("a variable of the oracle was given bounds; add a constraint instead".into());
        }
        if self.oracle().is_some() && self.has_integers() {
            return Err("a block with an oracle cannot have integer variables of its own".into());
        }
        check_costs(self.costs.iter().copied())?;
        check_bounds(self.bounds.iter().chain(&self.row_bounds).copied(), self.costs.len())?;
        check_terms(self.recourse.rows(), self.costs.len())?;
        check_terms(self.technology.rows(), first_stage_variables)
    }
}
