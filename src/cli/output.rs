//! Writes results, to standard output or to files.

use std::io::Write;
use std::path::Path;
use std::{fs, io};

use super::Outcome;
use super::reporter::Reporter;

/// Writes to standard output.
pub(super) fn print(bytes: &[u8], reporter: &Reporter) -> Outcome {
    print_with(|out| out.write_all(bytes), reporter)
}

pub(super) fn print_with(
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    reporter: &Reporter,
) -> Outcome {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(reporter.refuse(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// The file that a result goes to, unless it goes to standard output.
pub(super) fn file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

pub(super) fn deliver(path: Option<&Path>, bytes: &[u8], reporter: &Reporter) -> Outcome {
    match file(path) {
        Some(path) => replace(path, bytes)
            .map_err(|error| reporter.refuse(format!("cannot write {}: {}", path.display(), plain(&error)))),
        None => print(bytes, reporter),
    }
}

/// An error without the name of the temporary file that it happened to.
fn plain(error: &io::Error) -> String {
    error.to_string().split(" at path ").next().unwrap_or_default().to_owned()
}

/// Replaces a file in one step, so that a failure or a kill leaves the old one whole.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(path, bytes);
    }
    let path = if old.is_some() { path.canonicalize()? } else { path.to_owned() };
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut temporary =
        builder.prefix(".turtle").tempfile_in(Path::new(".").join(path.parent().unwrap_or(Path::new(""))))?;
    temporary.write_all(bytes)?;
    old.map_or(Ok(()), |old| temporary.as_file().set_permissions(old.permissions()))?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Refuses to write a result over the program that it came from.
pub(super) fn spare(input: &Path, output: Option<&Path>, reporter: &Reporter) -> Outcome {
    if is_same_file(input, output) { Err(overwriting(input, reporter)) } else { Ok(()) }
}

pub(super) fn is_same_file(input: &Path, output: Option<&Path>) -> bool {
    let output = output.and_then(|output| output.canonicalize().ok());
    input.canonicalize().is_ok_and(|input| input.is_file() && Some(input) == output)
}

pub(super) fn overwriting(input: &Path, reporter: &Reporter) -> super::Failure {
    reporter.refuse(format!("the output would overwrite the program {}", input.display()))
}
