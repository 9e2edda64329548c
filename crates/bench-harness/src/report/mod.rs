//! Everything that is made from the records. The same records always give the same bytes.

mod axis;
mod chart;
mod claims;
mod context;
mod figures;
pub mod front;
pub mod html;
pub mod markup;
mod published;
mod ranking;
pub mod table;
mod tables;

use std::path::Path;

use anyhow::Result;

use self::claims::{CLAIMS, Verdict};
use self::figures::Figure;
use self::table::Table;
use crate::files;
use crate::results::{Group, Results};

/// A part of the report, under one heading.
struct Section {
    title: &'static str,
    text: &'static str,
    tables: Vec<Table>,
    figures: Vec<Figure>,
}

impl Section {
    fn new(
        title: &'static str,
        text: &'static str,
        mut tables: Vec<Table>,
        figures: Vec<Option<Figure>>,
    ) -> Self {
        tables.retain(|table| !table.rows.is_empty());
        Self { title, text, tables, figures: figures.into_iter().flatten().collect() }
    }
}

fn sections(results: &Results) -> Vec<Section> {
    let halves = |profile: fn(&Results, Group) -> Option<Figure>| {
        Group::HALVES.map(|half| profile(results, half)).into()
    };
    let mut sections = vec![
        Section::new(
            "Overall",
            "Small k means at most four vehicles, and large k at least five.",
            vec![tables::summary(results), tables::solved(results)],
            vec![figures::time_profile(results, Group::All), figures::ratio_profile(results, Group::All)],
        ),
        Section::new(
            "Ranking",
            "Which differences would survive another sample of instances. The intervals leave out the noise of \
             the machine, and are not widened for the number of comparisons.",
            vec![ranking::ranking(results), ranking::differences(results)],
            vec![],
        ),
        Section::new(
            "Root gaps",
            "The share of the instances whose gap is at most the value below. Gaps are taken against proven \
             optima, so an instance with none is left out. The root of `auto` includes its route enumeration.",
            vec![],
            halves(figures::gap_profile),
        ),
        Section::new(
            "Times",
            "The share of the instances solved within each time, as in the paper; then the profiles of Dolan and \
             Moré, which give the share solved within each multiple of the fastest method's time. Those leave \
             `auto` out, to rank the others.",
            vec![],
            [halves(figures::time_profile), halves(figures::ratio_profile)].into_iter().flatten().collect(),
        ),
        Section::new(
            "Nodes",
            "The share of the instances solved within each number of tree nodes.",
            vec![tables::solved_at_root(results)],
            halves(figures::node_profile),
        ),
        Section::new(
            "The root loop",
            "The paper draws 30_7_0.95_1.00_8. There `corner` reaches the bound of `lagrange`, 1038.07, in 7 s and \
             with 4405 rays, while `benders` stays below 1015. The bound is drawn at each Benders' cut and at the end of the loop.",
            vec![tables::root_effort(results), tables::algorithm_4(results)],
            vec![
                figures::convergence(results),
                figures::separation_time(results),
                figures::separation_rays(results),
                figures::algorithm_4(results),
            ],
        ),
        Section::new(
            "Instances",
            "",
            vec![tables::network_sizes(results), tables::by_class(results)],
            vec![],
        ),
    ];
    sections.retain(|section| !section.tables.is_empty() || !section.figures.is_empty());
    sections
}

/// Writes `report.html`, `tables/` and `figures/`.
pub fn write(results: &Results, folder: &Path) -> Result<()> {
    let sections = sections(results);
    let (tables, figures) = (folder.join("tables"), folder.join("figures"));
    for section in &sections {
        for table in &section.tables {
            table.write(&tables)?;
        }
        for figure in &section.figures {
            files::write(&figures.join(&figure.name).with_extension("svg"), figure.chart.svg()?)?;
        }
    }
    files::write(&tables.join("runs.csv"), tables::runs(results).csv()?)?;
    files::write(&folder.join("report.html"), html::page(results, &sections)?)
}

/// The summary, verdicts and warnings as Markdown, which also serves for the terminal.
pub fn digest(results: &Results) -> String {
    let mut text = if results.methods().is_empty() { String::new() } else { tables::summary(results).grid() };
    let ranking = ranking::ranking(results);
    if !ranking.rows.is_empty() {
        text += &format!("\nThe ranking, with 95 % confidence intervals:\n\n{}", ranking.grid());
    }
    let findings = CLAIMS.iter().map(|claim| (claim, claim.judge(results)));
    let verdicts: String = findings
        .filter(|(_, finding)| finding.verdict != Verdict::Untested)
        .map(|(claim, finding)| {
            format!("- {}: **{}**. {}\n", claim.statement, finding.verdict, finding.evidence)
        })
        .collect();
    if !verdicts.is_empty() {
        text += &format!("\nThe paper's claims, on these runs:\n\n{verdicts}");
    }
    text.extend(context::assurance(results).map(|assurance| format!("\n{assurance}\n")));
    text.extend(results.contradictions.iter().map(|found| format!("\n**Contradiction** on {found}.\n")));
    for warning in context::warnings(results) {
        text += &format!("\n**Warning.** {warning}\n");
    }
    text
}
