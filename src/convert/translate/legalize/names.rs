//! Keeps the author's names, changing only those that the target would refuse or confuse.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use crate::ast::{Block, Name, StmtKind, procedures, rename, scope, walk};
use crate::convert::translate::{Context, Tree, TurtleForm};
use crate::dialect::{Feature, NameKind, Writer};

pub fn legalize_names(tree: &mut Tree, context: &Context) {
    // A program that is made of words may compute the names that it uses, so its own stay if they can.
    let may_compute = context.from.has_words() && context.to.has_words();
    let mut kept = FxHashSet::default();
    if may_compute && context.is_tidying {
        let own =
            procedures(&tree.body).filter(|each| !tree.helpers.values().any(|helper| *helper == each.name));
        kept.extend(own.map(|procedure| procedure.name.clone()));
    }
    let mut namer = Namer::new(context, NameKind::Procedure, FxHashSet::default());
    namer.apply(&mut tree.body, |block, new_name| {
        rename::rename_procedures(block, &mut |name| new_name(name).filter(|_| !kept.contains(name)));
    });
    if !may_compute {
        // Under strict typing, a variable would hide a function of the same name.
        let shared = if !context.to.has_words() { namer.given } else { FxHashSet::default() };
        Namer::new(context, NameKind::Variable, shared).apply(&mut tree.body, |block, new_name| {
            rename::rename_variables(block, &mut |name| new_name(name));
        });
    }
    if let TurtleForm::One(turtle) = &mut tree.turtles {
        let (namer, taken) =
            (Namer::new(context, NameKind::Variable, FxHashSet::default()), scope::all_names(&tree.body));
        turtle.take_if(|name| namer.spelt(name) != **name || namer.is_taken(name) || taken.contains(name));
    }
    if context.has(Feature::Goto) {
        Namer::new(context, NameKind::Procedure, FxHashSet::default()).apply(&mut tree.body, rename_labels);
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
    writer: &'static Writer,
    kind: NameKind,
    ignores_case: bool,
    normalizes: bool,
    /// The target has read these names itself, so it allows their characters.
    keeps_spelling: bool,
    /// The names that are spoken for, as the target compares them.
    given: FxHashSet<String>,
}

impl Namer {
    fn new(context: &Context, kind: NameKind, given: FxHashSet<String>) -> Namer {
        Namer {
            writer: context.target.writer(),
            kind,
            ignores_case: context.to.ignores_case,
            normalizes: context.to.normalizes_names,
            keeps_spelling: context.is_tidying && kind == NameKind::Variable,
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
        let free = rename::fresh(&wish, |name| self.is_taken(name));
        self.given.insert(self.key(&free));
        free
    }

    /// The name in the characters that the target allows.
    fn spelt(&self, name: &str) -> String {
        if self.keeps_spelling {
            return name.to_owned();
        }
        let allows = |c: char| {
            c.is_alphabetic() || c.is_ascii_digit() || c == '_' || self.writer.name_punctuation.contains(c)
        };
        let name = match name.strip_suffix('?').filter(|_| !allows('?')) {
            Some(question)
                if ["is", "has", "can"].contains(&question.split(['_', '.']).next().unwrap_or("")) =>
            {
                question.to_owned()
            }
            Some(question) => format!("is_{question}"),
            None => name.to_owned(),
        };
        let name = if self.normalizes { name.nfkc().collect() } else { name };
        let spelt: String = name.chars().map(|c| if allows(c) { c } else { '_' }).collect();
        if spelt.starts_with(|c: char| allows(c) && !c.is_ascii_digit() && c != '-') {
            spelt
        } else {
            format!("n{spelt}")
        }
    }
}
