//! The format of Jabali, Rei, Gendreau and Laporte (2014): nothing but numbers.

use super::draft::{Distances, Draft};
use super::error::refuse;
use super::matrix::{Layout, Matrix};
use super::tokens::{Quantity, lines, tokens};
use super::{Format, ReadError};
use crate::Fleet;

/// Whether the text opens with a line of numbers.
pub(super) fn recognises(text: &str) -> bool {
    lines(text, 1)
        .next()
        .is_some_and(|(_, line)| line.split_whitespace().all(|word| word.parse::<f64>().is_ok()))
}

pub(super) fn parse(text: &str) -> Result<Draft, ReadError> {
    let mut words = tokens(text, 1);
    let mut line = 1;
    let mut next = |what: &str| match words.next() {
        Some(word) => {
            line = word.line;
            Ok(word)
        }
        None => refuse!(line, "the file ends before {what}; is it truncated?"),
    };
    let size = next("the number of vertices")?.vertex_count()?;
    let vehicles = next("the number of vehicles")?.vehicle_count()?;
    next("the fill")?.number(Quantity::FILL)?;
    let capacity = next("the capacity")?.number(Quantity::CAPACITY)?;

    let (mut means, mut variances) = (Vec::new(), Vec::new());
    for vertex in 0..size {
        let (mean, deviation) = (next("the last demand")?, next("the last demand")?);
        if mean.line != deviation.line {
            refuse!(mean.line, "expected a mean and a standard deviation on each line of demands");
        }
        means.push(mean.number(Quantity::DEMAND)?);
        variances.push(deviation.number(Quantity::DEVIATION)?.powi(2));
        if vertex == 0 && means[0] + variances[0] > 0.0 {
            refuse!(mean.line, "the first vertex is the depot, and must have no demand");
        }
    }
    let distances = Distances::Matrix(Matrix::parse(words, Layout::Full, size, line)?);
    let draft = Draft::new(Format::Jabali, distances, means, capacity);
    Ok(Draft { variances: Some(variances), fleet: Fleet::Exactly(vehicles), ..draft })
}
