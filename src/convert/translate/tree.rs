//! A program's tree on its way to a target, with the names that are in use in it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::edits::retarget;
use crate::ast::types::Within;
use crate::ast::{Block, Builtin, Expr, Name, Stmt, header_length, rename, scope, walk};
use crate::convert::loss::Losses;
use crate::source::Span;

pub(super) struct Tree {
    pub body: Block,
    /// The variables that belong to no function, though functions assign to them.
    pub globals: Vec<Name>,
    pub turtles: TurtleForm,
    /// Whether some fill keeps a list of its corners, to which helpers that walk must add.
    pub records_corners: bool,
    /// For some comments, the stretch of the source that each is about.
    pub subjects: FxHashMap<Span, Span>,
    /// What the passes could not keep.
    pub losses: Losses,
    /// Every name in use, in lower case.
    taken: FxHashSet<String>,
    /// Those of them that passes may give to more than one variable.
    reusable: FxHashSet<Name>,
    /// The helpers that have been added, by their names in the library.
    pub helpers: FxHashMap<&'static str, Name>,
}

/// How the tree says which turtle acts.
#[derive(Clone, PartialEq)]
pub(super) enum TurtleForm {
    /// There is only one, which may have had a name.
    One(Option<Name>),
    /// Each operation names its turtle.
    Objects,
    /// A command selects the turtle that acts from then on.
    Selected,
}

impl Tree {
    pub fn new(body: Block, globals: Vec<Name>) -> Tree {
        let taken = scope::all_names(&body).iter().map(|name| name.to_lowercase()).collect();
        Tree {
            body,
            globals,
            subjects: FxHashMap::default(),
            records_corners: false,
            turtles: TurtleForm::One(None),
            losses: Losses::default(),
            taken,
            reusable: FxHashSet::default(),
            helpers: FxHashMap::default(),
        }
    }

    /// Notes the names in code that is about to be added.
    pub fn take_names_in(&mut self, block: &[Stmt]) {
        self.taken.extend(scope::all_names(block).iter().map(|name| name.to_lowercase()));
    }

    /// Lets passes give the names that have gone from the tree.
    pub fn free_unused_names(&mut self) {
        let kept = if let TurtleForm::One(name) = &self.turtles { name.clone() } else { None };
        self.taken =
            scope::all_names(&self.body).iter().chain(&kept).map(|name| name.to_lowercase()).collect();
    }

    /// Whether a pass gave this name, and may have given it elsewhere too.
    pub fn is_reusable(&self, name: &Name) -> bool {
        self.reusable.contains(name)
    }

    pub fn uses(&self, builtin: impl Into<Builtin>) -> bool {
        walk::find_use(&self.body, builtin).is_some()
    }

    pub fn has_procedures(&self) -> bool {
        self.body.iter().any(|stmt| stmt.as_procedure().is_some())
    }

    /// The place of the first expression for which `test` holds.
    pub fn place_of(&self, test: impl Fn(&Expr) -> bool) -> Option<Span> {
        walk::find(&self.body, &test).map(|expr| expr.span)
    }

    /// A copy of the top level, without its definitions.
    pub fn actions(&self) -> Block {
        self.body.iter().filter(|stmt| stmt.is_action()).cloned().collect()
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
        self.detached(|tree, body| walk::rewrite_statements(body, &mut |stmt, out| expand(tree, stmt, out)));
    }

    /// Lets `change` alter each expression, inner ones first. It may define helpers.
    pub fn expressions(&mut self, mut change: impl FnMut(&mut Self, &mut Expr, Within)) {
        self.scopes(&mut |tree, block, within| {
            walk::rewrite_expressions(block, &mut |expr| change(tree, expr, within));
        });
    }

    /// Replaces each expression, inner ones first, for which `replacement` gives another.
    pub fn replace(&mut self, mut replacement: impl FnMut(&mut Self, &Expr) -> Option<Expr>) {
        self.expressions(|tree, expr, _| {
            if let Some(new) = replacement(tree, expr) {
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
    pub fn scopes(&mut self, change: &mut dyn FnMut(&mut Self, &mut Block, Within)) {
        if !self.has_procedures() && !self.body.is_empty() {
            return self.detached(|tree, body| change(tree, body, None));
        }
        self.detached(|tree, body| {
            let mut rest = std::mem::take(body).into_iter().peekable();
            while let Some(first) = rest.next() {
                let within = first.as_procedure().map(|procedure| procedure.name.clone());
                let mut stretch = vec![first];
                stretch.extend(std::iter::from_fn(|| {
                    rest.next_if(|next| within.is_none() && next.as_procedure().is_none())
                }));
                change(tree, &mut stretch, within.as_ref());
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
