//! Times whole processes in turn with their baselines, and prints the medians of the ratios.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::cores::OneCore;
use crate::project::{self, entries, succeed};

/// Each pair is run at least `FEWEST_ROUNDS` times, and for at least this long.
const SHORTEST: Duration = Duration::from_secs(3);
const FEWEST_ROUNDS: usize = 3;

/// What is timed, and the baseline that it is timed against.
struct Pair {
    group: &'static str,
    name: String,
    ours: String,
    baseline: String,
}

const LUA: &str = "Logo and clike ÷ Lua 5.4";
const CPYTHON: &str = "Python ÷ CPython";

/// A workload's name, our command, and its baseline's.
const OTHERS: [(&str, &str, &str); 12] = [
    ("snowflake.logo ÷ plain Rust", "turtle svg snowflake.logo -o out", "./snowflake"),
    ("snowflake.py ÷ Python's turtle", "turtle svg snowflake.py -o out", "xvfb-run -a python snowflake.py"),
    ("flowers.py ÷ Python's turtle", "turtle svg flowers.py -o out", "xvfb-run -a python flowers.py"),
    ("bounce.py ÷ Python's turtle", "turtle svg bounce.py -o out", "xvfb-run -a python bounce.py"),
    ("divisors.trl ÷ CPython", "turtle run divisors.trl", "python divisors.py"),
    (
        "growing a word ÷ a tenth",
        "turtle run appending.lg --entry grow.word(5000000)",
        "turtle run appending.lg --entry grow.word(500000)",
    ),
    (
        "growing a list ÷ a tenth",
        "turtle run appending.lg --entry grow.list(2000000)",
        "turtle run appending.lg --entry grow.list(200000)",
    ),
    (
        "converting rings ÷ a tenth",
        "turtle convert rings.lg --to indent --entry main(1000)",
        "turtle convert rings.lg --to indent --entry main(100)",
    ),
    (
        "converting a scribble ÷ a tenth",
        "turtle convert scribble.lg --to indent --entry main(1000000)",
        "turtle convert scribble.lg --to indent --entry main(100000)",
    ),
    (
        "converting globals ÷ a tenth",
        "turtle convert globals-long.lg --to=python",
        "turtle convert globals-short.lg --to=python",
    ),
    (
        "grading 300 ÷ a tenth",
        "turtle grade koch.toml 300 --html out",
        "turtle grade koch.toml 30 --html out",
    ),
    ("five lines ÷ empty Rust", "turtle svg square.tg", "./empty"),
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

fn pairs() -> Result<Vec<Pair>> {
    let mut pairs = Vec::new();
    for (group, extensions, interpreter, twin) in
        [(LUA, &["lg", "turtle"][..], "lua5.4", "lua"), (CPYTHON, &["py"], "python", "py")]
    {
        for program in entries("xtask/bench/programs", 1)?
            .iter()
            .filter(|path| extensions.iter().any(|end| path.extension().is_some_and(|own| own == *end)))
        {
            let name = program.file_name().unwrap_or_default().to_string_lossy().into_owned();
            pairs.push(Pair {
                group,
                ours: format!("turtle run {name}"),
                name,
                baseline: format!("{interpreter} {}.{twin}", project::stem(program)),
            });
        }
    }
    pairs.extend(OTHERS.map(|(name, ours, baseline)| Pair {
        group: "",
        name: name.into(),
        ours: ours.into(),
        baseline: baseline.into(),
    }));
    for program in entries("xtask/bench/dense", 1)? {
        let name = project::stem(&program);
        let png = format!("turtle render {name}.py -o out.png");
        let rows = [
            ("PNG ÷ rsvg-convert", png.clone(), format!("rsvg-convert {name}.svg -o out")),
            ("GIF ÷ PNG", format!("turtle render {name}.py -o out.gif"), png.clone()),
            ("plot ÷ PNG", format!("turtle svg {name}.py --plot -o out"), png),
        ];
        pairs.extend(rows.map(|(ratio, ours, baseline)| Pair {
            group: "",
            name: format!("dense {name}.py: {ratio}"),
            ours,
            baseline,
        }));
    }
    pairs.extend(FLAT.map(|(end, ..)| Pair {
        group: "",
        name: format!("flat .{end} ÷ a tenth"),
        ours: format!("turtle svg long.{end} -o out"),
        baseline: format!("turtle svg short.{end} -o out"),
    }));
    Ok(pairs)
}

pub fn run(filter: &str) -> Result<()> {
    let (turtle, python, scratch) =
        (project::optimized_turtle()?, project::python("").unwrap_or("python3"), tempfile::tempdir()?);
    prepare(scratch.path())?;
    succeed(Command::new(&turtle).args(["svg", "--quiet", "xtask/bench/dense", "-o"]).arg(scratch.path()))?;
    let command = |line: &str| {
        let mut words = line.split(' ').map(|word| match word {
            "turtle" => turtle.clone(),
            "python" => python.into(),
            _ if word.starts_with("./") => scratch.path().join(word),
            _ => word.into(),
        });
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).current_dir(scratch.path());
        command
    };
    let pairs: Vec<Pair> = pairs()?.into_iter().filter(|pair| pair.name.contains(filter)).collect();
    for group in pairs.chunk_by(|a, b| a.group == b.group) {
        println!(
            "\n| {} | ratio | time | peak memory |\n| --- | --: | --: | --: |",
            if group[0].group.is_empty() { "workload" } else { group[0].group }
        );
        let mut ratios = Vec::new();
        // The others may use several threads.
        let _cores = (!group[0].group.is_empty()).then(OneCore::only).transpose()?;
        for Pair { name, ours, baseline, .. } in group {
            match race(&mut command(ours), &mut command(baseline)) {
                Ok([ratio, seconds, megabytes]) => {
                    println!(
                        "| {name} | {ratio:.*} | {:.0} ms | {megabytes:.0} MB |",
                        if ratio < 0.1 { 3 } else { 2 },
                        seconds * 1e3
                    );
                    ratios.push(ratio);
                }
                Err(error) => println!("| {name} | not measured: {error} | | |"),
            }
        }
        if !group[0].group.is_empty() && !ratios.is_empty() {
            let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!(
                "| **geometric mean; worst** | **{mean:.2}; {:.2}** | | |",
                ratios.into_iter().fold(0.0, f64::max)
            );
        }
    }
    Ok(())
}

fn prepare(folder: &Path) -> Result<()> {
    for (name, count) in [("short", 500), ("long", 5000)] {
        fs::write(
            folder.join(format!("globals-{name}.lg")),
            (0..count).map(|n| format!("make \"v{n} {n}\nprint :v{n}\n")).collect::<String>(),
        )?;
    }
    for file in [entries("xtask/bench", 1)?, entries("xtask/bench", 2)?]
        .concat()
        .into_iter()
        .filter(|path| path.is_file())
    {
        if file.extension().is_some_and(|end| end == "rs") {
            succeed(
                Command::new("rustc").args(["-O", "--edition", "2024", "--out-dir"]).arg(folder).arg(file),
            )?;
        } else {
            fs::copy(&file, folder.join(file.file_name().unwrap_or_default()))?;
        }
    }
    // The answers split each stroke, so that no picture is the model's mark for mark.
    let answer = fs::read_to_string("xtask/bench/koch.py")?
        .replace("t.forward(length)", "t.fd(length / 2); t.fd(length / 2)");
    for size in [30, 300] {
        let class = folder.join(size.to_string());
        fs::create_dir(&class)?;
        (0..size).try_for_each(|student| fs::write(class.join(format!("{student}.py")), &answer))?;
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
