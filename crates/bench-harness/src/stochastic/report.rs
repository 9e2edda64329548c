//! The tables on `auto` against its peers, and on corner against Lagrangian cuts.

use crate::contest::report::{Rivals, Runs};
use crate::report::table::{Table, header, number};

pub fn margins(models: &Runs) -> Table {
    let row = |&((_, model), ref runs): &((_, &str), Rivals)| {
        let auto = runs.get("auto").filter(|run| run.is_proven())?;
        let margin = |peer: &str| match runs.get(peer).filter(|run| run.solve.status != "failed") {
            Some(run) if run.is_proven() => number(run.seconds() / auto.seconds(), 1),
            Some(run) => format!("over {}", number(run.seconds() / auto.seconds(), 1)),
            None => String::new(),
        };
        let memory = |name: &str| runs.get(name).map_or(String::new(), |run| run.solve.peak_mib.to_string());
        let own = [model.into(), number(auto.solve.objective, 3), auto.cell(), memory("auto")];
        let peers = ["highs", "scip-benders"].map(|peer| [margin(peer), memory(peer)]);
        Some([&own, peers.as_flattened()].concat())
    };
    Table {
        name: "margins",
        title: "Against the peers",
        note: "What `auto` proved, in how many seconds and with how much memory; and how many times as long each peer took.".into(),
        header: header("Model | Optimum | Seconds | MiB | highs | Its MiB | scip-benders | Its MiB"),
        rows: models.iter().filter_map(row).collect(),
    }
}

pub fn roots(models: &Runs) -> Table {
    let mut rows = Vec::new();
    for &((_, model), ref runs) in models.iter().filter(|(_, runs)| runs.contains_key("corner")) {
        let optimum = runs.values().find(|run| run.is_proven()).and_then(|run| run.solve.objective);
        for (method, run) in
            ["auto", "lagrange", "corner"].iter().filter_map(|&name| Some((name, runs.get(name)?)))
        {
            let Some((optimum, root)) = optimum.zip(run.solve.root_bound) else { continue };
            let count = |family: &str| run.solve.cuts.get(family).map_or(String::new(), usize::to_string);
            rows.push(vec![
                model.into(),
                method.into(),
                number(100.0 * (optimum - root).abs() / optimum.abs().max(1.0), 2),
                number(run.solve.root_seconds, 2),
                count("lagrangian"),
                count("corner"),
                run.cell(),
            ]);
        }
    }
    Table {
        name: "roots",
        title: "Cuts on the hulls",
        note: "`lagrange` and `corner` get equal time: half of the limit for the root, and the rest for the tree. The last \
            column has the seconds to a proof, or the gap left."
            .into(),
        header: header("Model | Method | Root gap % | Root seconds | Lagrangian cuts | Corner cuts | In all"),
        rows,
    }
}
