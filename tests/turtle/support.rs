//! Ways to run the library and the `turtle` command.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use turtlekit::{Conversion, ConvertOptions, Diagnostic, Dialect, Folder, Program, Run, RunOptions, Source};

pub const TURTLE: &str = env!("CARGO_BIN_EXE_turtle");

pub fn dialect(name: &str) -> Dialect {
    name.parse().unwrap()
}

pub fn readable() -> impl Iterator<Item = Dialect> {
    Dialect::all().filter(|dialect| dialect.is_readable())
}

pub fn parse(from: &str, text: &str) -> Program {
    let source = Source::new("test", text).dialect(dialect(from));
    Program::parse(source).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn run(from: &str, text: &str) -> Run {
    parse(from, text).run(&RunOptions::default(), "")
}

pub fn convert(from: &str, to: &str, text: &str) -> Conversion {
    let conversion = parse(from, text).convert(dialect(to), &ConvertOptions::default());
    conversion.unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn trace(run: &Run) -> Value {
    let mut json = Vec::new();
    run.write_trace(&mut json).unwrap();
    serde_json::from_slice(&json).unwrap()
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// Compares `text` with its snapshot in `snapshots/FOLDER`.
pub fn snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("../../snapshots/{folder}"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// The start of a long text, so that a snapshot stays readable.
pub fn abridged(text: &str, most_lines: usize) -> String {
    let line = |line: &str| match line.char_indices().nth(160) {
        Some((end, _)) => format!("{}… ({} bytes)\n", &line[..end], line.len()),
        None => format!("{line}\n"),
    };
    let shown: String = text.lines().take(most_lines).map(line).collect();
    match text.lines().count().saturating_sub(most_lines) {
        0 => shown,
        more => format!("{shown}… {more} more lines\n"),
    }
}

/// The same cases on every run. `PROPTEST_CASES` asks for more of them.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_time: 5000,
        ..Config::default()
    }
}

pub struct Fixture {
    pub dialect: Dialect,
    pub name: String,
    pub path: String,
    pub text: String,
    pub input: Option<String>,
}

impl Fixture {
    pub fn all(dialect: Dialect) -> Vec<Fixture> {
        let entries = walkdir::WalkDir::new(format!("fixtures/{dialect}")).max_depth(1).sort_by_file_name();
        let paths = entries.into_iter().map(|entry| entry.unwrap().into_path());
        let read = |path: PathBuf| Fixture {
            dialect,
            name: path.file_stem().unwrap().to_string_lossy().into(),
            path: path.to_string_lossy().replace('\\', "/"),
            text: fs::read_to_string(&path).unwrap(),
            input: fs::read_to_string(path.with_extension("stdin")).ok(),
        };
        paths
            .filter(|path| path.extension().is_some_and(|end| end == dialect.extension()))
            .map(read)
            .collect()
    }

    pub fn parse(&self) -> Result<Program, Diagnostic> {
        Program::parse(
            Source::new(&self.path, &*self.text).dialect(self.dialect).files(Folder::new("fixtures")),
        )
    }
}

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
        files.iter().for_each(|(name, text)| desk.write(name, text));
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
