//! Tests our own interpreter with the kit that tests other people's.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::project::{self, cargo, entries, stem, succeed};

pub fn run(suite: Option<&Path>) -> Result<()> {
    let turtle = project::turtle()?;
    let folders = entries(suite.unwrap_or(Path::new("fixtures")), 1)?;
    let dialects: Vec<String> = folders.iter().filter(|path| path.is_dir()).map(|path| stem(path)).collect();
    ensure!(!dialects.is_empty(), "the suite has no dialect's folder");
    for dialect in &dialects {
        let mut conform = Command::new(&turtle);
        conform.args(["conform", "--dialect", dialect, "--level", "extension", "--error-lines", "--suite"]);
        conform.arg(suite.unwrap_or(Path::new("fixtures"))).arg("--");
        succeed(conform.arg(&turtle).args(["trace", "--from", dialect, "{in}", "{flags}"]))?;
    }
    match suite {
        Some(_) => Ok(()),
        None => succeed(&mut cargo("test --workspace --test turtle -- fixtures:: documentation::")),
    }
}
