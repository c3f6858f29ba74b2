//! Every fixture against its expected trace, and a snapshot of its picture and of all its conversions.

use std::fmt::Write;

use turtlekit::{ConvertOptions, DiagnosticKind, Dialect, Program, RenderOptions, RunOptions};

use crate::support::*;

fn check_dialect(name: &str) {
    let flags = "--level extension --error-lines --timeout 60";
    let command =
        format!("conform --dialect {name} {flags} -- '{TURTLE}' trace --from {name} {{in}} {{flags}}");
    let fixtures = Fixture::all(dialect(name));
    let list = std::fs::read_to_string(format!("fixtures/{name}/inherited.txt")).unwrap_or_default();
    let inherited = list.lines().filter(|line| !line.starts_with('#')).count();
    assert_has(
        &Desk::with(&[]).turtle(&command).ok(),
        &format!("{} passed, 0 failed, 0 skipped", fixtures.len() + inherited),
    );
    let mut failures = Vec::new();
    for fixture in fixtures.iter().filter(|fixture| !fixture.has_events()) {
        snapshot(
            name,
            &fixture.name,
            &format!("{}\n{}", abridged(&fixture.text, 40), results(fixture, &mut failures)),
        );
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn results(fixture: &Fixture, failures: &mut Vec<String>) -> String {
    let program = match fixture.parse() {
        Ok(program) => program,
        Err(error) => return format!("── rejected\n{error}\n"),
    };
    let run = run_both_ways(&program, fixture.input.as_deref().unwrap_or(""));
    if let Some(error) = run.error {
        return format!("── stopped\n{error}\n");
    }
    let mut text = String::new();
    if run.drawing.mark_count() > 0 {
        write!(text, "── svg\n{}", abridged(&run.drawing.to_svg(&RenderOptions::default()), 12)).unwrap();
    }
    text + &Dialect::all().map(|target| conversion(fixture, &program, target, failures)).collect::<String>()
}

fn conversion(fixture: &Fixture, program: &Program, target: Dialect, failures: &mut Vec<String>) -> String {
    let mut options = ConvertOptions::default();
    options.input = fixture.input.clone();
    match program.convert(target, &options) {
        Ok(conversion) => {
            assert!(conversion.is_verified, "{} into {target}", fixture.path);
            if is_fallback(&conversion) {
                failures.push(format!("{} into {target}: {}", fixture.path, conversion.reason.message()));
            }
            let losses = conversion.notices.iter().filter(|notice| notice.kind() == DiagnosticKind::Loss);
            let losses: String =
                losses.map(|loss| format!("; {}", loss.message().split(':').next().unwrap())).collect();
            format!("── {target}: {:?}{losses}\n{}", conversion.route, abridged(&conversion.text, 20))
        }
        Err(error) => {
            if !error.message().contains("only draws") {
                failures.push(format!("{} into {target}: {}", fixture.path, error.message()));
            }
            format!("── {target}: refused, as it only draws\n")
        }
    }
}

macro_rules! each_dialect {
    ($($name:ident)+) => {
        $(#[test]
        fn $name() {
            check_dialect(stringify!($name));
        })+

        #[test]
        fn no_dialect_is_left_out() {
            assert_eq!(readable().map(Dialect::name).collect::<Vec<_>>(), [$(stringify!($name)),+]);
        }
    };
}

each_dialect!(indent clike tg logo ucblogo fmslogo jslogo xlogo kturtle turtel python);

#[test]
fn every_primitive_has_a_fixture() {
    let mut missing = Vec::new();
    for dialect in readable() {
        let all: String =
            Fixture::all(dialect).iter().map(|fixture| fixture.text.to_lowercase() + "\n").collect();
        let is_used = |word: &str| {
            let is_apart = |c: char| !c.is_alphanumeric() || !word.contains(char::is_alphabetic);
            all.match_indices(&word.to_lowercase()).any(|(at, _)| {
                (at == 0 || all[..at].ends_with(is_apart)) && all[at + word.len()..].starts_with(is_apart)
            })
        };
        let [supported, _] = own_commands(dialect);
        assert!(supported.len() > 10);
        missing.extend(
            supported
                .iter()
                .filter(|row| !row.split(' ').any(is_used))
                .map(|row| format!("{dialect}: {row}")),
        );
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn what_is_out_of_scope_is_refused_by_name() {
    for dialect in readable() {
        let [_, refused] = commands(dialect);
        for name in refused {
            let error = run(dialect.name(), &name).error.unwrap();
            assert_has(error.message(), &format!("`{name}` is not supported"));
        }
    }
}

#[test]
fn fixtures_are_detected_by_their_content() {
    for fixture in readable().flat_map(Fixture::all).filter(|fixture| !fixture.has_events()) {
        let Ok(named) = fixture.parse() else { continue };
        let source = turtlekit::Source::new(format!("{}.txt", fixture.path), &*fixture.text);
        let detected = Program::parse(source.files(turtlekit::Folder::new("fixtures")));
        let is_valid =
            named.run(&RunOptions::default(), fixture.input.as_deref().unwrap_or("")).error.is_none();
        // The Logos and `indent` share some programs.
        let family = |dialect: Dialect| {
            if ["indent", "ucblogo", "fmslogo", "jslogo", "xlogo"].contains(&dialect.name()) {
                "logo"
            } else {
                dialect.name()
            }
        };
        if is_valid {
            assert_eq!(family(detected.unwrap().dialect()), family(fixture.dialect), "{}", fixture.path);
        }
    }
}
