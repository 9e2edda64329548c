//! One small file for each way to be refused. `refusals.txt` has the message of each.

use std::fs;

use vrpsd_model::io::{ReadOptions, parse_instance, read_instance, read_solution};

use crate::{data, with_capacity};

fn refusal(name: &str) -> String {
    let path = data("bad").join(name);
    let mut options = if name.contains("capacity") { ReadOptions::default() } else { with_capacity(9.0) };
    let error = if name.ends_with(".sol") {
        read_solution(&path).err()
    } else if name.starts_with("matrix-") {
        options.distances = Some(path);
        parse_instance(b"name,demand\nDepot,0\nA,1\nB,2\n", "stops.csv", &options).err()
    } else if name.starts_with("history-") {
        options.history = Some(path);
        parse_instance(b"name,x,y\nDepot,0,0\nA,1,1\nB,2,2\n", "stops.csv", &options).err()
    } else {
        read_instance(&path, &options).err()
    };
    let message = error.unwrap_or_else(|| panic!("{name} was accepted")).to_string();
    message.strip_prefix(data("bad/").to_str().unwrap()).expect("the message starts with the file").to_owned()
}

#[test]
fn each_bad_file_gets_its_line_and_cause() {
    let entries = data("bad").read_dir().unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    let messages: String = names.iter().map(|name| refusal(name) + "\n").collect();
    assert!(
        messages == fs::read_to_string(data("refusals.txt")).unwrap(),
        "the messages are now:\n{messages}"
    );
}

#[test]
fn a_truncated_file_is_refused_or_has_lost_nothing() {
    for name in ["good/small.vrp", "good/small.svrp", "good/small.jabali"] {
        let bytes = fs::read(data(name)).unwrap();
        let read = |length: usize| parse_instance(&bytes[..length], name, &ReadOptions::default());
        let whole = read(bytes.len()).unwrap();
        for length in 0..bytes.len() {
            assert!(read(length).ok().is_none_or(|file| file == whole), "{name} cut at {length}");
        }
    }
}

#[test]
fn options_that_do_not_fit_the_file_are_refused() {
    let cause =
        |name, options: &ReadOptions| read_instance(data(name), options).unwrap_err().cause().to_owned();
    assert!(cause("good/small.csv", &ReadOptions::default()).contains("--capacity"));
    assert!(cause("good/small.csv", &with_capacity(f64::NAN)).contains("the capacity"));
    assert!(cause("good/absent.vrp", &ReadOptions::default()).contains("cannot be read"));
    let mut options = ReadOptions::default();
    options.distances = Some(data("good/small.csv"));
    assert!(cause("good/small.vrp", &options).contains("only with a CSV"));
}
