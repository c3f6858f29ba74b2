//! The only way in which a program reaches other files.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Supplies the files that a program names: includes, overlays, and Logo's `LOAD` and `OPENREAD`.
pub trait Files: Send + Sync {
    /// Reads the file at `path`, or its first `max_bytes` if it is longer. The path is the one in the
    /// program, joined to the folder of the file that names it.
    fn read(&self, path: &Path, max_bytes: u64) -> io::Result<Vec<u8>>;
}

/// Real files, confined to some folders. Neither `..` nor a symbolic link leads out of them.
#[derive(Clone, Debug)]
pub struct Folder {
    roots: Vec<PathBuf>,
}

impl Folder {
    /// Allows the files below `root`.
    pub fn new(root: impl Into<PathBuf>) -> Folder {
        Folder { roots: vec![root.into()] }
    }

    /// Also allows the files below `root`.
    pub fn and(mut self, root: impl Into<PathBuf>) -> Folder {
        self.roots.push(root.into());
        self
    }

    fn holds(&self, real: &Path) -> bool {
        self.roots.iter().filter_map(|root| canonical(root).ok()).any(|root| real.starts_with(root))
    }
}

/// The folder of a bare file name is the empty path, which stands for the current one.
fn canonical(path: &Path) -> io::Result<PathBuf> {
    Path::new(".").join(path).canonicalize()
}

impl Files for Folder {
    fn read(&self, path: &Path, max_bytes: u64) -> io::Result<Vec<u8>> {
        // Judge by the nearest part that exists, so that a refusal does not tell what exists outside.
        let nearest = path.ancestors().find_map(|part| canonical(part).ok());
        if !nearest.is_some_and(|real| self.holds(&real)) {
            let reason = "it is outside the program's folder (`--allow-read DIR` allows another)";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, reason));
        }
        let real = canonical(path)?;
        if !real.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let mut bytes = Vec::new();
        fs::File::open(real)?.take(max_bytes).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
