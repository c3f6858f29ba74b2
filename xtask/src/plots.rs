//! Lets vpype judge the gallery's plots: its own merging and sorting must find nothing to gain.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project::{self, entries, output, stem};

pub fn run() -> Result<()> {
    println!("\n== plots: pen-up pixels as written, and after `linemerge linesort`");
    let (turtle, scratch) = (project::turtle()?, tempfile::tempdir()?);
    let plot = scratch.path().join("plot.svg");
    // The game is all turtles, which a plot leaves out.
    for program in entries("gallery", 1)?.into_iter().filter(|program| stem(program) != "breakout") {
        output(Command::new(&turtle).args(["svg", "--plot", "-o"]).arg(&plot).arg(&program))?;
        let mut vpype = Command::new(std::env::var_os("VPYPE").unwrap_or("vpype".into()));
        let report = output(vpype.arg("read").arg(&plot).args(["stat", "linemerge", "linesort", "stat"]))
            .context("install vpype, or set VPYPE")?;
        let total = |part: &str| part.split_once("Pen-up length: ")?.1.lines().next()?.parse::<f64>().ok();
        let totals: Vec<f64> = report.split("Totals").skip(1).filter_map(total).collect();
        println!("{}: {totals:.0?}", stem(&program));
        ensure!(
            matches!(totals[..], [ours, theirs] if ours <= theirs + 0.5),
            "vpype plots {} better",
            program.display()
        );
    }
    Ok(())
}
