//! The paper's claims, each judged from the records by a rule that the report prints.

use std::fmt;

use command_kit::console::counted;

use super::tables::{mean_benders_cuts, mean_root_seconds, stopped_in_root, typical_seconds};
use crate::record::Record;
use crate::results::{Group, Results, column, solved_count};
use crate::statistics::{NODE_SHIFT, maximum, mean, shifted_geometric_mean};
use crate::variant::Variant::{self, Benders, Corner, CornerExplicit, Lagrange, Objective};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Partly,
    Fails,
    /// The runs tie, or a limit hides the answer.
    Undecided,
    /// The study lacks the runs.
    Untested,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Partly => "holds in part",
            Self::Fails => "does not hold",
            Self::Undecided => "undecided",
            Self::Untested => "not tested",
        })
    }
}

pub struct Claim {
    pub statement: &'static str,
    pub paper: &'static str,
    pub rule: &'static str,
    /// Absent if the study lacks the runs.
    judge: fn(&Results) -> Option<Finding>,
}

pub struct Finding {
    pub verdict: Verdict,
    pub evidence: String,
}

impl Claim {
    pub fn judge(&self, results: &Results) -> Finding {
        let untested =
            || Finding { verdict: Verdict::Untested, evidence: "The study has no suitable runs.".into() };
        (self.judge)(results).unwrap_or_else(untested)
    }
}

pub const CLAIMS: [Claim; 8] = [
    Claim {
        statement: "`corner` solves the most",
        paper: "`parada` 600, `benders` 327, `lagrange` 595, `corner` 636, of 720.",
        rule: "Holds if it solves more than each of the other three; a tie for first is undecided.",
        judge: corner_solves_the_most,
    },
    Claim {
        statement: "`corner` needs fewer nodes than `lagrange`",
        paper: "Its node profile lies above that of `lagrange`.",
        rule: "Geometric means with a shift of 10, where both solve. Within 10 % is undecided.",
        judge: corner_needs_fewer_nodes,
    },
    Claim {
        statement: "`benders` needs many more cuts than `corner`",
        paper: "7.1 times as many on small k, and 8.5 times on large k.",
        rule: "Holds from twice as many on average. Below that, root loops of `benders` that the limit \
               stopped leave it undecided.",
        judge: benders_needs_more_cuts,
    },
    Claim {
        statement: "`benders` needs far more root time than `corner`",
        paper: "52 times as long, on both small and large k.",
        rule: "Holds from five times as long on average. Below that, root loops of `benders` that the limit \
               stopped leave it undecided.",
        judge: benders_needs_more_time,
    },
    Claim {
        statement: "`lagrange` and `corner` close the same gap",
        paper: "In theory both reach the Dantzig-Wolfe bound, and their gap profiles are alike.",
        rule: "Holds if their root gaps differ by at most 0.1 percentage points on average, where both root loops end.",
        judge: the_gaps_agree,
    },
    Claim {
        statement: "Warm-start rays make later cuts cheap",
        paper: "On one instance, only the first two cuts are slow, and the rays for each cut fall quickly.",
        rule: "In runs of `corner` with at least 8 cuts, a cut of the later half must take at most half the rays \
               and half the time of one of the first two. Either alone holds in part.",
        judge: later_cuts_are_cheap,
    },
    Claim {
        statement: "Algorithm 4 makes the root loop much shorter",
        paper: "By a factor of two, with 40 vertices and large k.",
        rule: "Holds if the loop without it takes 1.5 times as long on average. Below that, such loops that the \
               limit stopped leave it undecided.",
        judge: algorithm_4_pays,
    },
    Claim {
        statement: "The objective-function cut is worse than `lagrange`",
        paper: "It is always worse; no numbers are given.",
        rule: "By the shifted geometric mean of the times. Within 10 % is undecided.",
        judge: the_objective_cut_is_worse,
    },
];

/// Two methods' records, on the instances where both have one that `counts`.
fn paired(results: &Results, methods: [Variant; 2], counts: fn(&Record) -> bool) -> [Vec<&Record>; 2] {
    let mut rows = results.side_by_side(&methods, Group::All);
    rows.retain(|row| row.iter().all(|record| counts(record)));
    [column(&rows, 0), column(&rows, 1)]
}

/// Whether `smaller` is indeed so, by more than a tenth.
fn clearly_below(smaller: f64, larger: f64) -> Verdict {
    match (1.1 * smaller < larger, 1.1 * larger < smaller) {
        (true, _) => Verdict::Holds,
        (_, true) => Verdict::Fails,
        _ => Verdict::Undecided,
    }
}

fn corner_solves_the_most(results: &Results) -> Option<Finding> {
    let rows = results.side_by_side(&Variant::PAPER, Group::All);
    let mut scores = Vec::new();
    for (index, method) in Variant::PAPER.into_iter().enumerate() {
        let records = column(&rows, index);
        scores.push((method, solved_count(&records), typical_seconds(&records)?));
    }
    let best =
        |is_corner| scores.iter().filter(|score| (score.0 == Corner) == is_corner).map(|score| score.1).max();
    let verdict = match best(true).cmp(&best(false)) {
        std::cmp::Ordering::Greater => Verdict::Holds,
        std::cmp::Ordering::Equal => Verdict::Undecided,
        std::cmp::Ordering::Less => Verdict::Fails,
    };
    let counts: Vec<_> = scores.iter().map(|(method, solved, _)| format!("`{method}` {solved}")).collect();
    let times: Vec<_> = scores.iter().map(|(_, _, seconds)| format!("{seconds:.2}")).collect();
    let evidence = format!(
        "{}, of {}. Shifted geometric mean times: {} s.",
        counts.join(", "),
        rows.len(),
        times.join(", ")
    );
    Some(Finding { verdict, evidence })
}

fn corner_needs_fewer_nodes(results: &Results) -> Option<Finding> {
    let [corner, lagrange] = paired(results, [Corner, Lagrange], Record::is_solved);
    let typical = |records: &[&Record]| {
        shifted_geometric_mean(records.iter().map(|r| r.outcome.nodes as f64), NODE_SHIFT)
    };
    let (ours, theirs) = (typical(&corner)?, typical(&lagrange)?);
    let fewer = |a: &[&Record], b: &[&Record]| {
        a.iter().zip(b).filter(|(a, b)| a.outcome.nodes < b.outcome.nodes).count()
    };
    let evidence = format!(
        "{ours:.1} against {theirs:.1} nodes, on the {} that both solve; fewer on {} and more on {}.",
        counted(corner.len(), "instance"),
        fewer(&corner, &lagrange),
        fewer(&lagrange, &corner)
    );
    Some(Finding { verdict: clearly_below(ours, theirs), evidence })
}

fn benders_needs_more_cuts(results: &Results) -> Option<Finding> {
    against_corner(results, Benders, mean_benders_cuts, "cuts", 2.0)
}

fn benders_needs_more_time(results: &Results) -> Option<Finding> {
    against_corner(results, Benders, mean_root_seconds, "s", 5.0)
}

/// Whether `slow` needs `factor` times what `corner` does in the root loop.
fn against_corner(
    results: &Results,
    slow: Variant,
    measure: fn(&[&Record]) -> Option<f64>,
    unit: &str,
    factor: f64,
) -> Option<Finding> {
    // Where `corner` was stopped, its effort is unknown.
    let mut rows = results.side_by_side(&[slow, Corner], Group::All);
    rows.retain(|row| row[1].finished_root() && !row[0].has_failed());
    let (theirs, ours) =
        (measure(&column(&rows, 0))?, measure(&column(&rows, 1)).filter(|&mean| mean > 0.0)?);
    let stopped = stopped_in_root(&column(&rows, 0));
    let verdict = match (theirs >= factor * ours, stopped) {
        (true, _) => Verdict::Holds,
        (false, 0) => Verdict::Fails,
        (false, _) => Verdict::Undecided,
    };
    let evidence = format!(
        "{theirs:.2} against {ours:.2} {unit}, a factor of {:.1}, on the {} where `corner` ends its root loop. \
         The limit stopped that of `{slow}` on {stopped}.",
        theirs / ours,
        counted(rows.len(), "instance")
    );
    Some(Finding { verdict, evidence })
}

fn the_gaps_agree(results: &Results) -> Option<Finding> {
    let [lagrange, corner] = paired(results, [Lagrange, Corner], Record::finished_root);
    let gaps: Vec<_> = lagrange
        .iter()
        .zip(&corner)
        .filter_map(|(a, b)| results.root_gap(a).zip(results.root_gap(b)))
        .collect();
    let differences = || gaps.iter().map(|(a, b)| (a - b).abs());
    let difference = mean(differences())?;
    let evidence = format!(
        "Mean gaps of {:.2} % and {:.2} % on {}. They differ by {difference:.3} points on average and {:.3} at most.",
        mean(gaps.iter().map(|gap| gap.0))?,
        mean(gaps.iter().map(|gap| gap.1))?,
        counted(gaps.len(), "instance"),
        maximum(differences())?
    );
    Some(Finding { verdict: if difference <= 0.1 { Verdict::Holds } else { Verdict::Fails }, evidence })
}

fn later_cuts_are_cheap(results: &Results) -> Option<Finding> {
    let records = results.of(Corner, Group::All);
    let runs: Vec<_> =
        records.iter().map(|r| r.outcome.separations.as_slice()).filter(|cuts| cuts.len() >= 8).collect();
    // Each run weighs the same on both sides, or long runs would fill the later half alone.
    let first_and_later = |measure: fn(&(f64, u64)) -> f64| {
        let first = runs.iter().filter_map(|cuts| mean(cuts[..2].iter().map(measure)));
        let later = runs.iter().filter_map(|cuts| mean(cuts[cuts.len() / 2..].iter().map(measure)));
        mean(first).zip(mean(later))
    };
    let rays = first_and_later(|cut| cut.1 as f64)?;
    let milliseconds = first_and_later(|cut| 1e3 * cut.0)?;
    let verdict = match [rays, milliseconds].map(|(first, later)| later <= first / 2.0) {
        [true, true] => Verdict::Holds,
        [false, false] => Verdict::Fails,
        _ => Verdict::Partly,
    };
    let evidence = format!(
        "The first two cuts take {:.0} rays and {:.1} ms each, and those of the later half {:.1} rays and {:.1} ms, over {}.",
        rays.0,
        milliseconds.0,
        rays.1,
        milliseconds.1,
        counted(runs.len(), "run")
    );
    Some(Finding { verdict, evidence })
}

fn algorithm_4_pays(results: &Results) -> Option<Finding> {
    against_corner(results, CornerExplicit, mean_root_seconds, "s", 1.5)
}

fn the_objective_cut_is_worse(results: &Results) -> Option<Finding> {
    let [objective, lagrange] = paired(results, [Objective, Lagrange], |record| !record.has_failed());
    let (slow, fast) = (typical_seconds(&objective)?, typical_seconds(&lagrange)?);
    let wins =
        objective.iter().zip(&lagrange).filter(|(a, b)| a.charged_seconds() < b.charged_seconds()).count();
    let evidence = format!(
        "{slow:.2} against {fast:.2} s, and {} against {} solved, of {}. It is the faster on {wins}.",
        solved_count(&objective),
        solved_count(&lagrange),
        objective.len()
    );
    Some(Finding { verdict: clearly_below(fast, slow), evidence })
}

#[cfg(test)]
mod tests;
