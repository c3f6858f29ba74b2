//! Runs the `turtle` command.

use std::fs;
use std::path::{Path, PathBuf};

use turtlekit::Dialect;

use super::{abridged, assert_has};

pub const TURTLE: &str = env!("CARGO_BIN_EXE_turtle");

/// An empty folder in which to run the command.
pub struct Desk(tempfile::TempDir);

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        for (name, text) in files {
            desk.write(name, text);
        }
        desk
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into()
    }

    pub fn turtle(&self, arguments: &str) -> Outcome {
        self.feed(arguments, "")
    }

    /// `arguments` are split as a shell would split them.
    pub fn feed(&self, arguments: &str, input: &str) -> Outcome {
        let mut command = assert_cmd::Command::new(TURTLE);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        let output = command.write_stdin(input).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Outcome { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }
}

impl Outcome {
    /// What a command that must succeed printed.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn fails(self, status: i32, complaint: &str) -> Outcome {
        assert_eq!(self.status, status, "{}{}", abridged(&self.stdout, 40), self.stderr);
        assert_has(&format!("{}{}", self.stdout, self.stderr), complaint);
        self
    }
}

/// The commands that a dialect supports and those that it refuses, each as its spellings.
pub fn commands(dialect: Dialect) -> [Vec<String>; 2] {
    let listing = Desk::with(&[]).turtle(&format!("dialects {dialect}")).ok();
    let rows = |title: &str| {
        let lines = listing.lines().skip_while(|line| *line != title).skip(1);
        lines.map_while(|line| line.strip_prefix("  ")).map(String::from).collect()
    };
    [rows("commands:"), rows("refused:")]
}

/// Those that are not Berkeley Logo's, for the Logos that descend from it.
pub fn own_commands(dialect: Dialect) -> [Vec<String>; 2] {
    let inherited = if ["fmslogo", "jslogo", "xlogo"].contains(&dialect.name()) {
        commands(super::dialect("ucblogo")).concat()
    } else {
        vec![]
    };
    commands(dialect).map(|rows| rows.into_iter().filter(|row| !inherited.contains(row)).collect())
}
