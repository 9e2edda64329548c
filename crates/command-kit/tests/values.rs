//! The spellings of the shared flags.

use command_kit::values::{bytes, cores, seconds, threads};

#[test]
fn sizes_take_units() {
    assert_eq!(["512", "512M", "0.5 GiB", "524288kb"].map(bytes), [Ok(512 << 20); 4]);
    assert!(["", "0", "-1G", "2X", "nan", "G"].map(bytes).iter().all(Result::is_err));
}

#[test]
fn times_take_units() {
    assert_eq!(["5400", "5.4e3", "5400s", "90m", "90 min", "1.5h", "0.0625d"].map(seconds), [Ok(5400.0); 7]);
    assert!(["", "-1", "nan", "5ms", "h"].map(seconds).iter().all(Result::is_err));
}

#[test]
fn threads_are_a_count_or_all() {
    assert_eq!(
        ["3", "all", "0", "1025"].map(|text| threads(text).ok()),
        [Some(3), Some(cores()), None, None]
    );
}
