//! What a script's variables stand for, as far as that can be told without running it.

use rustc_hash::FxHashMap;

use crate::ast::python_names::members_of;
use crate::ast::walk::{self, Node};
use crate::ast::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning<'a> {
    Module(&'a str),
    /// Something that a module has.
    Member(&'a str, &'a str),
    Turtle,
    Screen,
    Unknown,
}

/// Variables of one name count as one, wherever they are.
#[derive(Clone, Default)]
pub(super) struct Bindings<'a> {
    meanings: FxHashMap<&'a str, Meaning<'a>>,
    /// Whether the script takes all the names of a module whose names are not known.
    pub is_open: bool,
}

impl<'a> Bindings<'a> {
    pub fn of(body: &'a [Stmt]) -> Bindings<'a> {
        let (mut bindings, mut assignments) = (Bindings::default(), Vec::new());
        let mut bind = |name: &'a Name, value| assignments.push((&**name, value));
        walk::nodes(body, &mut |node| match node {
            Node::Expr(expr) => {
                if let Some([module]) = expr.inputs_of(Access::ImportAll) {
                    bindings.import_all(module);
                }
            }
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::Assign(name, value) => bind(name, Some(value)),
                StmtKind::Store(targets, _) => {
                    for target in targets {
                        target.each_bound(&mut |name| bind(name, None));
                    }
                }
                StmtKind::Update(target, ..) => target.each_bound(&mut |name| bind(name, None)),
                StmtKind::Loop(kind, _) => {
                    if let Loop::Each { target, .. } = &**kind {
                        target.each_bound(&mut |name| bind(name, None));
                    }
                }
                StmtKind::Try(parts) => parts.handler.iter().for_each(|handler| bind(&handler.0, None)),
                StmtKind::Define(function) => {
                    function.parameter_names().chain([&function.name]).for_each(|name| bind(name, None));
                }
                _ => {}
            },
        });
        for (name, value) in assignments {
            let meaning = value.map_or(Meaning::Unknown, |value| bindings.meaning(value));
            bindings
                .meanings
                .entry(name)
                .and_modify(|old| {
                    if *old != meaning {
                        *old = Meaning::Unknown;
                    }
                })
                .or_insert(meaning);
        }
        bindings
    }

    /// From here on, `name` has this meaning.
    pub fn bind(&mut self, name: &'a str, meaning: Meaning<'a>) {
        self.meanings.insert(name, meaning);
    }

    pub fn import_all(&mut self, module: &'a Expr) {
        let Meaning::Module(module) = self.meaning(module) else { return };
        let members = members_of(module).or(members_of(&format!("_{module}")));
        self.is_open |= members_of(module).is_none();
        self.meanings.extend(
            members
                .into_iter()
                .flat_map(|members| members.0)
                .map(|name| (name, Meaning::Member(module, name))),
        );
    }

    pub fn extend(&mut self, other: &Bindings<'a>) {
        self.meanings.extend(&other.meanings);
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.meanings.keys().copied()
    }

    pub fn is_module(&self, name: &str) -> bool {
        matches!(self.meanings.get(name), Some(Meaning::Module(_) | Meaning::Screen))
    }

    pub fn binds(&self, name: &str) -> bool {
        self.meanings.contains_key(name)
    }

    pub fn meaning(&self, expr: &'a Expr) -> Meaning<'a> {
        match (expr.as_variable(), expr.as_builtin()) {
            (Some(name), _) => {
                self.meanings.get(&**name).copied().unwrap_or(Meaning::Member("builtins", name))
            }
            (_, Some((Builtin::Access(Access::Import), [name]))) => {
                name.as_text().map_or(Meaning::Unknown, |name| Meaning::Module(name))
            }
            (_, Some((Builtin::Access(Access::Attribute), [object, name]))) => {
                match (self.meaning(object), name.as_text()) {
                    (Meaning::Module(module), Some(name)) => Meaning::Member(module, name),
                    (Meaning::Turtle, Some(name)) if &**name == "screen" => Meaning::Screen,
                    (Meaning::Turtle, Some(name)) => Meaning::Member("Turtle", name),
                    (Meaning::Screen, Some(name)) => Meaning::Member("Screen", name),
                    _ => Meaning::Unknown,
                }
            }
            (_, Some((Builtin::Access(Access::Call), [callee, ..]))) => match self.meaning(callee) {
                Meaning::Member("turtle", "Turtle" | "Pen") => Meaning::Turtle,
                Meaning::Member("turtle" | "Turtle", "Screen" | "getscreen") => Meaning::Screen,
                _ => Meaning::Unknown,
            },
            _ => Meaning::Unknown,
        }
    }
}
