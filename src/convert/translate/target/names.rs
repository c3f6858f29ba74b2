//! Keeps the author's names, changing only those that the target would refuse or confuse.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Rewrite;
use crate::ast::{Block, Name, StmtKind, Typing, scope, walk};
use crate::dialect::NameKind;

impl Rewrite<'_> {
    /// Where letter case does not count, gives each name one spelling.
    pub(super) fn unify_spellings(&mut self) {
        if self.from.typing != Typing::Words {
            return;
        }
        let defined = crate::ast::procedures(&self.body)
            .map(|procedure| (procedure.name.to_lowercase(), procedure.name.clone()));
        let defined: FxHashMap<String, Name> = defined.collect::<Vec<_>>().into_iter().rev().collect();
        scope::rename_procedures(&mut self.body, &mut |name| defined.get(&name.to_lowercase()).cloned());
        let mut first: FxHashMap<String, Name> = FxHashMap::default();
        scope::rename_variables(&mut self.body, &mut |name| {
            Some(first.entry(name.to_lowercase()).or_insert_with(|| name.clone()).clone())
        });
    }

    pub(super) fn legalize_names(&mut self) {
        let mut procedures = Namer::new(self, NameKind::Procedure, FxHashSet::default());
        let is_logo_to_logo = self.from.typing == Typing::Words && self.to.typing == Typing::Words;
        // A Logo program may compute the names that it uses, so its own stay as they are if they can.
        let keeps = |name: &Name| {
            self.is_tidying && is_logo_to_logo && !self.helpers.values().any(|helper| helper == name)
        };
        let kept: FxHashSet<Name> = crate::ast::procedures(&self.body)
            .map(|procedure| procedure.name.clone())
            .filter(keeps)
            .collect();
        procedures.apply(&mut self.body, |block, rename| {
            scope::rename_procedures(block, &mut |name| rename(name).filter(|_| !kept.contains(name)))
        });
        if !is_logo_to_logo {
            // Outside Logo, a variable would hide a function of the same name.
            let shared =
                if self.to.typing == Typing::Strict { procedures.given } else { FxHashSet::default() };
            Namer::new(self, NameKind::Variable, shared).apply(&mut self.body, |block, rename| {
                scope::rename_variables(block, &mut |name| rename(name))
            });
        }
        if self.has(crate::dialect::Feature::Goto) {
            Namer::new(self, NameKind::Procedure, FxHashSet::default()).apply(&mut self.body, rename_labels);
        }
    }
}

fn rename_labels(body: &mut Block, rename: &mut dyn FnMut(&Name) -> Option<Name>) {
    walk::rewrite_blocks(body, &mut |block| {
        for stmt in block {
            if let StmtKind::Label(name) | StmtKind::Goto(name) = &mut stmt.kind {
                *name = rename(name).unwrap_or_else(|| name.clone());
            }
        }
    });
}

struct Namer {
    writer: &'static crate::dialect::Writer,
    kind: NameKind,
    ignores_case: bool,
    /// The names that are spoken for, as the target compares them.
    given: FxHashSet<String>,
}

impl Namer {
    fn new(rewrite: &Rewrite, kind: NameKind, given: FxHashSet<String>) -> Namer {
        Namer {
            writer: &rewrite.target.0.writer,
            kind,
            ignores_case: rewrite.to.typing == Typing::Words,
            given,
        }
    }

    fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_lowercase() } else { name.to_owned() }
    }

    fn is_taken(&self, name: &str) -> bool {
        self.given.contains(&self.key(name)) || (self.writer.is_reserved)(name, self.kind)
    }

    /// Names that are fine as they are get theirs first.
    fn apply(&mut self, body: &mut Block, visit: impl Fn(&mut Block, &mut dyn FnMut(&Name) -> Option<Name>)) {
        let mut names: FxHashMap<Name, Name> = FxHashMap::default();
        visit(body, &mut |name| {
            if !names.contains_key(name) && self.spelt(name) == **name && !self.is_taken(name) {
                self.given.insert(self.key(name));
                names.insert(name.clone(), name.clone());
            }
            None
        });
        visit(body, &mut |name| {
            Some(names.entry(name.clone()).or_insert_with(|| self.replacement(name)).clone())
        });
    }

    fn replacement(&mut self, name: &str) -> Name {
        let spelt = self.spelt(name);
        let wish = if (self.writer.is_reserved)(&spelt, self.kind) { format!("my_{spelt}") } else { spelt };
        let free = scope::fresh(&wish, |name| self.is_taken(name));
        self.given.insert(self.key(&free));
        free
    }

    /// The name in the characters that the target allows.
    fn spelt(&self, name: &str) -> String {
        let allows = |c: char| {
            c.is_alphabetic() || c.is_ascii_digit() || c == '_' || self.writer.name_punctuation.contains(c)
        };
        // tg's dollar sign marks a variable, and is no part of its name.
        let name =
            if self.writer.name_punctuation.starts_with('$') { name } else { name.trim_start_matches('$') };
        let name = match name.strip_suffix('?').filter(|_| !allows('?')) {
            Some(question) => format!("is_{question}"),
            None => name.to_owned(),
        };
        let spelt: String = name.chars().map(|c| if allows(c) { c } else { '_' }).collect();
        if spelt.starts_with(|c: char| allows(c) && !c.is_ascii_digit() && c != '-') {
            spelt
        } else {
            format!("n{spelt}")
        }
    }
}
