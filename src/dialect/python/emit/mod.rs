//! Writes a Python program, with the imports, helpers and set-up that it turns out to need.

mod arrays;
mod conditions;
mod exceptions;
mod expression;
mod idioms;
mod lists;
mod names;
mod patterns;
mod statement;
mod texts;
mod wrap;

use std::collections::BTreeSet;

use arrays::ArrayForm;
pub(super) use names::is_reserved;

use super::{FUNCTIONS, METHODS, OPERATORS, name_in, prelude};
use crate::ast::types::{Type, Types};
use crate::ast::*;
use crate::dialect::escapes::quoted;
use crate::dialect::layout::Lines;
use crate::dialect::{Emission, Unsupported};

pub(super) type Result<T = ()> = std::result::Result<T, Unsupported>;

const INDENT: &str = "    ";
/// Up to this many marks it is pleasant to watch the turtle draw.
const MOST_ANIMATED_MARKS: usize = 500;

/// By default, Python refuses 1000 nested calls.
const DEEPEST_CALL: usize = 900;

const MODULES: [&str; 4] = ["math", "random", "sys", "turtle"];

pub(super) fn offers(builtin: Builtin) -> bool {
    use Lists::*;
    use Math::*;
    let is_written_out = match builtin {
        Builtin::Operator(operator) => OPERATORS.iter().any(|row| row.1 == operator),
        Builtin::Lists(lists) => matches!(
            lists,
            List | Sentence
                | Prepend
                | Append
                | Reverse
                | First
                | Last
                | ButFirst
                | ButLast
                | Item
                | IsMember
                | IsEmpty
        ),
        Builtin::Math(math) => matches!(
            math,
            Negate
                | Pi
                | Degrees(_)
                | BitAnd
                | BitOr
                | BitXor
                | ShiftSigned
                | ShiftUnsigned
                | Format
                | Integers
        ),
        Builtin::Iterate(each) => {
            matches!(each, Iterate::ForEach | Iterate::Map | Iterate::Filter | Iterate::Find)
        }
        Builtin::Evaluate(run) => matches!(run, Evaluate::Run | Evaluate::Invoke | Evaluate::Apply),
        Builtin::Output(output) => matches!(output, Output::Print | Output::Write),
        Builtin::Logic(logic) => matches!(logic, Logic::Not | Logic::Choose),
        Builtin::Arrays(_)
        | Builtin::Input(Input::ReadInteger)
        | Builtin::Text(Text::Join)
        | Builtin::Control(Control::Throw) => true,
        Builtin::Motion(Motion::Arc) | Builtin::Colors(Colors::Rgb) | Builtin::Screen(Screen::Open) => true,
        _ => false,
    };
    is_written_out
        || patterns::has_pattern(builtin)
        || name_in(METHODS, builtin).or(name_in(FUNCTIONS, builtin)).is_some()
}

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let (header, body) = emission.body.split_at(header_length(emission.body));
    let mut body = body.to_vec();
    idioms::simplify(&mut body);
    let (definitions, body) = body.split_at(leading_definitions(&body));
    let mut emitter = Emitter::new(emission);
    let (definitions, program) = (emitter.text(definitions)?, emitter.text(body)?);
    if emission.call_depth > DEEPEST_CALL {
        emitter.require("sys");
    }
    let needs = &emitter.needs;
    let is_animated = emission.marks <= MOST_ANIMATED_MARKS;

    let mut out = Lines::new(INDENT);
    for stmt in header {
        out.trivia(stmt, "#");
    }
    emitter.imports_and_helpers(&mut out);
    if !definitions.is_empty() {
        out.space(2);
        out.line(definitions);
        out.space(2);
    }
    if needs.contains("sys") {
        out.line(format!("sys.setrecursionlimit({})", emission.call_depth.next_multiple_of(1000) + 1000));
    }
    if needs.contains("turtle") {
        if let Some(name) = emission.turtle {
            out.line(format!("{name} = turtle.Turtle()"));
        }
        let turtle = emission.turtle.map_or("turtle", |name| name);
        out.line(if is_animated { format!("{turtle}.speed(0)") } else { "turtle.tracer(0)".into() });
        if emitter.mixes_colors {
            out.line("turtle.colormode(255)");
        }
    }
    if !program.is_empty() {
        out.line(program);
    }
    if body.iter().rfind(|stmt| stmt.is_code()).is_some_and(|last| !last.is_action()) {
        out.space(2);
    }
    if needs.contains("turtle") {
        out.line(if is_animated { "turtle.done()" } else { "turtle.update()\nturtle.done()" });
    }
    // In the first two lines, Python would take this for the name of the file's encoding.
    let line = |(index, line): (usize, &str)| {
        if index < 2 && line.starts_with('#') {
            line.replace("coding:", "coding :").replace("coding=", "coding =")
        } else {
            line.into()
        }
    };
    Ok(wrap::wrapped(&out.finish()).split_inclusive('\n').enumerate().map(line).collect())
}

struct Emitter<'a> {
    out: Lines,
    types: &'a Types,
    /// The name of the only turtle, unless that is the module's own.
    turtle: Option<&'a Name>,
    is_fully_known: bool,
    draws: bool,
    /// Whether any of the program's words has a capital letter.
    has_capitals: bool,
    arrays: ArrayForm,
    /// How the source spelt false and true, and the library's function that prints numbers as it did.
    truths: [&'static str; 2],
    show: &'static str,
    /// The function that is being written, and its variables that nothing reads.
    within: Option<&'a Name>,
    unread: Vec<Name>,
    /// The modules and the library's definitions that are used so far.
    needs: BTreeSet<&'static str>,
    exceptions: BTreeSet<String>,
    mixes_colors: bool,
}

impl<'a> Emitter<'a> {
    fn new(emission: &Emission<'a>) -> Emitter<'a> {
        let uses =
            |test: fn(Builtin) -> bool| walk::any(emission.body, |expr| expr.operation().is_some_and(test));
        // Where the source has an exact zero, these give Python a tiny number.
        let measures =
            uses(|builtin| matches!(builtin, Builtin::Locate(_) | Builtin::Math(Math::Degrees(_))));
        let mut has_capitals = uses(Builtin::reads_input);
        walk::expressions(emission.body, |expr| {
            expr.each_word(&mut |word| has_capitals |= word.contains(char::is_uppercase));
        });
        Emitter {
            out: Lines::new(INDENT),
            types: emission.types,
            turtle: emission.turtle,
            is_fully_known: emission.is_fully_known,
            draws: uses(Builtin::draws),
            has_capitals,
            arrays: ArrayForm::of(emission),
            truths: emission.notation.truth,
            show: match emission.notation.digits {
                None if emission.output.contains("0.0000") => "show_in_full",
                None => "show",
                Some(_) if measures && !emission.output.contains("e-1") => "show_measured",
                Some(_) => "show_rounded",
            },
            within: None,
            unread: Vec::new(),
            needs: BTreeSet::new(),
            exceptions: BTreeSet::new(),
            mixes_colors: false,
        }
    }

    /// Some statements, apart from what has been written.
    fn text(&mut self, body: &'a [Stmt]) -> Result<String> {
        let written = std::mem::replace(&mut self.out, Lines::new(INDENT));
        self.block(body)?;
        Ok(std::mem::replace(&mut self.out, written).finish().trim_end().to_owned())
    }

    fn type_of(&self, expr: &Expr) -> Type {
        self.types.of(expr, self.within)
    }

    /// Notes the modules and the library's definitions that some code uses.
    fn require(&mut self, code: &'static str) {
        for name in prelude::names_in(code) {
            let definition = prelude::definition_of(name);
            if (definition.is_some() || MODULES.contains(&name)) && self.needs.insert(name) {
                self.require(definition.unwrap_or(""));
            }
        }
    }

    fn imports_and_helpers(&self, out: &mut Lines) {
        for module in MODULES.iter().filter(|&module| self.needs.contains(module)) {
            out.line(format!("import {module}"));
        }
        let helpers = prelude::definitions()
            .map(|row| row.0)
            .filter(|name| self.needs.contains(name))
            .filter_map(|name| {
                let text = prelude::definition_of(if name == "show" { self.show } else { name })?
                    .replace(self.show, "show");
                Some(
                    text.replace("\"false\"", &quoted(self.truths[0]))
                        .replace("\"true\"", &quoted(self.truths[1])),
                )
            });
        for text in self
            .exceptions
            .iter()
            .map(|class| format!("class {class}(Exception):\n{INDENT}pass"))
            .chain(helpers)
        {
            let space = if text.contains('\n') { 2 } else { 1 };
            out.space(space);
            out.line(text);
            out.space(space);
        }
        out.blank();
    }
}
