//! Every method on public SMPS files, as a Markdown table. Each run is a process of its own, on one thread.
//!
//! It needs `CORNER_DATA`. Arguments filter the rows by instance or method.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};
use corner_cuts::Method;
use serde_json::Value;

const INSTANCES: [&str; 7] =
    ["fxm-2-16", "env-1200", "4node-32", "4node-256", "stormg2-27", "stormg2-125", "stormg2-1000"];
const TIME_LIMIT: &str = "600";

/// The report, the CPU seconds and the peak memory in MiB.
fn run(stoch: PathBuf, method: Method) -> anyhow::Result<(Value, f64, i64)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_corner-benders"));
    command.arg("solve").arg(stoch).args(["--json", "--time-limit", TIME_LIMIT, "--method", method.name()]);
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let report = serde_json::from_reader(child.stdout.take().context("no pipe")?);
    // SAFETY: `rusage` is plain integers, and the call writes only to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, std::ptr::null_mut(), 0, &mut usage);
        usage
    };
    let seconds = [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64)
        .sum();
    Ok((report?, seconds, usage.ru_maxrss / 1024))
}

fn main() -> anyhow::Result<()> {
    let Some(data) = std::env::var_os("CORNER_DATA").map(PathBuf::from) else {
        eprintln!("skipped: set CORNER_DATA to the folder that holds smps/");
        return Ok(());
    };
    let filters: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("| Instance | Method | Objective | Rounds | Cuts | Corner cuts | CPU seconds | MiB |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for name in INSTANCES {
        let is_wanted =
            |method: &&Method| filters.iter().all(|word| name.starts_with(word) || method.name() == word);
        let mut first = None;
        for &method in Method::ALL.iter().filter(is_wanted) {
            let (report, seconds, memory) = run(data.join(format!("smps/{name}.sto")), method)?;
            let optimum = report["objective"].as_f64().filter(|_| report["status"] == "optimal");
            let cuts: u64 =
                report["cuts"].as_object().context("no cuts")?.values().filter_map(Value::as_u64).sum();
            let shown = optimum.map_or("unsolved".into(), |optimum| format!("{optimum:.3}"));
            let (rounds, corner) = (&report["rounds"], &report["cuts"]["corner"]);
            println!(
                "| {name} | {method} | {shown} | {rounds} | {cuts} | {corner} | {seconds:.2} | {memory} |"
            );
            if let Some(optimum) = optimum {
                ensure!(
                    (optimum - *first.get_or_insert(optimum)).abs() <= 2e-6 * optimum.abs(),
                    "the methods disagree"
                );
            }
        }
    }
    Ok(())
}
