//! Development tasks: `cargo xtask --help`.

mod bench;
mod browser;
mod conformance;
mod cores;
mod gallery;
mod install;
mod peers;
mod playground;
mod plots;
mod project;
mod site;
mod site_bench;
mod wheel;

use std::path::PathBuf;

use clap::Parser;

/// Development tasks of turtlekit. `TURTLE` may name a binary to use in place of a fresh build.
#[derive(Parser)]
enum Task {
    /// Check the fixtures against their traces and snapshots, or an outside suite against its traces
    Conformance {
        #[arg(long, value_name = "DIR")]
        suite: Option<PathBuf>,
    },
    /// Compare with the real Berkeley Logo, Python's real turtle module, and vpype
    Peers {
        /// Also with the real jslogo, from this checkout of inexorabletash/jslogo
        #[arg(long, value_name = "DIR")]
        jslogo: Option<PathBuf>,
    },
    /// Time whole processes against their baselines
    Bench {
        /// Only the workloads whose names hold this
        #[arg(default_value = "")]
        filter: String,
    },
    /// Time the static site against Pyodide, and play a game in both forms of the playground
    BenchSite {
        /// How long the game is played in each
        #[arg(long, default_value_t = 10.0)]
        minutes: f64,
    },
    /// Build the playground as a static site, in target/site
    Site,
    /// Drive both forms of the playground in headless Chromium, and leave screenshots in target/playground
    Playground,
    /// Install from the repository and from the package, and try both
    Install,
    /// Build the Python package with the command in it, in target/wheels
    Wheel {
        /// Do not optimise it
        #[arg(long)]
        debug: bool,
        /// Install it in an empty environment with no Rust on its path, and run python/tests there
        #[arg(long)]
        test: bool,
    },
    /// Draw the README's first program
    Gallery {
        /// Fail if one is out of date, and write nothing
        #[arg(long)]
        check: bool,
    },
}

fn main() -> anyhow::Result<()> {
    let mut task = Task::parse();
    if let Task::Conformance { suite: Some(folder) } | Task::Peers { jslogo: Some(folder) } = &mut task {
        *folder = std::path::absolute(&folder)?;
    }
    std::env::set_current_dir(project::root())?;
    match task {
        Task::Conformance { suite } => conformance::run(suite.as_deref()),
        Task::Peers { jslogo } => peers::run(jslogo.as_deref()).and(plots::run()),
        Task::Bench { filter } => bench::run(&filter),
        Task::BenchSite { minutes } => site_bench::run(minutes),
        Task::Playground => playground::run(),
        Task::Site => site::build().map(drop),
        Task::Install => install::run(),
        Task::Wheel { debug, test } => wheel::run(debug, test),
        Task::Gallery { check } => gallery::run(check),
    }
}
