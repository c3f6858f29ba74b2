//! Where XLogo's meaning is not that of the other Logos: `stop` in a loop, and the scope of local variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Block, Name, Procedure, Script, Stmt, StmtKind, procedures, rename, scope, walk};
use crate::dialect::{Cause, Unsupported};

/// In a loop, `stop` ends only that loop.
pub(super) fn stop_loops(body: &mut Block) {
    fn as_breaks(block: &mut Block) {
        for stmt in block {
            match stmt.kind {
                StmtKind::Return(None) => stmt.kind = StmtKind::Break,
                StmtKind::If(..) => walk::inner_blocks(stmt, &mut as_breaks),
                _ => {}
            }
        }
    }
    walk::rewrite_blocks(body, &mut |block| {
        for stmt in block {
            if let StmtKind::Loop(_, body) = &mut stmt.kind {
                as_breaks(body);
            }
        }
    });
}

/// So nothing in a loop can end a procedure that has no result.
pub(super) fn refuse_exits_from_loops(body: &[Stmt]) -> Result<(), Unsupported> {
    let stops = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Return(None));
    let stopped = |stmt: &Stmt| stmt.as_loop().is_some_and(|(_, body)| walk::any_statement(body, stops));
    walk::find_statement(body, stopped).map_or(Ok(()), |stmt| {
        Err(Unsupported::new(Cause::Lacks("way to end a procedure from inside a loop"), stmt.span))
    })
}

/// A procedure never sees its caller's variables. Logo's dynamic scope gives the same, once each local variable that
/// would hide a global one from a callee has a name of its own.
pub(super) fn hide_locals(script: &mut Script) {
    let outer = globals_of_callees(&script.body);
    let mut taken: FxHashSet<String> =
        scope::all_names(&script.body).iter().map(|name| name.to_lowercase()).collect();
    for procedure in script.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let Some(outer) = outer.get(&procedure.name.to_lowercase()) else { continue };
        for name in scope::locals(procedure, crate::ast::Scope::Dynamic) {
            let key = name.to_lowercase();
            if outer.contains(&key) {
                let own = rename::fresh(&format!("own_{key}"), |name| taken.contains(name));
                taken.insert(own.to_string());
                procedure.rename_variables(&mut |old| (old.to_lowercase() == key).then(|| own.clone()));
                script.spellings.insert(own, name);
            }
        }
    }
}

/// For each procedure, the global variables that those use which it calls, at any depth. Names are in lower case.
fn globals_of_callees(body: &[Stmt]) -> FxHashMap<String, FxHashSet<String>> {
    let lowered = |names: Vec<Name>| names.iter().map(|name| name.to_lowercase()).collect::<FxHashSet<_>>();
    let mut callers: FxHashMap<String, FxHashSet<String>> = FxHashMap::default();
    let mut waiting = Vec::new();
    for procedure @ Procedure { name, body, .. } in procedures(body) {
        walk::expressions(body, |expr| {
            if let Some(callee) = expr.callee() {
                callers.entry(callee.to_lowercase()).or_default().insert(name.to_lowercase());
            }
        });
        let locals = lowered(scope::locals(procedure, crate::ast::Scope::Dynamic));
        waiting.extend(
            (&lowered(scope::free(procedure)) - &locals).into_iter().map(|each| (name.to_lowercase(), each)),
        );
    }
    let mut globals: FxHashMap<String, FxHashSet<String>> = FxHashMap::default();
    while let Some((user, variable)) = waiting.pop() {
        for caller in callers.get(&user).into_iter().flatten() {
            if globals.entry(caller.clone()).or_default().insert(variable.clone()) {
                waiting.push((caller.clone(), variable.clone()));
            }
        }
    }
    globals
}
