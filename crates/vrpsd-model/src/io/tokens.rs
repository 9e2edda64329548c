//! Words and numbers that know their line.

use super::ReadError;
use super::error::{quoted, refuse};
use crate::instance::MIN_CAPACITY;
use crate::{MAX_DEMAND, MAX_DISTANCE, MAX_VERTICES};

/// The trimmed lines that are neither blank nor `#` comments, numbered from `first`.
pub(super) fn lines(text: &str, first: usize) -> impl Iterator<Item = (usize, &str)> {
    (first..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// The words of [`lines`].
pub(super) fn tokens(text: &str, first: usize) -> impl Iterator<Item = Token<'_>> {
    lines(text, first)
        .flat_map(|(line, content)| content.split_whitespace().map(move |text| Token { line, text }))
}

/// What a number stands for, and so the range it must lie in.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Quantity {
    name: &'static str,
    min: f64,
    max: f64,
}

impl Quantity {
    pub const CAPACITY: Self = Self { name: "the capacity", min: MIN_CAPACITY, max: MAX_DEMAND };
    pub const DEMAND: Self = Self { name: "a demand", min: 0.0, max: MAX_DEMAND };
    pub const DEVIATION: Self = Self { name: "a standard deviation", min: 0.0, max: MAX_DEMAND };
    pub const VARIANCE: Self = Self { name: "a variance", min: 0.0, max: MAX_DEMAND * MAX_DEMAND };
    pub const DISTANCE: Self = Self { name: "a distance", min: 0.0, max: MAX_DISTANCE };
    pub const LENGTH: Self = Self { name: "the limit on a route's length", min: 0.0, max: f64::MAX };
    pub const SERVICE_TIME: Self = Self { name: "a service time", min: 0.0, max: MAX_DISTANCE };
    pub const LOAD: Self = Self { name: "a threshold", min: 0.0, max: f64::MAX };
    pub const COORDINATE: Self =
        Self { name: "a coordinate", min: -MAX_DISTANCE / 10.0, max: MAX_DISTANCE / 10.0 };
    pub const LATITUDE: Self = Self { name: "a latitude", min: -90.0, max: 90.0 };
    pub const LONGITUDE: Self = Self { name: "a longitude", min: -180.0, max: 360.0 };
    pub const FILL: Self = Self { name: "the fill", min: 0.0, max: 100.0 };
    pub const COST: Self = Self { name: "the cost", min: f64::MIN, max: f64::MAX };

    /// Checks `value`, which is what `token` was parsed to, if anything.
    pub fn check(self, value: Option<f64>, token: Token) -> Result<f64, ReadError> {
        let Self { name, min, max } = self;
        let fault = match value {
            // Adding zero turns -0 into 0.
            Some(value) if (min..=max).contains(&value) => return Ok(value + 0.0),
            None if token.text.is_empty() => refuse!(token.line, "{name} is missing"),
            None => "must be a number".to_owned(),
            Some(value) if !value.is_finite() => "must be finite".to_owned(),
            Some(value) if value <= 0.0 && min > 0.0 => "must be positive".to_owned(),
            Some(value) if value < 0.0 && min == 0.0 => "cannot be negative".to_owned(),
            Some(_) => format!("must be between {min} and {max}"),
        };
        refuse!(token.line, "{name} {fault}, but is {}", quoted(token.text))
    }
}

/// A word or a cell.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub line: usize,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn number(self, quantity: Quantity) -> Result<f64, ReadError> {
        quantity.check(self.text.parse().ok(), self)
    }

    /// A whole number, which programs that know only floats write as `7.0`.
    pub fn whole(self, what: &str) -> Result<usize, ReadError> {
        match self.text.parse::<f64>() {
            Ok(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
            _ => refuse!(self.line, "{what} must be a whole number, 0 or more, but is {}", quoted(self.text)),
        }
    }

    pub fn vertex_count(self) -> Result<usize, ReadError> {
        match self.whole("the number of vertices")? {
            0 | 1 => refuse!(self.line, "an instance needs a depot and at least one customer"),
            count @ 2..=MAX_VERTICES => Ok(count),
            _ => {
                refuse!(self.line, "{} vertices are more than the limit of {MAX_VERTICES}", quoted(self.text))
            }
        }
    }

    pub fn vehicle_count(self) -> Result<usize, ReadError> {
        match self.whole("the number of vehicles")? {
            count @ 1..=MAX_VERTICES => Ok(count),
            _ => refuse!(self.line, "the number of vehicles must be between 1 and {MAX_VERTICES}"),
        }
    }
}
