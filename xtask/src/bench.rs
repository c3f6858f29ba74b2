//! Times whole processes in turn with their baselines, and prints the medians of the ratios.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::project::{self, entries, succeed, works};

/// Each pair is run at least `FEWEST_ROUNDS` times, and for at least this long.
const SHORTEST: Duration = Duration::from_millis(1500);
const FEWEST_ROUNDS: usize = 3;

/// A workload's name, our command, the baseline's name and command, and the ratio to stay within.
const PAIRS: [(&str, &str, &str, &str, Option<f64>); 15] = [
    ("fib.logo", "turtle run fib.logo", "CPython", "python fib.py", Some(0.7)),
    ("fib.turtle", "turtle run fib.turtle", "CPython", "python fib.py", Some(0.7)),
    ("fib.logo", "turtle run fib.logo", "lua5.4", "lua5.4 fib.lua", None),
    ("fib.turtle", "turtle run fib.turtle", "lua5.4", "lua5.4 fib.lua", None),
    ("fib.logo", "turtle run fib.logo", "ucblogo", "xvfb-run -a ucblogo fib.logo", None),
    ("snowflake.logo", "turtle svg snowflake.logo -o out", "plain Rust", "./snowflake", Some(2.5)),
    ("divisors.trl", "turtle run divisors.trl", "CPython", "python divisors.py", Some(0.3)),
    ("flat indent", "turtle svg long.draw -o out", "a tenth", "turtle svg short.draw -o out", Some(12.0)),
    ("flat clike", "turtle svg long.turtle -o out", "a tenth", "turtle svg short.turtle -o out", Some(12.0)),
    ("flat tg", "turtle svg long.tg -o out", "a tenth", "turtle svg short.tg -o out", Some(12.0)),
    ("flat logo", "turtle svg long.logo -o out", "a tenth", "turtle svg short.logo -o out", Some(12.0)),
    ("flat ucblogo", "turtle svg long.lg -o out", "a tenth", "turtle svg short.lg -o out", Some(12.0)),
    ("flat turtel", "turtle svg long.trl -o out", "a tenth", "turtle svg short.trl -o out", Some(12.0)),
    (
        "converting",
        "turtle convert rings.lg --to indent --entry main(1000)",
        "a tenth",
        "turtle convert rings.lg --to indent --entry main(100)",
        Some(15.0),
    ),
    ("five lines", "turtle svg square.tg", "empty Rust", "./empty", Some(3.0)),
];

/// For each dialect's flat file: its extension, its first line, and the two lines that it repeats.
const FLAT: [(&str, &str, &str); 6] = [
    ("draw", "setpen on", "forward 5\nright 91"),
    ("turtle", "t = Turtle();", "t.forward(5);\nt.rotate(91);"),
    ("tg", "D", "F 0.01\nT 91"),
    ("logo", "DRAW", "FD 5\nRT 91"),
    ("lg", "window", "fd 5\nrt 91"),
    ("trl", "x:num:0:", "add:x:5:\nmod:x:91:"),
];

pub fn run(filter: &str) -> Result<()> {
    let turtle = project::optimized_turtle()?;
    let python = project::python("");
    let scratch = tempfile::tempdir()?;
    prepare(scratch.path())?;
    println!(
        "| workload | baseline | ratio | goal | time | peak memory |\n| --- | --- | --: | --: | --: | --: |"
    );
    for (name, ours, baseline, theirs, goal) in PAIRS.into_iter().filter(|pair| pair.0.contains(filter)) {
        let is_installed = match baseline {
            "CPython" => python.is_some(),
            "lua5.4" | "ucblogo" => {
                works("which", &[baseline]) && works("which", &theirs.split(' ').take(1).collect::<Vec<_>>())
            }
            _ => true,
        };
        if !is_installed {
            println!("| {name} | {baseline} is not installed: skipped | | | | |");
            continue;
        }
        let command = |line: &str| {
            let (program, arguments) = line.split_once(' ').unwrap_or((line, ""));
            let mut command = match program {
                "turtle" => Command::new(&turtle),
                "python" => Command::new(python.unwrap_or(program)),
                _ if program.starts_with("./") => Command::new(scratch.path().join(program)),
                _ => Command::new(program),
            };
            command.args(arguments.split_whitespace()).current_dir(scratch.path());
            command
        };
        let [ratio, seconds, megabytes] = race(&mut command(ours), &mut command(theirs))?;
        let goal = goal
            .map_or(String::new(), |goal| format!("{goal}{}", if ratio > goal { ", missed" } else { "" }));
        let ratio = if ratio < 0.01 { "< 0.01".to_owned() } else { format!("{ratio:.2}") };
        println!("| {name} | {baseline} | {ratio} | {goal} | {:.0} ms | {megabytes:.0} MB |", seconds * 1e3);
    }
    Ok(())
}

fn prepare(folder: &Path) -> Result<()> {
    for file in entries("xtask/bench", 1)? {
        if file.extension().is_some_and(|end| end == "rs") {
            succeed(
                Command::new("rustc").args(["-O", "--edition", "2024", "--out-dir"]).arg(folder).arg(file),
            )?;
        } else {
            fs::copy(&file, folder.join(file.file_name().unwrap_or_default()))?;
        }
    }
    for (extension, first, pair) in FLAT {
        for (name, lines) in [("short", 100_000), ("long", 1_000_000)] {
            let mut file =
                std::io::BufWriter::new(fs::File::create(folder.join(format!("{name}.{extension}")))?);
            std::iter::once(first)
                .chain(std::iter::repeat_n(pair, lines / 2))
                .try_for_each(|text| writeln!(file, "{text}"))?;
        }
    }
    Ok(())
}

/// The medians of the ratio, of our time in seconds, and of our peak memory in megabytes.
fn race(ours: &mut Command, theirs: &mut Command) -> Result<[f64; 3]> {
    let (start, mut rounds) = (Instant::now(), Vec::new());
    while rounds.len() < FEWEST_ROUNDS || start.elapsed() < SHORTEST {
        let ((seconds, megabytes), (their_seconds, _)) = (measure(ours)?, measure(theirs)?);
        rounds.push([seconds / their_seconds, seconds, megabytes]);
    }
    Ok([0, 1, 2].map(|column| {
        rounds.sort_by(|a, b| a[column].total_cmp(&b[column]));
        rounds[rounds.len() / 2][column]
    }))
}

fn measure(command: &mut Command) -> Result<(f64, f64)> {
    let start = Instant::now();
    let usage = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
    ensure!(usage.status.success(), "{command:?} failed");
    Ok((start.elapsed().as_secs_f64(), usage.rusage.maxrss as f64 / 1e6))
}
