//! Builds the wheel, and tries it as a user with no Rust would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::project::{self, entries, succeed};

/// Where a virtual environment has its programs.
const SCRIPTS: &str = if cfg!(windows) { "Scripts" } else { "bin" };

pub fn run(is_debug: bool, is_tested: bool) -> Result<()> {
    let wheel = build(is_debug)?;
    println!("{}", wheel.display());
    if is_tested { test(&wheel) } else { Ok(()) }
}

/// Makes an empty virtual environment, and gives the folder of its programs.
fn environment(folder: &Path) -> Result<PathBuf> {
    let python = project::python("import ensurepip").context("this needs Python 3, with `venv`")?;
    succeed(Command::new(python).args(["-m", "venv"]).arg(folder))?;
    Ok(folder.join(SCRIPTS))
}

fn pip_install(scripts: &Path) -> Command {
    let mut command = Command::new(scripts.join("python"));
    command.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
    command
}

fn build(is_debug: bool) -> Result<PathBuf> {
    let (tools, folder) =
        (environment(&project::target().join("maturin-env"))?, project::target().join("wheels"));
    succeed(pip_install(&tools).arg("maturin>=1.9,<2"))?;
    let scratch = tempfile::tempdir()?;
    let mut maturin = Command::new(tools.join("maturin"));
    maturin.current_dir("python").args(["build", "--out"]).arg(scratch.path());
    if is_debug {
        crate::install::unoptimized(&mut maturin);
    } else {
        maturin.arg("--release");
    }
    succeed(&mut maturin)?;
    let built = entries(scratch.path(), 1)?.pop().context("maturin built nothing")?;
    let wheel = folder.join(built.strip_prefix(scratch.path())?);
    fs::create_dir_all(&folder)?;
    fs::copy(built, &wheel)?;
    Ok(wheel)
}

fn test(wheel: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let scripts = environment(scratch.path())?;
    succeed(pip_install(&scripts).env("PATH", &scripts).arg("--no-index").arg(wheel))?;
    succeed(pip_install(&scripts).args(["--no-compile", "--requirement", "python/tests/requirements.txt"]))?;
    let mut pytest = Command::new(scripts.join("pytest"));
    pytest.env("PATH", &scripts).env_remove("DISPLAY").current_dir(scratch.path());
    succeed(pytest.args(["--quiet", "-p", "no:cacheprovider"]).arg(project::root().join("python/tests")))
}
