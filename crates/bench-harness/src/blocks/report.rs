//! The tables on what the cuts achieve.

use crate::contest::report::Runs;
use crate::report::table::{Table, header, number};

pub fn cuts(models: &Runs) -> Table {
    let rows = models.iter().filter_map(|&((_, model), ref runs)| {
        let cuts = runs
            .iter()
            .filter(|(name, _)| name.ends_with("+corner"))
            .find_map(|(_, run)| run.strengthen.as_ref())?;
        let count = |family: &str| cuts.cuts.get(family).map_or(String::new(), usize::to_string);
        Some(vec![
            model.into(),
            number(cuts.lp_bound, 2),
            number(cuts.dw_bound, 2),
            count("corner"),
            count("lagrangian"),
            number(cuts.seconds, 2),
        ])
    });
    Table {
        name: "cuts",
        title: "The cuts",
        note: "`strengthen` with corner cuts, in half of the time limit. Lagrangian cuts make up for what the corners have not reached by then.".into(),
        header: header("Model | LP bound | Dantzig–Wolfe bound | Corner cuts | Lagrangian cuts | Seconds"),
        rows: rows.collect(),
    }
}

pub fn losses(models: &Runs) -> Table {
    let mut rows = Vec::new();
    for &((_, model), ref runs) in models {
        for (with, without) in [("auto", "highs"), ("highs+corner", "highs"), ("scip+corner", "scip")] {
            if let (Some(cut), Some(plain)) = (runs.get(with), runs.get(without))
                && cut.seconds() > 1.2 * plain.seconds() + 0.1
            {
                rows.push(vec![model.into(), with.into(), cut.cell(), plain.cell()]);
            }
        }
    }
    Table {
        name: "losses",
        title: "Where the cuts do not pay",
        note:
            "The runs that took over 1.2 times as long as the same solver on the plain model, and 0.1 s more."
                .into(),
        header: header("Model | Contender | With cuts | Plain"),
        rows,
    }
}
