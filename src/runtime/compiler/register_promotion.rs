//! Register promotion: finds the top-level variables that only the top level's own text reaches, which can live in registers.

use rustc_hash::FxHashSet;

use super::Escapes;
use super::iteration_plan::Iteration;
use crate::ast::lexical::Names;
use crate::ast::python_names::{BUILTINS, members_of};
use crate::ast::*;

/// So that temporaries, too, are among the near registers.
const MOST: usize = 100;

/// Only a program that goes over its text again gains by it.
pub(super) fn promoted(script: &Script, profile: &Profile, escapes: &Escapes) -> Vec<Name> {
    let actions = || script.body.iter().filter(|stmt| stmt.is_action()).map(Stmt::alone);
    let repeats = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Loop(..) | StmtKind::Label(_));
    let walks = |expr: &Expr| Iteration::of(expr, escapes).is_some();
    if !actions().any(|action| walk::any_statement(action, repeats) || walk::any(action, walks)) {
        return Vec::new();
    }
    if profile.scope == Scope::Lexical {
        return unshared(script);
    }
    let mut names = Vec::new();
    let key = |name: &Name| if profile.ignores_case { name.to_lowercase().into() } else { name.clone() };
    let mut seen: FxHashSet<Name> = profile.presets.iter().map(|preset| preset.0.into()).collect();
    if profile.scope == Scope::Function {
        seen.extend(
            procedures(&script.body)
                .flat_map(|procedure| scope::all_names(&procedure.body))
                .map(|name| key(&name)),
        );
    }
    for action in actions() {
        walk::statements(action, |stmt| {
            names.extend(
                stmt.as_assignment().map(|(name, _)| name).filter(|&name| seen.insert(key(name))).cloned(),
            );
        });
    }
    names
        .into_iter()
        .filter(|name| profile.scope == Scope::Function || escapes.is_private(name))
        .take(MOST)
        .collect()
}

/// Under lexical scope, those that no function uses, and that no import can set.
fn unshared(script: &Script) -> Vec<Name> {
    let own = Names::at_top_level(&script.body);
    let mut shared: FxHashSet<&str> = own
        .wanted_inside()
        .into_iter()
        .map(|name| &**name)
        .chain(BUILTINS.supported().map(|name| -> &str { name }))
        .collect();
    walk::statements(&script.body, |stmt| {
        if let StmtKind::Outer { names, .. } = &stmt.kind {
            shared.extend(names.iter().map(|name| &**name));
        }
    });
    if walk::find_use(&script.body, Access::ImportAll).is_some() {
        let library = ["turtle", "math", "_random", "_time", "sys"].into_iter().filter_map(members_of);
        shared.extend(library.flat_map(|members| members.0).map(|name| -> &str { name }));
        for (_, body) in &script.modules {
            if walk::find_use(body, Access::ImportAll).is_some() && script.modules.len() > 1 {
                return Vec::new();
            }
            shared.extend(Names::at_top_level(body).locals.into_iter().map(|name| &**name));
        }
    }
    // A class's body falls back on the top level's variable of the same name.
    shared.extend(
        own.inner
            .iter()
            .filter(|inner| inner.is_class)
            .flat_map(|class| Names::of(class).locals)
            .map(|name| &**name),
    );
    own.locals
        .iter()
        .filter(|name| !shared.contains(&****name))
        .take(MOST)
        .map(|&name| name.clone())
        .collect()
}
