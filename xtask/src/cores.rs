//! Keeps the processes that are compared on one core. Cores differ in speed, as some are shared, and processes that
//! are started in turn tend to get them in turn.

use std::io;

#[cfg(target_os = "linux")]
use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};

/// It holds for the processes that are started until it is dropped, and only on Linux.
pub struct OneCore {
    #[cfg(target_os = "linux")]
    before: CpuSet,
}

#[cfg(target_os = "linux")]
impl OneCore {
    pub fn only() -> io::Result<OneCore> {
        let (before, mut one) = (sched_getaffinity(None)?, CpuSet::new());
        one.set(sched_getcpu());
        sched_setaffinity(None, &one)?;
        Ok(OneCore { before })
    }
}

#[cfg(target_os = "linux")]
impl Drop for OneCore {
    fn drop(&mut self) {
        let _ = sched_setaffinity(None, &self.before);
    }
}

#[cfg(not(target_os = "linux"))]
impl OneCore {
    pub fn only() -> io::Result<OneCore> {
        Ok(OneCore {})
    }
}
