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
    // A device or a pipe cannot be replaced, only written to. `/dev/stdout` may stand for a file that is
    // being added to.
    let is_stream =
        ["/dev/std", "/dev/fd/", "/proc/"].iter().any(|start| path.to_string_lossy().starts_with(start));
    if is_stream || old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::OpenOptions::new().append(true).open(path)?.write_all(bytes);
    }
    #[cfg(unix)]
    if old.as_ref().is_some_and(|old| std::os::unix::fs::MetadataExt::nlink(old) > 1) {
        // Its other names must see the new contents too.
        return fs::write(path, bytes);
    }
    let path = link_target(path)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut temporary =
        builder.prefix(".turtle").tempfile_in(Path::new(".").join(path.parent().unwrap_or(Path::new(""))))?;
    temporary.write_all(bytes)?;
    old.map_or(Ok(()), |old| temporary.as_file().set_permissions(old.permissions()))?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Where a chain of symbolic links ends, whether or not anything is there.
fn link_target(path: &Path) -> io::Result<std::path::PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut chain = std::iter::successors(Some(path.to_owned()), |link| {
        Some(link.with_file_name(fs::read_link(link).ok()?))
    })
    .take(MOST_LINKS);
    chain.find(|path| !path.is_symlink()).ok_or_else(|| io::Error::other("its links go round in a circle"))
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
