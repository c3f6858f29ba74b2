//! Writes a Python program, with the imports, helpers and set-up that it turns out to need.

mod expression;
mod lists;
mod statement;

use std::collections::BTreeSet;

use super::library;
use crate::ast::types::{Type, Types};
use crate::ast::*;
use crate::dialect::layout::Lines;
use crate::dialect::{Emission, Unsupported};

pub(super) type Result<T = ()> = std::result::Result<T, Unsupported>;

const INDENT: &str = "    ";
/// Up to this many marks it is pleasant to watch the turtle draw.
const MOST_ANIMATED_MARKS: usize = 500;

/// By default, Python refuses 1000 nested calls.
const DEEPEST_CALL: usize = 900;

/// A module, a helper or a setting that some code relies on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Math,
    Random,
    Sys,
    Turtle,
    Show,
    Spaced,
    Ask,
    Arc,
    ColorMode,
}

const MODULES: [(Need, &str); 4] =
    [(Need::Math, "math"), (Need::Random, "random"), (Need::Sys, "sys"), (Need::Turtle, "turtle")];

impl Need {
    /// What a call of `function` needs.
    fn of(function: &str) -> Vec<Need> {
        match function.split('.').next().unwrap_or(function) {
            "show" => vec![Need::Show],
            "spaced" | "bracketed" => vec![Need::Spaced, Need::Show],
            "ask" => vec![Need::Ask],
            "arc" => vec![Need::Arc, Need::Turtle],
            owner => MODULES.iter().filter(|row| row.1 == owner).map(|row| row.0).collect(),
        }
    }
}

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let (header, body) = emission.body.split_at(header_length(emission.body));
    let (definitions, body) = body.split_at(leading_definitions(body));
    let mut emitter = Emitter {
        out: Lines::new(INDENT),
        types: emission.types,
        is_fully_known: emission.is_fully_known,
        within: None,
        needs: BTreeSet::new(),
    };
    let (definitions, program) = (emitter.text(definitions)?, emitter.text(body)?);
    let mut needs = emitter.needs;
    if emission.call_depth > DEEPEST_CALL {
        needs.insert(Need::Sys);
    }
    let is_animated = emission.marks <= MOST_ANIMATED_MARKS;

    let mut out = Lines::new(INDENT);
    for stmt in header {
        out.trivia(stmt, "#");
    }
    imports_and_helpers(&mut out, &needs, emission);
    if !definitions.is_empty() {
        out.space(2);
        out.line(definitions);
        out.space(2);
    }
    if needs.contains(&Need::Sys) {
        out.line(format!("sys.setrecursionlimit({})", emission.call_depth.next_multiple_of(1000) + 1000));
    }
    if needs.contains(&Need::Turtle) {
        out.line(if is_animated { "turtle.speed(0)" } else { "turtle.tracer(0)" });
        if needs.contains(&Need::ColorMode) {
            out.line("turtle.colormode(255)");
        }
    }
    if !program.is_empty() {
        out.line(program);
    }
    if body.iter().rfind(|stmt| stmt.is_code()).is_some_and(|last| !last.is_action()) {
        out.space(2);
    }
    if needs.contains(&Need::Turtle) {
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
    Ok(out.finish().split_inclusive('\n').enumerate().map(line).collect())
}

fn imports_and_helpers(out: &mut Lines, needs: &BTreeSet<Need>, emission: &Emission) {
    for (_, module) in MODULES.iter().filter(|(need, _)| needs.contains(need)) {
        out.line(format!("import {module}"));
    }
    let show = if emission.digits.is_some() { library::SHOW_ROUNDED } else { library::SHOW };
    for (need, file) in [
        (Need::Show, show),
        (Need::Spaced, library::SPACED),
        (Need::Ask, library::ASK),
        (Need::Arc, library::ARC),
    ] {
        if needs.contains(&need) {
            out.space(2);
            out.line(library::definition_in(file));
            out.space(2);
        }
    }
    out.blank();
}

pub(super) struct Emitter<'a> {
    out: Lines,
    types: &'a Types,
    is_fully_known: bool,
    within: Option<&'a Name>,
    needs: BTreeSet<Need>,
}

impl<'a> Emitter<'a> {
    fn text(&mut self, body: &'a [Stmt]) -> Result<String> {
        self.block(body)?;
        Ok(std::mem::replace(&mut self.out, Lines::new(INDENT)).finish().trim_end().to_owned())
    }

    pub fn type_of(&self, expr: &Expr) -> Type {
        self.types.of(expr, self.within)
    }
}
