//! Builds the project, and runs commands in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split(' '));
    command
}

/// The binary that the tests use. Building it their way spares a second build.
pub fn turtle() -> Result<PathBuf> {
    built("test --workspace --test turtle --no-run --quiet", "debug")
}

pub fn optimized_turtle() -> Result<PathBuf> {
    built("build --release", "release")
}

fn built(arguments: &str, profile: &str) -> Result<PathBuf> {
    match std::env::var_os("TURTLE") {
        Some(given) => Ok(given.into()),
        None => succeed(&mut cargo(arguments)).map(|()| target().join(profile).join("turtle")),
    }
}

pub fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// What a command that must succeed prints.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "{command:?} failed:\n{stdout}{stderr}");
    Ok(stdout.into())
}

pub fn works(program: &str, arguments: &[&str]) -> bool {
    let status = Command::new(program).args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).status();
    status.is_ok_and(|status| status.success())
}

/// A Python for which `code` runs. The system's comes first, as its packages go with it.
pub fn python(code: &str) -> Option<&'static str> {
    ["/usr/bin/python3", "python3", "python"].into_iter().find(|python| works(python, &["-c", code]))
}

/// The entries `depth` levels below `folder`, in order.
pub fn entries(folder: impl AsRef<Path>, depth: usize) -> Result<Vec<PathBuf>> {
    let walk = walkdir::WalkDir::new(folder).min_depth(depth).max_depth(depth).sort_by_file_name();
    walk.into_iter().map(|entry| Ok(entry?.into_path())).collect()
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
