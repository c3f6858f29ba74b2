//! Makes whole lines and prompts of text that is written a piece at a time.

use rustc_hash::FxHashMap;

use super::texts::{joined, pieces_of};
use crate::ast::*;
use crate::convert::translate::edits::{merge_neighbours, retarget};
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

/// Does that as far as the target can and must.
pub fn gather_lines(tree: &mut Tree, context: &Context) {
    if !context.can(Output::Print) {
        return tree.replace(|_, expr| {
            let [text] = expr.inputs_of(Output::Print)? else { return None };
            let line = joined(vec![text.clone(), Expr::text("\n", expr.span)], expr.span);
            Some(Expr::builtin(Output::Write, vec![line], expr.span))
        });
    }
    fold_messages(&mut tree.body);
    let has_prompts = context.can(Input::Ask);
    walk::rewrite_blocks(&mut tree.body, &mut |block| gather(block, has_prompts));
    if context.can(Output::Write) {
        return;
    }
    let last = tree.body.iter().rfind(|stmt| stmt.is_action() && !matches!(stmt.kind, StmtKind::Exit));
    match walk::count(&tree.body, |expr| expr.is(Output::Write)) {
        0 => {}
        1 if last.is_some_and(|last| last.is_command(Output::Write)) => {
            tree.substitute(Output::Write, Output::Print);
        }
        _ => {
            let line = tree.fresh("line");
            buffer(&mut tree.body, &line);
            tree.prepend(vec![Stmt::assign(line, Expr::text("", Span::NONE))]);
        }
    }
}

/// The variable and its text, if `first` puts a text in a variable and `second` writes that.
fn message<'s>(first: &'s Stmt, second: &Stmt) -> Option<(&'s Name, &'s Expr)> {
    let (StmtKind::Assign(name, text), Some([written])) =
        (&first.kind, second.as_expr()?.inputs_of(Output::Write))
    else {
        return None;
    };
    (text.as_text().is_some() && written.as_variable() == Some(name)).then_some((name, text))
}

/// A text that is put in a variable only to be printed in the next statement is printed directly.
fn fold_messages(body: &mut Block) {
    let mut other_uses: FxHashMap<Name, isize> = FxHashMap::default();
    walk::expressions(body, |expr| {
        if let Some(name) = expr.as_variable() {
            *other_uses.entry(name.clone()).or_default() += 1;
        }
    });
    walk::rewrite_blocks(body, &mut |block| {
        for (name, _) in block.windows(2).filter_map(|pair| message(&pair[0], &pair[1])) {
            *other_uses.entry(name.clone()).or_default() -= 1;
        }
    });
    walk::rewrite_blocks(body, &mut |block| {
        merge_neighbours(block, |first, second| {
            let (_, text) = message(first, second).filter(|(name, _)| other_uses[*name] == 0)?;
            Some(Stmt::command(Output::Write, vec![text.clone()], second.span))
        });
    });
}

/// The prompt of the reading operation in `stmt`, if the statement just keeps what that gives.
fn prompt(stmt: &mut Stmt) -> Option<&mut Vec<Expr>> {
    let (StmtKind::Assign(_, value) | StmtKind::Local(_, Some(value)) | StmtKind::Do(value)) = &mut stmt.kind
    else {
        return None;
    };
    if value.is(Input::ReadWord) {
        retarget(value, Input::Ask);
    }
    match &mut value.kind {
        ExprKind::Builtin(Builtin::Input(Input::Ask | Input::ReadInteger | Input::ReadRawLine), prompt) => {
            Some(prompt)
        }
        _ => None,
    }
}

/// The pieces of a line that has not ended yet.
struct OpenLine {
    pieces: Vec<Expr>,
    span: Span,
}

impl OpenLine {
    /// Adds a piece, and prints each line that it ends.
    fn add(&mut self, piece: Expr, out: &mut Block) {
        let Some(text) = piece.as_text() else { return self.pieces.push(piece) };
        for part in text.split_inclusive('\n') {
            self.pieces.push(Expr::text(part.trim_end_matches('\n'), piece.span));
            if part.ends_with('\n') {
                out.push(self.command(Output::Print));
            }
        }
    }

    fn command(&mut self, output: Output) -> Stmt {
        Stmt::command(output, vec![joined(std::mem::take(&mut self.pieces), self.span)], self.span)
    }

    /// Whether the line can be held back until after `stmt`.
    fn can_pass(&self, stmt: &Stmt) -> bool {
        let reads =
            |name| self.pieces.iter().any(|piece| piece.contains(&|part| part.as_variable() == Some(name)));
        match &stmt.kind {
            _ if self.pieces.is_empty() => true,
            StmtKind::Comment { .. } => true,
            StmtKind::Assign(name, value) => value.is_pure() && !reads(name),
            _ => false,
        }
    }
}

/// Joins the pieces that neighbouring statements write. What comes just before a read is its prompt.
fn gather(block: &mut Block, has_prompts: bool) {
    let mut line = OpenLine { pieces: Vec::new(), span: Span::NONE };
    for mut stmt in std::mem::take(block) {
        if let Some((Builtin::Output(output @ (Output::Write | Output::Print)), [text])) = stmt.as_command()
            && text.is_pure()
        {
            line.span = stmt.span;
            for piece in pieces_of(text.clone()) {
                line.add(piece, block);
            }
            if output == Output::Print {
                line.add(Expr::text("\n", stmt.span), block);
            }
            continue;
        }
        if !line.can_pass(&stmt) {
            if has_prompts && let Some(prompt) = prompt(&mut stmt) {
                line.pieces.append(prompt);
                prompt.push(joined(std::mem::take(&mut line.pieces), line.span));
            } else {
                block.push(line.command(Output::Write));
            }
        }
        block.push(stmt);
    }
    if !line.pieces.is_empty() {
        block.push(line.command(Output::Write));
    }
}

/// For a target that prints only whole lines: keeps the line so far in a variable.
fn buffer(body: &mut Block, name: &Name) {
    let so_far = || Expr::variable(name.clone(), Span::NONE);
    let extended = |text: &[Expr]| joined([&[so_far()], text].concat(), Span::NONE);
    let clear = || Stmt::assign(name.clone(), Expr::text("", Span::NONE));
    let is_open = Expr::binary(Operator::NotEqual, so_far(), Expr::text("", Span::NONE));
    let flush = Stmt::branch(is_open, vec![Stmt::command(Output::Print, vec![so_far()], Span::NONE)], vec![]);
    walk::rewrite_statements(body, &mut |mut stmt, out| {
        if let Some((Builtin::Output(Output::Write), text)) = stmt.as_command() {
            out.push(Stmt::new(StmtKind::Assign(name.clone(), extended(text)), stmt.span));
        } else if let Some((Builtin::Output(Output::Print), text)) = stmt.as_command() {
            out.extend([Stmt::command(Output::Print, vec![extended(text)], stmt.span), clear()]);
        } else if matches!(stmt.kind, StmtKind::Exit) {
            out.extend([flush.clone(), stmt]);
        } else if let Some(prompt) = prompt(&mut stmt) {
            *prompt = vec![extended(prompt)];
            out.extend([stmt, clear()]);
        } else {
            out.push(stmt);
        }
    });
    if !leaves(body) {
        body.push(flush);
    }
}
