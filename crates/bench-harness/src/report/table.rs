//! A table, and its forms as Markdown, CSV, LaTeX and HTML.

use std::path::Path;

use anyhow::Result;

use super::markup;
use crate::files;

pub struct Table {
    /// The stem of its files.
    pub name: &'static str,
    pub title: &'static str,
    /// How to read it. Backticks mark code.
    pub note: String,
    pub header: Vec<String>,
    /// A cell is empty where there is no value.
    pub rows: Vec<Vec<String>>,
}

/// A cell with so many decimals.
pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> String {
    value.into().map(|value| format!("{value:.decimals$}")).unwrap_or_default()
}

/// Column titles, from a list separated by ` | `.
pub fn header(titles: &str) -> Vec<String> {
    titles.split(" | ").map(str::to_owned).collect()
}

impl Table {
    /// Numbers are set flush right, and words flush left.
    fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().all(|row| row[column].is_empty() || row[column].parse::<f64>().is_ok())
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        std::iter::once(&self.header).chain(&self.rows)
    }

    /// The grid alone, padded so that it also reads well in a terminal.
    pub fn grid(&self) -> String {
        let columns = 0..self.header.len();
        let width =
            |column: usize| self.lines().map(|row| row[column].chars().count()).max().unwrap_or(0).max(3);
        let layout: Vec<_> = columns.map(|column| (width(column), self.is_numeric(column))).collect();
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let padded = |row: &Vec<String>| {
            let cells = row.iter().zip(&layout).map(|(cell, &(width, is_numeric))| {
                if is_numeric { format!("{cell:>width$}") } else { format!("{cell:width$}") }
            });
            line(cells.collect())
        };
        let rule = layout
            .iter()
            .map(|&(width, is_numeric)| "-".repeat(width - 1) + if is_numeric { ":" } else { "-" });
        padded(&self.header) + &line(rule.collect()) + &self.rows.iter().map(padded).collect::<String>()
    }

    /// Writes it into `folder` in every form but HTML.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let path = folder.join(self.name);
        files::write(&path.with_extension("md"), self.markdown())?;
        files::write(&path.with_extension("csv"), self.csv()?)?;
        files::write(&path.with_extension("tex"), self.latex())
    }

    pub fn markdown(&self) -> String {
        format!("# {}\n\n{}\n\n{}", self.title, self.note, self.grid())
    }

    pub fn csv(&self) -> Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.lines() {
            writer.write_record(row)?;
        }
        Ok(writer.into_inner()?)
    }

    pub fn latex(&self) -> String {
        let alignment: String =
            (0..self.header.len()).map(|i| if self.is_numeric(i) { 'r' } else { 'l' }).collect();
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| markup::latex(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
        };
        let grid = format!(
            "\\begin{{tabular}}{{{alignment}}}\n\\toprule\n{}\\midrule\n{}\\bottomrule\n\\end{{tabular}}",
            line(&self.header),
            self.rows.iter().map(line).collect::<String>()
        );
        format!(
            "% Needs \\usepackage{{booktabs,graphicx}}.\n\\begin{{table}}\n\\centering\n\\footnotesize\n\
             \\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{grid}}}\n\
             \\caption{{{}. {}}}\n\\label{{table:{}}}\n\\end{{table}}\n",
            markup::latex(self.title),
            markup::latex(&self.note),
            self.name
        )
    }

    pub fn html(&self) -> String {
        let class = |column: usize| {
            let kinds =
                [(self.is_numeric(column), "number"), (self.header[column].starts_with("Paper"), "paper")];
            let kinds: Vec<_> =
                kinds.into_iter().filter_map(|(applies, kind)| applies.then_some(kind)).collect();
            if kinds.is_empty() { String::new() } else { format!(" class=\"{}\"", kinds.join(" ")) }
        };
        let classes: Vec<_> = (0..self.header.len()).map(class).collect();
        let line = |row: &Vec<String>, tag: &str| {
            let cells = row
                .iter()
                .zip(&classes)
                .map(|(cell, class)| format!("<{tag}{class}>{}</{tag}>", markup::html(cell)));
            format!("<tr>{}</tr>\n", cells.collect::<String>())
        };
        format!(
            "<h3>{}</h3>\n<p>{}</p>\n<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>\n{}</tbody></table></div>\n",
            markup::html(self.title),
            markup::html(&self.note),
            line(&self.header, "th"),
            self.rows.iter().map(|row| line(row, "td")).collect::<String>()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_keeps_awkward_text_intact() {
        let rows = vec![vec!["a_1,<b>".into(), number(1.256, 2)], vec!["c".into(), number(None, 2)]];
        let table =
            Table { name: "t", title: "T", note: String::new(), header: header("Name | Gap %"), rows };
        assert_eq!(
            table.grid(),
            "| Name    | Gap % |\n| ------- | ----: |\n| a_1,<b> |  1.26 |\n| c       |       |\n"
        );
        assert_eq!(table.csv().unwrap(), b"Name,Gap %\n\"a_1,<b>\",1.26\nc,\n");
        assert!(
            table
                .latex()
                .contains("{lr}\n\\toprule\nName & Gap \\% \\\\\n\\midrule\na\\_1,$<$b$>$ & 1.26 \\\\\n")
        );
        assert!(table.html().contains("<td>a_1,&lt;b&gt;</td><td class=\"number\">1.26</td>"));
    }
}
