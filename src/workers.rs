//! Threads on which programs can be parsed and converted.

use std::sync::mpsc::sync_channel;
use std::thread;

/// The deepest tree that the nesting limits allow can be walked on this with room to spare.
pub(crate) const STACK_BYTES: usize = 16 << 20;

/// More threads than this would only hold more results at once.
const MOST_THREADS: usize = 8;

/// With 0 `threads` there is one for each processor.
#[cfg(feature = "cli")]
pub(crate) fn pool(threads: usize) -> Result<rayon::ThreadPool, String> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    builder.build().map_err(|error| error.to_string())
}

/// Lets `consume` take what `work` makes of each item, in their order. Threads work a little ahead of it, where there
/// are any. They are its own, as waiting for a pool from inside that pool might never end.
pub(crate) fn map_ahead<T: Sync, R: Send, Outcome>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    consume: impl FnOnce(&mut dyn Iterator<Item = R>) -> Outcome,
) -> Outcome {
    let (count, work) = (thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS), &work);
    if count == 1 {
        return consume(&mut items.iter().map(work));
    }
    thread::scope(|scope| {
        let start = |first| {
            let (sender, receiver) = sync_channel(1);
            let share =
                move || items.iter().skip(first).step_by(count).all(|item| sender.send(work(item)).is_ok());
            // If it cannot be started, its share is done below.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, share);
            receiver
        };
        let receivers: Vec<_> = (0..count).map(start).collect();
        let results = items.iter().zip(receivers.iter().cycle());
        consume(&mut results.map(|(item, receiver)| receiver.recv().unwrap_or_else(|_| work(item))))
    })
}
