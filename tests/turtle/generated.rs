//! Programs made at random in each dialect keep their drawing and their text in every conversion,
//! and what is emitted does not change when it is tidied.

use proptest::prelude::*;
use turtlekit::{ConvertOptions, Dialect};

use crate::support::*;

#[derive(Clone, Debug)]
enum Step {
    Forward(Term),
    Turn(Term),
    Pen(bool),
    Grey(u8),
    Jump(i8, i8),
    Assign(&'static str, Term),
    Print(Term),
    Call(Term),
    Repeat(u8, Vec<Step>),
    If(Term, Term, Vec<Step>),
}

#[derive(Clone, Debug)]
enum Term {
    Number(i8),
    Variable(&'static str),
    Operation(char, Box<Term>, Box<Term>),
}

fn variable() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&["x", "size"][..])
}

fn term() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![(-40..90_i8).prop_map(Term::Number), variable().prop_map(Term::Variable)];
    leaf.prop_recursive(2, 4, 2, |inner| {
        let small = || (2..5_i8).prop_map(Term::Number);
        let scaling = (prop::sample::select(&['*', '/', '%'][..]), inner.clone(), small());
        prop_oneof![(prop::sample::select(&['+', '-'][..]), inner.clone(), inner), scaling]
            .prop_map(|(sign, a, b)| Term::Operation(sign, a.into(), b.into()))
    })
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let bounded = |value: Term| Term::Operation('%', value.into(), Term::Number(97).into());
    let simple = prop_oneof![
        3 => term().prop_map(Step::Forward),
        2 => term().prop_map(Step::Turn),
        1 => any::<bool>().prop_map(Step::Pen),
        1 => any::<u8>().prop_map(Step::Grey),
        1 => any::<(i8, i8)>().prop_map(|(x, y)| Step::Jump(x, y)),
        1 => (variable(), term()).prop_map(move |(name, value)| Step::Assign(name, bounded(value))),
        1 => term().prop_map(Step::Print),
        1 => term().prop_map(Step::Call),
    ];
    let step = simple.prop_recursive(2, 12, 4, |inner| {
        let body = || prop::collection::vec(inner.clone(), 1..4);
        prop_oneof![
            (0..5_u8, body()).prop_map(|(count, body)| Step::Repeat(count, body)),
            (term(), term(), body()).prop_map(|(a, b, body)| Step::If(a, b, body)),
        ]
    });
    prop::collection::vec(step, 1..7)
}

/// Writes steps in one dialect, leaving out what it has no way to say.
struct Author {
    dialect: &'static str,
    /// For the names of tags and counters.
    count: usize,
}

impl Author {
    fn term(&self, term: &Term) -> String {
        match (self.dialect, term) {
            ("indent" | "tg" | "turtel", Term::Operation(_, a, _)) => self.term(a),
            ("indent" | "tg", Term::Variable(_)) => "25".into(),
            (_, Term::Number(number)) => number.to_string(),
            ("logo" | "ucblogo" | "fmslogo" | "jslogo", Term::Variable(name)) => format!(":{name}"),
            (_, Term::Variable(name)) => name.to_string(),
            ("logo" | "ucblogo" | "fmslogo" | "jslogo", Term::Operation('%', a, b)) => {
                format!("(remainder (round {}) {})", self.term(a), self.term(b))
            }
            (_, Term::Operation(sign, a, b)) => format!("({} {sign} {})", self.term(a), self.term(b)),
        }
    }

    fn block(&mut self, steps: &[Step], may_call: bool) -> String {
        steps
            .iter()
            .filter(|step| may_call || !matches!(step, Step::Call(_)))
            .map(|step| self.step(step, may_call))
            .collect()
    }

    /// The step's pattern in this dialect, with `$1`, `$2` and `$3` for its parts and `#` for a number of its
    /// own.
    fn step(&mut self, step: &Step, may_call: bool) -> String {
        let (patterns, parts) = match step {
            Step::Forward(a) => {
                (["forward $1", "F $1e-3", "t.forward($1);", "fd $1", "add:x:$1:"], vec![self.term(a)])
            }
            Step::Turn(a) => {
                (["rotate $1", "T $1", "t.rotate($1);", "rt $1", "sub:size:$1:"], vec![self.term(a)])
            }
            Step::Pen(true) => (["setpen on", "D", "t.pen.enabled = True;", "pd", "div:x:3:"], vec![]),
            Step::Pen(false) => (["setpen off", "U", "t.pen.enabled = False;", "pu", "mod:x:7:"], vec![]),
            Step::Grey(level) => (
                [
                    "setcolor $1 $1 $1",
                    "C $1",
                    "t.pen.color = Color(100, $1, $1, $1);",
                    "setpc [$2 $2 $2]",
                    "x:num:$1:",
                ],
                vec![level.to_string(), (level / 3).to_string()],
            ),
            Step::Jump(x, y) => (
                ["setposition $1 $2", "X 0.3", "t.position.x = $1;", "setpos [$1 $2]", "mul:x:-1:"],
                vec![x.to_string(), y.to_string()],
            ),
            Step::Assign(name, a) => (
                ["setorientation 45", "A 45", "$1 = $2;", "make \"$1 $2", "nowequ:num:$1:num:$2:"],
                vec![name.to_string(), self.term(a)],
            ),
            Step::Print(a) => (
                ["arc 100 20", "Y 0.6", "print($1);", "print $1", "print:num:$1:\nprint:str:__newline:"],
                vec![self.term(a)],
            ),
            Step::Call(a) => {
                (["call shape", "T 5", "shape($1);", "shape $1", "add:size:$1:"], vec![self.term(a)])
            }
            Step::Repeat(count, body) => (
                [
                    "repeat $1\n$2",
                    "R $1\n$2\nE",
                    "for (i# = 0; i# < $1; i#++) {\n$2\n}",
                    "repeat $1 [\n$2\n]",
                    "i#:num:0:\ngototag:t#:\n$2\nadd:i#:1:\nif:i#:lt:$1:t#::",
                ],
                vec![count.to_string(), self.inner(body, may_call)],
            ),
            Step::If(a, b, body) => (
                [
                    "repeat 1\n$3",
                    "$3",
                    "if ($1 < $2) {\n$3\n}",
                    "if $1 < $2 [\n$3\n]",
                    "if:$1:lt:$2::t#:\n$3\ngototag:t#:",
                ],
                vec![self.term(a), self.term(b), self.inner(body, may_call)],
            ),
        };
        self.count += 1;
        let column = ["indent", "tg", "clike", "logo", "turtel"]
            .iter()
            .position(|name| *name == self.dialect)
            .unwrap_or(3);
        let pattern = patterns[column].replace('#', &self.count.to_string());
        parts
            .iter()
            .enumerate()
            .fold(pattern, |text, (index, part)| text.replace(&format!("${}", index + 1), part))
            + "\n"
    }

    fn inner(&mut self, steps: &[Step], may_call: bool) -> String {
        let text = self.step(&Step::Turn(Term::Number(15)), false) + &self.block(steps, may_call);
        text.lines().map(|line| format!("\t{line}")).collect::<Vec<_>>().join("\n")
    }

    fn program(&mut self, shape: &[Step], main: &[Step]) -> String {
        let (shape, main) = (self.inner(shape, false), self.block(main, true));
        match self.dialect {
            "indent" => format!("block shape\n{shape}\n{main}"),
            "tg" => format!("{shape}\n{main}"),
            "clike" => format!(
                "t = Turtle();\nx = 7;\nsize = 30;\nfun shape(size) {{\n\tx = 3;\n{shape}\n}}\n{main}"
            ),
            "turtel" => {
                format!("x:num:7:\nsize:num:30:\n@defmacro shape\n{shape}\n@endmacro\n@run shape\n{main}")
            }
            _ => format!("to shape :size\n{shape}\nend\nmake \"x 7 make \"size 30\n{main}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn conversion_keeps_the_result_and_is_stable(shape in steps(), main in steps()) {
        for from in readable().map(Dialect::name) {
            let written = |dialect| Author { dialect, count: 0 }.program(&shape, &main);
            let text = if ["python", "kturtle", "xlogo"].contains(&from) { convert("clike", from, &written("clike")).text } else { written(from) };
            let program = parse(from, &text);
            run_both_ways(&program, "");
            for target in Dialect::all() {
                match program.convert(target, &ConvertOptions::default()) {
                    Err(error) => prop_assert!(error.message().contains("only draws"), "{from}: {error}\n{text}"),
                    Ok(conversion) => {
                        prop_assert!(conversion.is_verified && !is_fallback(&conversion), "{}\n{text}", conversion.reason);
                        let once = conversion.text;
                        let twice = convert(target.name(), target.name(), &once).text;
                        prop_assert!(twice == once, "{from} into {target}:\n{once}\nbecomes\n{twice}");
                    }
                }
            }
        }
    }
}
