//! The kit catches wrong interpreters and passes right ones. Most are ours, with `sed` spoiling
//! the program on its way in.

use serde_json::{Value, json};

use crate::support::*;

fn line(from: [f64; 2], to: [f64; 2]) -> Value {
    json!({"kind": "line", "from": from, "to": to, "color": "#ffffff", "width": 1})
}

/// Cases of `tg` that draw a few lines, and that no turn or mirror maps onto themselves.
fn desk() -> Desk {
    let (start, top) = ([0.5, 0.5], [0.5, 0.3]);
    let desk =
        Desk::with(&[("suite/tg/invalid.tg", "E\n"), ("suite/tg/invalid.json", r#"{"error": {"line": 1}}"#)]);
    for (name, text, marks) in [
        ("turn", "F 0.2\nT 90\nF 0.1\n", vec![line(start, top), line(top, [0.6, 0.3])]),
        ("pen", "F 0.2\nU\nF 0.1\n", vec![line(start, top)]),
        ("repeat", "R 2\nF 0.1\nE\n", vec![line(start, top)]),
    ] {
        desk.write(&format!("suite/tg/{name}.tg"), text);
        desk.write(
            &format!("suite/tg/{name}.json"),
            json!({"marks": marks, "output": "", "error": null}).to_string(),
        );
    }
    desk
}

fn conform(desk: &Desk, flags: &str, script: &str) -> Outcome {
    let script = script.replace("TURTLE", &shlex::try_quote(TURTLE).unwrap());
    desk.turtle(&format!(
        "conform --dialect tg --suite suite {flags} -- sh -c {}",
        shlex::try_quote(&script).unwrap()
    ))
}

fn spoiled(kind: &str, edit: &str) -> Outcome {
    let command = if kind == "trace" { "trace - > {out}" } else { "render - -o {out}" };
    conform(
        &desk(),
        &format!("--result {kind}"),
        &format!("sed '{edit}' {{in}} | TURTLE {command} --from tg"),
    )
}

#[test]
fn wrong_interpreters_are_caught_in_every_kind_of_result() {
    for kind in ["trace", "svg", "png", "pgm"] {
        assert_has(&spoiled(kind, "").ok(), "4 passed");
        for (edit, case) in [
            ("s/^T /T -/", "turn"),
            ("/^U/d", "pen"),
            ("s/^R 2/R 3/", "repeat"),
            ("1s/^/C 90\\\n/", "turn"),
            ("1s/^/T 90\\\n/", "turn"),
            ("/^F/d", "turn"),
            ("/^F 0.1/d", "turn"),
        ] {
            let report = spoiled(kind, edit).fails(1, "FAIL tg/").stdout;
            assert!(report.split([' ', '\n']).any(|word| word == format!("tg/{case}")), "{report}");
        }
    }
}

#[test]
fn a_picture_may_have_another_size() {
    for kind in ["svg", "png"] {
        conform(&desk(), &format!("--result {kind}"), "TURTLE render {in} --size 800x800 -o {out}").ok();
    }
}

#[test]
fn strokes_may_be_split_reversed_and_reordered() {
    let desk = desk();
    for name in ["turn", "pen", "repeat"] {
        let mut trace: Value =
            serde_json::from_str(&desk.turtle(&format!("trace suite/tg/{name}.tg")).ok()).unwrap();
        let halves = |mark: &Value| {
            let [from, to] = ["from", "to"].map(|end| [0, 1].map(|axis| mark[end][axis].as_f64().unwrap()));
            let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
            [line(to, middle), line(middle, from)]
        };
        trace["marks"] = trace["marks"].as_array().unwrap().iter().rev().flat_map(halves).collect();
        desk.write(&format!("answers/{name}"), trace.to_string());
    }
    let script = format!("cat '{}'/$(basename {{in}} .tg)", desk.path("answers").display());
    assert_has(&conform(&desk, "", &script).ok(), "4 passed");
}

#[test]
fn a_hang_a_flood_a_crash_or_garbage_fails_only_its_case() {
    for (fault, complaint) in [
        ("sleep 60 & sleep 60", "timed out"),
        ("yes", "cap"),
        ("kill -SEGV $$", "signal"),
        ("echo '<html>'; exit", "not a trace"),
    ] {
        let timeout = if complaint == "timed out" { 2 } else { 60 };
        let script = format!("if grep -q U {{in}}; then {fault}; fi; TURTLE trace {{in}}");
        let report = conform(&desk(), &format!("--timeout {timeout}"), &script).fails(1, complaint).stdout;
        assert_has(&report, "3 passed, 1 failed");
        assert_has(&report, "--run pen");
    }
}

#[test]
fn only_an_exit_status_rejects_a_program() {
    conform(&desk(), "--run invalid", "TURTLE trace {in} || exit 3").ok();
    conform(&desk(), "--run invalid", "true").fails(1, "accepted an invalid program");
    conform(&desk(), "--run invalid", "kill -SEGV $$").fails(1, "signal");
}

#[test]
fn a_relative_command_reads_the_program_from_standard_input() {
    let desk = desk();
    std::os::unix::fs::symlink(TURTLE, desk.path("mine")).unwrap();
    assert_has(
        &desk.turtle("conform --dialect tg --suite suite -- ./mine trace --from tg -").ok(),
        "4 passed",
    );
    desk.turtle("conform --dialect tg --suite suite -- ./missing").fails(2, "cannot start `./missing`");
}

#[test]
fn what_text_cannot_show_is_skipped_and_numbers_may_round() {
    assert_has(&conform(&desk(), "--result text", "TURTLE run {in}").ok(), "1 passed, 0 failed, 3 skipped");
    let desk =
        Desk::with(&[("suite/tg/a.tg", "B"), ("suite/tg/a.json", r#"{"output": "0.333333333333\n"}"#)]);
    conform(&desk, "--result text", "echo 0.33333333").ok();
    conform(&desk, "--result text", "echo 0.34").fails(1, "0.34");
}

#[test]
fn only_required_cases_fail_a_run_by_default() {
    let desk =
        Desk::with(&[("suite/tg/a.tg", "E"), ("suite/tg/a.json", r#"{"level": "ruling", "error": {}}"#)]);
    assert_has(&conform(&desk, "", "true").ok(), "FAIL tg/a [ruling");
    let report = conform(&desk, "--level ruling", "true").fails(1, "1 failed").stdout;
    assert_has(&report, "--level ruling --run a --");
}

#[test]
fn known_failures_are_tolerated_and_their_passing_is_reported() {
    let desk = desk();
    desk.write("known", "# the pen is not done yet\npen\n");
    assert_has(
        &conform(&desk, "--known-failures known", "sed /^U/d {in} | TURTLE trace --from tg -").ok(),
        "1 known to fail",
    );
    conform(&desk, "--known-failures known", "TURTLE trace {in}").fails(1, "UNEXPECTED PASS tg/pen");
}

#[test]
fn reports_keep_the_other_programs_output_as_text() {
    let desk = desk();
    let flags = "--skip invalid --json r.json --junit r.xml --html r.html";
    conform(&desk, flags, "echo '<script>]]>' >&2; echo '{\"marks\": []}'").fails(1, "3 failed");
    assert_eq!(serde_json::from_str::<Value>(&desk.read("r.json")).unwrap()["failed"], 3);
    assert_eq!(desk.read("r.xml").matches("<failure").count(), 3);
    assert_eq!(desk.read("r.html").matches("data:image/svg+xml").count(), 9);
    assert!(["r.xml", "r.html"].iter().all(|report| !desk.read(report).contains("<script>")));
}

#[test]
fn an_exported_suite_is_the_built_in_one() {
    let desk = Desk::with(&[]);
    desk.turtle("conform --dialect tg --export suite").ok();
    assert_eq!(
        desk.turtle("conform --dialect tg --suite suite --list").ok(),
        desk.turtle("conform --dialect tg --list").ok()
    );
    conform(&desk, "--level extension", "TURTLE trace {in}").ok();
}

/// Each fault is an `awk` program that spoils a case on its way into our own interpreter.
#[test]
fn the_built_in_suites_catch_seeded_faults() {
    for (dialect, picture, faults) in [
        (
            "tg",
            "pgm",
            &[
                "$1 == \"C\" {next}",
                "$1 == \"C\" {$2 = int($2 / 2)}",
                "$1 == \"C\" && $2 < 200 {$2 += 30}",
                "$1 ~ /^[TA]$/ {$2 = int($2)}",
                "$1 == \"R\" {$2 += 1}",
            ][..],
        ),
        (
            "indent",
            "png",
            &[
                "$1 == \"setthickness\" {next}",
                "$1 == \"setcolor\" {$2 = int($2 / 2)}",
                "$1 == \"backward\" {$2 = -$2}",
                "$1 == \"arc\" {$2 = -$2}",
            ],
        ),
        (
            "logo",
            "svg",
            &["{gsub(/LT 4/, \"RT 4\")}", "{gsub(/BK /, \"FD \")}", "{gsub(/SETX /, \"SETY \")}"],
        ),
    ] {
        for (fault, kind) in faults.iter().flat_map(|fault| [(fault, "trace"), (fault, picture)]) {
            let command = if kind == "trace" { "trace spoilt > {out}" } else { "render spoilt -o {out}" };
            let script = format!("awk '{fault} 1' {{in}} > spoilt; '{TURTLE}' {command} --from {dialect}");
            // Only the cases that the fault touches can fail, so the others are not run.
            let word = fault.split(['"', '/']).nth(1).unwrap().trim_matches(['^', '[', ']', '$', ' ']);
            let cases = Fixture::all(crate::support::dialect(dialect)).into_iter().filter(|case| {
                case.text.contains(&word[..if dialect == "tg" { 1 } else { word.len() }])
                    && !case.name.contains("error")
            });
            let flags: String = cases.map(|case| format!(" --run {}", case.name)).collect();
            let outcome = Desk::with(&[]).turtle(&format!(
                "conform --dialect {dialect} --result {kind}{flags} -- sh -c {}",
                shlex::try_quote(&script).unwrap()
            ));
            // The manual does not say which way an arc bends.
            let level = if word == "arc" { "[ruling" } else { "[required" };
            assert!(
                outcome.stdout.lines().any(|line| line.contains(level) && !line.contains("exited with")),
                "{dialect} {kind} {fault}: {}",
                outcome.stdout
            );
        }
    }
}

#[test]
fn a_pgm_must_carry_the_comment() {
    let script = format!("grep -v '^#' {{in}} | '{TURTLE}' render - --from tg -o {{out}}");
    let call = format!(
        "conform --dialect tg --result pgm --run comment -- sh -c {}",
        shlex::try_quote(&script).unwrap()
    );
    Desk::with(&[]).turtle(&call).fails(1, "lacks the comment");
}

#[test]
fn refusing_everything_passes_nothing() {
    Desk::with(&[]).turtle("conform --dialect logo -- false").fails(1, "logo: 0 passed");
    Desk::with(&[]).turtle("conform --dialect logo --run error-* -- false").fails(1, "runs no valid one");
}

#[test]
fn crashes_are_grouped_by_the_last_line_of_their_error() {
    let crash = "printf 'Traceback (most recent call last):\\n  File %s\\nKeyError: pen\\n' {in} >&2; exit 1";
    let report = conform(&desk(), "--skip invalid", crash).stdout;
    assert_has_all(&report, &["on a valid program: KeyError: pen\n", "and likewise 2 more"]);
}

#[test]
fn a_report_shows_what_was_no_trace_and_the_included_files() {
    let desk = Desk::with(&[]);
    let call = "conform --dialect ucblogo --run load --html r.html -- echo Welcome to Logo";
    desk.turtle(call).fails(1, "it starts with \"Welcome to Logo\"");
    let page = desk.read("r.html");
    assert_has_all(
        &page,
        &["What it printed</figcaption><pre>Welcome to Logo", "parts/shapes.lg</figcaption>"],
    );
    assert!(!page.contains("notes.txt"));
}
