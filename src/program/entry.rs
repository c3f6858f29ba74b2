//! Finds the procedure to call in a file that only defines some.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::ast::types::Types;
use crate::ast::walk::{self, Node};
use crate::ast::{Builtin, Datum, Evaluate, Expr, Procedure, Stmt, StmtKind, parse_number, procedures};
use crate::dialect::Emission;
use crate::runtime::MainCall;
use crate::source::{Problem, Span};

/// How many candidates a note names.
const MOST_LISTED: usize = 12;

impl Program {
    /// What `startup` names; or the only procedure without inputs that draws and that nothing else calls; or the call
    /// that a comment shows; or the procedure that is named like the file.
    pub(super) fn main_call(&self) -> Option<MainCall> {
        let body = &self.script.body;
        let is_startup = |name: &str| name.eq_ignore_ascii_case("startup");
        let named = body.iter().rev().filter_map(Stmt::as_assignment).find(|(name, _)| is_startup(name));
        if let Some((name, value)) = named.filter(|_| self.dialect.profile().reader.is_some()) {
            let call =
                Expr::builtin(Evaluate::Run, vec![Expr::variable(name.clone(), value.span)], value.span);
            return Some(MainCall { call, name: "what `startup` names".into() });
        }
        let uses = Uses::of(body);
        let mut evident = uses.drawing(body).filter(|each| each.arity().min == 0 && !uses.is_called(each));
        let only = evident.next().filter(|first| evident.all(|other| other.name == first.name));
        let startup = procedures(body)
            .find(|each| is_startup(&each.name) && each.arity().min == 0 && !uses.is_called(each));
        if startup.or(only).is_none()
            && let Some(shown) = call_in_comment(body, &uses)
        {
            return Some(shown);
        }
        let file = self.sources.main().and_then(|file| Path::new(&*file.name).file_stem());
        let is_namesake = |each: &&Procedure| file.is_some_and(|file| file.eq_ignore_ascii_case(&*each.name));
        let main = startup
            .or(only)
            .or_else(|| uses.drawing(body).filter(is_namesake).find(|each| each.arity().min == 0))?;
        let span =
            body.iter().find(|stmt| stmt.as_procedure().is_some_and(|each| each.name == main.name))?.span;
        Some(MainCall { call: Expr::call(main.name.clone(), vec![], span), name: format!("`{}`", main.name) })
    }

    /// Lists the procedures that would draw, if the top level calls none of them.
    pub(super) fn uncalled_note(&self) -> Option<Problem> {
        let body = &self.script.body;
        let uses = Uses::of(body);
        if uses.drawing(body).any(|each| uses.by_top_level.contains(&each.name.to_lowercase())) {
            return None;
        }
        let mut candidates: Vec<&Procedure> = uses.drawing(body).collect();
        candidates.sort_by_key(|each| uses.is_called(each));
        let example = self.call_text(candidates.first()?, |_| Expr::number(100.0, Span::NONE))?;
        let listed = candidates.iter().take(MOST_LISTED).filter_map(|each| {
            self.call_text(each, |index| {
                Expr::variable(
                    each.parameters.get(index).map_or("more".into(), |input| input.name.clone()),
                    Span::NONE,
                )
            })
        });
        let listed: Vec<String> = listed.map(|call| format!("`{call}`")).collect();
        let more = if candidates.len() > MOST_LISTED { " and more" } else { "" };
        let note = Problem::note(
            Span::NONE,
            "nothing was drawn: the file defines procedures, and calls none of them",
        );
        Some(note.help(format!(
            "call one with `--entry`, such as `--entry '{example}'`; there are {}{more}",
            listed.join(", ")
        )))
    }

    /// A call of `procedure` in the program's own dialect.
    fn call_text(&self, procedure: &Procedure, input: impl Fn(usize) -> Expr) -> Option<String> {
        let inputs = (0..procedure.arity().usual).map(input).collect();
        let body = &[Expr::call(procedure.name.clone(), inputs, Span::NONE).into()];
        let emission = Emission {
            body,
            types: &Types::default(),
            notation: self.dialect.profile().notation,
            output: "",
            turtle: None,
            marks: 0,
            call_depth: 0,
            is_tidying: true,
            is_fully_known: false,
        };
        Some((self.dialect.writer().emit)(&emission).ok()?.lines().last()?.to_owned())
    }
}

/// The last comment that ends with the name of a procedure that draws, and a number for each of its inputs, as
/// `; tree 100 5` or `# try tree(100, 5)` does. One that nothing else calls goes first.
fn call_in_comment(body: &[Stmt], uses: &Uses) -> Option<MainCall> {
    let drawing: FxHashMap<String, &Procedure> =
        uses.drawing(body).map(|each| (each.name.to_lowercase(), each)).collect();
    let mut calls = Vec::new();
    walk::statements(body, |stmt| {
        let StmtKind::Comment { text, .. } = &stmt.kind else { return };
        let mut words =
            text.rsplit([' ', '\t', ',', '(', ')', ':', ';']).filter(|word| !word.is_empty()).peekable();
        let numbers =
            std::iter::from_fn(|| words.next_if(|word| parse_number(word).is_some()).and_then(parse_number));
        let mut numbers: Vec<f64> = numbers.collect();
        numbers.reverse();
        let named = words.next().and_then(|name| drawing.get(&name.to_lowercase()));
        let fitting = named.filter(|each| !numbers.is_empty() && each.arity().allows(numbers.len()));
        calls.extend(fitting.map(|&each| (each, numbers, stmt.span)));
    });
    let (procedure, numbers, span) = calls.into_iter().max_by_key(|(each, ..)| !uses.is_called(each))?;
    let shown: String = numbers.iter().map(|number| format!(" {number}")).collect();
    let inputs = numbers.into_iter().map(|number| Expr::number(number, span)).collect();
    let name = format!("`{}{shown}` from a comment", procedure.name);
    Some(MainCall { call: Expr::call(procedure.name.clone(), inputs, span), name })
}

/// Who mentions which procedure. All names are in lower case.
#[derive(Default)]
struct Uses {
    by_top_level: FxHashSet<String>,
    by_others: FxHashMap<String, Vec<String>>,
    /// Those that draw, or call one that does.
    drawing: FxHashSet<String>,
}

impl Uses {
    fn of(body: &[Stmt]) -> Uses {
        let (mut uses, mut waiting) = (Uses::default(), Vec::new());
        if procedures(body).next().is_none() {
            return uses;
        }
        for stmt in body {
            let Some(procedure) = stmt.as_procedure() else {
                uses.by_top_level.extend(mentioned(stmt.alone()));
                continue;
            };
            let name = procedure.name.to_lowercase();
            for callee in mentioned(&procedure.body).into_iter().filter(|callee| *callee != name) {
                uses.by_others.entry(callee).or_default().push(name.clone());
            }
            if walk::any(&procedure.body, |expr| expr.operation().is_some_and(Builtin::draws)) {
                waiting.push(name);
            }
        }
        while let Some(name) = waiting.pop() {
            if uses.drawing.insert(name.clone()) {
                waiting.extend(uses.by_others.get(&name).into_iter().flatten().cloned());
            }
        }
        uses
    }

    fn drawing<'a>(&self, body: &'a [Stmt]) -> impl Iterator<Item = &'a Procedure> {
        procedures(body).filter(|each| self.drawing.contains(&each.name.to_lowercase()))
    }

    fn is_called(&self, procedure: &Procedure) -> bool {
        let name = procedure.name.to_lowercase();
        self.by_top_level.contains(&name) || self.by_others.contains_key(&name)
    }
}

/// The names that `block` calls, and the words in it that may be run as calls.
fn mentioned(block: &[Stmt]) -> FxHashSet<String> {
    fn words(data: &[Datum], names: &mut FxHashSet<String>) {
        for datum in data {
            names.extend(datum.as_word().map(str::to_lowercase));
            words(datum.as_list().unwrap_or_default(), names);
        }
    }
    let mut names = FxHashSet::default();
    walk::nodes(block, &mut |node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Unread(data), .. }) => words(data, &mut names),
        Node::Expr(expr) if expr.operation().is_some_and(|builtin| matches!(builtin, Builtin::Output(_))) => {
        }
        Node::Expr(expr) => {
            names.extend(expr.callee().map(|name| name.to_lowercase()));
            for input in expr
                .inputs()
                .iter()
                .filter(|_| expr.callee().is_some() || expr.operation().is_some_and(Builtin::runs_code))
            {
                names.extend(input.as_text().map(|word| word.to_lowercase()));
                words(input.as_data().and_then(Datum::as_list).unwrap_or_default(), &mut names);
            }
        }
        Node::Stmt(_) => {}
    });
    names
}
