//! What a child process leaves behind.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus};

/// How a child ended, and what it used. `Child::wait` tells only the first.
pub struct Ended {
    pub exit: ExitStatus,
    pub cpu_seconds: f64,
    pub peak_mib: u64,
}

/// `None` if the child still runs, and the call is not to `wait`.
pub fn reap(child: &Child, wait: bool) -> io::Result<Option<Ended>> {
    let (mut status, options) = (0, if wait { 0 } else { libc::WNOHANG });
    // SAFETY: `rusage` is plain integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    match unsafe { libc::wait4(child.id().cast_signed(), &mut status, options, &mut usage) } {
        -1 => Err(io::Error::last_os_error()),
        0 => Ok(None),
        _ => {
            let seconds = |time: libc::timeval| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64;
            // macOS counts bytes, and Linux KiB.
            let shift = if cfg!(target_os = "macos") { 20 } else { 10 };
            Ok(Some(Ended {
                exit: ExitStatus::from_raw(status),
                cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
                peak_mib: usage.ru_maxrss as u64 >> shift,
            }))
        }
    }
}

/// All that was written to `file`.
pub fn contents(file: &mut File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
