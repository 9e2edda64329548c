//! Algorithm 1, `SolveReversePolar`: separation from a corner's epigraph by row generation.

use std::time::Instant;

use lp_backend::{Algorithm, Budget, Engine, SolveOptions, Status};

use super::cglp::Cglp;
use super::normal::{self, Normal};
use super::tolerance;
use crate::{Corner, Cut, Point, Ray};

/// The paper's choice (Appendix E).
const RAYS_PER_ROUND: usize = 100;
/// The largest coefficient of a normal, in a CGLP that is on the verge of being unbounded.
const NORMAL_BOX: f64 = 1e4;
/// At this optimum of the CGLP, any normal within that box is clearly violated.
const FAR_OUTSIDE: f64 = 1.0;
/// The widths of the boxes around a known normal in which missing rays are sought, as shares of its size.
const BOXES: [f64; 4] = [0.1, 0.5, 2.5, 12.5];

/// The three cases of Theorem 2, or the end of the budget.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Separation {
    /// The candidate lies in the corner's epigraph, within tolerance.
    Member,
    /// The cut holds with equality on the whole epigraph, and the candidate violates it.
    Equality(Cut),
    /// The candidate violates the cut. It is a facet if the interior point really is one.
    Facet(Cut),
    /// The budget ran out.
    Stopped,
}

/// The work of one call to [`ReversePolar::separate`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SeparationRecord {
    /// The ray inequalities generated.
    pub rays: usize,
    /// The LP solves.
    pub rounds: usize,
    /// Their simplex pivots.
    pub iterations: u64,
    /// The wall time.
    pub seconds: f64,
}

/// Why a separation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolarError {
    /// The LP engine failed.
    #[error(transparent)]
    Lp(#[from] lp_backend::Error),
    /// The LP's answer was too inexact to give a valid cut.
    #[error("the cut-generating LP is too ill-conditioned to give a valid cut")]
    Inexact,
}

/// How one run of row generation ends.
enum Generation {
    /// The objective is zero, and no further ray can lower it.
    Zero,
    /// The duals satisfy every ray inequality.
    Converged,
    Infeasible,
    Stopped,
}

/// The reverse polar of one corner's epigraph.
///
/// Keep it from one cut to the next: its rays and its basis are the paper's warm start.
pub struct ReversePolar {
    cglp: Cglp,
    normal: Normal,
    violated: Vec<Ray>,
    rays_per_round: usize,
    records: Vec<SeparationRecord>,
}

impl ReversePolar {
    /// The reverse polar of `corner` around `interior`, a point (w′, θ′) in the relative interior of
    /// its epigraph. Any other point of the epigraph gives valid cuts too, though where it is too near the boundary
    /// to bound the CGLP they may not be facets.
    pub fn new(
        engine: Engine,
        corner: &(impl Corner + ?Sized),
        interior: &Point,
    ) -> Result<Self, PolarError> {
        Self::near(engine, corner, interior, &[])
    }

    /// The same, for a corner whose apex minimises `alpha`·w + θ. The search for facets starts from that normal, which
    /// saves pivots if the candidates lie near the points that it supports.
    pub fn near(
        engine: Engine,
        corner: &(impl Corner + ?Sized),
        interior: &Point,
        alpha: &[f64],
    ) -> Result<Self, PolarError> {
        Ok(Self {
            cglp: Cglp::new(engine, corner.apex(), interior, alpha.to_vec())?,
            normal: Normal::default(),
            violated: Vec::new(),
            rays_per_round: RAYS_PER_ROUND,
            records: Vec::new(),
        })
    }

    /// Sets how many violated rays may enter between two LP solves; the default is 100.
    #[must_use]
    pub fn with_rays_per_round(self, rays: usize) -> Self {
        Self { rays_per_round: rays.max(1), ..self }
    }

    /// Starts from these rays of the corner. Where they span its space, no separation has to seek feasibility.
    #[must_use]
    pub fn with_rays(mut self, rays: impl IntoIterator<Item = Ray>) -> Self {
        self.cglp.end_cold_start();
        self.cglp.add_rays(rays.into_iter());
        self
    }

    /// Switches the engine's scaling, which is on at first. Rays with entries near one are faster without.
    #[must_use]
    pub fn with_scaling(mut self, on: bool) -> Self {
        self.cglp.lp.set_scaling(on);
        self
    }

    /// One record for each call to [`separate`](Self::separate) so far.
    pub fn statistics(&self) -> &[SeparationRecord] {
        &self.records
    }

    /// Separates `candidate` from the epigraph of `corner`, which must be the corner given to
    /// [`new`](Self::new). A cut comes scaled so that its largest coefficient is one.
    pub fn separate(
        &mut self,
        corner: &mut (impl Corner + ?Sized),
        candidate: &Point,
        budget: &Budget,
    ) -> Result<Separation, PolarError> {
        let start = Instant::now();
        if !self.records.is_empty() {
            self.cglp.end_cold_start();
        }
        let pivots = self.cglp.lp.iterations();
        let mut record = SeparationRecord::default();
        let separation = self.solve(corner, candidate, budget, &mut record);
        record.iterations = self.cglp.lp.iterations() - pivots;
        record.seconds = start.elapsed().as_secs_f64();
        self.records.push(record);
        separation
    }

    fn solve(
        &mut self,
        corner: &mut (impl Corner + ?Sized),
        candidate: &Point,
        budget: &Budget,
        record: &mut SeparationRecord,
    ) -> Result<Separation, PolarError> {
        let new_coordinates = self.cglp.set_candidate(candidate);
        record.rays += self.cover(corner, candidate, &new_coordinates);
        let mut end = self.generate_rays(corner, Algorithm::Dual, budget, record)?;
        if matches!(end, Generation::Infeasible) && self.gather_in_boxes(corner, budget, record)? {
            self.cglp.set_candidate(candidate);
            end = self.generate_rays(corner, Algorithm::Dual, budget, record)?;
        }
        if let Generation::Infeasible = end {
            // z° = −∞ over the known rays. More rays either bound it or confirm an implicit equality.
            self.cglp.seek_feasibility(0.0);
            match self.generate_rays(corner, Algorithm::Primal, budget, record)? {
                Generation::Stopped => return Ok(Separation::Stopped),
                Generation::Infeasible => return Err(PolarError::Inexact),
                Generation::Converged => match self.normal.violated_cut(corner, candidate)? {
                    Some(cut) if normal::is_equality(&cut, corner) => return Ok(Separation::Equality(cut)),
                    Some(cut) => return Ok(Separation::Facet(cut)),
                    None => {}
                },
                Generation::Zero => {}
            }
            self.cglp.seek_optimality();
            end = self.generate_rays(corner, Algorithm::Primal, budget, record)?;
        }
        if let Generation::Converged = end {
            match self.normal.violated_cut(corner, candidate)? {
                Some(cut) => return Ok(Separation::Facet(cut)),
                None if self.cglp.lp.objective() < FAR_OUTSIDE => return Ok(Separation::Member),
                None => {}
            }
        }
        if let Generation::Infeasible | Generation::Converged = end {
            // Feasible only within the engine's tolerance, or with a normal so long that rounding hides its violation.
            // A box around the normal always leaves an answer.
            self.cglp.seek_feasibility(1.0 / NORMAL_BOX);
            end = self.generate_rays(corner, Algorithm::Primal, budget, record)?;
        }
        match end {
            Generation::Zero => Ok(Separation::Member),
            Generation::Converged => {
                Ok(self.normal.violated_cut(corner, candidate)?.map_or(Separation::Member, Separation::Facet))
            }
            Generation::Infeasible => Err(PolarError::Inexact),
            Generation::Stopped => Ok(Separation::Stopped),
        }
    }

    /// Over few rays the normal swings wildly, and finds rays that no facet needs. So it starts in a box around the known
    /// one, which widens until it no longer binds (Marsten, Hogan and Blankenship, 1975). False if none is known.
    fn gather_in_boxes(
        &mut self,
        corner: &mut (impl Corner + ?Sized),
        budget: &Budget,
        record: &mut SeparationRecord,
    ) -> Result<bool, PolarError> {
        for share in BOXES {
            if !self.cglp.confine(share) {
                return Ok(false);
            }
            let end = self.generate_rays(corner, Algorithm::Primal, budget, record)?;
            if !matches!(end, Generation::Converged) || !self.cglp.is_confined() {
                break;
            }
        }
        Ok(true)
    }

    /// With no ray in the candidate's `new` coordinates the LP would be infeasible, and lose its warm start. Adds
    /// the rays that first block the last normal as it turns that way, and counts them.
    fn cover(&mut self, corner: &mut (impl Corner + ?Sized), candidate: &Point, new: &[usize]) -> usize {
        if new.is_empty() || self.normal.alpha.is_empty() {
            return 0;
        }
        let (Normal { mut alpha, alpha0 }, apex) = (self.normal.clone(), corner.apex());
        new.iter().for_each(|&at| alpha[at] = NORMAL_BOX.copysign(apex.w[at] - candidate.w[at]));
        corner.violated_rays(&alpha, alpha0, tolerance::RAY, self.rays_per_round, &mut self.violated);
        self.cglp.add_rays(self.violated.drain(..))
    }

    /// The algorithm's main loop: solve, and add the rays that the solution violates.
    fn generate_rays(
        &mut self,
        corner: &mut (impl Corner + ?Sized),
        mut algorithm: Algorithm,
        budget: &Budget,
        record: &mut SeparationRecord,
    ) -> Result<Generation, PolarError> {
        loop {
            record.rounds += 1;
            let options = SolveOptions::new(std::mem::replace(&mut algorithm, Algorithm::Primal));
            match self.cglp.lp.solve_with(&options, budget)? {
                Status::Optimal if self.cglp.lp.objective() <= tolerance::ZERO_OBJECTIVE => {
                    return Ok(Generation::Zero);
                }
                Status::Optimal => {}
                Status::Infeasible => return Ok(Generation::Infeasible),
                Status::Stopped(_) => return Ok(Generation::Stopped),
                _ => return Err(PolarError::Inexact),
            }
            self.cglp.read_normal(&mut self.normal);
            let Normal { alpha, alpha0 } = &self.normal;
            corner.violated_rays(alpha, *alpha0, tolerance::RAY, self.rays_per_round, &mut self.violated);
            if !self.violated.is_empty() {
                self.cglp.purge();
            }
            match self.cglp.add_rays(self.violated.drain(..)) {
                0 => return Ok(Generation::Converged),
                added => record.rays += added,
            }
        }
    }
}
