//! Makes whole lines of text that is written a piece at a time.

use super::printing::{joined, pieces_of};
use crate::ast::*;
use crate::source::Span;

/// The reading operation in `stmt`, if the statement just keeps what it gives.
fn reading(stmt: &mut Stmt) -> Option<&mut Vec<Expr>> {
    let (StmtKind::Assign(_, value) | StmtKind::Local(_, Some(value)) | StmtKind::Do(value)) = &mut stmt.kind
    else {
        return None;
    };
    if value.inputs_of(Io::ReadWord).is_some() {
        super::retarget(value, Io::Ask);
    }
    match &mut value.kind {
        ExprKind::Builtin(Builtin::Io(Io::Ask | Io::ReadInteger | Io::ReadRawLine), prompt) => Some(prompt),
        _ => None,
    }
}

/// Joins the pieces that neighbouring statements write. What comes just before a read is its prompt.
pub(super) fn gather(block: &mut Block, has_prompts: bool) {
    let (mut pending, mut span): (Vec<Expr>, Span) = (Vec::new(), Span::NONE);
    let line = |io: Io, pending: &mut Vec<Expr>, span| {
        Stmt::command(io, vec![joined(std::mem::take(pending), span)], span)
    };
    for mut stmt in std::mem::take(block) {
        let is_unaffected = |name: &Name| {
            !pending.iter().any(|piece| piece.contains(&|part| part.as_variable() == Some(name)))
        };
        match (stmt.as_command(), &stmt.kind) {
            (Some((Builtin::Io(io @ (Io::Write | Io::Print)), [text])), _) if text.is_pure() => {
                span = stmt.span;
                for piece in pieces_of(text.clone())
                    .into_iter()
                    .chain((io == Io::Print).then(|| Expr::text("\n", span)))
                {
                    let Some(text) = piece.as_text() else {
                        pending.push(piece);
                        continue;
                    };
                    for part in text.split_inclusive('\n') {
                        pending.push(Expr::text(part.trim_end_matches('\n'), piece.span));
                        block.extend(part.ends_with('\n').then(|| line(Io::Print, &mut pending, span)));
                    }
                }
                continue;
            }
            (_, StmtKind::Comment { .. }) => {}
            (_, StmtKind::Assign(name, value)) if value.is_pure() && is_unaffected(name) => {}
            _ if pending.is_empty() => {}
            _ => match has_prompts.then(|| reading(&mut stmt)).flatten() {
                Some(prompt) => {
                    *prompt = vec![joined(pending.drain(..).chain(prompt.drain(..)).collect(), span)]
                }
                None => block.push(line(Io::Write, &mut pending, span)),
            },
        }
        block.push(stmt);
    }
    block.extend((!pending.is_empty()).then(|| line(Io::Write, &mut pending, span)));
}

/// For a target that prints only whole lines: keeps the line so far in a variable.
pub(super) fn buffer(body: &mut Block, name: &Name) {
    let so_far = || Expr::variable(name.clone(), Span::NONE);
    let extended = |text: Vec<Expr>| joined([vec![so_far()], text].concat(), Span::NONE);
    let clear = || Stmt::assign(name.clone(), Expr::text("", Span::NONE));
    let is_open = Expr::binary(Operator::NotEqual, so_far(), Expr::text("", Span::NONE));
    let flush = Stmt::branch(is_open, vec![Stmt::command(Io::Print, vec![so_far()], Span::NONE)], vec![]);
    walk::rewrite_statements(body, &mut |mut stmt, out| {
        let span = stmt.span;
        match (stmt.as_command().map(|(builtin, inputs)| (builtin, inputs.to_vec())), &stmt.kind) {
            (Some((Builtin::Io(Io::Write), text)), _) => {
                out.push(Stmt::new(StmtKind::Assign(name.clone(), extended(text)), span))
            }
            (Some((Builtin::Io(Io::Print), text)), _) => {
                out.extend([Stmt::command(Io::Print, vec![extended(text)], span), clear()])
            }
            (_, StmtKind::Exit) => out.extend([flush.clone(), stmt]),
            _ => {
                let has_read = reading(&mut stmt)
                    .map(|prompt| *prompt = vec![extended(std::mem::take(prompt))])
                    .is_some();
                out.push(stmt);
                out.extend(has_read.then(clear));
            }
        }
    });
    if !body.iter().rfind(|stmt| stmt.is_action()).is_some_and(Stmt::leaves) {
        body.push(flush);
    }
}
