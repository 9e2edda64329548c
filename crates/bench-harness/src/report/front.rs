//! The front report: when corner cuts pay, and the way to each study and benchmark.

use std::path::Path;

use anyhow::{Context, Result};

use super::ranking::{self, Comparison};
use super::table::Table;
use super::{context, digest, html, markup, tables};
use crate::files;
use crate::results::{Group, Results};
use crate::variant::Variant::{Corner, Parada};

const TITLE: &str = "When do corner cuts pay?";
const ANSWER: &str = "They pay where a block's hull is much tighter than the master's own rows, and a long tree search \
    follows the root. They do not pay where the tree is small anyway, or where there is no tree.";
const SOURCE: &str = "Written by `cargo xtask reproduce --report-only` from the records in each folder.";

/// A benchmark with a command and a folder of its own.
struct Benchmark {
    folder: &'static str,
    title: &'static str,
    answer: &'static str,
}

const BENCHMARKS: [Benchmark; 2] = [
    Benchmark {
        folder: "blocks",
        title: "Block MIPs",
        answer: "They pay where the Dantzig–Wolfe bound closes most of the gap, as in multiple-knapsack assignment. \
                 Where it gains little, or a block needs a search tree, they only make the nodes dearer.",
    },
    Benchmark {
        folder: "stochastic",
        title: "Stochastic programs",
        answer: "With continuous recourse, plain Benders' cuts are faster on most files. With integer \
                 recourse, corner and Lagrangian cuts close the root gap equally fast, but on server location \
                 problems both take longer than the tree that they save.",
    },
];

/// The same text as Markdown and as HTML.
struct Page {
    markdown: String,
    html: String,
}

impl Page {
    fn heading(&mut self, level: usize, text: &str) {
        self.markdown += &format!("{} {text}\n\n", "#".repeat(level));
        self.html += &format!("<h{level}>{}</h{level}>\n", markup::html(text));
    }

    /// A paragraph that opens with a link to the report in `folder`, which is a README unless `has_page`.
    fn linked(&mut self, label: &str, folder: &str, has_page: bool, text: &str) {
        let folder: String = folder.bytes().map(percent_encoded).collect();
        let file = if has_page { "report.html" } else { "README.md" };
        self.markdown += &format!("**[{label}]({folder}).** {text}\n\n");
        self.html +=
            &format!("<p><b><a href=\"{folder}/{file}\">{label}</a>.</b> {}</p>\n", markup::html(text));
    }

    fn paragraph(&mut self, text: &str) {
        self.markdown += &format!("{text}\n\n");
        self.html += &format!("<p>{}</p>\n", markup::html(text));
    }
}

fn percent_encoded(byte: u8) -> String {
    if byte.is_ascii_alphanumeric() || byte == b'-' {
        char::from(byte).into()
    } else {
        format!("%{byte:02X}")
    }
}

/// Writes `README.md` and `index.html` into the folder that holds the studies.
pub fn write(studies: &[Results], folder: &Path) -> Result<()> {
    let benchmarks = || BENCHMARKS.iter().filter(|benchmark| folder.join(benchmark.folder).is_dir());
    let has_page = |benchmark: &Benchmark| folder.join(benchmark.folder).join("report.html").exists();
    let mut page = Page { markdown: String::new(), html: html::head(TITLE) };
    page.heading(1, TITLE);
    page.paragraph(ANSWER);
    for (results, answer) in studies.iter().filter_map(|results| Some((results, routing_answer(results)?))) {
        let label = format!("Routing, on {} instances", results.study.instances.len());
        page.linked(&label, &results.name, true, &answer);
    }
    for benchmark in benchmarks() {
        page.linked(benchmark.title, benchmark.folder, has_page(benchmark), benchmark.answer);
    }
    page.paragraph(SOURCE);

    for benchmark in benchmarks() {
        let path = folder.join(benchmark.folder).join("tables/summary.csv");
        if path.exists() {
            let summary = read_summary(&path).with_context(|| files::shown(&path))?;
            page.heading(2, benchmark.title);
            page.linked(
                "Report",
                benchmark.folder,
                has_page(benchmark),
                "It explains these columns, and has every run.",
            );
            page.markdown += &(summary.grid() + "\n");
            page.html += &summary.html();
        }
    }
    for results in studies {
        page.heading(2, &format!("Routing: `{}`", results.name));
        let setting =
            context::setting(results).into_iter().map(|row| format!("{}: {}.", row.topic, row.here));
        page.linked("Report", &results.name, true, &setting.collect::<Vec<_>>().join(" "));
        page.markdown += &(digest(results) + "\n");
        page.html += &html::notices(results);
        let tables = [tables::summary(results), ranking::ranking(results)];
        page.html.extend(tables.iter().filter(|table| !table.rows.is_empty()).map(Table::html));
    }
    files::write(&folder.join("README.md"), page.markdown.trim_end().to_owned() + "\n")?;
    files::write(&folder.join("index.html"), page.html + "</body>\n</html>\n")
}

/// `corner` against the baseline, on each half of the instances that the study has.
fn routing_answer(results: &Results) -> Option<String> {
    let sentence = |(group, fleet): (Group, &str)| {
        let pair = Comparison::new(results, group, [Corner, Parada])?;
        let verdict = match (pair.tells_times_apart(), pair.speedup.value > 1.0) {
            (false, _) => "the sample cannot tell `corner` from the baseline",
            (true, true) => "`corner` beats the baseline",
            (true, false) => "`corner` loses to the baseline",
        };
        Some(format!(
            "With {fleet} vehicles {verdict}: it runs at {:.1} times the speed of `parada` (95 % interval {:.1} to {:.1}, \
             from {} of the instances).",
            pair.speedup.value, pair.speedup.low, pair.speedup.high, pair.instances
        ))
    };
    let halves = [(Group::Large, "five or more"), (Group::Small, "four or fewer")];
    Some(halves.into_iter().filter_map(sentence).collect::<Vec<_>>().join(" "))
        .filter(|text| !text.is_empty())
}

fn read_summary(path: &Path) -> Result<Table> {
    let mut reader = csv::Reader::from_path(path)?;
    let header = reader.headers()?.iter().map(String::from).collect();
    let rows = reader.deserialize().collect::<Result<_, _>>()?;
    Ok(Table { name: "summary", title: "Summary", note: String::new(), header, rows })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::fixtures::{results, solved};

    #[test]
    fn it_opens_with_the_answer_and_links_only_what_exists() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir_all(folder.path().join("blocks/tables")).unwrap();
        fs::write(folder.path().join("blocks/tables/summary.csv"), "Contender,gap\n<auto>,1.5\n").unwrap();
        let runs =
            |i: i32| [(Corner, 1.0), (Parada, 3.0)].map(|(method, s)| solved(&i.to_string(), method, s));
        write(&[results((0..6).flat_map(runs))], folder.path()).unwrap();

        let [text, page] =
            ["README.md", "index.html"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
        assert!(text.starts_with("# When do corner cuts pay?\n\nThey pay"));
        assert!(
            text.contains("`corner` beats the baseline: it runs at 3.0 times") && text.contains("](blocks)")
        );
        assert!(page.contains("\"test/report.html\"") && page.contains("\"blocks/README.md\""));
        assert!(page.contains("<td>&lt;auto&gt;</td>") && !page.contains("stochastic"));
    }
}
