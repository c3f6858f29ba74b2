//! What the tests share.

mod desk;
mod fixture;
mod library;
mod text;

pub use desk::*;
pub use fixture::*;
pub use library::*;
use proptest::test_runner::{Config, RngSeed};
pub use text::*;

/// The same cases on every run. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_time: 5000,
        ..Config::default()
    }
}
