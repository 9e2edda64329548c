//! What the project's commands share: limits, signals, the console and output files.
//!
//! ```
//! use command_kit::{Limits, console, supervise, values};
//!
//! let budget = Limits { time_limit: values::seconds("60").ok(), memory_limit: None }.start()?;
//! let sum = supervise(&budget, |_| 1 + 1, |stop| console::print(&format!("gave up: {stop:?}")));
//! assert_eq!(sum, 2);
//! # Ok::<(), anyhow::Error>(())
//! ```

pub mod console;
mod destination;
mod progress;
mod stopping;
pub mod values;

pub use destination::{Destination, Unwritable};
pub use progress::ProgressTable;
pub use stopping::{ABORTED, Limits, Watchdog, exit, on_signal, report_early_stop, stop_name, supervise};

/// The exit code of a failure of the program itself.
pub const FAILURE: u8 = 1;

/// Runs a program, and ends the process: with 0, with 2 after bad input or usage, or with [`FAILURE`].
pub fn main(run: fn() -> anyhow::Result<()>, is_bad_input: fn(&anyhow::Error) -> bool) -> ! {
    // A panic has printed its message.
    let Err(error) = std::panic::catch_unwind(run).unwrap_or_else(|_| exit(FAILURE)) else { exit(0) };
    console::remark(format_args!("error: {error:#}"));
    exit(if error.is::<Unwritable>() || is_bad_input(&error) { 2 } else { FAILURE })
}

/// Parses the arguments of one subcommand for a front end that has no command line. The error is clap's, without
/// its advice on usage.
pub fn parse_flags<T: clap::Args>(arguments: &[std::ffi::OsString]) -> Result<T, BadFlag> {
    let command = T::augment_args(clap::Command::new("").no_binary_name(true));
    command.try_get_matches_from(arguments).and_then(|matches| T::from_arg_matches(&matches)).map_err(
        |error| {
            let message = error.to_string();
            let cause = message.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
            BadFlag(cause.map(str::trim).collect::<Vec<_>>().join(" "))
        },
    )
}

/// Why [`parse_flags`] refused its arguments.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadFlag(String);

/// Prints the script with which `shell` completes a command.
pub fn completions(shell: clap_complete::Shell, mut command: clap::Command) -> anyhow::Result<()> {
    let (name, mut script) = (command.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut command, name, &mut script);
    console::print(&String::from_utf8(script)?)
}
