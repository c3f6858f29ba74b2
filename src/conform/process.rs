//! What differs between systems in running an interpreter: how its children are ended with it, and how it crashes.

use std::io;
use std::process::{Child, Command, ExitStatus};

/// A process with all that it starts. Those end when this is dropped.
pub(super) struct Family {
    pub child: Child,
    #[cfg(windows)]
    _job: win32job::Job,
}

#[cfg(unix)]
impl Family {
    pub fn start(command: &mut Command) -> io::Result<Family> {
        std::os::unix::process::CommandExt::process_group(command, 0).spawn().map(|child| Family { child })
    }
}

#[cfg(windows)]
impl Family {
    /// Windows ends a job's processes when its last handle is closed, even if that is because we are ended.
    pub fn start(command: &mut Command) -> io::Result<Family> {
        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
        let child = command.spawn()?;
        // That fails only for a process which has ended already.
        job.assign_process(std::os::windows::io::AsRawHandle::as_raw_handle(&child) as isize).ok();
        Ok(Family { child, _job: job })
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        end_group(self.child.id());
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

/// Ends the family of the process with this number, where the system would not do so by itself.
pub(super) fn end_group(#[cfg_attr(windows, expect(unused_variables))] group: u32) {
    #[cfg(unix)]
    if let Some(group) = rustix::process::Pid::from_raw(group as i32) {
        // It has usually ended by itself.
        rustix::process::kill_process_group(group, rustix::process::Signal::KILL).ok();
    }
}

/// How a process that did not exit by itself came to its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Crash {
    /// Also by way of a shell, which reports a signal as 128 plus its number.
    Signal(i32),
    /// On Windows, a status whose highest bit is set, such as 0xC0000005.
    Exception(u32),
}

impl std::fmt::Display for Crash {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Crash::Signal(signal) => write!(f, "was killed by signal {signal}"),
            Crash::Exception(status) => write!(f, "crashed with the status {status:#010X}"),
        }
    }
}

pub(super) fn exit_code(status: ExitStatus) -> Result<i32, Crash> {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Err(Crash::Signal(signal));
    }
    match status.code().unwrap_or(0) {
        code @ 129..=159 if cfg!(unix) => Err(Crash::Signal(code - 128)),
        // `exit(-1)` is an ordinary refusal.
        code @ ..-255 => Err(Crash::Exception(code as u32)),
        code => Ok(code),
    }
}
