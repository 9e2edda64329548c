//! The meaning of VRPLIB files, and of the `.svrp` dialect of them.

use super::draft::{Distances, Draft};
use super::error::{quoted, refuse};
use super::keywords::{Document, Entry};
use super::matrix::{Layout, Matrix};
use super::metrics;
use super::tokens::{Quantity, Token};
use super::{Format, ReadError, ReadOptions, Rounding};
use crate::generator::euclidean;
use crate::{DemandLaw, Fleet, MAX_DISTANCE};

const UNDERSTOOD: [&str; 22] = [
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "CAPACITY",
    "VEHICLES",
    "N_VEHICLES",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_WEIGHT_SECTION",
    "DISTANCE_MATRIX",
    "NODE_COORD_TYPE",
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_TYPE",
    "DISPLAY_DATA_SECTION",
    "DEMAND_SECTION",
    "DISTANCE",
    "SERVICE_TIME",
    "SERVICE_TIME_SECTION",
    "DEPOT_SECTION",
    "NUMBER_OF_SCENARIOS",
    "DEMAND_SCENARIO_SECTION",
];

/// Parts of keywords that add a rule or a cost, so that ignoring them would solve another problem.
const UNSUPPORTED: [(&[&str], &str); 6] = [
    (&["TIME_WINDOW", "RELEASE_TIME"], "time windows are"),
    (&["DISTANCE", "LENGTH", "DURATION", "MAX_TIME"], "a limit on a route other than DISTANCE is"),
    (&["DEPOTS"], "several depots are"),
    (&["PICKUP", "BACKHAUL"], "pickups are"),
    (&["CAPACIT"], "more than one capacity is"),
    (&["FIXED_COST", "UNIT_COST", "SCALE", "STOPS", "RELOAD"], "this rule is"),
];

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<Draft, ReadError> {
    let document = Document::split(text)?;
    let mut notes = screen_keywords(&document)?;
    let format = format_of(&document)?;
    let size = document.require("DIMENSION")?.value().vertex_count()?;
    let capacity = match options.capacity {
        Some(capacity) => capacity,
        None => document.require("CAPACITY")?.value().number(Quantity::CAPACITY)?,
    };
    let nodes = Nodes::new(&document, size);
    let (distances, rounding, coordinates) = geometry(&document, &nodes, format)?;
    let demands = nodes.table::<1>(document.require("DEMAND_SECTION")?, Quantity::DEMAND)?;
    let fleet = fleet(&document, format, options, &mut notes)?;

    let depot = depot(&document, &nodes, &mut notes)?;
    let (line, [demand]) = demands[depot];
    if demand > 0.0 {
        refuse!(line, "the depot, node {}, must have no demand, but has {demand}", nodes.first + depot);
    }
    let scenarios = match document.get("DEMAND_SCENARIO_SECTION") {
        Some(section) if options.law == Some(DemandLaw::Scenarios) => {
            notes.push(
                "the scenarios are equally likely; DEMAND_SECTION gives the mean loads that must fit".into(),
            );
            Some(scenarios(&document, section, &nodes, depot)?)
        }
        Some(_) => {
            notes.push("the file's demand scenarios are ignored; DEMAND_SECTION gives the means".into());
            None
        }
        None => None,
    };
    let limit = document.get("DISTANCE").map(|entry| entry.value().number(Quantity::LENGTH)).transpose()?;
    let service_times = match (document.get("SERVICE_TIME_SECTION"), document.get("SERVICE_TIME")) {
        (Some(section), _) => {
            Some(nodes.table(section, Quantity::SERVICE_TIME)?.into_iter().map(|(_, [time])| time).collect())
        }
        (None, Some(entry)) => Some(vec![entry.value().number(Quantity::SERVICE_TIME)?; size]),
        (None, None) => None,
    };
    let labels = (depot > 0).then(|| {
        notes.push(format!(
            "the depot is node {}; it becomes 0, and the other nodes become customers 1 to {} in their order",
            nodes.first + depot,
            size - 1
        ));
        (nodes.first..nodes.first + size).map(|id| format!("node {id}")).collect()
    });
    Ok(Draft {
        name: document.get("NAME").map(|entry| entry.value().text.to_owned()),
        depot,
        rounding,
        scenarios,
        fleet,
        // Writers that always state a limit use zero or a huge number for none.
        max_length: limit.filter(|&limit| limit > 0.0 && limit <= MAX_DISTANCE),
        service_times,
        coordinates,
        labels,
        notes,
        ..Draft::new(format, distances, demands.into_iter().map(|(_, [mean])| mean).collect(), capacity)
    })
}

/// A line for each node in order, with its demand in each scenario.
fn scenarios(
    document: &Document,
    section: &Entry,
    nodes: &Nodes,
    depot: usize,
) -> Result<Vec<Vec<f64>>, ReadError> {
    let stated =
        document.get("NUMBER_OF_SCENARIOS").map(|entry| entry.value().whole("the number of scenarios"));
    let (mut count, mut table, mut last_line) = (stated.transpose()?, Vec::new(), section.line);
    for (line, row) in section.rows() {
        let demands = row.split_whitespace().map(|text| Token { line, text }.number(Quantity::DEMAND));
        let demands: Vec<f64> = demands.collect::<Result<_, _>>()?;
        let expected = *count.get_or_insert(demands.len());
        if demands.len() != expected {
            refuse!(line, "expected a demand for each of {expected} scenarios, but found {}", demands.len());
        }
        if table.len() == depot && demands.iter().any(|&demand| demand > 0.0) {
            refuse!(line, "the depot must have no demand in any scenario");
        }
        table.push(demands);
        last_line = line;
    }
    if table.len() != nodes.size {
        refuse!(
            last_line,
            "expected a line of scenarios for each of {} nodes, but found {}",
            nodes.size,
            table.len()
        );
    }
    Ok(table)
}

/// Refuses the keywords that change the problem, and returns notes on those that are ignored.
fn screen_keywords(document: &Document) -> Result<Vec<String>, ReadError> {
    let mut notes = Vec::new();
    for entry in document.entries.iter().filter(|entry| !UNDERSTOOD.contains(&entry.keyword.as_str())) {
        let keyword = quoted(&entry.keyword);
        let rule =
            UNSUPPORTED.iter().find(|(parts, _)| parts.iter().any(|part| entry.keyword.contains(part)));
        match (rule, entry.keyword.as_str()) {
            (Some((_, rule)), _) => refuse!(entry.line, "{rule} not supported ({keyword})"),
            (_, "MODEL") if entry.choice() == "FINITE_SUPPORT" => {}
            _ if entry.is_section() => refuse!(entry.line, "the section {keyword} is not supported"),
            _ if entry.value().text.is_empty() => {
                refuse!(entry.line, "{keyword} is not a known keyword; is the file damaged or truncated?")
            }
            _ => notes.push(format!("the keyword {keyword} on line {} is ignored", entry.line)),
        }
    }
    Ok(notes)
}

fn format_of(document: &Document) -> Result<Format, ReadError> {
    let Some(entry) = document.get("TYPE") else {
        return Ok(if document.get("N_VEHICLES").is_some() { Format::Svrp } else { Format::Vrplib });
    };
    let unsupported = match entry.choice().as_str() {
        "SVRP" => return Ok(Format::Svrp),
        // Whatever these add to the CVRP has keywords of its own, which were screened.
        "CVRP" | "VRP" | "DCVRP" | "ACVRP" | "ADCVRP" | "VRPSD" => return Ok(Format::Vrplib),
        kind if kind.contains("TW") => "has time windows",
        kind if kind.starts_with("MD") => "has several depots",
        _ => "is another problem",
    };
    refuse!(entry.line, "TYPE {} {unsupported}; only CVRP and SVRP are supported", quoted(entry.value().text))
}

/// The numbering of the nodes.
struct Nodes {
    /// 1 as the standard has it, or 0 as some programs write it.
    first: usize,
    size: usize,
}

impl Nodes {
    fn new(document: &Document, size: usize) -> Self {
        let lists_zero =
            |section: &Entry| section.rows().any(|(_, row)| row.split_whitespace().next() == Some("0"));
        Self { first: usize::from(!document.get("DEMAND_SECTION").is_some_and(lists_zero)), size }
    }

    fn index(&self, token: Token) -> Result<usize, ReadError> {
        let Self { first, size } = *self;
        match token.whole("a node number")?.checked_sub(first) {
            Some(index) if index < size => Ok(index),
            _ => refuse!(
                token.line,
                "node {} is outside {first} to {}, the range that DIMENSION gives",
                quoted(token.text),
                first + size - 1
            ),
        }
    }

    /// For each node, the line of a section that lists it and the `N` numbers there.
    fn table<const N: usize>(
        &self,
        section: &Entry,
        quantity: Quantity,
    ) -> Result<Vec<(usize, [f64; N])>, ReadError> {
        let keyword = &section.keyword;
        let mut table = vec![None; self.size];
        let mut last_line = section.line;
        for (line, row) in section.rows() {
            let words: Vec<Token> =
                row.split_whitespace().take(N + 2).map(|text| Token { line, text }).collect();
            if words.len() != N + 1 {
                let values = if N == 1 { "one number" } else { "two coordinates" };
                refuse!(line, "a line of {keyword} holds a node and {values}, but this is {}", quoted(row));
            }
            let node = self.index(words[0])?;
            let mut values = [0.0; N];
            for (value, word) in values.iter_mut().zip(&words[1..]) {
                *value = word.number(quantity)?;
            }
            if let Some((earlier, _)) = table[node].replace((line, values)) {
                refuse!(
                    line,
                    "node {} is repeated in {keyword}; it first appears on line {earlier}",
                    self.first + node
                );
            }
            last_line = line;
        }
        if let Some(node) = table.iter().position(Option::is_none) {
            let (id, found, size) = (self.first + node, table.iter().flatten().count(), self.size);
            refuse!(last_line, "node {id} is missing: {keyword} ends after {found} of {size} nodes");
        }
        Ok(table.into_iter().flatten().collect())
    }
}

type Points = Vec<[f64; 2]>;

/// The distances, their usual rounding, and where to draw the nodes.
fn geometry(
    document: &Document,
    nodes: &Nodes,
    format: Format,
) -> Result<(Distances, Rounding, Option<Points>), ReadError> {
    let points = |section: &Entry| -> Result<Points, ReadError> {
        Ok(nodes.table(section, Quantity::COORDINATE)?.into_iter().map(|(_, point)| point).collect())
    };
    let matrices = ["EDGE_WEIGHT_SECTION", "DISTANCE_MATRIX"].map(|keyword| document.get(keyword));
    if let [Some(_), Some(second)] = matrices {
        refuse!(second.line, "there are two matrices, DISTANCE_MATRIX and EDGE_WEIGHT_SECTION");
    }
    let kind = document.require("EDGE_WEIGHT_TYPE")?;
    if let Some(&(name, metric, rounding)) = metrics::NAMED.iter().find(|named| named.0 == kind.choice()) {
        if let Some(section) = matrices[0].or(matrices[1]) {
            refuse!(section.line, "there is a matrix, but EDGE_WEIGHT_TYPE is {name}, not EXPLICIT");
        }
        let points = points(document.require("NODE_COORD_SECTION")?)?;
        let drawn = points.iter().map(|&[a, b]| if name == "GEO" { [b, a] } else { [a, b] }).collect();
        return Ok((Distances::Metric(points, metric), rounding, Some(drawn)));
    }
    let section = match (kind.choice().as_str(), matrices[0].or(matrices[1])) {
        ("EXPLICIT" | "MATRIX", Some(section)) => section,
        ("EXPLICIT", None) => document.require("EDGE_WEIGHT_SECTION")?,
        ("MATRIX", None) => document.require("DISTANCE_MATRIX")?,
        (other, _) => {
            let known = metrics::NAMED.map(|named| named.0).join(", ");
            refuse!(kind.line, "EDGE_WEIGHT_TYPE {} is not supported; use {known} or EXPLICIT", quoted(other))
        }
    };
    let layout = if section.keyword == "DISTANCE_MATRIX" {
        Layout::Full
    } else {
        let entry = document.require("EDGE_WEIGHT_FORMAT")?;
        let unknown =
            || ReadError::new(entry.line, format!("{} is no matrix layout", quoted(entry.value().text)));
        Layout::named(&entry.choice()).ok_or_else(unknown)?
    };
    let matrix = Matrix::parse(section.tokens(), layout, nodes.size, section.line)?;

    let drawn = document.get("DISPLAY_DATA_SECTION").or(document.get("NODE_COORD_SECTION"));
    // The coordinates in the files of Parada et al. have nothing to do with their matrices.
    let agree = |points: &Points| {
        (1..nodes.size)
            .all(|v| (0..v).all(|u| (euclidean(points[u], points[v]) - matrix.get(u, v)).abs() <= 1.0))
    };
    let coordinates = drawn.map(points).transpose()?.filter(|points| format != Format::Svrp || agree(points));
    Ok((Distances::Matrix(matrix), Rounding::Nearest, coordinates))
}

fn fleet(
    document: &Document,
    format: Format,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Fleet, ReadError> {
    if let Some(fleet) = options.fleet {
        return Ok(fleet);
    }
    let stated = document.get("N_VEHICLES").or(document.get("VEHICLES"));
    if format == Format::Svrp {
        let entry = stated.map_or_else(|| document.require("N_VEHICLES"), Ok)?;
        return Ok(Fleet::Exactly(entry.value().vehicle_count()?));
    }
    if let Some(entry) = stated {
        let vehicles = entry.value().vehicle_count()?;
        notes.push(format!(
            "the file's {vehicles} vehicles are not imposed; --vehicles {vehicles} asks for exactly that many, and \
             --max-vehicles {vehicles} for at most"
        ));
    }
    Ok(Fleet::Free)
}

fn depot(document: &Document, nodes: &Nodes, notes: &mut Vec<String>) -> Result<usize, ReadError> {
    if document.closed && document.get("DEPOT_SECTION").is_none() {
        notes.push("there is no DEPOT_SECTION, so the first node is the depot".into());
        return Ok(0);
    }
    let section = document.require("DEPOT_SECTION")?;
    let is_end = |token: &Token| token.text.parse() == Ok(-1.0);
    let mut listed = section.tokens().filter(|token| !is_end(token));
    let Some(depot) = listed.next() else { refuse!(section.line, "DEPOT_SECTION names no depot") };
    if let Some(second) = listed.next() {
        nodes.index(second)?;
        refuse!(second.line, "several depots are not supported");
    }
    if !document.closed && depot.line == document.last_line && !section.tokens().any(|token| is_end(&token)) {
        refuse!(depot.line, "the file ends inside DEPOT_SECTION, without -1 or EOF; is it truncated?");
    }
    nodes.index(depot)
}
