//! CVRPLIB solution files: a `Route #1: 3 1 2` line for each route, and a `Cost` line.
//! With restocking, a `Thresholds #1: 4 7 0` line follows each route.

use std::path::Path;

use super::error::{quoted, refuse};
use super::tokens::{Quantity, Token, lines};
use super::{ReadError, with_text};
use crate::{RestockRule, Solution};

/// Far above the few dozen kilobytes that the largest instance needs.
const MAX_SOLUTION_BYTES: u64 = 4 << 20;

/// What a solution file says. [`Solution::new`] finds out whether it is true.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SolutionFile {
    /// The stops of each route that has any, in driving order.
    pub routes: Vec<Vec<usize>>,
    /// For each of those routes, the rule of each stop, or none.
    pub restock_rules: Vec<Vec<RestockRule>>,
    /// The cost that the file states.
    pub cost: Option<f64>,
}

/// Reads a solution file. Routes may start and end with the depot's 0; other named fields are ignored.
pub fn read_solution(path: impl AsRef<Path>) -> Result<SolutionFile, ReadError> {
    with_text(saved_text::Text::read(path.as_ref(), MAX_SOLUTION_BYTES), path.as_ref(), |text| {
        parse(&text.content)
    })
}

/// Like [`read_solution`], for the content of a file. `path` only names it in errors.
pub fn parse_solution(bytes: &[u8], path: impl AsRef<Path>) -> Result<SolutionFile, ReadError> {
    with_text(saved_text::Text::decode(bytes), path.as_ref(), |text| parse(&text.content))
}

/// The text of a solution file.
pub fn write_solution(solution: &Solution) -> String {
    let mut text = String::new();
    for (number, (route, rules)) in (1..).zip(solution.routes().iter().zip(solution.restock_rules())) {
        text += &format!("Route #{number}:{}\n", route.iter().map(|v| format!(" {v}")).collect::<String>());
        if !rules.is_empty() {
            let word = |rule: &RestockRule| {
                let further = rule.further().iter().map(|range| format!(",{}:{}", range.start, range.end));
                format!(" {}{}", rule.threshold(), further.collect::<String>())
            };
            text += &format!("Thresholds #{number}:{}\n", rules.iter().map(word).collect::<String>());
        }
    }
    text + &format!("Cost {}\n", solution.objective())
}

/// A threshold, and then `,from:to` for each further range.
fn rule(word: Token) -> Result<RestockRule, ReadError> {
    let numbers = word.text.split([',', ':']).map(|text| Token { text, ..word }.number(Quantity::LOAD));
    let numbers: Vec<f64> = numbers.collect::<Result<_, _>>()?;
    match numbers[1..].as_chunks() {
        (ranges, []) => Ok(RestockRule::new(numbers[0], ranges.iter().map(|&[from, to]| from..to).collect())),
        _ => refuse!(
            word.line,
            "expected a threshold such as `4.5` or `4,7:9`, but found {}",
            quoted(word.text)
        ),
    }
}

fn parse(text: &str) -> Result<SolutionFile, ReadError> {
    const EXAMPLE: &str = "a line such as `Route #1: 3 1 2`";
    let mut file = SolutionFile::default();
    for (line, content) in lines(text, 1) {
        let (field, rest) =
            content.split_at(content.find(|c: char| !c.is_alphabetic() && c != '_').unwrap_or(content.len()));
        match (field.to_lowercase().as_str(), rest.split_once(':')) {
            ("route", Some((_, stops))) => {
                let words =
                    stops.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
                let stops: Vec<usize> =
                    words.map(|text| Token { line, text }.whole("a customer")).collect::<Result<_, _>>()?;
                let stops = if let [0, between @ .., 0] = &stops[..] { between } else { &stops };
                // Some solvers list their idle vehicles.
                if !stops.is_empty() {
                    file.routes.push(stops.to_vec());
                    file.restock_rules.push(Vec::new());
                }
            }
            ("thresholds", Some((number, words))) if number.trim_start().starts_with('#') => {
                let rules = words.split_whitespace().map(|text| rule(Token { line, text }));
                let rules: Vec<_> = rules.collect::<Result<_, _>>()?;
                match file.routes.last().zip(file.restock_rules.last_mut()) {
                    Some((route, known)) if route.len() == rules.len() => *known = rules,
                    _ => refuse!(
                        line,
                        "expected a threshold for each stop of the route above; remove this line to have them chosen anew"
                    ),
                }
            }
            ("route" | "", _) => refuse!(line, "expected {EXAMPLE}, but found {}", quoted(content)),
            ("cost", _) => {
                let text = rest
                    .trim_start_matches([' ', '\t', ':', '='])
                    .split_whitespace()
                    .next()
                    .unwrap_or_default();
                file.cost = Some(Token { line, text }.number(Quantity::COST)?);
            }
            _ => {}
        }
    }
    if file.routes.is_empty() {
        refuse!(None, "there is no route; expected {EXAMPLE}");
    }
    Ok(file)
}
