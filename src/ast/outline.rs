//! Prints a tree for those who work on passes: a statement on each line, and expressions in prefix form.

use super::walk::{self, Part};
use super::{Expr, ExprKind, Literal, Loop, Stmt, StmtKind};

pub(crate) fn outline(block: &[Stmt]) -> String {
    block.iter().map(statement).collect()
}

fn statement(stmt: &Stmt) -> String {
    let mut text = head(stmt);
    walk::parts(stmt, &mut |part| match part {
        Part::Expr(expr) => text += &format!(" {}", expression(expr)),
        Part::Block(block) => text += &format!(" {}", braced(block)),
    });
    format!("{}\n", text.trim_start())
}

/// What a statement is, apart from its parts.
fn head(stmt: &Stmt) -> String {
    match &stmt.kind {
        StmtKind::Comment { text, .. } => format!("#{text}"),
        StmtKind::Blank | StmtKind::Do(_) => String::new(),
        StmtKind::Assign(name, _) => format!("{name} ="),
        StmtKind::Local(name, _) => format!("Local {name}"),
        StmtKind::Label(name) => format!("Label {name}"),
        StmtKind::Goto(name) => format!("Goto {name}"),
        StmtKind::Define(procedure) => {
            let parameters: Vec<&str> = procedure.parameter_names().map(|name| &**name).collect();
            format!("Define {}({})", procedure.name, parameters.join(", "))
        }
        StmtKind::Loop(kind, _) => match &**kind {
            Loop::Range { variable, .. } => format!("Range {variable}"),
            other => variant(other),
        },
        other => variant(other),
    }
}

fn variant(value: &dyn std::fmt::Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

fn braced(block: &[Stmt]) -> String {
    let lines: String = outline(block).lines().map(|line| format!("\n    {line}")).collect();
    if lines.is_empty() { "{}".into() } else { format!("{{{lines}\n}}") }
}

fn expression(expr: &Expr) -> String {
    let head = match &expr.kind {
        ExprKind::Literal(Literal::Number(number)) => return number.to_string(),
        ExprKind::Literal(Literal::Text(text)) => return format!("{text:?}"),
        ExprKind::Literal(Literal::Color(color)) => return color.to_string(),
        ExprKind::Literal(other) => return format!("{other:?}"),
        ExprKind::Variable(name) => return name.to_string(),
        ExprKind::Builtin(builtin, _) => format!("{builtin:?}").replace('(', ".").replace(')', ""),
        ExprKind::Method(builtin, _) => format!("Method {builtin:?}").replace('(', ".").replace(')', ""),
        ExprKind::Call(name, _) => name.to_string(),
        ExprKind::Template(_) => format!("Template {:?}", walk::Node::Expr(expr).binds()),
        other => variant(other),
    };
    let parts = expr.inputs().iter().map(expression).chain(expr.block().map(|block| braced(block)));
    format!("({head}{})", parts.map(|part| format!(" {part}")).collect::<String>())
}
