//! Draws the pictures that the README shows.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::project::{self, output, stem};

const SHOWN: [&str; 4] = ["sunflower.py", "tree.lg", "rosette.tg", "flower.draw"];

pub fn run(only_check: bool) -> Result<()> {
    let turtle = project::turtle()?;
    for program in SHOWN {
        let path = format!("docs/pictures/{}.svg", stem(program.as_ref()));
        let svg = output(Command::new(&turtle).args([
            "svg",
            &format!("gallery/{program}"),
            "--fit",
            "--size",
            "500x500",
        ]))?;
        if only_check {
            ensure!(fs::read_to_string(&path)? == svg, "{path} is out of date: run `cargo xtask gallery`");
        } else {
            fs::write(path, svg)?;
        }
    }
    Ok(())
}
