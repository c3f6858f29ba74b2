//! Keywords in other languages: reading them, errors in them, and converting between them.

use turtlekit::{ConvertOptions, Program, Route, RunOptions, Source};

use crate::support::*;

fn detected(name: &str, text: &str) -> Program {
    Program::parse(Source::new(name, text)).unwrap()
}

fn marks(program: &Program) -> serde_json::Value {
    let run = program.run(&RunOptions::default(), "");
    assert!(run.error.is_none(), "{}", run.error.unwrap());
    trace(&run)["marks"].take()
}

fn written_in(program: &Program, target: &str, language: &str) -> String {
    let mut options = ConvertOptions::default();
    options.language = Some(language.into());
    let conversion = program.convert(dialect(target), &options).unwrap();
    assert_eq!(conversion.route, Route::Translate, "{}", conversion.reason);
    conversion.text
}

#[test]
fn a_square_is_read_in_each_language_with_or_without_accents() {
    let square = marks(&parse("fmslogo", "repeat 4 [fd 50 rt 90]"));
    for (language, text) in [
        ("French", "pour carré :c\nrépète 4 [av :c td 90]\nfin\ncarré 50"),
        ("French", "POUR carre :c\nREPETE 4 [AVANCE :c DROITE 90]\nFIN\ncarre 50"),
        ("Spanish", "para cuadro :c\nrepite 4 [av :c gd 90]\nfin\ncuadro 50"),
        ("Portuguese", "aprenda quadro :c\nrepita 4 [pf :c pd 90]\nfim\nquadro 50"),
        ("German", "lerne quadrat :c\nwiederhole 4 [vorwarts :c re 90]\nende\nquadrat 50"),
        ("Italian", "per quadro :c\nripeti 4 [a :c d 90]\nfine\nquadro 50"),
        ("Polish", "oto kwadrat :c\npowtórz 4 [np :c pw 90]\njuż\nkwadrat 50"),
        ("Polish", "oto kwadrat :c\npowtorz 4 [np :c pw 90]\njuz\nkwadrat 50"),
    ] {
        for name in ["a.logo", "a.lgo", "a.txt"] {
            let program = detected(name, text);
            assert_eq!(marks(&program), square, "{text}");
            assert_has(
                program.run(&RunOptions::default(), "").notices[0].message(),
                &format!("{language} keywords"),
            );
        }
    }
}

#[test]
fn truth_words_colours_and_lists_that_are_run_are_in_the_files_language() {
    let text = "écris 1 = 1\nsi \"vrai [fcc \"rouge]\ndonne \"pas [av 10]\nexécute :pas";
    let run = detected("a.logo", text).run(&RunOptions::default(), "");
    assert_eq!((&*run.output, &trace(&run)["marks"][0]["color"]), ("vrai\n", &"#ff0000".into()));
}

#[test]
fn errors_and_suggestions_use_the_files_own_words() {
    let desk = Desk::with(&[
        ("a.logo", "pour carre\nrepete 4 [avnce 50 td 90]\nfin\ncarre"),
        ("b.logo", "pour carre\nrepete 4 [av 50 td 90]"),
        ("c.turtle", "répète 4 {\n  avanse 50\n  tournedroite 90\n}"),
    ]);
    desk.turtle("svg a.logo").fails(1, "did you mean `avance`?");
    desk.turtle("svg b.logo").fails(1, "add a line with `fin`");
    desk.turtle("svg c.turtle").fails(1, "did you mean `avance`?");
}

#[test]
fn a_slip_in_english_is_not_taken_for_another_language() {
    Desk::with(&[("a.logo", "repeat 4 [fd 50 d 90]")])
        .turtle("svg a.logo")
        .fails(1, "no procedure named `d`");
}

#[test]
fn a_worksheet_goes_from_one_language_into_another() {
    let french = detected("a.logo", "pour carre :c\nrépète 4 [av :c td 90]\nfin\ncarre 50");
    let portuguese = "; FMSLogo\naprenda carre :c\n  repita 4 [pf :c pd 90]\nfim\n\ncarre 50\n";
    assert_eq!(written_in(&french, "fmslogo", "pt"), portuguese);
    assert_has(&written_in(&french, "fmslogo", "en"), "repeat 4 [fd :c rt 90]");
    assert_has(&written_in(&french, "xlogo", "es"), "# Comando de Inicio: empezar\npara carre :c");
    assert_has(&written_in(&french, "python", "en"), "def carre(c):");
    assert_has(&french.convert(dialect("fmslogo"), &ConvertOptions::default()).unwrap().text, "répète 4");
}

#[test]
fn what_is_written_in_each_language_is_detected_and_draws_the_same() {
    let text = "def pd(n):\n    if n > 0 and n != 7:\n        forward(n * 10)\n        left(50)\n        pd(n - 1)\n\
        pencolor('red')\npenup()\nbackward(5)\npendown()\nfor i in range(3):\n    pd(i + 2)\nprint(1 < 2)";
    let program = parse("python", &format!("from turtle import *\n{text}"));
    for (target, languages) in [
        ("fmslogo", "fr es pt de it pl"),
        ("xlogo", "fr es pt de it"),
        ("kturtle", "fr es pt de it pl nl ru uk sv ca"),
    ] {
        let name = format!("a.{}", dialect(target).extension());
        let english = marks(&detected(&name, &written_in(&program, target, "en")));
        for language in languages.split(' ') {
            let text = written_in(&program, target, language);
            assert_eq!(marks(&detected(&name, &text)), english, "{text}");
        }
    }
}

#[test]
fn a_language_that_the_target_lacks_is_an_error() {
    let desk = Desk::with(&[("a.lg", "fd 10")]);
    desk.turtle("convert a.lg --to xlogo --language xx").fails(1, "fr (French)");
    desk.turtle("convert a.lg --to ucblogo --language fr").fails(1, "fmslogo, xlogo, kturtle");
}
