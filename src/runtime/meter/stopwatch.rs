//! Times a run whose steps do not bound its time. Waiting for memory is no step, and a loop that reads much of it in a
//! scattered order can take fifty times as long for each as any other.

use std::time::Duration;

/// Less than this stays in the processor's caches.
const MUCH_MEMORY: u64 = 1 << 20;

pub struct Stopwatch {
    /// The processor time at which the run is over, if there is one.
    end: Option<Duration>,
}

impl Stopwatch {
    pub fn start(seconds: Option<u64>) -> Stopwatch {
        Stopwatch { end: seconds.and_then(|seconds| Some(processor_time()? + Duration::from_secs(seconds))) }
    }

    /// For a run that holds so many bytes.
    pub fn has_run_out(&self, bytes: u64) -> bool {
        bytes >= MUCH_MEMORY && self.end.is_some_and(|end| processor_time() > Some(end))
    }
}

/// This thread's, so that neither waiting for input nor other work on the machine counts.
#[cfg(all(unix, feature = "cli"))]
fn processor_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
}

#[cfg(not(all(unix, feature = "cli")))]
fn processor_time() -> Option<Duration> {
    None
}

#[cfg(all(test, unix, feature = "cli"))]
mod tests {
    use crate::{Limits, Program, RunOptions, Source};

    fn complaint_without_time(items: usize) -> String {
        let text = format!("items = [0] * {items}\nwhile True:\n    try: items[0] += 1\n    except: pass");
        let limits = Limits { steps: 5_000_000, seconds: Some(0), ..Limits::default() };
        let program = Program::parse(Source::new("a.py", text)).unwrap();
        program.run(&RunOptions { limits, ..RunOptions::default() }, "").error.unwrap().to_string()
    }

    #[test]
    fn only_a_run_that_holds_much_memory_is_timed() {
        assert!(complaint_without_time(100_000).contains("time limit"));
        assert!(complaint_without_time(1000).contains("step limit"));
    }
}
