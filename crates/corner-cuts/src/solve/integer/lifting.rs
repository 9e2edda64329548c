//! Benders' cuts that know that a link has only two values.
//!
//! A row's dual is a marginal price, so a cut takes a facility that opens to be filled with its best customer. But
//! the cut may use one dual where the row's link is down, and another where it is up. With the other duals kept, the
//! best one solves a continuous knapsack. Wentges (1996) did this for facility location.

use lp_backend::Column;

use crate::numerics::bounds::Bounds;
use crate::{Block, Evaluation, Variable, tolerance};

impl Block {
    /// Raises an optimality cut, and keeps it valid at every whole point. The links must have two values.
    pub(in crate::solve) fn lift(&self, evaluation: &mut Evaluation, first_stage: &[Column]) {
        let Evaluation::Optimal { cut, multipliers, .. } = evaluation else { return };
        if !self.has_integers() || self.weight == 0.0 || self.oracle().is_some() {
            return;
        }
        let reduced = self.reduced_costs(&multipliers.duals, 1.0);
        // The gains of rows add up only if they share no variable.
        let mut is_taken = vec![false; reduced.len()];
        for (row, &dual) in multipliers.duals.iter().enumerate() {
            let (&[(link, factor)], terms) = (self.technology.row(row), self.recourse.row(row)) else {
                continue;
            };
            if factor == 0.0 || terms.iter().any(|&(variable, _)| is_taken[variable]) {
                continue;
            }
            terms.iter().for_each(|&(variable, _)| is_taken[variable] = true);
            let items =
                terms.iter().map(|&(y, weight)| Item { cost: reduced[y], weight, bounds: self.bounds[y] });
            let items = items.chain([Item { cost: dual, weight: -1.0, bounds: self.row_bounds[row] }]);
            let Column { lower, upper, .. } = first_stage[link];
            let [down, up] =
                [lower, upper].map(|x| [1.0, -1.0].map(|way| gain(items.clone(), factor * x, way)));
            let [down, up] = [down, up].map(|[rising, falling]| rising.max(falling));

            // The line through both gains.
            cut.rhs += down - (up - down) * lower;
            match cut.terms.iter_mut().find(|term| term.0.0 == link) {
                Some(term) => term.1 -= up - down,
                None => cut.terms.extend((up != down).then_some((Variable(link), down - up))),
            }
        }
    }
}

/// A variable of a row, with its reduced cost. The row's activity is one too.
#[derive(Clone)]
struct Item {
    cost: f64,
    weight: f64,
    bounds: Bounds,
}

/// What the Lagrangian gains if the dual of the row `load + Σ weight × item = 0` moves one `way`, as far as pays.
fn gain(items: impl Iterator<Item = Item>, load: f64, way: f64) -> f64 {
    let (mut slope, mut flips) = (-way * load, Vec::new());
    for Item { cost, weight, bounds } in items.filter(|item| item.weight != 0.0) {
        // An item rests at one bound until its reduced cost changes sign. To flip it early only lowers the gain.
        let (rate, bounds) = (way * weight, bounds.near());
        let (before, after) = (bounds.cheapest(rate), bounds.cheapest(-rate));
        if cost / rate > 0.0 && before.is_finite() && before != after {
            slope -= rate * before;
            flips.push((cost / rate, rate * (after - before)));
        } else {
            slope -= rate * after;
        }
    }
    if slope <= 0.0 {
        return 0.0;
    }
    flips.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut gain, mut moved) = (0.0, 0.0);
    for (distance, fall) in flips {
        gain += slope * (distance - moved);
        (slope, moved) = (slope - fall, distance);
        if slope <= 0.0 {
            break;
        }
    }
    gain * (1.0 - tolerance::CANCELLED)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use crate::{Block, Budget, Engine, Evaluation, Problem, Separator};

    #[test]
    fn a_lifted_cut_lies_between_the_plain_one_and_the_lp_at_every_whole_point() {
        let mut raised = 0;
        for seed in 0..300 {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            let mut draw = |least: i32, most: i32| f64::from(rng.random_range(least..=most));
            let (mut problem, mut block, lower) = (Problem::new(), Block::new(), draw(-1, 1));
            let links = [(); 3].map(|()| problem.add_integer(0.0, lower..=lower + 1.0));
            let y = [(); 9].map(|()| block.add_integer(draw(-9, 9), draw(-1, 0)..=draw(0, 3)));
            for row in 0..4 {
                let mut terms: Vec<_> =
                    y.iter().skip(2 * row).take(draw(2, 3) as usize).map(|&y| (y, draw(-3, 6))).collect();
                terms.extend([-1.0, 1.0].map(|sign| (block.add_variable(draw(5, 50), 0.0..), sign)));
                block.add_link([(links[row % 3], draw(-9, 9))], terms, -1e30 * draw(0, 1)..=draw(0, 4));
            }
            block.add_constraint(y.map(|y| (y, draw(-1, 1))), 0.0..=0.0);

            let mut separator = Separator::new(block.clone(), Engine::default()).unwrap();
            let mut evaluate = |x: &[f64]| separator.evaluate(x, &Budget::unlimited()).unwrap();
            let plain = evaluate(&links.map(|_| lower + draw(0, 2) / 2.0));
            let mut lifted = plain.clone();
            block.lift(&mut lifted, &problem.columns);
            for point in 0..8 {
                let x = [1, 2, 4].map(|bit| lower + f64::from(point & bit != 0));
                let [low, middle, high] =
                    [&plain, &lifted, &evaluate(&x)].map(|evaluation| match evaluation {
                        Evaluation::Optimal { cut, .. } => cut.violation(&x, 0.0),
                        other => panic!("{other:?}"),
                    });
                assert!(
                    low <= middle + 1e-7 && middle <= high + 1e-7,
                    "seed {seed}: {low}, {middle}, {high}"
                );
                raised += usize::from(middle > low + 0.1);
            }
        }
        assert!(raised > 300, "{raised}");
    }
}
