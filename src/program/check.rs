//! Finds, without running a program, the names in it that can never have a meaning.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::walk::{self, Node};
use crate::ast::{Arity, Builtin, Control, ExprKind, Name, Profile, Stmt, StmtKind, Typing, Variables};
use crate::source::{Problem, did_you_mean};

/// Each suggestion looks at every name, so only the first few problems get one.
const MOST_PROBLEMS: usize = 50;

pub(crate) fn unknown_names(body: &[Stmt], profile: &Profile) -> Vec<Problem> {
    let key =
        |name: &str| if profile.typing == Typing::Words { name.to_lowercase() } else { name.to_owned() };
    let mut variables: FxHashMap<String, Name> =
        profile.presets.iter().map(|&(name, _)| (key(name), name.into())).collect();
    let mut procedures: FxHashMap<&Name, Arity> = FxHashMap::default();
    let (mut computes_names, mut problems) = (false, Vec::new());
    walk::nodes(body, &mut |node| {
        variables.extend(node.binds().iter().map(|name| (key(name), name.clone())));
        computes_names |= may_compute_names(node);
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Define(procedure), .. }) => {
                variables.extend(procedure.parameter_names().map(|name| (key(name), name.clone())));
                procedures.insert(&procedure.name, procedure.arity());
            }
            Node::Stmt(Stmt { kind: StmtKind::Inset(inset), .. }) if problems.is_empty() => {
                problems = unknown_names(&inset.body, profile);
            }
            _ => {}
        }
    });

    let mut reported = FxHashSet::default();
    walk::expressions(body, |expr| match &expr.kind {
        _ if problems.len() >= MOST_PROBLEMS => {}
        ExprKind::Variable(name)
            if !computes_names && !variables.contains_key(&key(name)) && reported.insert(name) =>
        {
            let problem = Problem::error(expr.span, format!("the variable `{name}` is never given a value"));
            problems.push(problem.maybe_help(did_you_mean(name, variables.values())));
        }
        // A dialect with a reader has resolved its calls in order to parse them.
        ExprKind::Call(name, inputs) if profile.reader.is_none() => match procedures.get(name) {
            Some(arity) if arity.allows(inputs.len()) => {}
            Some(arity) => problems.push(Problem::error(expr.span, arity.complaint(name, inputs.len()))),
            None => {
                let problem = Problem::error(expr.span, format!("`{name}` is not defined"));
                problems.push(problem.maybe_help(did_you_mean(name, procedures.keys())));
            }
        },
        _ => {}
    });
    problems
}

fn may_compute_names(node: Node) -> bool {
    use Variables::{Global, Local, LocalMake, Make, Name};
    match node {
        Node::Stmt(stmt) => {
            matches!(stmt.kind, StmtKind::Unread(_))
                || stmt.as_procedure().is_some_and(|procedure| procedure.is_macro)
        }
        Node::Expr(expr) => matches!(
            expr.operation(),
            Some(
                Builtin::Variables(Make | Name | Local | LocalMake | Global)
                    | Builtin::Workspace(_)
                    | Builtin::Control(Control::Run | Control::RunResult | Control::Apply | Control::Invoke)
            )
        ),
    }
}
