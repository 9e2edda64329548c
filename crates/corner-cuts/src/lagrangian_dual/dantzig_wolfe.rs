//! The Lagrangian dual by stabilised column generation.
//!
//! Each row may be missed at a toll, which holds its dual in a box around the best multipliers (Marsten's boxstep).
//! The box moves and grows until no toll is paid, or until the multipliers prove that no solution exists.

use branch_cut::generation::{Centre, Generation, Priced, generate};
use lp_backend::sparse::{dot, largest};
use lp_backend::{Budget, Column};

use super::master::{Generator, Master};
use crate::hull::{Found, Goal, Nonzeros};
use crate::numerics::bounds::Bounds;
use crate::workers::Workers;
use crate::{Error, tolerance};

/// The weights of the best multipliers in the points that are priced.
const SMOOTHING: [f64; 3] = [0.8, 0.6, 0.3];
/// The first box's radius in typical multipliers, its growth, and how often it grows.
const FIRST_RADIUS: f64 = 2.0;
const GROWTH: f64 = 4.0;
const WIDENINGS: usize = 16;

/// A part's Lagrangian subproblem, and so its Lagrangian cut: `costs`·y ≥ `bound`.
#[derive(Clone, Debug)]
pub(crate) struct Least {
    pub costs: Vec<f64>,
    pub bound: f64,
    pub point: Option<Nonzeros>,
}

/// Multipliers, and everything that their Lagrangian bound is the sum of.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    pub bound: f64,
    pub multipliers: Vec<f64>,
    pub parts: Vec<Least>,
    /// The reduced cost of each variable that is not one part's alone.
    pub direct: Vec<(usize, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum End {
    /// The master's solution pays no toll, and the bound meets its cost.
    Solved,
    /// No solution costs less than the cutoff, which may be infinite.
    CutOff,
    /// The master is unbounded or too inexact. The bound holds all the same.
    Undecided,
}

/// One solve of the dual.
pub(crate) struct DantzigWolfe<'a> {
    master: &'a mut Master,
    workers: &'a Workers,
    budget: &'a Budget,
    /// The share of the optimum by which the bound may fall short.
    pub gap: f64,
    /// A bound that ends the solve.
    pub cutoff: f64,
    /// Hears of each better bound.
    pub observer: Option<&'a mut dyn FnMut(f64)>,
    /// It holds however the solve ends.
    pub best: Option<Certificate>,
    /// The first box's radius, in typical multipliers.
    pub reach: f64,
    radius: f64,
    /// The master's, once it is solved.
    duals: Vec<f64>,
}

impl<'a> DantzigWolfe<'a> {
    pub fn new(master: &'a mut Master, workers: &'a Workers, budget: &'a Budget) -> Self {
        let (observer, best, radius, duals) = Default::default();
        Self {
            master,
            workers,
            budget,
            gap: 1e-9,
            reach: FIRST_RADIUS,
            cutoff: f64::INFINITY,
            observer,
            best,
            radius,
            duals,
        }
    }

    /// Starts from `multipliers`, of which missing ones are zero.
    pub fn solve(&mut self, multipliers: &[f64]) -> Result<End, Error> {
        match self.widen(multipliers) {
            Err(Error::Inexact(_) | Error::Lp(lp_backend::Error::Numerical { .. })) => Ok(End::Undecided),
            end => end,
        }
    }

    fn widen(&mut self, multipliers: &[f64]) -> Result<End, Error> {
        let sizes: Vec<f64> = multipliers.iter().map(|dual| dual.abs()).filter(|&size| size > 1e-9).collect();
        let costs = self.master.images.iter().map(|(costs, _)| largest(costs));
        let cost =
            costs.chain(self.master.direct.iter().map(|(_, column)| column.cost.abs())).fold(1e-3, f64::max);
        let typical = if sizes.is_empty() { cost } else { sizes.iter().sum::<f64>() / sizes.len() as f64 };
        self.radius = self.reach * typical.max(1e-4 * cost);

        let mut centre = Centre::new(multipliers.to_vec());
        centre.multipliers.resize(self.master.relaxed, 0.0);
        centre.reprice(self)?;
        for _ in 0..WIDENINGS {
            if centre.bound >= self.cutoff {
                return Ok(End::CutOff);
            }
            self.master.set_tolls(&centre.multipliers, self.radius);
            match generate(self, &mut centre, &SMOOTHING, self.budget) {
                // The box has no multipliers under which every ray is level.
                Err(Error::Inexact(_)) => {}
                Err(error) => return Err(error),
                Ok(_) if centre.bound >= self.cutoff => return Ok(End::CutOff),
                Ok(value) if self.master.shortfall() == 0.0 => {
                    self.budget.check()?;
                    let is_close =
                        value - centre.bound <= self.gap.max(tolerance::DUAL) * value.abs().max(1.0);
                    return Ok(if is_close { End::Solved } else { End::Undecided });
                }
                Ok(_)
                    if self.lagrangian(&mut self.duals[..self.master.relaxed].to_vec(), 0.0)?.0.bound
                        > 0.0 =>
                {
                    return Ok(End::CutOff);
                }
                Ok(_) => {}
            }
            self.radius *= GROWTH;
        }
        Ok(End::Undecided)
    }

    /// The Lagrangian of `weight` times the costs, less an allowance for rounding, with what the searches found.
    /// At a weight of zero, a positive bound proves that there is no solution.
    fn lagrangian(&self, multipliers: &mut [f64], weight: f64) -> Result<(Certificate, Vec<Found>), Error> {
        let master = &*self.master;
        let mut terms = vec![weight * master.offset];
        for (row, dual) in multipliers.iter_mut().enumerate().filter(|(_, dual)| **dual != 0.0) {
            match Bounds::from(master.lp.row_bounds(row)).cheapest(*dual) {
                side if side.is_finite() => terms.push(*dual * side),
                _ => *dual = 0.0,
            }
        }
        let (multipliers, mut direct) = (&*multipliers, Vec::new());
        for (index, Column { cost, lower, upper, entries }) in &master.direct {
            let reduced = weight * cost - dot(entries, multipliers);
            let size = entries.iter().map(|&(row, value)| (value * multipliers[row]).abs()).sum::<f64>();
            let side = Bounds::from((*lower, *upper)).cheapest(reduced);
            // Rounding must not be multiplied by infinity, or by a bound that stands in for it.
            let noise = if side.is_finite() { tolerance::CANCELLED } else { tolerance::PRICING };
            if reduced.abs() > noise * (size + (weight * cost).abs()) + tolerance::CANCELLED * weight {
                terms.push(reduced * side);
                direct.push((*index, reduced));
            }
        }
        let (shares, budget) =
            (Vec::from_iter((0..master.parts.len()).map(|part| master.share(part))), self.budget);
        let searches = self.workers.map(
            master.parts.iter().zip(&master.images),
            |index, (part, (costs, entries))| {
                budget.check()?;
                let reduced = costs
                    .iter()
                    .zip(entries.lines())
                    .map(|(cost, line)| weight * cost - dot(line, multipliers));
                let costs: Vec<f64> = reduced.collect();
                let found = if shares[index] > 0.0 {
                    part.hull.search(&costs, Goal::CHEAPEST)?
                } else {
                    Found::default()
                };
                Ok((Least { costs, bound: found.bound, point: found.points.last().cloned() }, found))
            },
        )?;
        let (parts, found): (Vec<_>, Vec<_>) = searches.into_iter().unzip();
        terms.extend(parts.iter().zip(shares).map(|(least, share)| share * least.bound));
        let size: f64 = terms.iter().filter(|term| term.is_finite()).map(|term| term.abs()).sum();
        // A row may be missed by the engines' tolerance, so a proof of infeasibility needs more than that.
        let allowance = if weight > 0.0 {
            tolerance::CANCELLED * size
        } else {
            tolerance::ADMITTED * (size + largest(multipliers))
        };
        let bound = if terms.contains(&f64::INFINITY) {
            f64::INFINITY
        } else {
            terms.iter().sum::<f64>() - allowance
        };
        Ok((Certificate { bound, multipliers: multipliers.to_vec(), parts, direct }, found))
    }
}

impl Generation for DantzigWolfe<'_> {
    type Error = Error;

    fn solve_master(&mut self) -> Result<(f64, Vec<f64>), Error> {
        let value = self.master.solve(self.budget)?;
        self.duals = self.master.lp.duals().to_vec();
        Ok((value, self.duals[..self.master.relaxed].to_vec()))
    }

    fn price(&mut self, multipliers: &mut [f64]) -> Result<Priced, Error> {
        let (certificate, found) = self.lagrangian(multipliers, 1.0)?;
        let (mut bound, mut generators, duals) = (certificate.bound, Vec::new(), &self.duals);
        for (part, mut found) in found.into_iter().enumerate() {
            if duals.is_empty() && found.points.is_empty() && self.master.share(part) > 0.0 {
                // The master needs a point of each part.
                let costless = vec![0.0; self.master.parts[part].columns.len()];
                let any = self.master.parts[part].hull.search(&costless, Goal::CHEAPEST)?;
                (found.points, bound) =
                    (any.points, if any.bound == f64::INFINITY { any.bound } else { bound });
            }
            if self.master.parts[part].hull.is_quick() {
                found.points.drain(..found.points.len().saturating_sub(1));
            }
            generators.extend(found.generators().map(|(y, is_point)| Generator { part, y, is_point }));
        }
        if self.best.as_ref().is_none_or(|best| bound >= best.bound) {
            self.observer.iter_mut().for_each(|observer| observer(bound));
            self.best = Some(Certificate { bound, ..certificate });
        }
        let improves = |Column { cost, entries, .. }: &Column| {
            duals.is_empty() || cost - dot(entries, duals) < -tolerance::PRICING * (1.0 + cost.abs())
        };
        Ok(Priced::new(bound, self.master.add(generators, improves)))
    }

    /// A box that holds the duals back is left as soon as moving it promises much more than staying.
    fn is_close(&self, bound: f64, value: f64) -> bool {
        let promise = 0.25 * self.radius * self.master.shortfall();
        bound >= self.cutoff || value - bound <= promise.max(self.gap * value.abs().max(1.0))
    }
}
