//! The report as one page that needs no other file.

use anyhow::Result;

use super::claims::{CLAIMS, Verdict};
use super::markup::html;
use super::{Section, context};
use crate::results::Results;

const STYLE: &str = include_str!("report.css");

/// A page up to the start of its body.
pub fn head(title: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n",
        html(title)
    )
}

pub(super) fn page(results: &Results, sections: &[Section]) -> Result<String> {
    let name = html(&results.name);
    let mut page = head(&format!("Corner Benders' cuts: {}", results.name));
    page += &format!(
        "<h1>Corner Benders' cuts: the study <code>{name}</code></h1>\n\
         <p>A reproduction of the experiments in <cite>Approximating value functions via corner Benders' cuts</cite>, \
         by Matheus J. Ota, Ricardo Fukasawa and Aleksandr M. Kazachkov. Every number and verdict is computed from \
         the study's records; the paper's values are <span class=\"paper\">shaded</span>.</p>\n"
    );
    page += &notices(results);
    page += &setting(results);
    page += &claims(results);
    for section in sections {
        page +=
            &format!("<h2>{}</h2>\n<p>{}</p>\n<div class=\"figures\">\n", section.title, html(section.text));
        for figure in &section.figures {
            let label = html(&figure.chart.title);
            page +=
                &format!("<figure role=\"img\" aria-label=\"{label}\">{}</figure>\n", figure.chart.svg()?);
        }
        page += "</div>\n";
        page.extend(section.tables.iter().map(|table| table.html()));
    }
    Ok(page + "</body>\n</html>\n")
}

pub(super) fn notices(results: &Results) -> String {
    let notice = |class: &str, text: &str| format!("<p class=\"notice {class}\">{}</p>\n", html(text));
    let mut notices = String::new();
    for contradiction in &results.contradictions {
        notices += &notice("fails", &format!("THE STUDY FAILED. Contradiction on {contradiction}."));
    }
    notices.extend(context::assurance(results).map(|text| notice("holds", &text)));
    notices.extend(context::warnings(results).iter().map(|warning| notice("partly", warning)));
    notices
}

fn setting(results: &Results) -> String {
    let rows = context::setting(results).into_iter().map(|row| {
        format!(
            "<tr><th>{}</th><td>{}</td><td class=\"paper\">{}</td></tr>\n",
            row.topic,
            html(&row.here),
            html(&row.paper)
        )
    });
    format!(
        "<h2>What differs from the paper</h2>\n\
         <p>Counts and times depend on all of these. Compare the methods with each other, and the ratios with the paper's.</p>\n\
         <table class=\"prose\">\n<thead><tr><th></th><th>Here</th><th class=\"paper\">Paper</th></tr></thead>\n\
         <tbody>\n{}</tbody></table>\n",
        rows.collect::<String>()
    )
}

fn claims(results: &Results) -> String {
    let findings: Vec<_> = CLAIMS.iter().map(|claim| (claim, claim.judge(results))).collect();
    let heading = "<h2>Do the paper's claims hold here?</h2>\n";
    if findings.iter().all(|(_, finding)| finding.verdict == Verdict::Untested) {
        return format!("{heading}<p>This study has none of the runs that they compare.</p>\n");
    }
    let rows = findings.iter().map(|(claim, finding)| {
        let class = match finding.verdict {
            Verdict::Holds => "holds",
            Verdict::Partly => "partly",
            Verdict::Fails => "fails",
            Verdict::Undecided | Verdict::Untested => "open",
        };
        format!(
            "<tr><th>{}</th><td><span class=\"verdict {class}\">{}</span></td>\
             <td>{}<small>{}</small></td><td class=\"paper\">{}</td></tr>\n",
            html(claim.statement),
            finding.verdict,
            html(&finding.evidence),
            html(claim.rule),
            html(claim.paper)
        )
    });
    format!(
        "{heading}<p>A verdict describes these runs, by the rule beneath it. The ranking below says which differences in time are significant.</p>\n\
         <div class=\"scroll\"><table class=\"prose\">\n\
         <thead><tr><th>Claim</th><th>Verdict</th><th>Here</th><th class=\"paper\">Paper</th></tr></thead>\n\
         <tbody>\n{}</tbody></table></div>\n",
        rows.collect::<String>()
    )
}
