//! No text makes the library panic or hang, and each of its errors has a place.

use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use turtlekit::{ConvertOptions, Dialect, Program, RenderOptions, RunOptions, Source};

use crate::support::*;

static FIXTURES: LazyLock<Vec<Fixture>> = LazyLock::new(|| readable().flat_map(Fixture::all).collect());

/// Parses, checks, runs, renders and converts, within tight limits.
fn exercise(source: Source) {
    let (mut run, mut convert) = (RunOptions::default(), ConvertOptions::default());
    (run.limits.steps, run.limits.marks) = (50_000, 500);
    convert.limits = run.limits;
    let assert_placed = |error: turtlekit::Diagnostic| assert!(error.location().is_some(), "{error}");
    let Ok(program) = Program::parse(source).map_err(assert_placed) else { return };
    assert!(program.check().iter().all(|problem| !problem.to_string().is_empty()));
    let result = program.run(&run, "1\n");
    assert!(result.drawing.to_svg(&RenderOptions::default()).ends_with("</svg>\n"));
    if let Some(error) = result.error {
        assert_placed(error);
    }
    for target in Dialect::all() {
        program.convert(target, &convert).ok();
    }
}

fn words(fixture: &Fixture) -> Vec<&str> {
    fixture.text.split_inclusive([' ', '\n', ':', '(', '[']).collect()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn fixtures_with_words_moved_about(
        fixture: Index,
        donor: Index,
        edits in prop::collection::vec(any::<(Index, Index, bool)>(), 1..4),
    ) {
        let fixture = fixture.get(&FIXTURES);
        let relatives: Vec<&Fixture> = FIXTURES.iter().filter(|other| other.dialect == fixture.dialect).collect();
        let (mut text, spare) = (words(fixture), words(relatives[donor.index(relatives.len())]));
        for (place, word, replaces) in edits {
            let at = place.index(text.len());
            text.splice(at..at + usize::from(replaces), [*word.get(&spare)]);
        }
        exercise(Source::new("mutant", text.concat()).dialect(fixture.dialect));
    }

    #[test]
    fn arbitrary_text(text in r#"[a-zA-Z0-9 \n\t:;"'.,(){}\[\]|\\~@#$+*/<>=?`é世-]{0,60}"#) {
        exercise(Source::new("text", &*text));
        for dialect in readable() { exercise(Source::new("text", &*text).dialect(dialect)); }
    }

    #[test]
    fn arbitrary_bytes(bytes: Vec<u8>) {
        exercise(Source::new("bytes", bytes));
    }
}

#[test]
fn programs_that_the_fuzzer_made_convert_faithfully() {
    for (from, text) in [
        ("indent", "arc 0 40"),
        ("indent", "arc 245 0\nforward 10"),
        ("tg", "F 0.2\nT 55555555555555560\nF 0.1"),
        ("logo", "FD 50 RT 444444444444444460 FD 25"),
        ("ucblogo", "print 1 if 1 = 2 [unknown \"\\ ]"),
    ] {
        for target in ["indent", "clike", "tg", "logo", "ucblogo", "python"] {
            assert!(convert(from, target, text).is_verified);
        }
    }
}
