//! Lets vpype judge the gallery's plots: its own merging and sorting must find nothing to gain.

use std::fs;
use std::path::Path;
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
        let report = output(vpype().arg("read").arg(&plot).args(["stat", "linemerge", "linesort", "stat"]))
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
    documented_command(&turtle, scratch.path())
}

fn vpype() -> Command {
    let name = std::env::var_os("VPYPE").unwrap_or("vpype".into());
    Command::new(fs::canonicalize(&name).unwrap_or(name.into()))
}

/// The manual's command must keep all of a line that crosses the sheet, whichever way the sheet is turned.
fn documented_command(turtle: &Path, folder: &Path) -> Result<()> {
    const UNITS_IN_A_MILLIMETRE: f64 = 40.0;
    let manual = fs::read_to_string("docs/plotting.md")?;
    let line = manual
        .lines()
        .find_map(|line| line.strip_prefix("vpype "))
        .context("the manual has no vpype command")?;
    for program in ["fd 100", "rt 90 fd 100"] {
        fs::write(folder.join("line.lg"), program)?;
        output(
            Command::new(turtle).args(["svg", "line.lg", "--plot", "-o", "plot.svg"]).current_dir(folder),
        )?;
        output(vpype().args(line.split(' ')).current_dir(folder))?;
        let hpgl = fs::read_to_string(folder.join("plot.hpgl"))?;
        let stroke =
            hpgl.split(';').find_map(|order| order.strip_prefix("PD")).context("nothing is plotted")?;
        let steps = stroke.split(',').map(str::parse::<f64>).collect::<Result<Vec<_>, _>>()?;
        let length = steps[0].hypot(steps[1]) / UNITS_IN_A_MILLIMETRE;
        println!("the manual's command plots {length:.0} mm of 267");
        ensure!((length - 267.0).abs() < 3.0, "the manual's command crops `{program}`");
    }
    Ok(())
}
