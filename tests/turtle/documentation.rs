//! Runs the examples in the README and the docs. A block that names a dialect is a program; what
//! follows it may show its conversion (`DIALECT converted`), its text (`text printed`), its error
//! (`text error`) or its trace (`json trace`). In an `sh` block, each `turtle` command is run.

use std::fs;

use turtlekit::{ConvertOptions, Program, RenderOptions, RunOptions, Source};

use crate::support::*;

fn blocks(page: &str) -> Vec<(Vec<&str>, &str)> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced
        .map(|block| block.split_once('\n').unwrap())
        .map(|(info, text)| (info.split(' ').collect(), text))
        .collect()
}

fn run_command(desk: &Desk, line: &str) -> String {
    let line = line.split(" #").next().unwrap().trim_end();
    match line.split(' ').collect::<Vec<_>>()[..] {
        ["mkdir", folder] => fs::create_dir(desk.path(folder)).unwrap(),
        ["cp", from, to] => desk.write(to, desk.read(from)),
        _ => {}
    }
    let Some(arguments) =
        line.strip_prefix("turtle ").or(line.strip_prefix("cargo ").filter(|rest| rest.starts_with("svg ")))
    else {
        return String::new();
    };
    // Other interpreters may not be installed, and the playground never ends, so only the call is checked.
    match arguments.split(' ').next() {
        Some("serve") => assert_has(&desk.turtle(&format!("{arguments} --help")).ok(), "Usage"),
        Some("conform") if arguments.contains(" -- ") => {
            assert_has(&desk.turtle(&arguments.replacen(" -- ", " --list -- ", 1)).ok(), "required");
        }
        // Some of the example's answers are wrong.
        Some("grade" | "diff") if arguments.contains("examples/square/class ") => {
            return format!("$ {line}\n{}\n", desk.turtle(arguments).fails(1, "").stdout);
        }
        _ => return format!("$ {line}\n{}\n", abridged(&desk.turtle(arguments).ok(), 12)),
    }
    format!("$ {line}\n\n")
}

fn run_examples(page: &str) -> String {
    let desk = Desk::with(&[]);
    for entry in ["gallery", "examples"].into_iter().flat_map(walkdir::WalkDir::new).map(Result::unwrap) {
        if entry.file_type().is_file() {
            desk.write(&entry.path().to_string_lossy(), fs::read(entry.path()).unwrap());
        }
    }
    let (mut report, mut program) = (String::new(), None);
    let blocks = blocks(page);
    for (index, (info, text)) in blocks.iter().enumerate() {
        let current = || -> Result<Program, _> { Clone::clone(program.as_ref().unwrap()) };
        let outcome = || current().map(|program| program.run(&RunOptions::default(), ""));
        match info[..] {
            ["sh"] => report.extend(text.lines().map(|line| run_command(&desk, line))),
            // The wheel's own tests run the Python that calls it.
            ["text" | "py"] => {}
            ["text", "output"] => assert_has(&report, text),
            ["toml"] => {
                assert_eq!(fs::read_to_string("examples/square/exercise.toml").unwrap().trim_end(), *text);
            }
            ["text", "printed"] => assert_eq!(outcome().unwrap().output.trim_end(), *text),
            ["text", "error"] => {
                assert_eq!(outcome().map_or_else(Some, |run| run.error).unwrap().to_string(), *text);
            }
            ["json", "trace"] => {
                assert_eq!(
                    trace(&outcome().unwrap()),
                    serde_json::from_str::<serde_json::Value>(text).unwrap()
                );
            }
            [target, "converted"] => {
                let conversion =
                    current().unwrap().convert(dialect(target), &ConvertOptions::default()).unwrap();
                assert_eq!(conversion.text.trim_end(), *text);
            }
            [from] => {
                let name = format!("example.{}", dialect(from).extension());
                let parsed = Program::parse(Source::new(name, *text).dialect(dialect(from)));
                if blocks.get(index + 1).is_none_or(|next| next.0 != ["text", "error"]) {
                    let run = parsed.as_ref().unwrap().run(&RunOptions::default(), "");
                    assert!(run.error.is_none(), "{}", run.error.unwrap());
                    let svg = abridged(&run.drawing.to_svg(&RenderOptions::default()), 8);
                    report += &format!("{text}\n── result\n{}{svg}\n", run.output);
                }
                program = Some(parsed);
            }
            _ => panic!("a block of an unknown kind: {info:?}"),
        }
    }
    report
}

#[test]
fn every_example_runs_and_shows_what_it_claims() {
    let docs = walkdir::WalkDir::new("docs").into_iter().map(|entry| entry.unwrap().into_path());
    for path in
        docs.filter(|path| path.extension().is_some_and(|end| end == "md")).chain(["README.md".into()])
    {
        let report = run_examples(&fs::read_to_string(&path).unwrap());
        if !report.is_empty() {
            snapshot("docs", &path.file_stem().unwrap().to_string_lossy(), &report);
        }
    }
}

#[test]
fn each_dialects_page_names_all_its_commands() {
    for dialect in readable() {
        let page = fs::read_to_string(format!("docs/dialects/{dialect}.md"))
            .unwrap()
            .to_lowercase()
            .replace("\\|", "|");
        let code = page.split('`').skip(1).step_by(2).collect::<Vec<_>>().join(" ");
        let is_named = |word: &&str| code.contains(&word.to_lowercase()) || *word == "`";
        let [supported, refused] = own_commands(dialect);
        let rows = if ["fmslogo", "jslogo", "xlogo"].contains(&dialect.name()) {
            supported
        } else {
            [supported, refused].concat()
        };
        let missing: Vec<&str> =
            rows.iter().flat_map(|row| row.split(' ')).filter(|word| !is_named(word)).collect();
        assert!(missing.is_empty(), "{dialect}: {missing:?}");
    }
}

#[test]
fn the_logo_pages_list_exactly_the_primitive_tables() {
    for dialect in ["logo", "ucblogo"].map(dialect) {
        let page = fs::read_to_string(format!("docs/dialects/{dialect}.md")).unwrap();
        for (heading, rows) in ["## Supported\n", "## Refused\n"].into_iter().zip(commands(dialect)) {
            let section = page.split(heading).nth(1).unwrap().split("\n## ").next().unwrap();
            let mut listed: Vec<String> = section
                .split('`')
                .skip(1)
                .step_by(2)
                .flat_map(str::split_whitespace)
                .map(str::to_lowercase)
                .collect();
            let mut real: Vec<&str> =
                rows.iter().flat_map(|row| row.split(' ')).filter(|word| *word != "`").collect();
            listed.sort();
            real.sort();
            assert_eq!(listed, real, "{dialect}: {heading}");
        }
    }
}
