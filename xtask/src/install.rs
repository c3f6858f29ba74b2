//! Installs as a user would, and tries the result far from the repository.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::project::{self, cargo, entries, output, succeed};

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let url = repository(&scratch.path().join("repository"))?;
    install_and_try(&scratch.path().join("git"), &["--git", &url, "turtlekit"])?;

    succeed(
        cargo("package --locked --no-verify --allow-dirty --package turtlekit --target-dir")
            .arg(scratch.path()),
    )?;
    let packaged = entries(scratch.path().join("package"), 1)?;
    let archive = packaged
        .iter()
        .find(|path| path.extension().is_some_and(|end| end == "crate"))
        .context("no archive")?;
    let unpacked = scratch.path().join("unpacked");
    fs::create_dir(&unpacked)?;
    succeed(Command::new("tar").args(["--strip-components=1", "-xf"]).arg(archive).current_dir(&unpacked))?;
    install_and_try(&scratch.path().join("archive"), &["--path", &unpacked.to_string_lossy()])
}

/// Makes a repository of the files as they are now, committed or not, and gives its URL.
fn repository(folder: &Path) -> Result<String> {
    succeed(Command::new("git").args(["init", "--quiet", "--bare"]).arg(folder))?;
    for arguments in ["add --all", "commit --quiet --no-verify --no-gpg-sign --message=install"] {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=xtask", "-c", "user.email=xtask@localhost", "--work-tree=.", "--git-dir"]);
        succeed(git.arg(folder).args(arguments.split(' ')))?;
    }
    Ok(format!("file://{}", folder.display()))
}

/// For a build that checks whether a package is complete, which needs no optimising. All such builds share a folder.
pub fn unoptimized(build: &mut Command) -> &mut Command {
    build.env("CARGO_INCREMENTAL", "0").arg("--target-dir").arg(project::target().join("install"))
}

fn install_and_try(folder: &Path, source: &[&str]) -> Result<()> {
    succeed(
        unoptimized(&mut cargo("install --locked --debug --quiet")).args(source).arg("--root").arg(folder),
    )?;

    fs::write(folder.join("script.txt"), "R 4\nF 0.1\nT 90\nE\n")?;
    for (arguments, expected) in [
        ("svg script.txt", "<path"),
        ("convert script.txt --to logo", "REPEAT 4 [FD 50 RT 90]"),
        ("conform --dialect tg -- bin/turtle trace {in}", " 0 failed"),
    ] {
        let printed =
            output(Command::new(folder.join("bin/turtle")).args(arguments.split(' ')).current_dir(folder))?;
        ensure!(printed.contains(expected), "`turtle {arguments}` printed:\n{printed}");
    }
    println!("installed with {}: it draws, converts and runs its suite", source[0]);
    Ok(())
}
