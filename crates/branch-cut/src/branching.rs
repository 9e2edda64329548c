//! Reliability branching (Achterberg, Koch and Martin, 2005), with the application's rows as rivals.

use lp_backend::{Budget, Probe, Row};

use crate::{Relaxation, Settings, tolerance};

/// The product rule raises each side's gain to this share of the other's, so that a side with no
/// gain does not erase all differences.
const LEAST_GAIN_SHARE: f64 = 1e-3;

/// For this many of the application's rows, one variable with reliable pseudocosts is probed.
const ROWS_PER_RIVAL: usize = 18;
/// The gains of a row count this many times. A probe sees none of the cuts that follow a split, and more follow a row's.
const ROW_PREFERENCE: f64 = 1.5;

/// What to split.
pub enum Subject {
    Variable(usize),
    Expression(Vec<(usize, f64)>),
}

/// A split into `subject ≤ ⌊value⌋` and `subject ≥ ⌊value⌋ + 1`, with the gains expected.
pub struct Split {
    pub subject: Subject,
    pub value: f64,
    pub gains: Probe,
}

impl Split {
    fn merit(&self) -> f64 {
        let weight = if let Subject::Variable(_) = self.subject { 1.0 } else { ROW_PREFERENCE };
        branching_score(Probe { down: weight * self.gains.down, up: weight * self.gains.up })
    }
}

/// The branch on a variable that made a node, kept until its gain is known.
#[derive(Clone, Copy)]
pub struct Origin {
    pub variable: usize,
    pub value: f64,
    pub up: bool,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count = self.count.saturating_add(1);
    }

    fn get(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// The gain per unit of each variable, downwards and upwards.
pub struct Pseudocosts {
    variables: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

impl Pseudocosts {
    pub fn new(variables: usize) -> Self {
        Self { variables: vec![Default::default(); variables], overall: Default::default() }
    }

    pub fn observe(&mut self, origin: Origin, gain: f64) {
        let side = usize::from(origin.up);
        let distance = distances(origin.value)[side];
        if gain.is_finite() && distance > tolerance::INTEGRALITY {
            let per_unit = gain.max(0.0) / distance;
            self.variables[origin.variable][side].add(per_unit);
            self.overall[side].add(per_unit);
        }
    }

    fn estimate(&self, variable: usize, value: f64) -> Probe {
        let [down, up] = [0, 1].map(|side| {
            let per_unit = self.variables[variable][side].get().or(self.overall[side].get());
            per_unit.unwrap_or(1.0) * distances(value)[side]
        });
        Probe { down, up }
    }

    /// The best split of a node whose LP is fractional. A gain of `gap` prunes a child.
    pub fn choose(
        &mut self,
        relaxation: &mut Relaxation,
        expressions: Vec<Vec<(usize, f64)>>,
        gap: f64,
        settings: &Settings,
        budget: &Budget,
    ) -> Split {
        let capped = |gains: Probe| Probe { down: gains.down.min(gap), up: gains.up.min(gap) };
        let mut ranked: Vec<_> = relaxation
            .fractional()
            .map(|(variable, value)| (variable, value, self.estimate(variable, value)))
            .collect();
        ranked.sort_by(|a, b| branching_score(b.2).total_cmp(&branching_score(a.2)));
        let (reliable, mut doubtful): (Vec<_>, Vec<_>) = ranked.into_iter().partition(|&(variable, ..)| {
            self.variables[variable].iter().all(|side| side.count >= settings.reliability)
        });
        doubtful.truncate(settings.strong_variables.max(1));
        let mut splits = Vec::new();
        let mut rows = fractional_rows(expressions, relaxation.values());
        rows.truncate(settings.strong_rows);
        if let Some(&(variable, value, gains)) = reliable.first() {
            if rows.is_empty() {
                splits.push(Split { subject: Subject::Variable(variable), value, gains: capped(gains) });
            } else {
                // An estimate and a probe do not compare well, so the rows' rivals are probed too.
                doubtful.extend(reliable.iter().take(rows.len().div_ceil(ROWS_PER_RIVAL)));
            }
        }

        let variables = doubtful.iter().map(|&(variable, ..)| vec![(variable, 1.0)]);
        let terms: Vec<_> = variables.chain(rows.iter().map(|(terms, _)| terms.clone())).collect();
        let probes = relaxation.probe(&terms, settings.strong_iterations, gap, budget);
        let subjects = doubtful.iter().map(|&(variable, value, _)| (Subject::Variable(variable), value));
        let subjects =
            subjects.chain(rows.into_iter().map(|(terms, value)| (Subject::Expression(terms), value)));
        for ((subject, value), gains) in subjects.zip(probes.into_iter().map(capped)) {
            if let Subject::Variable(variable) = subject {
                self.observe(Origin { variable, value, up: false }, gains.down);
                self.observe(Origin { variable, value, up: true }, gains.up);
            }
            splits.push(Split { subject, value, gains });
        }
        // The first of equals wins, so ties go to variables, which add no row.
        let best = splits.into_iter().min_by(|a, b| b.merit().total_cmp(&a.merit()));
        best.expect("a fractional LP has a candidate")
    }
}

fn fractional_rows(expressions: Vec<Vec<(usize, f64)>>, x: &[f64]) -> Vec<(Vec<(usize, f64)>, f64)> {
    let valued = expressions.into_iter().map(|terms| Row::equal(0.0, terms)).map(|row| {
        let value = row.activity(x);
        (row.entries, value)
    });
    valued.filter(|(_, value)| (value - value.round()).abs() > tolerance::ROW_FRACTION).collect()
}

fn distances(value: f64) -> [f64; 2] {
    [value - value.floor(), value.floor() + 1.0 - value]
}

/// How good a split is whose sides raise the bound by `gains`, by the product rule. Gains should be of about unit size.
pub fn branching_score(gains: Probe) -> f64 {
    let (low, high) = (gains.down.min(gains.up), gains.down.max(gains.up));
    // Without a cutoff an infeasible side gains infinitely; the other side still breaks ties.
    let high = high.min(f64::from(f32::MAX));
    low.max(LEAST_GAIN_SHARE * high.min(1.0)) * high
}
