//! Finds what is wrong with a program without running it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::ast::walk::{self, Node};
use crate::ast::{Arity, Builtin, ExprKind, Name, Scope, Stmt, StmtKind, Variables, procedures};
use crate::source::{Diagnostic, Problem, did_you_mean};

/// How many errors are reported, and how many warnings and notes.
const MOST_REPORTED: usize = 100;
/// Each suggestion looks at every name, so only this many unknown names are looked into.
const MOST_UNKNOWN: usize = 50;

impl Program {
    /// Every error, warning and note that can be found without running it.
    pub fn check(&self) -> Vec<Diagnostic> {
        let mut problems = self.script.findings.clone();
        // Under lexical scope, the parser has looked for those.
        if self.dialect.profile().scope != Scope::Lexical {
            problems.extend(self.unknown_names(&self.script.body));
        }
        // Those that have no place come first.
        problems.sort_by_key(|problem| problem.span.start.wrapping_add(1));
        let (mut errors, mut others) = (0, 0);
        problems.retain(|problem| {
            let count = if problem.is_error() { &mut errors } else { &mut others };
            *count += 1;
            *count <= MOST_REPORTED
        });
        self.diagnose(problems)
    }

    /// The names in `body` that can never have a meaning.
    fn unknown_names(&self, body: &[Stmt]) -> Vec<Problem> {
        let mut problems = Vec::new();
        walk::statements(body, |stmt| {
            if let StmtKind::Inset(inset) = &stmt.kind
                && problems.is_empty()
            {
                problems = self.unknown_names(&inset.body);
            }
        });
        problems.extend(self.unset_variables(body));
        // A dialect with a reader has resolved its calls in order to parse them.
        if self.dialect.profile().reader.is_none() {
            problems.extend(wrong_calls(body));
        }
        problems
    }

    fn unset_variables(&self, body: &[Stmt]) -> Vec<Problem> {
        let profile = self.dialect.profile();
        let key = |name: &str| if profile.ignores_case { name.to_lowercase() } else { name.to_owned() };
        let mut set: FxHashMap<String, &str> =
            profile.presets.iter().map(|&(name, _)| (key(name), name)).collect();
        let mut computes_names = false;
        walk::nodes(body, &mut |node| {
            set.extend(node.introduces().map(|name| (key(name), self.script.written(name))));
            computes_names |= may_compute_names(node);
        });
        let (mut reported, mut problems) = (FxHashSet::default(), Vec::new());
        walk::expressions(body, |expr| {
            if let Some(name) = expr.as_variable()
                && !computes_names
                && problems.len() < MOST_UNKNOWN
                && !set.contains_key(&key(name))
                && reported.insert(name)
            {
                let name = self.script.written(name);
                let problem =
                    Problem::error(expr.span, format!("the variable `{name}` is never given a value"));
                problems.push(problem.maybe_help(did_you_mean(name, set.values())));
            }
        });
        problems
    }
}

fn wrong_calls(body: &[Stmt]) -> Vec<Problem> {
    let arities: FxHashMap<&Name, Arity> = procedures(body).map(|each| (&each.name, each.arity())).collect();
    let mut problems = Vec::new();
    walk::expressions(body, |expr| {
        let ExprKind::Call(name, inputs) = &expr.kind else { return };
        match arities.get(name) {
            _ if problems.len() >= MOST_UNKNOWN => {}
            Some(arity) if arity.allows(inputs.len()) => {}
            Some(arity) => problems.push(Problem::error(expr.span, arity.complaint(name, inputs.len()))),
            None => {
                let problem = Problem::error(expr.span, format!("`{name}` is not defined"));
                problems.push(problem.maybe_help(did_you_mean(name, arities.keys())));
            }
        }
    });
    problems
}

/// Whether it may set a variable that the tree does not name.
fn may_compute_names(node: Node) -> bool {
    use Variables::{Global, Local, LocalMake, Make, Name};
    match node {
        Node::Stmt(stmt) => {
            matches!(stmt.kind, StmtKind::Unread(_))
                || stmt.as_procedure().is_some_and(|procedure| procedure.is_macro)
        }
        Node::Expr(expr) => {
            expr.has_computed_code()
                || matches!(
                    expr.operation(),
                    Some(Builtin::Variables(Make | Name | Local | LocalMake | Global))
                )
        }
    }
}
