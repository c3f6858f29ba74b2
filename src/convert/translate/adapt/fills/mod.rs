//! Writes a fill that goes beneath its outline, and has none of its own, for a target whose `filled` outlines all
//! that it fills. The run shows which of three forms each needs:
//!
//! | the fill | becomes |
//! | --- | --- |
//! | is outlined by one pen anyway | `filled` around its instructions |
//! | has instructions that can be run twice | a helper that runs them to fill, and again to draw |
//! | is any other, or ends in another block | a list of its corners, which a helper fills and draws again |

mod color;
mod corners;
mod forms;

use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::edits::{drop_command, for_its_turtle};
use crate::convert::translate::{Context, Tree};

pub fn adapt_fills(tree: &mut Tree, context: &Context) {
    let concerns_fills = |expr: &Expr| {
        matches!(
            expr.operation(),
            Some(Builtin::Figure(
                Figure::BeginFill | Figure::EndFill | Figure::SetFillColor | Figure::FillColor
            ))
        )
    };
    if !context.can(Pen::BeginFill) {
        drop_fills(tree, context);
    } else if walk::any(&tree.body, concerns_fills) {
        color::resolve_colors(tree, context);
        forms::enclose_fills(tree, context);
        corners::record_corners(tree, context);
    }
    if walk::any(&tree.body, concerns_fills) {
        color::store_colors(tree, context);
    }
}

fn drop_fills(tree: &mut Tree, context: &Context) {
    tree.statements(|tree, stmt, out| match stmt.kind {
        StmtKind::Fill(color, body) => {
            tree.losses
                .add_at(Loss::Fills, Some(stmt.span).filter(|&span| span != crate::source::Span::NONE));
            drop_command(context, Stmt::command(Pen::BeginFill, vec![color], stmt.span), out);
            out.extend(body);
        }
        _ => for_its_turtle(stmt, out, |stmt, out| {
            if stmt.is_command(Figure::BeginFill) || stmt.is_command(Figure::EndFill) {
                let is_idle = |site: &crate::runtime::FillSite| !site.has_area;
                let shows = !context.is_fully_known()
                    || context.journal().is_some_and(|journal| !journal.fills.iter().all(is_idle));
                tree.losses.add_at(Loss::Fills, shows.then_some(stmt.span));
            } else {
                out.push(stmt);
            }
        }),
    });
}
