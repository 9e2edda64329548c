//! Parsers for the values of flags.

pub use command_kit::values::one_of;
use vrpsd_model::{Fleet, MAX_DEMAND, MAX_DISTANCE, MAX_VERTICES};

pub fn fleet(text: &str) -> Result<Fleet, String> {
    match text.parse() {
        Ok(vehicles @ 1..=MAX_VERTICES) => Ok(Fleet::Exactly(vehicles)),
        _ if text.eq_ignore_ascii_case("free") => Ok(Fleet::Free),
        _ => Err(format!("expected `free` or a number from 1 to {MAX_VERTICES}")),
    }
}

pub fn length(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|value| (0.0..=MAX_DISTANCE).contains(value));
    value.ok_or_else(|| format!("expected a number from 0 to {MAX_DISTANCE:e}"))
}

pub fn length_limit(text: &str) -> Result<f64, String> {
    if text.eq_ignore_ascii_case("none") {
        Ok(f64::INFINITY)
    } else {
        length(text).map_err(|error| error + ", or `none`")
    }
}

pub fn capacity(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|&value| value > 0.0 && value <= MAX_DEMAND);
    value.ok_or_else(|| format!("expected a positive number up to {MAX_DEMAND}"))
}
