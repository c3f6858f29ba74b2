//! Finds names, attributes and colours that can have no meaning.

use rustc_hash::FxHashSet;

use super::bindings::{Bindings, Meaning};
use crate::ast::python_names::{BUILTINS, members_of, members_of_class};
use crate::ast::*;
use crate::drawing::misspelt_color;
use crate::source::{Problem, did_you_mean};

/// Each suggestion looks at every name, so no more faults than this are looked into.
const MOST: usize = 50;

pub(super) fn findings(script: &Script) -> Vec<Problem> {
    let bindings = Bindings::of(&script.body);
    let mut stored: FxHashSet<&Name> = FxHashSet::default();
    for body in script.modules.iter().map(|module| &module.1).chain([&script.body]) {
        walk::statements(body, |stmt| {
            if let StmtKind::Store(targets, _) = &stmt.kind {
                for target in targets {
                    attributes_in(target, &mut stored);
                }
            }
        });
    }
    let (mut seen, mut findings) = (FxHashSet::default(), Vec::new());
    walk::expressions(&script.body, |expr| match expr.as_builtin() {
        _ if findings.len() >= MOST => {}
        Some((Builtin::Access(Access::Call), [callee, arguments @ ..])) => {
            if let Meaning::Member(
                "turtle" | "Turtle" | "Screen",
                "color" | "pencolor" | "fillcolor" | "bgcolor",
            ) = bindings.meaning(callee)
            {
                findings.extend(arguments.iter().filter_map(color));
            }
        }
        Some((Builtin::Access(Access::Attribute), [_, written])) => {
            if let Meaning::Member(owner, name) = bindings.meaning(expr)
                && !written.as_text().is_some_and(|name| stored.contains(name))
                && seen.insert((owner, name))
            {
                findings.extend(attribute(owner, name, written));
            }
        }
        _ => findings.extend(
            expr.as_variable()
                .filter(|name| !bindings.binds(name) && seen.insert(("", name)))
                .and_then(|name| variable(name, expr, &bindings)),
        ),
    });
    findings
}

fn attributes_in<'a>(target: &'a Expr, names: &mut FxHashSet<&'a Name>) {
    match target.inputs_of(Access::Attribute) {
        Some([_, name]) => names.extend(name.as_text()),
        _ => target.inputs().iter().for_each(|part| attributes_in(part, names)),
    }
}

fn color(argument: &Expr) -> Option<Problem> {
    let name = argument.as_text()?;
    misspelt_color(name)
        .map(|help| Problem::error(argument.span, format!("`{name}` is not a colour")).help(help))
}

fn attribute(owner: &str, name: &str, written: &Expr) -> Option<Problem> {
    let (members, lacking) = members_of(owner)
        .or_else(|| members_of_class(owner))
        .filter(|members| !members.0.contains(&name) && !name.starts_with('_'))?;
    if lacking.contains(&name) {
        return Some(Problem::error(written.span, format!("`{name}` of `{owner}` is not supported")));
    }
    Some(
        Problem::error(written.span, format!("`{owner}` has no attribute `{name}`"))
            .maybe_help(did_you_mean(name, members)),
    )
}

fn variable(name: &str, expr: &Expr, bindings: &Bindings) -> Option<Problem> {
    if BUILTINS.refuses(name) {
        return Some(Problem::error(expr.span, format!("`{name}` is not supported")));
    }
    if bindings.is_open || BUILTINS.supported().any(|known| known == name) {
        return None;
    }
    let import =
        python_names::PROVIDED.contains(&name).then(|| format!("start the script with `import {name}`"));
    let help = import.or_else(|| {
        did_you_mean(
            name,
            bindings
                .names()
                .chain(BUILTINS.supported().map(|name| -> &str { name }))
                .map(lexical::plain_name),
        )
    });
    Some(Problem::error(expr.span, format!("`{name}` is not defined")).maybe_help(help))
}
