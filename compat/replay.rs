//! Repeats the command lines of release 0.1.0, and compares what they print with what it printed.
//!
//! The tests of each command include this file, since only they can find its binary.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// What a faster search may change. These keys must only stay.
const EFFORT: [&str; 9] =
    ["seconds", "root_seconds", "root_bound", "nodes", "rounds", "cuts", "steps", "max_arcs", "simulation"];

pub fn assert_json_is_kept(program: &Path) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../compat/release");
    let commands = std::fs::read_to_string(folder.join("commands.txt")).unwrap();
    let lines = commands.lines().map(|line| line.split(' ').collect::<Vec<_>>());
    let own: Vec<_> = lines.filter(|words| program.ends_with(words[1])).collect();
    assert!(!own.is_empty());
    for words in own {
        let output = Command::new(program).args(&words[2..]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{words:?}: {}", String::from_utf8_lossy(&output.stderr));
        let [old, new] = [std::fs::read(folder.join(words[0])).unwrap(), output.stdout];
        assert_kept(
            words[0],
            &serde_json::from_slice(&old).unwrap(),
            &serde_json::from_slice(&new).unwrap(),
            true,
        );
    }
}

fn assert_kept(place: &str, old: &Value, new: &Value, same_values: bool) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in old {
                let place = format!("{place} {key}");
                let kept = new.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                assert_kept(&place, value, kept, same_values && !EFFORT.contains(&key.as_str()));
            }
        }
        _ if !same_values => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{place}"),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_kept(place, old, new, true));
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() => {
            let [a, b] = [a, b].map(|number| number.as_f64().unwrap());
            assert!((a - b).abs() <= 1e-6 * a.abs().max(1.0), "{place}: {b}, not {a}");
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}
