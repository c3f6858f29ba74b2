//! Rules on how an answer is written. They count what its cases ran, of its own files.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Remark;
use crate::ast::lexical::plain_name;
use crate::ast::walk::{self, Node};
use crate::ast::{Builtin, Expr, Stmt, StmtKind, Typing, procedures, python_names};
use crate::program::Side;
use crate::runtime::Coverage;
use crate::source::{Span, did_you_mean};
use crate::{Program, Source};

const KEYWORDS: [&str; 12] = [
    "for", "while", "if", "repeat", "break", "continue", "return", "try", "def", "global", "ifelse", "output",
];

pub(crate) struct Rule {
    subject: Subject,
    is_wanted: bool,
    pub points: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Use {
    line: Option<usize>,
}

enum Subject {
    Loop,
    Function,
    Recursion,
    Command(String),
}

impl Rule {
    pub(super) fn new(subject: &str, is_wanted: bool, points: f64) -> Rule {
        let subject = match subject {
            "loop" => Subject::Loop,
            "function" => Subject::Function,
            "recursion" => Subject::Recursion,
            command => Subject::Command(command.into()),
        };
        Rule { subject, is_wanted, points }
    }

    fn subject(&self) -> String {
        match &self.subject {
            Subject::Loop => "a loop".into(),
            Subject::Function => "a function".into(),
            Subject::Recursion => "recursion".into(),
            Subject::Command(name) => format!("`{name}`"),
        }
    }

    pub fn name(&self) -> String {
        format!("{} {}", if self.is_wanted { "uses" } else { "avoids" }, self.subject())
    }

    /// A misspelt command would be avoided by everyone.
    pub(super) fn complaint(&self, model: &Program) -> Option<String> {
        let Subject::Command(name) = &self.subject else { return None };
        let mut known: Vec<String> =
            KEYWORDS.into_iter().chain(["loop", "function", "recursion"]).map(String::from).collect();
        known.extend(
            model.dialect.commands().supported.iter().flat_map(|row| row.split(' ')).map(String::from),
        );
        if model.dialect.profile().typing == Typing::Objects {
            let modules = ["math", "_random", "_time"].into_iter().filter_map(python_names::members_of);
            let methods = ["append", "sort", "randint", "choice", "uniform", "randrange"];
            known.extend(
                python_names::BUILTINS
                    .supported()
                    .chain(modules.flat_map(|members| members.0))
                    .chain(methods)
                    .map(String::from),
            );
        }
        known.extend(bodies(model).flat_map(procedures).map(|function| plain_name(&function.name).into()));
        let help = || did_you_mean(name, &known).map_or(String::new(), |help| format!("; {help}"));
        let is_known = known.iter().any(|each| each.eq_ignore_ascii_case(name));
        (!is_known).then(|| format!("{} has no command `{name}`{}", model.dialect, help()))
    }

    /// Where a run used its subject, if it did. `is_own` tells the student's files from the teacher's.
    pub(super) fn use_in(&self, side: &Side, is_own: &dyn Fn(&Path) -> bool) -> Option<Use> {
        let sources = &side.program.sources;
        let is_own = |span| {
            sources
                .file_at(span)
                .is_some_and(|file| &*file.name != Source::ENTRY && is_own(Path::new(&*file.name)))
        };
        let run = Run {
            program: &side.program,
            coverage: side.observed.execution.journal.coverage.as_ref()?,
            is_own: &is_own,
        };
        let span = match &self.subject {
            Subject::Loop => run.repeating_loop(),
            Subject::Function => run
                .coverage
                .entered
                .iter()
                .map(|entered| entered.1)
                .filter(|&span| is_own(span))
                .min_by_key(|span| span.start),
            Subject::Recursion => run.recursion(),
            Subject::Command(name) => run.command(name),
        };
        Some(Use { line: sources.line_in_main(span?) })
    }

    /// What is said of an answer that breaks it, given the first use in any case.
    pub(super) fn breach(&self, found: Option<Use>) -> Option<Remark> {
        match (found, self.is_wanted) {
            (None, true) => Some(Remark::new(None, format!("does not use {}", self.subject()))),
            (Some(Use { line }), false) => Some(Remark::new(line, format!("uses {}", self.subject()))),
            _ => None,
        }
    }
}

fn bodies(program: &Program) -> impl Iterator<Item = &[Stmt]> {
    std::iter::once(&program.script.body)
        .chain(program.script.modules.iter().map(|module| &module.1))
        .map(|body| &body[..])
}

/// One case's run.
struct Run<'a> {
    program: &'a Program,
    coverage: &'a Coverage,
    is_own: &'a dyn Fn(Span) -> bool,
}

impl Run<'_> {
    /// The first place in the student's own files for which `place` gives one.
    fn find(&self, mut place: impl FnMut(Node) -> Option<Span>) -> Option<Span> {
        let mut found = None;
        for body in bodies(self.program) {
            walk::nodes(body, &mut |node| {
                found = found.or_else(|| place(node).filter(|&span| (self.is_own)(span)));
            });
        }
        found
    }

    /// How often the most run part of a block ran, up to twice.
    fn times(&self, block: &[Stmt]) -> u8 {
        let mut most = 0;
        walk::nodes(block, &mut |node| {
            most = most.max(self.coverage.times(match node {
                Node::Stmt(stmt) => stmt.span,
                Node::Expr(expr) => expr.span,
            }));
        });
        most
    }

    fn ran(&self, expr: &Expr) -> bool {
        self.coverage.times(expr.span) > 0
    }

    /// One whose body ran more than once.
    fn repeating_loop(&self) -> Option<Span> {
        let mut labels = FxHashSet::default();
        self.find(|node| match node {
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::Loop(_, body) => (self.times(body) > 1).then_some(stmt.span),
                StmtKind::Label(name) => labels.insert(name.clone()).then_some(None)?,
                StmtKind::Goto(name) => {
                    (labels.contains(name) && self.coverage.times(stmt.span) > 0).then_some(stmt.span)
                }
                _ => None,
            },
            Node::Expr(expr) => {
                (matches!(expr.operation(), Some(Builtin::Iterate(_))) && self.ran(expr)).then_some(expr.span)
            }
        })
    }

    /// A tail call leaves no frame to be seen, so the calls that ran are also searched for a circle.
    fn recursion(&self) -> Option<Span> {
        let mut calls: FxHashMap<String, Vec<(String, Span)>> = FxHashMap::default();
        for procedure in procedures(&self.program.script.body) {
            walk::expressions(&procedure.body, |expr| {
                let callee =
                    expr.callee().filter(|_| self.ran(expr)).map(|callee| (callee.to_lowercase(), expr.span));
                calls.entry(procedure.name.to_lowercase()).or_default().extend(callee);
            });
        }
        let circle_through = |start: &String| {
            let (mut seen, mut waiting) = (FxHashSet::default(), vec![start]);
            while let Some(caller) = waiting.pop() {
                for (callee, span) in calls.get(caller).into_iter().flatten() {
                    if callee == start {
                        return Some(*span);
                    }
                    waiting.extend(seen.insert(callee).then_some(callee));
                }
            }
            None
        };
        let places = calls.keys().filter_map(circle_through).chain(self.coverage.recursive.iter().copied());
        places.filter(|&span| (self.is_own)(span)).min_by_key(|span| span.start)
    }

    /// By any of its spellings.
    fn command(&self, name: &str) -> Option<Span> {
        let (profile, sources) = (self.program.dialect.profile(), &self.program.sources);
        let commands = self.program.dialect.commands().supported;
        let has_name = |row: &&str| row.split(' ').any(|spelling| spelling.eq_ignore_ascii_case(name));
        let spellings = commands.into_iter().find(has_name).unwrap_or(name);
        let is_spelt =
            |span| spellings.split(' ').any(|spelling| sources.word_at(span).eq_ignore_ascii_case(spelling));
        let natives =
            self.coverage.natives.iter().filter(|(row, span)| has_name(row) && (self.is_own)(*span));
        let was_entered =
            self.coverage.entered.iter().any(|entered| plain_name(&entered.0).eq_ignore_ascii_case(name));
        natives.map(|native| native.1).min_by_key(|span| span.start).or_else(|| {
            self.find(|node| match node {
                Node::Stmt(stmt) if KEYWORDS.contains(&name) || profile.typing != Typing::Objects => {
                    (is_spelt(stmt.span) && self.times(stmt.alone()) > 0).then_some(stmt.span)
                }
                Node::Stmt(_) => None,
                // In Python a name is a command only if it was that of a function which was entered.
                Node::Expr(expr) if profile.typing == Typing::Objects => {
                    let callee = expr.inputs_of(crate::ast::Access::Call)?.first()?;
                    let called = callee.as_variable().or_else(|| callee.inputs().last()?.as_text())?;
                    (was_entered && plain_name(called) == name && self.ran(expr)).then_some(expr.span)
                }
                Node::Expr(expr) => {
                    let text = sources.text(expr.span);
                    let is_method = expr.receiver().is_some()
                        && spellings.split(' ').any(|each| text.contains(&format!(".{each}(")));
                    (!expr.is_leaf() && (is_spelt(expr.span) || is_method) && self.ran(expr))
                        .then_some(expr.span)
                }
            })
        })
    }
}
