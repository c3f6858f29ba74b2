//! A tree on its way to a target, and what every pass may ask of it or do to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::edits::retarget;
use crate::ast::types::{Types, Within};
use crate::ast::{
    Block, Builtin, Control, Expr, Motion, Name, Procedure, Profile, Stmt, StmtKind, header_length, rename,
    scope, walk,
};
use crate::convert::expectation::Expectation;
use crate::convert::ink_map::InkMap;
use crate::convert::loss::{Loss, Losses};
use crate::convert::placement::Placement;
use crate::dialect::{Dialect, Feature};
use crate::program::Observed;
use crate::runtime::Quirk;
use crate::source::Span;

pub(super) struct Rewrite<'a> {
    pub body: Block,
    pub from: &'a Profile,
    pub target: Dialect,
    pub to: &'static Profile,
    /// Whether the target is the source's own dialect.
    pub is_tidying: bool,
    /// What the source did when it was run, unless the tree was made from that.
    pub run: Option<&'a Observed>,
    pub expected: &'a Expectation,
    pub ink_map: InkMap,
    pub placement: Placement,
    pub losses: Losses,
    /// Every name in use, in lower case.
    pub taken: FxHashSet<String>,
    /// Those of them that passes may give to more than one variable.
    pub reusable: FxHashSet<Name>,
    /// The helpers that have been added, by their names in the library.
    pub helpers: FxHashMap<&'static str, Name>,
    /// Variables that stand for a turtle's state, and so belong to no function.
    pub shared_variables: Vec<Name>,
    /// Procedures that take over the jumps of several turtles, once those are in the target's frame.
    pub pending_jumps: Vec<(Motion, Procedure)>,
}

impl<'a> Rewrite<'a> {
    pub fn new(body: Block, from: &'a Profile, target: Dialect, expected: &'a Expectation) -> Rewrite<'a> {
        Rewrite {
            taken: scope::all_names(&body).iter().map(|name| name.to_lowercase()).collect(),
            body,
            from,
            target,
            to: target.profile(),
            is_tidying: false,
            run: None,
            expected,
            ink_map: InkMap::unchanged(from.background),
            placement: Placement::IDENTITY,
            losses: Losses::default(),
            reusable: FxHashSet::default(),
            helpers: FxHashMap::default(),
            shared_variables: Vec::new(),
            pending_jumps: Vec::new(),
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.target.writer().has(feature)
    }

    pub fn can(&self, builtin: impl Into<Builtin>) -> bool {
        self.target.writer().can(builtin)
    }

    pub fn uses(&self, builtin: impl Into<Builtin>) -> bool {
        walk::find_use(&self.body, builtin).is_some()
    }

    /// The place of the first expression for which `test` holds.
    pub fn place_of(&self, test: impl Fn(&Expr) -> bool) -> Option<Span> {
        walk::find(&self.body, &test).map(|expr| expr.span)
    }

    /// A copy of the top level, without its definitions.
    pub fn actions(&self) -> Block {
        self.body.iter().filter(|stmt| stmt.is_action()).cloned().collect()
    }

    /// Where the run first relied on `quirk`.
    pub fn quirk(&self, quirk: Quirk) -> Option<Span> {
        self.run?.execution.journal.first(quirk)
    }

    /// Whether the run got to its end, so that what did not happen in it does not happen.
    pub fn is_fully_known(&self) -> bool {
        self.run.is_none_or(|run| run.execution.error.is_none())
    }

    pub fn may_rely_on(&self, quirk: Quirk) -> bool {
        self.quirk(quirk).is_some() || !self.is_fully_known()
    }

    pub fn types(&self) -> Types {
        if self.has(Feature::Expressions) { Types::infer(&self.body) } else { Types::default() }
    }

    /// A name that nothing has yet.
    pub fn fresh(&mut self, wish: &str) -> Name {
        let name = rename::fresh(wish, |name| self.taken.contains(&name.to_lowercase()));
        self.taken.insert(name.to_lowercase());
        name
    }

    /// A name that the source does not have, nor `block`. Other places may be given it too.
    pub fn reusable(&mut self, wish: &str, block: &[Stmt]) -> Name {
        let inner = scope::all_names(block);
        let is_taken =
            |name: &str| inner.contains(name) || self.taken.contains(name) && !self.reusable.contains(name);
        let name = rename::fresh(wish, is_taken);
        self.taken.insert(name.to_string());
        self.reusable.insert(name.clone());
        name
    }

    /// Replaces each statement, inner ones first, with what `expand` adds in its place. It may define
    /// helpers.
    pub fn statements(&mut self, mut expand: impl FnMut(&mut Self, Stmt, &mut Block)) {
        self.detached(|rewrite, body| {
            walk::rewrite_statements(body, &mut |stmt, out| expand(rewrite, stmt, out));
        });
    }

    /// Lets `change` alter each expression, inner ones first. It may define helpers.
    pub fn expressions(&mut self, mut change: impl FnMut(&mut Self, &mut Expr, Within)) {
        self.scopes(|rewrite, block, within| {
            walk::rewrite_expressions(block, &mut |expr| change(rewrite, expr, within));
        });
    }

    /// Replaces each expression, inner ones first, for which `replacement` gives another.
    pub fn replace(&mut self, mut replacement: impl FnMut(&mut Self, &Expr) -> Option<Expr>) {
        self.expressions(|rewrite, expr, _| {
            if let Some(new) = replacement(rewrite, expr) {
                *expr = new;
            }
        });
    }

    /// Makes each use of one operation a use of another.
    pub fn substitute(&mut self, old: impl Into<Builtin>, new: impl Into<Builtin>) {
        let (old, new) = (old.into(), new.into());
        walk::rewrite_expressions(&mut self.body, &mut |expr| {
            if expr.operation() == Some(old) {
                retarget(expr, new);
            }
        });
    }

    /// Makes each use of an operation without inputs a use of a variable.
    pub fn read_from_variable(&mut self, builtin: impl Into<Builtin>, name: &Name) {
        let builtin = builtin.into();
        self.replace(|_, expr| expr.inputs_of(builtin).map(|_| Expr::variable(name.clone(), expr.span)));
    }

    /// Lets `change` alter each procedure's definition, and each stretch of the top level between them.
    pub fn scopes(&mut self, mut change: impl FnMut(&mut Self, &mut Block, Within)) {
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
    pub fn detached(&mut self, work: impl FnOnce(&mut Self, &mut Block)) {
        let mut body = std::mem::take(&mut self.body);
        work(self, &mut body);
        let added = std::mem::replace(&mut self.body, body);
        self.prepend(added);
    }

    /// Puts statements at the start, after the comments that head the file.
    pub fn prepend(&mut self, statements: Block) {
        if !statements.is_empty() {
            let at = header_length(&self.body);
            self.body.splice(at..at, statements);
        }
    }

    /// Leaves a command out, but not what its inputs do.
    pub fn drop_command(&mut self, stmt: Stmt, loss: Option<Loss>, out: &mut Block) {
        if let Some(loss) = loss {
            self.losses.add(loss, stmt.span);
        }
        let StmtKind::Do(mut command) = stmt.kind else { return };
        for input in command.inputs_mut().iter_mut().filter(|input| !input.is_pure()).map(Expr::take) {
            out.push(if self.can(Control::Ignore) {
                Stmt::command(Control::Ignore, vec![input], stmt.span)
            } else {
                input.into()
            });
        }
    }

    /// Does that with each command that is `unwanted`.
    pub fn drop_commands(&mut self, unwanted: impl Fn(Builtin) -> bool, loss: Option<Loss>) {
        self.statements(|rewrite, stmt, out| match stmt.as_command() {
            Some((builtin, _)) if unwanted(builtin) => rewrite.drop_command(stmt, loss, out),
            _ => out.push(stmt),
        });
    }

    /// A short name for a counter, which neither the program nor the loops around or inside this one use.
    pub fn counter(&mut self, outer: &[Name], body: &[Stmt]) -> Name {
        let is_free = |name: &&str| {
            !self.taken.contains(*name)
                && !outer.iter().any(|used| **used == **name)
                && !scope::assigns(body, name)
        };
        let short = ["i", "j", "k", "m", "n"].into_iter().find(is_free);
        short.map_or_else(|| self.fresh("count"), Name::from)
    }
}
