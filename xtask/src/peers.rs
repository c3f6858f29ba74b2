//! Lets the real Berkeley Logo, Python's real turtle module, jslogo and KTurtle judge us, through `turtle conform`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::project::{self, entries, output, stem};

/// Where Debian's package puts the programs of *Computer Science Logo Style*.
const BOOK: &str = "/usr/share/ucblogo/csls";

/// The files there that are Pascal, as input for the book's compiler.
const PASCAL: [&str; 4] = ["cards", "multi", "psort", "tower"];

/// Where Debian's package puts Python's demonstrations, and those that end by themselves within seconds.
const DEMOS: &str = "/usr/lib/python3.11/turtledemo";
const ENDING_DEMOS: &str =
    "bytedesign chaos forest fractalcurves lindenmayer minimal_hanoi peace rosette tree yinyang";

const GENERATED_PROGRAMS: &str = "20";

/// Berkeley Logo's saved pictures have whole-pixel coordinates.
const BERKELEY_TOLERANCE: &str = "1.5";

struct Peers {
    turtle: PathBuf,
    python: &'static str,
    jslogo: Option<PathBuf>,
    scratch: tempfile::TempDir,
    failures: Vec<String>,
}

pub fn run(jslogo: Option<&Path>) -> Result<()> {
    ensure!(jslogo.is_none_or(|folder| folder.join("logo.js").is_file()), "that is no checkout of jslogo");
    let jslogo = jslogo.map(PathBuf::from);
    let python = project::python("import tkinter").context("install python3-tk")?;
    ensure!(Path::new(BOOK).is_dir(), "install ucblogo");
    let mut peers = Peers {
        turtle: project::turtle()?,
        python,
        jslogo,
        scratch: tempfile::tempdir()?,
        failures: Vec::new(),
    };

    peers.judge("tg.py", "tg", Path::new("fixtures"), "tg-example", &[])?;
    let tolerance = ["--tolerance", BERKELEY_TOLERANCE];
    // On these two, Berkeley Logo waits for a person.
    let flags = [&tolerance[..], &["--skip", "error-editor", "--skip", "error-no-catch"]].concat();
    peers.judge("ucblogo.py", "ucblogo", Path::new("fixtures"), "berkeley-fixtures", &flags)?;
    let book = peers.book_suite()?;
    peers.judge("ucblogo.py", "ucblogo", &book, "berkeley-book", &[])?;
    let converted = peers.converted_suite("ucblogo", "ucblogo")?;
    peers.judge("ucblogo.py", "ucblogo", &converted, "berkeley-converted", &tolerance)?;
    let converted = peers.converted_suite("python", "ucblogo")?;
    peers.judge("python_turtle.py", "ucblogo", &converted, "python-converted", &["--tolerance", "1"])?;
    peers.judge("python_turtle.py", "python", Path::new("fixtures"), "python-fixtures", &[])?;
    let scripts = peers.python_suite()?;
    peers.judge("python_turtle.py", "python", &scripts, "python-scripts", &["--tolerance", "1"])?;
    let printing = peers.printing_suite()?;
    peers.judge("python_turtle.py", "python", &printing, "python-printing", &[])?;
    project::succeed(Command::new(python).args(["xtask/peers/rejected.py", "tests/programs/rejected.txt"]))?;
    let translations = peers.translations()?;
    peers.judge("python_turtle.py", "python", &translations, "python-translations", &["--tolerance", "1"])?;
    let ruff = std::env::var("RUFF").unwrap_or("ruff".into());
    let lint = Command::new(ruff).args(["check", "--isolated", "--no-cache"]).arg(&translations).status();
    ensure!(lint.context("install Ruff, or name it in RUFF")?.success(), "Ruff objects to a translation");
    if Command::new("kturtle").arg("--version").env("QT_QPA_PLATFORM", "offscreen").output().is_ok() {
        peers.judge("kturtle.py", "kturtle", Path::new("fixtures"), "kturtle-fixtures", &[])?;
    }
    if peers.jslogo.is_some() {
        let fixtures = peers.scratch.path().join("exported");
        output(
            Command::new(&peers.turtle).args(["conform", "--dialect", "jslogo", "--export"]).arg(&fixtures),
        )?;
        peers.judge("jslogo.js", "jslogo", &fixtures, "jslogo-fixtures", &[])?;
        let converted = peers.converted_suite("jslogo", "jslogo")?;
        peers.judge("jslogo.js", "jslogo", &converted, "jslogo-converted", &[])?;
    }
    ensure!(peers.failures.is_empty(), "these differ: {}", peers.failures.join(", "));
    Ok(())
}

impl Peers {
    /// Runs a suite through an adapter. Where the peer is known to differ, a file called `name` says why.
    fn judge(
        &mut self,
        adapter: &str,
        dialect: &str,
        suite: &Path,
        name: &str,
        flags: &[&str],
    ) -> Result<()> {
        println!("\n== {name}");
        let mut conform = Command::new("xvfb-run");
        conform.args(["-a", "-f"]).arg(self.scratch.path().join("xauthority")).arg(&self.turtle).args([
            "conform",
            "--dialect",
            dialect,
            "--level",
            "extension",
        ]);
        conform.args(flags).args(["--timeout", "20", "--suite"]).arg(suite);
        let known = PathBuf::from(format!("xtask/peers/{name}.known"));
        if known.exists() {
            conform.arg("--known-failures").arg(known);
        }
        let checkout = self.jslogo.as_ref().filter(|_| adapter.ends_with(".js"));
        conform.args(["--", if checkout.is_some() { "node" } else { self.python }]);
        conform.arg(project::root().join("adapters").join(adapter)).args(checkout).arg("{in}");
        conform.args((adapter == "python_turtle.py").then_some("{flags}"));
        if !conform.status().context("install xvfb and xauth")?.success() {
            self.failures.push(name.into());
        }
        Ok(())
    }

    /// A new suite's folder for its cases.
    fn cases_of(&self, suite: &str, dialect: &str) -> Result<(PathBuf, PathBuf)> {
        let suite = self.scratch.path().join(suite);
        let cases = suite.join(dialect);
        fs::create_dir_all(cases.join("book"))?;
        Ok((suite, cases))
    }

    /// Makes what we do with `model` the expected trace of a case's `program`.
    fn expect_trace_of(&self, dialect: &str, model: &Path, program: &Path, input: &Path) -> Result<()> {
        let mut trace = Command::new(&self.turtle);
        trace.args(["trace", "--from", dialect]).arg(model).stdin(Stdio::null());
        if input.exists() {
            fs::copy(input, program.with_extension("stdin"))?;
            trace.stdin(fs::File::open(input)?);
        }
        let mut expected: serde_json::Map<String, Value> = serde_json::from_str(&output(&mut trace)?)?;
        // A program that draws nothing opens no window, and has no background.
        if expected["marks"].as_array().is_some_and(Vec::is_empty) {
            expected.remove("background");
        }
        // Only Python's adapter sees turtles, and a conversion's are not its model's.
        if dialect != "python" {
            expected.remove("turtles");
        }
        Ok(fs::write(program.with_extension("json"), Value::from(expected).to_string())?)
    }

    /// Loads each of the book's programs, and makes a case of each of our files of calls to them.
    fn book_suite(&self) -> Result<PathBuf> {
        let (suite, cases) = self.cases_of("book", "ucblogo")?;
        for program in entries(BOOK, 1)? {
            fs::copy(&program, cases.join("book").join(stem(&program)))?;
            if !PASCAL.contains(&&*stem(&program)) {
                output(
                    Command::new(&self.turtle)
                        .args(["run", "--from", "ucblogo"])
                        .arg(&program)
                        .stdin(Stdio::null()),
                )?;
            }
        }
        for calls in entries("xtask/peers/book", 1)?
            .iter()
            .filter(|path| path.extension().is_some_and(|end| end == "lg"))
        {
            let program = cases.join(calls.file_name().unwrap_or_default());
            fs::copy(calls, &program)?;
            self.expect_trace_of("ucblogo", &program, &program, &calls.with_extension("stdin"))?;
        }
        Ok(suite)
    }

    /// Generated programs, and a call of each demonstration that leaves out the time that it would print.
    fn python_suite(&self) -> Result<PathBuf> {
        let (suite, cases) = self.cases_of("scripts", "python")?;
        output(Command::new(self.python).arg("xtask/peers/generate.py").arg(&cases).arg(GENERATED_PROGRAMS))?;
        for demo in ENDING_DEMOS.split(' ') {
            fs::copy(format!("{DEMOS}/{demo}.py"), cases.join(format!("book/{demo}.py")))
                .context("install python3.11-examples")?;
            fs::write(
                cases.join(format!("demo-{demo}.py")),
                format!("from book.{demo} import main\nmain()\n"),
            )?;
        }
        for program in entries(&cases, 1)?.iter().filter(|path| path.is_file()) {
            let trace =
                |flags: &[&str]| output(Command::new(&self.turtle).arg("trace").arg(program).args(flags));
            let plain = trace(&["--no-optimize", "--max-steps", "10G"])?;
            ensure!(trace(&[])? == plain, "the optimiser changes what {} does", stem(program));
            self.expect_trace_of("python", program, program, &program.with_extension("stdin"))?;
        }
        Ok(suite)
    }

    /// The scripts that our tests run, each with the text that they expect of it.
    fn printing_suite(&self) -> Result<PathBuf> {
        let (suite, cases) = self.cases_of("printing", "python")?;
        for script in entries("tests/programs/python", 2)?
            .iter()
            .filter(|path| path.extension().is_some_and(|end| end == "py"))
        {
            let program = cases.join(script.file_name().unwrap_or_default());
            fs::copy(script, &program)?;
            let expected = serde_json::json!({ "output": fs::read_to_string(script.with_extension("txt"))? });
            fs::write(program.with_extension("json"), expected.to_string())?;
        }
        Ok(suite)
    }

    /// Logo programs that work with data, in Python.
    fn translations(&self) -> Result<PathBuf> {
        let (suite, cases) = self.cases_of("translations", "python")?;
        let source = self.scratch.path().join("source.lg");
        for section in fs::read_to_string("tests/programs/data.lg")?.split(";; ").skip(1) {
            let (name, text) = section.split_once('\n').unwrap_or_default();
            let program = cases.join(format!("{}.py", name.replace([' ', '\''], "_")));
            fs::write(&source, text)?;
            output(
                Command::new(&self.turtle)
                    .args(["convert", "--to", "python", "-o"])
                    .arg(&program)
                    .arg(&source),
            )?;
            self.expect_trace_of("python", &program, &program, &program.with_extension("stdin"))?;
        }
        Ok(suite)
    }

    /// Every valid fixture in `target`. The expected trace is that of its conversion into `frame`, which has been
    /// verified: that is the dialect in whose coordinates the target's adapter reports.
    fn converted_suite(&self, target: &str, frame: &str) -> Result<PathBuf> {
        let (suite, cases) = self.cases_of(&format!("into-{target}"), frame)?;
        for fixture in entries("fixtures", 2)?.iter().filter(|path| is_repeatable_program(path)) {
            let dialect = stem(fixture.parent().unwrap_or(fixture));
            let (program, input) =
                (cases.join(format!("{dialect}-{}.lg", stem(fixture))), fixture.with_extension("stdin"));
            let convert = |to: &str| {
                let mut convert = Command::new(&self.turtle);
                convert.args(["convert", "--from", &dialect, "--to", to]).arg(fixture);
                if input.exists() {
                    convert.arg("--input").arg(&input);
                }
                Ok::<_, anyhow::Error>(fs::write(&program, output(&mut convert)?)?)
            };
            if dialect != target {
                convert(frame)?;
                // A fixture is traced where it lies, beside the files that it reads.
                self.expect_trace_of(
                    frame,
                    if dialect == frame { fixture } else { &program },
                    &program,
                    &input,
                )?;
                convert(target)?;
            }
        }
        Ok(suite)
    }
}

/// Whether `path` is a valid program that does the same in every interpreter: one without random numbers.
fn is_repeatable_program(path: &Path) -> bool {
    let is_valid =
        |json: Vec<u8>| serde_json::from_slice::<Value>(&json).is_ok_and(|trace| trace["error"].is_null());
    let is_random = |text: String| ["random", "pick"].iter().any(|word| text.to_lowercase().contains(word));
    let has_events = |text: String| text.contains("ontimer") || path.with_extension("events").exists();
    path.extension().is_some_and(|end| end != "json" && end != "stdin")
        && !fs::read_to_string(path).is_ok_and(has_events)
        && fs::read(path.with_extension("json")).is_ok_and(is_valid)
        && !fs::read_to_string(path).is_ok_and(is_random)
}
