//! Makes the fills that could not be enclosed keep a list of their corners, and drops those that never showed.

use std::collections::BTreeSet;

use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::analysis::calls::Effect;
use crate::convert::translate::edits::retarget;
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

/// The variable in which the library's helpers keep the corners.
const CORNERS: &str = "fill.corners";

pub(super) fn record_corners(tree: &mut Tree, context: &Context) {
    let sites = context.journal().map_or(&[][..], |journal| &journal.fills);
    let mut has_any = false;
    tree.statements(|tree, mut stmt, out| {
        let ends = [(Figure::BeginFill, Figure::FirstCorner), (Figure::EndFill, Figure::FillCorners)];
        let (Some((_, recording)), span) = (ends.into_iter().find(|end| stmt.is_command(end.0)), stmt.span)
        else {
            return out.push(stmt);
        };
        let own: Vec<_> =
            sites.iter().filter(|site| site.has_area && (site.begin == span || site.end == span)).collect();
        if let StmtKind::Do(command) = &mut stmt.kind
            && (!own.is_empty() || !context.is_fully_known())
        {
            let has_seam = context.to.fills == Fills::Outlined && own.iter().any(|site| site.has_seam);
            tree.losses.add_at(Loss::Seams, has_seam.then_some(span));
            retarget(command, recording);
            has_any = true;
            out.push(stmt);
        }
    });
    if !has_any {
        return;
    }
    let begins = Effect::of(&tree.body, |builtin| builtin == Figure::FirstCorner.into());
    let mut flow = Flow {
        begins,
        entered: BTreeSet::new(),
        openers: BTreeSet::new(),
        is_marking: false,
        walks_circles: false,
    };
    let openers =
        procedures(&tree.body).filter(|each| flow.begins.is_in(&each.body) && flow.may_stay_open(&each.body));
    flow.openers = openers.map(|each| each.name.clone()).collect();
    loop {
        let before = flow.entered.len();
        flow.block(&mut tree.body, false);
        if flow.is_marking {
            break;
        }
        flow.is_marking = flow.entered.len() == before;
    }
    tree.records_corners = flow.walks_circles;
    tree.prepend(vec![Stmt::assign(CORNERS.into(), Expr::list(vec![], Span::NONE))]);
}

/// Finds where a fill may be open.
struct Flow {
    begins: Effect,
    /// The procedures that may be called while one is.
    entered: BTreeSet<Name>,
    /// Those that may leave one open.
    openers: BTreeSet<Name>,
    /// Whether corners are added, once those procedures are known.
    is_marking: bool,
    walks_circles: bool,
}

impl Flow {
    /// Gives whether one may be open afterwards.
    fn block(&mut self, block: &mut Block, mut is_open: bool) -> bool {
        walk::expand_each(block, &mut |mut stmt, out| {
            if let Some(procedure) = stmt.as_procedure_mut() {
                self.block(&mut procedure.body, self.entered.contains(&procedure.name));
                return out.push(stmt);
            }
            // A loop's later rounds start as its earlier ones ended.
            let is_repeated = stmt.as_loop().is_some() || stmt.is_command(Iterate::ForEach);
            let mut entry = is_open;
            if is_repeated && !entry && self.begins.is_in(stmt.alone()) {
                walk::inner_blocks(&mut stmt, &mut |body| entry |= self.may_stay_open(body));
            }
            walk::parts(&stmt, &mut |part| {
                if let walk::Part::Expr(expr) = part {
                    is_open |= self.note_calls(expr, entry);
                }
            });
            walk::inner_blocks(&mut stmt, &mut |inner| is_open |= self.block(inner, entry));
            let operation = stmt.as_expr().and_then(Expr::operation);
            is_open = operation == Some(Figure::FirstCorner.into())
                || (is_open && operation != Some(Figure::FillCorners.into()));
            let (span, is_move) = (stmt.span, is_open && operation.is_some_and(Builtin::travels));
            self.walks_circles |= is_move && matches!(operation, Some(Builtin::Figure(_)));
            out.push(stmt);
            if self.is_marking && is_move && matches!(operation, Some(Builtin::Motion(_))) {
                out.push(Stmt::command(Figure::Corner, vec![], span));
            }
        });
        is_open
    }

    /// Whether a fill that `body` begins may be open at its end.
    fn may_stay_open(&self, body: &[Stmt]) -> bool {
        let last =
            body.iter().rfind(|stmt| stmt.is_command(Figure::FillCorners) || self.begins.is_in(stmt.alone()));
        last.is_some_and(|last| !last.is_command(Figure::FillCorners))
            || walk::any_statement(body, Stmt::leaves)
    }

    /// Gives whether a call in `expr` may leave a fill open.
    fn note_calls(&mut self, expr: &Expr, is_open: bool) -> bool {
        self.entered.extend(expr.callee().filter(|_| is_open).cloned());
        let opens = expr.callee().is_some_and(|name| self.openers.contains(name));
        expr.inputs().iter().fold(opens, |opens, input| self.note_calls(input, is_open) | opens)
    }
}
