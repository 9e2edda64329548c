//! Random problems, each stated twice: through the library, and as one plain MIP that does not use it.

use corner_cuts::lp_backend::{Column, Mip, MipOutcome, Row, Status};
use corner_cuts::{Block, Budget, Cone, Engine, Minimum, Oracle, Problem, Recourse, Solution, Variable};
use rand::RngExt;

use crate::random::{self, Rng, dot, integer, vector};

#[derive(Clone, Copy)]
pub struct Shape {
    pub blocks: usize,
    pub integers: bool,
    pub oracles: bool,
    /// Whether the blocks differ only in their data, as scenarios do.
    pub alike: bool,
}

pub struct Twin {
    pub problem: Problem,
    pub variables: Vec<Variable>,
    /// The plain form: x, and then each block's y and any weights of an oracle's points and rays.
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub first_stage_rows: usize,
    pub integer: Vec<bool>,
    /// The first column of each block's y.
    pub starts: Vec<usize>,
}

/// Bounds of any kind that hold at `value`.
pub fn bounds_around(rng: &mut Rng, value: f64) -> (f64, f64) {
    let (lower, upper) = (value - integer(rng, 0..=2), value + integer(rng, 0..=2));
    match rng.random_range(0..16) {
        0 => (f64::NEG_INFINITY, f64::INFINITY),
        1..4 => (value, value),
        4..6 => (f64::NEG_INFINITY, upper),
        6..10 => (lower, f64::INFINITY),
        _ => (lower, upper),
    }
}

pub fn sparse_terms(rng: &mut Rng, length: usize) -> Vec<(usize, f64)> {
    vector(rng, length)
        .into_iter()
        .enumerate()
        .filter(|&(_, value)| value != 0.0 && rng.random_bool(0.7))
        .collect()
}

fn activity(terms: &[(usize, f64)], point: &[f64]) -> f64 {
    terms.iter().map(|&(index, value)| value * point[index]).sum()
}

impl Twin {
    /// Most rows hold at one planted point, so most problems are feasible.
    pub fn new(rng: &mut Rng, shape: Shape) -> Self {
        let (problem, variables, columns, rows, integer, starts) = Default::default();
        let mut twin = Self { problem, variables, columns, rows, first_stage_rows: 0, integer, starts };
        let width = rng.random_range(1..5);
        let x = vector(rng, width);
        for &value in &x {
            let (cost, (lower, upper)) = (random::integer(rng, -3..=5), bounds_around(rng, value));
            let whole = shape.integers && lower.is_finite() && upper.is_finite();
            let add = if whole { Problem::add_integer } else { Problem::add_variable };
            twin.variables.push(add(&mut twin.problem, cost, lower..=upper));
            twin.columns.push(Column::new(cost, lower, upper));
            twin.integer.push(whole);
        }
        for _ in 0..rng.random_range(0..3) {
            let terms = sparse_terms(rng, x.len());
            let (lower, upper) = bounds_around(rng, activity(&terms, &x));
            twin.problem
                .add_constraint(terms.iter().map(|&(at, value)| (twin.variables[at], value)), lower..=upper);
            twin.rows.push(Row::new(lower, upper, terms));
        }
        twin.first_stage_rows = twin.rows.len();
        let layout: u64 = rng.random();
        for _ in 0..shape.blocks {
            let layout = &mut random::rng(if shape.alike { layout } else { rng.random() });
            twin.add_block(layout, rng, shape, &x);
        }
        twin
    }

    /// `layout` draws the matrix, and `data` the weight and the rows' bounds.
    fn add_block(&mut self, layout: &mut Rng, data: &mut Rng, shape: Shape, x: &[f64]) {
        let (start, weight) = (self.columns.len(), integer(data, 0..=12) / 4.0);
        self.starts.push(start);
        let (mut block, mut y, hull) = match layout.random_range(0..if shape.oracles { 4 } else { 3 }) {
            0 => self.network_block(layout, weight),
            3 => self.oracle_block(layout, weight),
            _ => (Block::new(), Vec::new(), None),
        };
        for _ in 0..layout.random_range(if y.is_empty() { 1..7 } else { 0..2 }) {
            let (cost, value) = (integer(layout, -2..=6), integer(layout, -2..=3));
            let (lower, upper) = bounds_around(layout, value);
            block.add_variable(cost, lower..=upper);
            self.columns.push(Column::new(weight * cost, lower, upper));
            y.push(value);
        }
        let recourse: Vec<Recourse> = block.variables().collect();
        for _ in 0..layout.random_range(1..6) {
            let in_x = if layout.random_bool(0.65) { sparse_terms(layout, x.len()) } else { Vec::new() };
            let in_y = sparse_terms(layout, y.len());
            let miss = if !shape.alike && data.random_bool(0.05) { 2.5 } else { 0.0 };
            let (lower, upper) = bounds_around(layout, activity(&in_x, x) + activity(&in_y, &y) + miss);
            let (lower, upper) = (lower - integer(data, 0..=1) / 2.0, upper + integer(data, 0..=1) / 2.0);
            let first_stage = in_x.iter().map(|&(at, value)| (self.variables[at], value));
            block.add_link(first_stage, in_y.iter().map(|&(at, value)| (recourse[at], value)), lower..=upper);
            let shifted = in_y.into_iter().map(|(at, value)| (start + at, value));
            self.rows.push(Row::new(lower, upper, in_x.into_iter().chain(shifted).collect()));
        }
        hull.inspect(|hull| self.describe_hull(hull, start));
        block.set_weight(weight);
        self.problem.add_block(block);
    }

    fn network_block(&mut self, rng: &mut Rng, weight: f64) -> (Block, Vec<f64>, Option<Hull>) {
        let (network, start) = (random::network(rng), self.columns.len());
        let costs: Vec<f64> = network.arcs().map(|_| integer(rng, -1..=6)).collect();
        self.columns.extend(
            network.arcs().map(|arc| Column::new(weight * costs[arc.index()], 0.0, network.capacity(arc))),
        );
        self.rows.extend(random::conservation(&network, start));
        let flow = network.interior_flow().unwrap();
        (Block::from_network(network, |arc| costs[arc.index()]), flow, None)
    }

    fn oracle_block(&mut self, rng: &mut Rng, weight: f64) -> (Block, Vec<f64>, Option<Hull>) {
        let [points, rays] =
            [1..7, 0..2].map(|count| (0..rng.random_range(count)).map(|_| vector(rng, 3)).collect());
        let (hull, costs) = (Hull { points, rays, has_corners: rng.random() }, vector(rng, 3));
        self.columns
            .extend(costs.iter().map(|cost| Column::new(weight * cost, f64::NEG_INFINITY, f64::INFINITY)));
        (Block::from_oracle(hull.clone(), costs), hull.points[0].clone(), Some(hull))
    }

    fn describe_hull(&mut self, hull: &Hull, start: usize) {
        let first = self.columns.len();
        let generators = || (first..).zip(hull.points.iter().chain(&hull.rays));
        self.columns.extend(generators().map(|_| Column::new(0.0, 0.0, f64::INFINITY)));
        self.rows
            .push(Row::equal(1.0, generators().take(hull.points.len()).map(|(at, _)| (at, 1.0)).collect()));
        for axis in 0..3 {
            let parts =
                generators().map(|(at, generator)| (at, generator[axis])).filter(|&(_, value)| value != 0.0);
            self.rows.push(Row::equal(0.0, parts.chain([(start + axis, -1.0)]).collect()));
        }
    }

    pub fn plain_optimum(&self) -> MipOutcome {
        let mut mip = Mip::new();
        for (index, column) in self.columns.iter().enumerate() {
            mip.add_column(column.clone(), self.integer.get(index) == Some(&true));
        }
        self.rows.iter().for_each(|row| _ = mip.add_row(row.clone()));
        mip.solve(*Engine::AVAILABLE.last().unwrap(), &Budget::unlimited()).unwrap()
    }

    /// The cost of `solution` in the plain form, if it is feasible there to within 1e-6.
    pub fn plain_cost(&self, solution: &Solution) -> Option<f64> {
        let mut feasible = solution.x.iter().zip(&self.integer).all(|(x, &whole)| !whole || x.fract() == 0.0);
        let mut columns = self.columns.clone();
        for (start, values) in [(&0, &solution.x)].into_iter().chain(self.starts.iter().zip(&solution.y)) {
            for (column, &value) in columns[*start..].iter_mut().zip(values) {
                feasible &= (column.lower - 1e-6..=column.upper + 1e-6).contains(&value);
                (column.lower, column.upper) = (value, value);
            }
        }
        // The weights of an oracle's points and rays are still to be found.
        let loose =
            self.rows.iter().map(|row| Row::new(row.lower - 1e-6, row.upper + 1e-6, row.entries.clone()));
        let mut lp = random::lp(&columns, &loose.collect::<Vec<_>>());
        (feasible && lp.solve(&Budget::unlimited()).unwrap() == Status::Optimal).then(|| lp.objective())
    }
}

/// The convex hull of some points, plus the cone of some rays.
#[derive(Clone)]
struct Hull {
    points: Vec<Vec<f64>>,
    rays: Vec<Vec<f64>>,
    has_corners: bool,
}

impl Oracle for Hull {
    fn minimise(&self, costs: &[f64]) -> Minimum {
        let cheapest =
            self.points.iter().min_by(|left, right| dot(left, costs).total_cmp(&dot(right, costs)));
        match self.rays.iter().find(|ray| dot(ray, costs) < -1e-9) {
            Some(ray) => Minimum::Ray(ray.clone()),
            None => Minimum::Point(cheapest.unwrap().clone()),
        }
    }

    fn corner(&self, costs: &[f64]) -> Option<Box<dyn Cone>> {
        let Minimum::Point(apex) = self.minimise(costs) else { return None };
        let edges =
            self.points.iter().map(|point| point.iter().zip(&apex).map(|(to, from)| to - from).collect());
        let rays = edges.chain(self.rays.iter().cloned()).collect();
        self.has_corners.then(|| Box::new(ListedCone { apex, rays }) as _)
    }
}

struct ListedCone {
    apex: Vec<f64>,
    rays: Vec<Vec<f64>>,
}

impl Cone for ListedCone {
    fn apex(&self) -> &[f64] {
        &self.apex
    }

    fn price(&mut self, costs: &[f64], rates: &mut Vec<f64>) {
        rates.extend(self.rays.iter().map(|ray| dot(ray, costs)));
    }

    fn ray(&mut self, index: usize) -> Vec<(usize, f64)> {
        self.rays[index].iter().copied().enumerate().filter(|&(_, value)| value != 0.0).collect()
    }
}
