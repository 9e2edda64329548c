//! The search against enumeration, on random integer programs whose rows are mostly lazy.

mod magnitudes;

use std::convert::Infallible;

use branch_cut::{Application, End, Relaxation, Report, Settings, Variable, search};
use lp_backend::{Budget, Engine, Row, Stop};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const VARIABLES: usize = 7;
const VALUES: [f64; 4] = [-1.0, 0.0, 1.0, 2.0];

struct Program {
    costs: Vec<f64>,
    rows: Vec<Row>,
    best: f64,
    offers_rows: bool,
    bounds: Vec<f64>,
    /// The budget is interrupted after this many nodes.
    patience: u64,
    budget: Budget,
}

impl Program {
    fn random(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let costs = (0..VARIABLES).map(|_| rng.random_range(-9.0..9.0)).collect();
        let mut row = || {
            let entries = (0..VARIABLES).map(|j| (j, f64::from(rng.random_range(-7..8)))).collect();
            let lower = f64::from(rng.random_range(-16..6)) + 0.5;
            Row::new(lower, lower + f64::from(rng.random_range(4..25)), entries)
        };
        let rows = (0..7).map(|_| row()).collect();
        let (best, budget) = (f64::INFINITY, Budget::unlimited());
        Self {
            costs,
            rows,
            best,
            offers_rows: seed.is_multiple_of(2),
            bounds: Vec::new(),
            patience: u64::MAX,
            budget,
        }
    }

    fn cost(&self, x: &[f64]) -> f64 {
        self.costs.iter().zip(x).map(|(cost, x)| cost * x.round()).sum()
    }

    fn optimum(&self) -> f64 {
        let point = |code: usize| std::array::from_fn::<_, VARIABLES, _>(|j| VALUES[(code >> (2 * j)) & 3]);
        let points = (0..1 << (2 * VARIABLES)).map(point);
        let feasible = points.filter(|x| self.rows.iter().all(|row| row.violation(x) <= 0.0));
        feasible.map(|x| self.cost(&x)).fold(f64::INFINITY, f64::min)
    }

    fn solve(&mut self, engine: Engine, settings: &Settings) -> Report {
        let variables = self.costs.iter().map(|&cost| Variable::integer(cost, -1.0, 2.0)).collect();
        let mut relaxation = Relaxation::new(engine, variables).unwrap();
        relaxation.add_constraints(self.rows[..2].to_vec());
        let budget = self.budget.clone();
        search(relaxation, self, settings, &budget).unwrap()
    }
}

impl Application for Program {
    type Error = Infallible;

    fn enforce(&mut self, lp: &Relaxation, rows: &mut Vec<Row>) -> Result<(), Infallible> {
        rows.extend(self.rows.iter().find(|row| row.violation(lp.values()) > 0.1).cloned());
        if rows.is_empty() {
            self.best = self.best.min(self.cost(lp.values()));
        }
        Ok(())
    }

    fn separate(&mut self, lp: &Relaxation, _: usize, cuts: &mut Vec<Row>) -> Result<(), Infallible> {
        cuts.extend(self.rows[..4].iter().filter(|row| row.violation(lp.values()) > 0.1).cloned());
        Ok(())
    }

    fn branching_rows(&mut self, _: &Relaxation, expressions: &mut Vec<Vec<(usize, f64)>>) {
        if self.offers_rows {
            expressions.extend((1..VARIABLES).map(|j| vec![(j - 1, 1.0), (j, -1.0)]));
        }
    }

    fn cutoff(&self) -> f64 {
        self.best
    }

    fn progress(&mut self, bound: f64, nodes: u64) {
        self.bounds.push(bound);
        if nodes >= self.patience {
            self.budget.interrupt();
        }
    }
}

fn diving() -> Settings {
    let mut settings = Settings::default();
    settings.dive_share = 3.0;
    settings
}

#[test]
fn the_search_equals_enumeration() {
    let mut infeasible = 0;
    let mut all = [Settings::default(), Settings::default(), diving()];
    all[1].dense_cells = 0;
    for seed in 0..60 {
        let optimum = Program::random(seed).optimum();
        infeasible += usize::from(optimum.is_infinite());
        for (&engine, settings) in
            Engine::AVAILABLE.iter().flat_map(|engine| all.iter().map(move |s| (engine, s)))
        {
            let mut program = Program::random(seed);
            // A cutoff near the optimum makes reduced-cost fixing drop columns.
            program.best = if seed % 3 == 0 { optimum + 0.5 } else { f64::INFINITY };
            let report = program.solve(engine, settings);
            assert_eq!((report.end, program.best), (End::Exhausted, optimum), "seed {seed} on {engine}");
            assert!(report.bound <= optimum && report.bound >= optimum - 1e-5, "seed {seed} on {engine}");
            assert!(program.bounds.iter().all(|&bound| bound <= optimum + 1e-9));
        }
    }
    assert!((2..50).contains(&infeasible), "{infeasible}");
}

#[test]
fn the_bound_is_true_at_any_stop() {
    let mut stopped = 0;
    for seed in 0..60 {
        let (patience, settings) =
            if seed % 3 == 0 { (4 + seed / 3, diving()) } else { (1 + seed % 5, Settings::default()) };
        let mut program = Program { patience, ..Program::random(seed) };
        let report = program.solve(Engine::default(), &settings);
        stopped += usize::from(report.end == End::Stopped(Stop::Interrupted));
        assert!(report.bound > f64::NEG_INFINITY && report.bound <= program.optimum() + 1e-9, "seed {seed}");
    }
    assert!(stopped > 20, "{stopped}");
}

/// Accepts every integer point, yet never lowers its cutoff.
struct Careless;

impl Application for Careless {
    type Error = Infallible;

    fn enforce(&mut self, _: &Relaxation, _: &mut Vec<Row>) -> Result<(), Infallible> {
        Ok(())
    }

    fn cutoff(&self) -> f64 {
        10.0
    }
}

fn solve_carelessly(variable: Variable) -> Report {
    let relaxation = Relaxation::new(Engine::default(), vec![variable]).unwrap();
    search(relaxation, &mut Careless, &Settings::default(), &Budget::unlimited()).unwrap()
}

#[test]
fn an_accepted_point_still_counts_in_the_bound() {
    assert_eq!(solve_carelessly(Variable::integer(1.0, 2.5, 9.0)).bound, 3.0);
}

#[test]
fn an_unbounded_relaxation_is_reported() {
    let report = solve_carelessly(Variable::continuous(-1.0, 0.0, f64::INFINITY));
    assert_eq!((report.end, report.bound), (End::Unbounded, f64::NEG_INFINITY));
}
