//! Limits and signals, and making them hold even while a reader or an engine is deaf to them.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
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
pub const ABORTED: u8 = 130;

/// The flags that limit a run.
#[derive(clap::Args, Clone, Copy, Debug)]
#[group(skip)]
pub struct Limits {
    /// Stop this long after the program starts, with the best result so far; 90s, 10m and 2h work too
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<f64>,
    /// Stop before using more memory than this, such as 500M or 2G; a bare number is in MiB
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub memory_limit: Option<usize>,
}

impl Limits {
    /// A budget whose clock starts now.
    pub fn budget(&self) -> Budget {
        let time = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let budget = time.into_iter().fold(Budget::unlimited(), Budget::with_time_limit);
        self.memory_limit.into_iter().fold(budget, Budget::with_memory_limit)
    }

    /// The process's one [budget](Self::budget). A [signal](on_signal) interrupts it, and a second ends the process.
    pub fn start(&self) -> Result<Budget> {
        let budget = self.budget();
        let (shared, mut first) = (budget.clone(), None);
        let handler = move || {
            if first.get_or_insert_with(Instant::now).elapsed() > REPEATED_SIGNAL {
                exit(ABORTED);
            }
            shared.interrupt();
        };
        on_signal(handler)?;
        Ok(budget)
    }
}

/// Calls `handler` on Ctrl-C, and on SIGTERM and SIGHUP, which schedulers and containers send in its place.
pub fn on_signal(handler: impl FnMut() + Send + 'static) -> Result<()> {
    // SAFETY: ignoring a signal has no preconditions.
    let ignore_hangup = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let under_nohup = ignore_hangup() == libc::SIG_IGN;
    ctrlc::set_handler(handler).context("cannot listen for Ctrl-C")?;
    if under_nohup {
        ignore_hangup();
    }
    Ok(())
}

/// Watches over the work of [`supervise`].
pub struct Watchdog {
    /// Whoever holds the lock speaks for the process. Dropping the sender ends the watch.
    watch: Mutex<Option<Sender<()>>>,
}

impl Watchdog {
    /// The work now holds a result, so it is waited for.
    pub fn stand_down(&self) {
        _ = self.watch.lock().map(|mut watch| watch.take());
    }
}

/// Does `work`. If that goes on after `budget` is spent, `report` speaks for it and the process ends.
pub fn supervise<T>(
    budget: &Budget,
    work: impl FnOnce(&Watchdog) -> T,
    report: impl FnOnce(Stop) -> Result<()> + Send,
) -> T {
    let (sender, ended) = mpsc::channel();
    let watchdog = &Watchdog { watch: Mutex::new(Some(sender)) };
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            let stop = std::iter::from_fn(|| goes_on(POLL).then(|| budget.check())).find_map(Result::err);
            if let Some(stop) = stop.filter(|_| goes_on(GRACE))
                && let Ok(watch) = watchdog.watch.lock()
                && watch.is_some()
            {
                let result =
                    report(stop).inspect_err(|error| console::remark(format_args!("error: {error:#}")));
                exit(if result.is_ok() { 0 } else { FAILURE });
            }
        });
        let result = catch_unwind(AssertUnwindSafe(|| work(watchdog)));
        watchdog.stand_down();
        result.unwrap_or_else(|panic| resume_unwind(panic))
    })
}

/// Reports a stop that came before anything was known. In JSON, each of `keys` is null.
pub fn report_early_stop(stop: Stop, budget: &Budget, json: bool, keys: &str) -> Result<()> {
    let (status, seconds) = (stop_name(stop), budget.elapsed().as_secs_f64());
    let nulls: String = keys.split_whitespace().map(|key| format!(", \"{key}\": null")).collect();
    console::print(&if json {
        format!("{{\"version\": 1, \"status\": \"{status}\", \"seconds\": {seconds}{nulls}}}\n")
    } else {
        format!("{status} after {seconds:.2} s, before the search began; no file is written\n")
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
