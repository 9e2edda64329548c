//! The spellings of the shared flags.

use command_kit::values::bytes;

#[test]
fn sizes_take_units() {
    assert_eq!(["512", "512M", "0.5 GiB", "524288kb"].map(bytes), [Ok(512 << 20); 4]);
    assert!(["", "0", "-1G", "2X", "nan", "G"].map(bytes).iter().all(Result::is_err));
}
