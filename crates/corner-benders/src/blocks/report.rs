//! The result for a block model, as JSON or as text.

use std::fmt;

use command_kit::console::number;
use corner_cuts::{BlockOutcome, Settings};
use serde::Serialize;

use super::Decomposed;
use crate::output::{FORMAT_VERSION, Named, in_own_sense, status_name};

/// What `strengthen` or `solve` prints. Every value has the model's own sense and constant.
#[derive(Serialize)]
pub struct Report<'a> {
    version: u32,
    name: &'a str,
    status: &'static str,
    sense: &'static str,
    lp_bound: Option<f64>,
    dw_bound: Option<f64>,
    #[serde(flatten)]
    result: Answer<'a>,
    blocks: usize,
    cuts: Named<'a, usize>,
    seconds: f64,
    settings: Used,
    warnings: Vec<&'a String>,
    #[serde(skip)]
    structure: String,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Answer<'a> {
    Cuts { strengthened_bound: Option<f64> },
    Solution { objective: Option<f64>, bound: Option<f64>, solution: Option<Named<'a, f64>> },
}

#[derive(Serialize)]
struct Used {
    dec: Option<String>,
    method: &'static str,
    lp: &'static str,
    threads: usize,
    gap: f64,
}

impl<'a> Report<'a> {
    /// The report of `strengthen`.
    pub fn of_cuts(input: &'a Decomposed, settings: &Settings, outcome: &BlockOutcome) -> Self {
        let value = |value| in_own_sense(input.model.maximise, Some(value));
        Self {
            version: FORMAT_VERSION,
            name: &input.model.name,
            status: status_name(outcome.status),
            sense: if input.model.maximise { "maximise" } else { "minimise" },
            lp_bound: value(outcome.lp_bound),
            dw_bound: value(outcome.dw_bound),
            result: Answer::Cuts { strengthened_bound: value(outcome.bound) },
            blocks: input.blocks.blocks.len(),
            cuts: Named(vec![("corner", outcome.counts.corner), ("lagrangian", outcome.counts.lagrangian)]),
            seconds: outcome.seconds,
            settings: Used {
                dec: input.dec.as_ref().map(|dec| dec.to_string_lossy().into()),
                method: settings.method.name(),
                lp: settings.engine.name(),
                threads: settings.threads,
                gap: settings.gap,
            },
            warnings: input.notes().collect(),
            structure: input.describe(),
        }
    }

    /// The report of `solve`.
    pub fn of_solution(input: &'a Decomposed, settings: &Settings, outcome: &BlockOutcome) -> Self {
        let [objective, bound] =
            [outcome.objective, Some(outcome.bound)].map(|value| in_own_sense(input.model.maximise, value));
        let solution = outcome.values.as_ref().map(|values| {
            let named =
                input.model.columns.iter().zip(values).map(|(column, &value)| (column.name.as_str(), value));
            Named(named.filter(|&(_, value)| value != 0.0).collect())
        });
        Self {
            result: Answer::Solution { objective, bound, solution },
            ..Self::of_cuts(input, settings, outcome)
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{:<20} {}", "structure", self.structure)?;
        writeln!(out, "{:<20} {}", "status", self.status)?;
        let mut values = vec![("LP bound", self.lp_bound), ("Dantzig-Wolfe bound", self.dw_bound)];
        match self.result {
            Answer::Cuts { strengthened_bound } => values.push(("bound with the cuts", strengthened_bound)),
            Answer::Solution { objective, bound, .. } => {
                values.extend([("objective", objective), ("bound", bound)])
            }
        }
        for (label, value) in values {
            writeln!(out, "{label:<20} {}", value.map_or("none".into(), number))?;
        }
        writeln!(out, "{:<20} {}", "cuts", self.cuts.inline())?;
        writeln!(out, "{:<20} {:.3}", "seconds", self.seconds)?;
        let Answer::Solution { solution: Some(solution), .. } = &self.result else { return Ok(()) };
        writeln!(out, "\nsolution: {} columns are not zero", solution.0.len())?;
        solution.write_nonzeros(out)
    }
}
