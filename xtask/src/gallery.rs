//! Draws the programs that the README shows.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project::{self, output};

const SHOWN: [&str; 3] = ["python", "ucblogo", "tg"];

pub fn run(only_check: bool) -> Result<()> {
    let (turtle, readme, program) =
        (project::turtle()?, fs::read_to_string("README.md")?, tempfile::NamedTempFile::new()?);
    for dialect in SHOWN {
        let path = format!("docs/pictures/{dialect}.svg");
        let block =
            readme.split_once(&format!("```{dialect}\n")).and_then(|(_, rest)| rest.split("```").next());
        fs::write(&program, block.context("the README lacks a program")?)?;
        let svg = output(
            Command::new(&turtle)
                .args(["svg", "--from", dialect, "--fit", "--width", "300", "--height", "300"])
                .arg(program.path()),
        )?;
        if only_check {
            ensure!(fs::read_to_string(&path)? == svg, "{path} is out of date: run `cargo xtask gallery`");
        } else {
            fs::write(path, svg)?;
        }
    }
    Ok(())
}
