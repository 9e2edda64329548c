//! Runs one worker process under hard caps, and turns whatever happens to it into an outcome.

use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::child::{Ended, contents, reap};
use super::worker::{ANSWER_PREFIX, rounded};
use crate::provenance::peak_memory;
use crate::record::{Outcome, Protocol, Status};

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// When a scheduler ends a whole job, the worker may die first. Waiting this long before calling
/// that a crash lets the signal reach this process too, and the run stays open.
const SIGNAL_DELAY: Duration = Duration::from_secs(1);

/// The hard caps. They lie above the solver's own limits, at which it stops with a bound.
#[derive(Clone, Copy)]
pub struct Caps {
    pub seconds: f64,
    pub memory_mb: f64,
}

impl Caps {
    pub fn above(limits: &Protocol) -> Self {
        Self { seconds: 1.01 * limits.time_limit + 5.0, memory_mb: 1.25 * f64::from(limits.memory_limit_mb) }
    }
}

/// Starts `command`, sends it `task` as one line, and waits for its answer.
///
/// An error means that the run could not be tried. A run that goes wrong is an outcome.
pub fn supervise(mut command: Command, task: &str, caps: Caps) -> Result<Outcome> {
    let (mut stdout, mut stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    // In a group of its own the worker misses Ctrl-C, which would look like a crash.
    // It ends when its standard input closes, so it never outlives this process.
    command.stdin(Stdio::piped()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).process_group(0);
    let start = Instant::now();
    let mut child =
        command.spawn().with_context(|| format!("cannot start {}", command.get_program().display()))?;
    // A worker that dies before it reads is reported below, with its cause.
    writeln!(child.stdin.as_mut().expect("standard input is piped"), "{task}").ok();

    let mut exceeded = None;
    let mut peak = None;
    let Ended { exit, cpu_seconds, .. } = loop {
        if let Some(end) = reap(&child, false)? {
            break end;
        }
        peak = peak_memory(child.id()).or(peak);
        if peak.is_some_and(|peak| peak > caps.memory_mb) {
            exceeded.get_or_insert(Status::MemoryLimit);
        } else if start.elapsed().as_secs_f64() > caps.seconds {
            exceeded.get_or_insert(Status::Killed);
        }
        if exceeded.is_some() {
            child.kill()?;
        }
        thread::sleep(POLL_INTERVAL);
    };

    let silent = Outcome {
        seconds: rounded(start.elapsed().as_secs_f64()),
        peak_memory_mb: peak,
        ..Outcome::default()
    };
    let answer = contents(&mut stdout)?
        .lines()
        .find_map(|line| serde_json::from_str::<Outcome>(line.strip_prefix(ANSWER_PREFIX)?).ok());
    let outcome = match (answer, exceeded) {
        (Some(answer), _) if exit.success() => answer,
        (_, Some(status)) => Outcome { status, ..silent },
        _ => {
            if matches!(exit.signal(), Some(libc::SIGKILL | libc::SIGTERM | libc::SIGINT | libc::SIGHUP)) {
                thread::sleep(SIGNAL_DELAY);
            }
            Outcome { error: Some(last_words(exit, &contents(&mut stderr)?)), ..silent }
        }
    };
    Ok(Outcome { cpu_seconds: rounded(cpu_seconds), ..outcome })
}

fn last_words(exit: ExitStatus, stderr: &str) -> String {
    let lines: Vec<_> = stderr.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let words: String = lines[lines.len().saturating_sub(3)..].join(" ").chars().take(400).collect();
    if words.is_empty() { exit.to_string() } else { format!("{exit}: {words}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GENEROUS: Caps = Caps { seconds: 600.0, memory_mb: 1e6 };

    fn script(text: &str, task: &str, caps: Caps) -> Outcome {
        let mut command = Command::new("sh");
        command.args(["-c", text]);
        supervise(command, task, caps).unwrap()
    }

    #[test]
    fn an_answer_is_found_among_an_engines_chatter() {
        let answer = Outcome { status: Status::Optimal, objective: Some(7.0), ..Outcome::default() };
        let task = format!("{ANSWER_PREFIX}{}", serde_json::to_string(&answer).unwrap());
        let outcome = script("read -r task; echo before; echo \"$task\"; echo after", &task, GENEROUS);
        assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(7.0)));
    }

    #[test]
    fn a_crash_is_an_outcome_with_its_cause() {
        let outcome = script("echo it broke >&2; exit 3", "", GENEROUS);
        assert_eq!(
            (outcome.status, outcome.error.as_deref()),
            (Status::Crashed, Some("exit status: 3: it broke"))
        );
        assert!(script("kill -USR1 $$", "", GENEROUS).error.unwrap().contains("SIGUSR1"));
        assert_eq!(script("true", "", GENEROUS).status, Status::Crashed);
    }

    #[test]
    fn a_worker_that_ignores_its_time_limit_is_killed() {
        assert_eq!(script("exec sleep 500", "", Caps { seconds: 0.05, ..GENEROUS }).status, Status::Killed);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_worker_that_ignores_its_memory_limit_is_killed() {
        let hoard = "x=$(head -c 40000000 /dev/zero | tr '\\0' x); read -r task; read -r never";
        let outcome = script(hoard, "", Caps { memory_mb: 20.0, ..GENEROUS });
        assert_eq!(outcome.status, Status::MemoryLimit);
        assert!(outcome.peak_memory_mb.unwrap() > 20.0);
    }
}
