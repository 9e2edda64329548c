//! Generated binary programs with knapsack blocks. A name such as `gap-20-100-1-0` ends in its seed.

use anyhow::{Result, bail};
use mip_files::{Column, Decomposition, Model, Row};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const HELP: &str =
    "mkap-CLASSES-KNAPSACKS-ITEMS-KIND-SEED, gap-AGENTS-JOBS-KIND-SEED or sscflp-SITES-CUSTOMERS-RATIO-SEED";

pub fn generate(name: &str) -> Result<(Model, Decomposition)> {
    let (family, numbers) = name.split_once('-').unwrap_or_default();
    let numbers: Vec<usize> =
        numbers.split('-').map(str::parse).collect::<Result<_, _>>().unwrap_or_default();
    let rng = ChaCha8Rng::seed_from_u64(numbers.last().map_or(0, |&seed| seed as u64));
    let mut draft = Draft { model: Model::default(), blocks: Vec::new(), rng };
    match (family, &numbers[..]) {
        ("mkap", &[classes @ 1..=1000, knapsacks @ 1..=1000, items @ 1..=10_000, kind @ 0..=2, _]) => {
            draft.knapsack_assignment(classes, knapsacks, items, kind)
        }
        ("gap", &[agents @ 1..=1000, jobs @ 1..=10_000, kind @ 0..=1, _]) => {
            draft.generalised_assignment(agents, jobs, kind == 1)
        }
        ("sscflp", &[sites @ 1..=1000, customers @ 1..=10_000, ratio @ 1..=1000, _]) => {
            draft.facility_location(sites, customers, ratio as f64)
        }
        _ => bail!("`{name}` is no model; expected {HELP}"),
    }
    draft.model.name = name.into();
    Ok((draft.model, Decomposition::new(draft.blocks)))
}

struct Draft {
    model: Model,
    blocks: Vec<Vec<usize>>,
    rng: ChaCha8Rng,
}

impl Draft {
    fn draw(&mut self, least: i32, most: i32) -> f64 {
        self.rng.random_range(least..=most).into()
    }

    fn binary(&mut self, cost: f64) -> usize {
        let index = self.model.columns.len();
        self.model.columns.push(Column::new(format!("x{index}"), cost, 0.0, 1.0, true));
        index
    }

    fn row(&mut self, lower: f64, upper: f64, terms: Vec<(usize, f64)>) -> usize {
        let index = self.model.rows.len();
        self.model.rows.push(Row::new(format!("r{index}"), lower, upper, terms));
        index
    }

    /// Empty rows in which one variable at most, or exactly one, is chosen.
    fn choices(&mut self, count: usize, is_exact: bool) -> Vec<usize> {
        (0..count)
            .map(|_| self.row(if is_exact { 1.0 } else { f64::NEG_INFINITY }, 1.0, Vec::new()))
            .collect()
    }

    /// A block. Each item has a choice row, a cost and a weight. Returns its opening variable, if that has a cost.
    fn knapsack(
        &mut self,
        items: &[(usize, f64, f64)],
        capacity: f64,
        opening_cost: Option<f64>,
    ) -> Option<usize> {
        let open = opening_cost.map(|cost| self.binary(cost));
        let mut terms = Vec::from_iter(open.map(|open| (open, -capacity)));
        for &(choice, cost, weight) in items {
            let x = self.binary(cost);
            self.model.rows[choice].terms.push((x, 1.0));
            terms.push((x, weight));
        }
        let row = self.row(f64::NEG_INFINITY, if open.is_some() { 0.0 } else { capacity }, terms);
        self.blocks.push(vec![row]);
        open
    }

    /// Kataoka and Yamada (2014): each knapsack takes items of one class. Profits are uncorrelated with the weights,
    /// or weakly or strongly correlated, and the knapsacks hold half of all weight.
    fn knapsack_assignment(&mut self, classes: usize, knapsacks: usize, items: usize, kind: usize) {
        let mut item = |row| {
            let weight = self.draw(1, 1000);
            let profits = [self.draw(1, 1000), (0.6 * weight).floor() + self.draw(1, 400), weight + 200.0];
            (row, -profits[kind], weight)
        };
        let items: Vec<_> = (0..items).map(&mut item).collect();
        self.choices(items.len(), false);
        let shares: Vec<f64> = (0..knapsacks).map(|_| -(1.0 - self.rng.random::<f64>()).ln()).collect();
        let room = 0.5 * items.iter().map(|item| item.2).sum::<f64>() / shares.iter().sum::<f64>();
        for (share, choice) in shares.into_iter().zip(self.choices(knapsacks, false)) {
            let capacity = (share * room).floor();
            for class in 0..classes {
                let fitting: Vec<_> = items
                    .iter()
                    .skip(class)
                    .step_by(classes)
                    .filter(|item| item.2 <= capacity)
                    .copied()
                    .collect();
                let open =
                    if fitting.is_empty() { None } else { self.knapsack(&fitting, capacity, Some(0.0)) };
                self.model.rows[choice].terms.extend(open.map(|open| (open, 1.0)));
            }
        }
    }

    /// Chu and Beasley's (1997) type C, or their type D, in which light jobs are dear.
    fn generalised_assignment(&mut self, agents: usize, jobs: usize, is_type_d: bool) {
        let rows = self.choices(jobs, true);
        for _ in 0..agents {
            let mut job = |&row: &usize| {
                let weight = if is_type_d { self.draw(1, 100) } else { self.draw(5, 25) };
                (row, if is_type_d { 111.0 - weight + self.draw(-10, 10) } else { self.draw(10, 50) }, weight)
            };
            let jobs: Vec<_> = rows.iter().map(&mut job).collect();
            self.knapsack(
                &jobs,
                (0.8 * jobs.iter().map(|job| job.2).sum::<f64>() / agents as f64).floor(),
                None,
            );
        }
    }

    /// Single-source facility location after Cornuéjols, Sridharan and Thizy (1991), with `ratio` times as much
    /// capacity as demand.
    fn facility_location(&mut self, sites: usize, customers: usize, ratio: f64) {
        let rows = self.choices(customers, true);
        let homes: Vec<(usize, f64, [f64; 2])> =
            rows.into_iter().map(|row| (row, self.draw(5, 35), self.rng.random())).collect();
        let sizes: Vec<f64> = (0..sites).map(|_| self.draw(40, 160)).collect();
        let unit = ratio * homes.iter().map(|home| home.1).sum::<f64>() / sizes.iter().sum::<f64>();
        for size in sizes {
            let (capacity, [x, y]): (f64, [f64; 2]) = ((size * unit).floor().max(35.0), self.rng.random());
            let service = |&(row, demand, [u, v]): &(usize, f64, [f64; 2])| {
                (row, (10.0 * demand * (x - u).hypot(y - v)).round(), demand)
            };
            let rent = self.draw(0, 90) + (self.draw(100, 110) * capacity.sqrt()).round();
            self.knapsack(&homes.iter().map(service).collect::<Vec<_>>(), capacity, Some(rent));
        }
    }
}
