//! Draws the first program that the README shows.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project::{self, output};

const PICTURE: &str = "docs/pictures/python.svg";

pub fn run(only_check: bool) -> Result<()> {
    let (readme, program) = (fs::read_to_string("README.md")?, tempfile::NamedTempFile::new()?);
    let block = readme.split_once("```python\n").and_then(|(_, rest)| rest.split("```").next());
    fs::write(&program, block.context("the README lacks a program")?)?;
    let svg = output(Command::new(project::turtle()?).args(["svg", "--from", "python"]).arg(program.path()))?;
    if only_check {
        ensure!(fs::read_to_string(PICTURE)? == svg, "{PICTURE} is out of date: run `cargo xtask gallery`");
    } else {
        fs::write(PICTURE, svg)?;
    }
    Ok(())
}
