//! Drops a short comment along with the commands that it was about, such as those that set a turtle's speed.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

/// A longer comment is likely to be about more than the lines under it.
const MOST_LINES: usize = 2;

/// Notes what each comment is about, where that is only commands that passes may drop.
pub fn note_subjects(tree: &mut Tree, _: &Context) {
    let (subjects, header) = (&mut tree.subjects, header_length(&tree.body));
    let mut note = |block: &[Stmt]| {
        let paragraphs =
            block.chunk_by(|a, b| !a.is_blank() && !b.is_blank() && (is_heading(a) || !is_heading(b)));
        for paragraph in paragraphs.filter(|paragraph| !paragraph.iter().all(Stmt::is_code)) {
            let (heading, rest) =
                paragraph.split_at(paragraph.iter().take_while(|stmt| is_heading(stmt)).count());
            let code = || rest.iter().filter(|stmt| stmt.is_code());
            if let Some(last) =
                code().next_back().filter(|_| heading.len() <= MOST_LINES && code().all(may_be_dropped))
            {
                subjects.extend(heading.iter().map(|comment| (comment.span, comment.span.to(last.span))));
            }
            let trailed = rest.windows(2).filter(|pair| may_be_dropped(&pair[0]) && !pair[1].is_code());
            subjects.extend(trailed.map(|pair| (pair[1].span, pair[0].span.to(pair[1].span))));
        }
    };
    note(&tree.body[header..]);
    walk::statements(&tree.body, |stmt| {
        walk::parts(stmt, &mut |part| match part {
            // A procedure's first comment is about all of it.
            walk::Part::Block(body) if stmt.as_procedure().is_some() => {
                note(&body[body.iter().take_while(|stmt| !stmt.is_code()).count()..]);
            }
            walk::Part::Block(inner) => note(inner),
            walk::Part::Expr(_) => {}
        });
    });
}

fn is_heading(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Comment { trailing: false, .. })
}

fn may_be_dropped(stmt: &Stmt) -> bool {
    let operation = stmt.as_expr().and_then(Expr::operation);
    stmt.as_assignment().is_some_and(|(_, value)| value.is(Object::New(Class::Turtle)))
        || matches!(
            operation,
            Some(Builtin::Inert(_) | Builtin::Screen(_) | Builtin::Pen(_) | Builtin::Figure(_))
        )
}

pub fn drop_orphans(tree: &mut Tree, _: &Context) {
    if tree.subjects.is_empty() {
        return;
    }
    let mut places = Vec::new();
    walk::nodes(&tree.body, &mut |node| match node {
        walk::Node::Stmt(stmt) => places.extend(stmt.is_code().then_some(stmt.span.start)),
        walk::Node::Expr(expr) => places.push(expr.span.start),
    });
    places.sort_unstable();
    let is_gone = |subject: &Span| {
        places
            .get(places.partition_point(|&place| place < subject.start))
            .is_none_or(|&place| place >= subject.end)
    };
    let subjects = &tree.subjects;
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        block.retain(|stmt| stmt.is_code() || !subjects.get(&stmt.span).is_some_and(is_gone));
    });
}
