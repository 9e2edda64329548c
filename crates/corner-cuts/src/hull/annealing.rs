//! Simulated annealing over a MIP's binary variables.
//!
//! Where a solution must fill several knapsacks exactly, every node of a tree has the same bound, and the tree is a
//! slow way to try assignments. This tries one in nanoseconds. It proves nothing, and its caller checks each point.

use lp_backend::sparse::{Lines, dense_dot};
use lp_backend::{Budget, Mip};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::tolerance;

/// The temperature falls in steps between these shares of the mean cost, and then starts again.
const HOT: f64 = 0.3;
const COLD: f64 = 0.06;
const COOLING: f64 = 0.8;
/// The moves at each temperature, for each choice.
const SWEEPS: u64 = 40;
/// One move in this many shifts a single choice. The others swap two, which keeps full rows nearly full.
const MOVES_PER_SHIFT: u64 = 4;
/// To overfill a row by a typical term costs this many mean costs, so that too much is as bad as too little.
const PENALTY: f64 = 2.0;

/// Binary variables of which at most one is set.
struct Choice {
    options: Vec<Pick>,
    chosen: Pick,
}

/// The variable that is set, and the first limit that it counts in, as a job does in its machine's.
#[derive(Clone, Copy)]
struct Pick {
    variable: Option<usize>,
    place: Option<usize>,
}

/// A row that moves may break.
struct Limit {
    activity: f64,
    lower: f64,
    upper: f64,
    price: f64,
}

impl Limit {
    fn penalty(&self) -> f64 {
        self.price
            * ((self.lower - self.activity).max(self.activity - self.upper) - tolerance::PRIMAL).max(0.0)
    }
}

pub(super) struct Annealing<'a> {
    costs: &'a [f64],
    choices: Vec<Choice>,
    limits: Vec<Limit>,
    /// Each variable's terms in the limits.
    columns: Lines,
    mean_cost: f64,
    point: Vec<f64>,
    cost: f64,
}

impl<'a> Annealing<'a> {
    /// Starts near an LP's `values`. Variables that are not binary keep those, rounded if they must be whole.
    pub fn new(set: &Mip, costs: &'a [f64], values: &[f64]) -> Self {
        let mut point = values.to_vec();
        set.round(&mut point);
        let is_binary =
            |y: usize| set.is_integer(y) && (set.columns()[y].lower, set.columns()[y].upper) == (0.0, 1.0);
        let mut is_alone: Vec<bool> = (0..costs.len()).map(is_binary).collect();
        let (mut choices, mut rows) = (Vec::new(), Vec::new());
        for row in set.rows() {
            if row.upper == 1.0 && row.entries.iter().all(|&(y, weight)| weight == 1.0 && is_alone[y]) {
                let members = row.entries.iter().map(|&(y, _)| y);
                let likeliest = members.clone().max_by(|&a, &b| values[a].total_cmp(&values[b]));
                let chosen = likeliest.filter(|&y| row.lower > 0.0 || values[y] > 0.5);
                members.clone().for_each(|y| (is_alone[y], point[y]) = (false, f64::from(Some(y) == chosen)));
                choices.push((members.map(Some).chain((row.lower <= 0.0).then_some(None)).collect(), chosen));
            } else {
                rows.push(row);
            }
        }
        let alone = (0..costs.len()).filter(|&y| is_alone[y]);
        choices.extend(alone.map(|y| (vec![None, Some(y)], (point[y] == 1.0).then_some(y))));
        choices.retain(|(options, _)| options.len() > 1);

        let mean = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
            let sizes = terms.filter(|&(y, value)| is_binary(y) && value != 0.0).map(|term| term.1.abs());
            let (sum, count) = sizes.fold((0.0, 0.0), |(sum, count), size| (sum + size, count + 1.0));
            if count > 0.0 { sum / count } else { 1.0 }
        };
        let mean_cost = mean(&mut costs.iter().copied().enumerate());
        let (mut limits, mut lines) = (Vec::new(), Lines::default());
        for row in rows {
            let price = PENALTY * mean_cost / mean(&mut row.entries.iter().copied());
            limits.push(Limit { activity: row.activity(&point), lower: row.lower, upper: row.upper, price });
            lines.push(row.entries.iter().copied());
        }
        let (columns, cost) = (lines.transposed(costs.len()), dense_dot(costs, &point));
        let pick = |variable: Option<usize>| Pick {
            variable,
            place: variable.and_then(|y| Some(columns.line(y).first()?.0)),
        };
        let choice = |(options, chosen): (Vec<_>, _)| Choice {
            options: options.into_iter().map(pick).collect(),
            chosen: pick(chosen),
        };
        let choices = choices.into_iter().map(choice).collect();
        Self { costs, choices, limits, columns, mean_cost, point, cost }
    }

    /// The cheapest point below `cutoff` that `moves` meet. One below `enough` ends the search.
    pub fn run(mut self, mut cutoff: f64, enough: f64, moves: u64, budget: &Budget) -> Option<Vec<f64>> {
        let (rng, mut best) = (&mut ChaCha8Rng::seed_from_u64(moves), None);
        let (length, mut heat) = (SWEEPS * self.choices.len() as u64, HOT);
        for _ in (0..=moves.checked_div(length)?).take_while(|_| budget.check().is_ok()) {
            for step in 0..length {
                let picked = [(); 2].map(|()| rng.random_range(0..self.choices.len()));
                let is_swap = step % MOVES_PER_SHIFT != 0 && picked[0] != picked[1];
                if self.try_move(picked, is_swap, heat * self.mean_cost, rng)
                    && self.cost < cutoff
                    && self.limits.iter().all(|limit| limit.penalty() == 0.0)
                {
                    (cutoff, best) = (self.cost, Some(self.point.clone()));
                    if cutoff < enough {
                        return best;
                    }
                }
            }
            heat = if heat < COLD { HOT } else { heat * COOLING };
        }
        best
    }

    /// Changes the first of two choices at random, or lets each take the other's place. True if the move is kept.
    fn try_move(
        &mut self,
        picked: [usize; 2],
        is_swap: bool,
        temperature: f64,
        rng: &mut ChaCha8Rng,
    ) -> bool {
        let old = picked.map(|index| self.choices[index].chosen);
        let mut option = |side: usize| {
            let (options, place) = (&self.choices[picked[side]].options, old[1 - side].place);
            let there = is_swap.then(|| options.iter().find(|option| option.place == place)).flatten();
            *there.unwrap_or_else(|| &options[rng.random_range(0..options.len())])
        };
        let new = [option(0), if is_swap { option(1) } else { old[1] }];
        let sides = 0..1 + usize::from(is_swap);
        if new[0].variable == old[0].variable {
            return false;
        }
        let rise =
            sides.clone().map(|side| self.shift(old[side], -1.0) + self.shift(new[side], 1.0)).sum::<f64>()
                / temperature;
        let is_kept = rise <= 0.0 || rise < 10.0 && rng.random::<f64>() < (-rise).exp();
        for side in sides {
            if is_kept {
                self.choices[picked[side]].chosen = new[side];
            } else {
                _ = (self.shift(new[side], -1.0), self.shift(old[side], 1.0));
            }
        }
        is_kept
    }

    /// Returns the rise of the cost and the penalties.
    fn shift(&mut self, option: Pick, amount: f64) -> f64 {
        let Some(y) = option.variable else { return 0.0 };
        let mut rise = amount * self.costs[y];
        (self.point[y], self.cost) = (self.point[y] + amount, self.cost + rise);
        for &(row, weight) in self.columns.line(y) {
            let limit = &mut self.limits[row];
            rise -= limit.penalty();
            limit.activity += amount * weight;
            rise += limit.penalty();
        }
        rise
    }
}
