//! The translate route: passes that rewrite a tree until its target can write it. Each pass asks
//! what the source means and what the target has, never which dialects they are.

mod breaks;
mod calls;
mod canvas;
mod colors;
mod constants;
mod helpers;
mod idioms;
mod input;
mod jumps;
mod lines;
mod logic;
mod loops;
mod names;
mod objects;
mod order;
mod pen;
mod printing;
mod reframe;
mod rounds;
mod scopes;
mod turns;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expectation::{Expectation, Look, Placement};
use super::loss::Losses;
use crate::ast::types::{Types, Within};
use crate::ast::{Block, Builtin, Expr, Motion, Name, Procedure, Profile, Stmt, StmtKind, scope, walk};
use crate::dialect::{Dialect, Emission, Feature, Unsupported};
use crate::program::{Observed, Program};
use crate::runtime::Quirk;
use crate::source::Span;

type Result<T = ()> = std::result::Result<T, Unsupported>;

pub(super) fn translate(
    program: &Program,
    target: Dialect,
    run: &Observed,
    expected: &Expectation,
) -> Result<(String, Losses)> {
    let mut rewrite = Rewrite::new(program.script.body.clone(), program.dialect.0.profile, target, expected);
    (rewrite.run, rewrite.is_tidying) = (Some(run), program.dialect == target);
    (rewrite.look, rewrite.placement) = (expected.look, expected.placement);
    rewrite.finish()
}

/// Writes a tree that is already in the target's frame and colours.
pub(super) fn plain(body: Block, target: Dialect, expected: &Expectation) -> Result<String> {
    let Profile { frame, pen, .. } = *target.0.profile;
    let from = Profile { frame, pen, background: expected.drawing.background, ..Profile::PLAIN };
    Rewrite::new(body, &from, target, expected).finish().map(|(text, _)| text)
}

/// A tree on its way to a target.
struct Rewrite<'a> {
    body: Block,
    from: &'a Profile,
    target: Dialect,
    to: &'static Profile,
    /// Whether the target is the source's own dialect.
    is_tidying: bool,
    /// What the source did when it was run, unless the tree was made from that.
    run: Option<&'a Observed>,
    expected: &'a Expectation,
    look: Look,
    placement: Placement,
    losses: Losses,
    /// Every name in use, in lower case.
    taken: FxHashSet<String>,
    /// The helpers that have been added, by their names in the library.
    helpers: FxHashMap<&'static str, Name>,
    /// Variables that stand for a turtle's state, and so belong to no function.
    shared_variables: Vec<Name>,
    /// Procedures that take over the jumps of several turtles, once those are in the target's frame.
    pending_jumps: Vec<(Motion, Procedure)>,
}

impl<'a> Rewrite<'a> {
    fn new(body: Block, from: &'a Profile, target: Dialect, expected: &'a Expectation) -> Rewrite<'a> {
        Rewrite {
            taken: scope::all_names(&body).iter().map(|name| name.to_lowercase()).collect(),
            body,
            from,
            target,
            to: target.0.profile,
            is_tidying: false,
            run: None,
            expected,
            look: Look::unchanged(from.background),
            placement: Placement::IDENTITY,
            losses: Losses::default(),
            helpers: FxHashMap::default(),
            shared_variables: Vec::new(),
            pending_jumps: Vec::new(),
        }
    }

    fn finish(mut self) -> Result<(String, Losses)> {
        // First the source's ways of saying things become plain ones.
        self.refuse_quirks()?;
        self.unify_spellings();
        self.recover_structure();
        self.plain_idioms()?;
        self.drop_empty_arcs();
        self.dissolve_objects()?;
        self.name_rounds();
        self.settle_scopes()?;
        // Then what it draws, prints and reads is put in the target's terms.
        self.adapt_canvas()?;
        self.adapt_colors()?;
        self.adapt_input()?;
        self.adapt_printing()?;
        self.fold_constants()?;
        self.reframe()?;
        self.adapt_pen()?;
        // Then what the target lacks is built from what it has.
        self.adapt_connectives();
        self.supply_helpers();
        self.spell_pen_operations();
        self.spell_turns();
        self.adapt_results();
        self.adapt_loops();
        self.adapt_choices();
        self.arrange();
        self.legalize_names();
        self.emit()
    }

    fn emit(self) -> Result<(String, Losses)> {
        let journal = self.run.map(|run| &run.execution.journal);
        let emission = Emission {
            body: &self.body,
            types: &self.types(),
            digits: self.from.notation.digits,
            marks: self.expected.drawing.marks.len(),
            call_depth: journal.map_or(0, |journal| journal.most_frames + journal.merged_calls),
        };
        Ok(((self.target.0.writer.emit)(&emission)?, self.losses))
    }

    /// Gives up on a program whose run relied on something that the target does otherwise.
    fn refuse_quirks(&self) -> Result {
        let types_differ = self.from.typing != self.to.typing;
        let quirks = [
            (Quirk::Wrapped, true, "wrapping at the window's edge"),
            (Quirk::Coerced, types_differ, "this mixing of words and numbers"),
            (Quirk::LetterCase, types_differ, "this comparison of upper and lower case"),
            (Quirk::WideInteger, true, "integers of 64 bits"),
            (
                Quirk::EndOfInput,
                self.from.reader.is_none() || self.to.reader.is_none(),
                "reading past the end of the input",
            ),
            (Quirk::Outlined, true, "the outline of this fill"),
            (Quirk::Clamped, true, "a colour that is out of range"),
        ];
        let applies = |(quirk, matters, what): (Quirk, bool, _)| {
            Some(Unsupported::new(what, self.quirk(quirk).filter(|_| matters)?))
        };
        quirks.into_iter().filter(|_| !self.is_tidying).find_map(applies).map_or(Ok(()), Err)
    }

    fn has(&self, feature: Feature) -> bool {
        self.target.0.writer.has(feature)
    }

    fn can(&self, builtin: impl Into<Builtin>) -> bool {
        self.target.0.writer.can(builtin)
    }

    fn uses(&self, builtin: impl Into<Builtin>) -> bool {
        walk::find_use(&self.body, builtin).is_some()
    }

    /// Where the run first relied on `quirk`.
    fn quirk(&self, quirk: Quirk) -> Option<Span> {
        self.run?.execution.journal.first(quirk)
    }

    /// Whether the run got to its end, so that what did not happen in it does not happen.
    fn is_fully_known(&self) -> bool {
        self.run.is_none_or(|run| run.execution.error.is_none())
    }

    fn may_rely_on(&self, quirk: Quirk) -> bool {
        self.quirk(quirk).is_some() || !self.is_fully_known()
    }

    fn types(&self) -> Types {
        if self.has(Feature::Expressions) { Types::infer(&self.body) } else { Types::default() }
    }

    /// A name that nothing has yet.
    fn fresh(&mut self, wish: &str) -> Name {
        let name = scope::fresh(wish, |name| self.taken.contains(&name.to_lowercase()));
        self.taken.insert(name.to_lowercase());
        name
    }

    /// Replaces each statement, inner ones first, with what `expand` adds in its place. It may define helpers.
    fn statements(&mut self, mut expand: impl FnMut(&mut Self, Stmt, &mut Block)) {
        self.detached(|rewrite, body| {
            walk::rewrite_statements(body, &mut |stmt, out| expand(rewrite, stmt, out))
        });
    }

    /// Lets `change` alter each expression, inner ones first. It may define helpers.
    fn expressions(&mut self, mut change: impl FnMut(&mut Self, &mut Expr, Within)) {
        self.scopes(|rewrite, block, within| {
            walk::rewrite_expressions(block, &mut |expr| change(rewrite, expr, within))
        });
    }

    /// Replaces each expression, inner ones first, for which `replacement` gives another.
    fn replace(&mut self, mut replacement: impl FnMut(&mut Self, &Expr) -> Option<Expr>) {
        self.expressions(|rewrite, expr, _| {
            replacement(rewrite, expr).into_iter().for_each(|new| *expr = new)
        });
    }

    /// Makes each use of one operation a use of another.
    fn substitute(&mut self, old: impl Into<Builtin>, new: impl Into<Builtin>) {
        let (old, new) = (old.into(), new.into());
        walk::rewrite_expressions(&mut self.body, &mut |expr| {
            if expr.operation() == Some(old) {
                retarget(expr, new);
            }
        });
    }

    /// Makes each use of an operation without inputs a use of a variable.
    fn read_from_variable(&mut self, builtin: impl Into<Builtin>, name: &Name) {
        let builtin = builtin.into();
        self.replace(|_, expr| expr.inputs_of(builtin).map(|_| Expr::variable(name.clone(), expr.span)));
    }

    /// Lets `change` alter each procedure's definition, and each stretch of the top level between them.
    fn scopes(&mut self, mut change: impl FnMut(&mut Self, &mut Block, Within)) {
        self.detached(|rewrite, body| {
            let mut rest = std::mem::take(body).into_iter().peekable();
            while let Some(first) = rest.next() {
                let within = first.as_procedure().map(|procedure| procedure.name.clone());
                let mut stretch = vec![first];
                stretch.extend(std::iter::from_fn(|| {
                    rest.next_if(|next| within.is_none() && next.as_procedure().is_none())
                }));
                change(rewrite, &mut stretch, within.as_ref());
                body.append(&mut stretch);
            }
        });
    }

    /// Works on the tree while it is out of `self`. Definitions that are added meanwhile go at its start.
    fn detached(&mut self, work: impl FnOnce(&mut Self, &mut Block)) {
        let mut body = std::mem::take(&mut self.body);
        work(self, &mut body);
        let added = std::mem::replace(&mut self.body, body);
        self.prepend(added);
    }

    /// Puts statements at the start, after the comments that head the file.
    fn prepend(&mut self, statements: Block) {
        if !statements.is_empty() {
            let at = crate::ast::header_length(&self.body);
            self.body.splice(at..at, statements);
        }
    }
}

/// Declares a variable in a procedure, and just sets it at the top level.
fn declaration(name: Name, value: Expr) -> Stmt {
    let span = value.span;
    Stmt::new(StmtKind::Local(name, Some(value)), span)
}

/// The inputs of a command that is `builtin`.
fn inputs_of(stmt: &mut Stmt, builtin: impl Into<Builtin>) -> Option<&mut [Expr]> {
    match &mut stmt.kind {
        StmtKind::Do(expr) if expr.inputs_of(builtin).is_some() => Some(expr.inputs_mut()),
        _ => None,
    }
}

/// Makes `expr` apply another operation to the same inputs.
fn retarget(expr: &mut Expr, to: impl Into<Builtin>) {
    if let crate::ast::ExprKind::Builtin(builtin, _) | crate::ast::ExprKind::Method(builtin, _) =
        &mut expr.kind
    {
        *builtin = to.into();
    }
}
