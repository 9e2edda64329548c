//! Parsers for the values of flags, so that every command takes the same spellings.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// One of some values, by the name that it is displayed with.
pub fn one_of<T>(values: &'static [T]) -> impl TypedValueParser<Value = T>
where
    T: Copy + ToString + Send + Sync,
{
    // Clap keeps the names for the life of the process.
    let names = values.iter().map(|value| &*value.to_string().leak());
    PossibleValuesParser::new(names).try_map(|name| {
        values
            .iter()
            .copied()
            .find(|value| value.to_string().eq_ignore_ascii_case(&name))
            .ok_or("unknown value")
    })
}

/// Seconds, zero or more, from a number that may have the unit s, m, h or d.
pub fn seconds(text: &str) -> Result<f64, &'static str> {
    let units = [("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86400.0), ("", 1.0)];
    let in_unit =
        |(unit, length): (&str, f64)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * length);
    units
        .into_iter()
        .find_map(in_unit)
        .filter(|&value| value >= 0.0)
        .ok_or("expected seconds, zero or more, or a time such as 10m or 2h")
}

/// A number of threads, or `all` for one on each core.
pub fn threads(text: &str) -> Result<usize, &'static str> {
    let count =
        if text.eq_ignore_ascii_case("all") { Some(cores().min(1024)) } else { text.trim().parse().ok() };
    count.filter(|count| (1..=1024).contains(count)).ok_or("expected 1 to 1024, or `all`")
}

/// The number of threads that can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Bytes, from a number of mebibytes or a number with the unit K, M, G or T.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size such as 500M or 2G";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_lowercase().as_str() {
        "k" | "kb" | "kib" => 1,
        "" | "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(EXPECTED),
    };
    let number: f64 = number.trim().parse().ok().filter(|&number| number > 0.0).ok_or(EXPECTED)?;
    Ok((number * 1024f64.powi(power)) as usize)
}
