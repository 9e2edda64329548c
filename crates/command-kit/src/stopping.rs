//! Limits and signals, and making them hold even while a reader or an engine is deaf to them.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use lp_backend::{Budget, Stop};

use crate::{FAILURE, console, values};

const POLL: Duration = Duration::from_millis(50);
/// How long work that has nothing to report may outlast its budget.
const GRACE: Duration = Duration::from_millis(700);
/// Programs such as `timeout` deliver one signal twice, so only a later one means "quit now".
const REPEATED_SIGNAL: Duration = Duration::from_secs(1);
/// The shell's status for a process ended by Ctrl-C.
const ABORTED: u8 = 130;

/// The flags that limit a run.
#[derive(clap::Args, Clone, Copy, Debug)]
#[group(skip)]
pub struct Limits {
    /// Stop this long after the program starts, with the best solution and bound so far
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<f64>,
    /// Stop before using more memory than this, such as 500M or 2G; a bare number is in MiB
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub memory_limit: Option<usize>,
}

impl Limits {
    /// The process's one budget, whose clock starts now. Ctrl-C interrupts it, and a second ends the process.
    pub fn start(&self) -> Result<Budget> {
        let time = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let budget = time.into_iter().fold(Budget::unlimited(), Budget::with_time_limit);
        let budget = self.memory_limit.into_iter().fold(budget, Budget::with_memory_limit);
        let (shared, mut first) = (budget.clone(), None);
        let handler = move || {
            if first.get_or_insert_with(Instant::now).elapsed() > REPEATED_SIGNAL {
                exit(ABORTED);
            }
            shared.interrupt();
        };
        ctrlc::set_handler(handler).context("cannot listen for Ctrl-C")?;
        Ok(budget)
    }
}

/// Watches over the work of [`supervise`].
pub struct Watchdog(Sender<()>);

impl Watchdog {
    /// The work now holds a result, so it is waited for.
    pub fn stand_down(&self) {
        _ = self.0.send(());
    }
}

/// Does `work`. If that goes on after `budget` is spent, `report` speaks for it and the process ends.
pub fn supervise<T>(
    budget: &Budget,
    work: impl FnOnce(&Watchdog) -> T,
    report: impl FnOnce(Stop) -> Result<()> + Send,
) -> T {
    let (sender, done) = mpsc::channel();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |time| done.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while goes_on(POLL) {
                let Err(stop) = budget.check() else { continue };
                if goes_on(GRACE) {
                    let result =
                        report(stop).inspect_err(|error| console::remark(format_args!("error: {error:#}")));
                    exit(if result.is_ok() { 0 } else { FAILURE });
                }
                break;
            }
        });
        work(&Watchdog(sender))
    })
}

/// The status that is reported for a stop.
pub fn stop_name(stop: Stop) -> &'static str {
    match stop {
        Stop::TimeLimit => "time_limit",
        Stop::MemoryLimit => "memory_limit",
        _ => "interrupted",
    }
}

/// Ends the process without running the engines' static destructors, which a running solve could trip over.
pub fn exit(code: u8) -> ! {
    // SAFETY: `_exit` has no preconditions. All output has been flushed by its writers.
    unsafe { libc::_exit(code.into()) }
}
