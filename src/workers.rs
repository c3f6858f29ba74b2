//! Threads on which programs can be parsed and converted.

/// The deepest tree that the nesting limits allow can be walked on this with room to spare.
pub(crate) const STACK_BYTES: usize = 16 << 20;

/// With 0 `threads` there is one for each processor.
pub(crate) fn pool(threads: usize) -> Result<rayon::ThreadPool, String> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    builder.build().map_err(|error| error.to_string())
}
