//! Encloses the instructions of each fill that begins and ends in one block, where that draws the same.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::color::changes_color;
use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::analysis::calls::{Effect, reaching};
use crate::convert::translate::analysis::outer_variables::outer_assignments;
use crate::convert::translate::analysis::unset::reads_unset;
use crate::convert::translate::{Context, Tree};
use crate::runtime::FillSite;
use crate::source::Span;

struct Encloser<'a> {
    sites: &'a [FillSite],
    /// The instructions that drew in the run, and the procedures that have one.
    drawn: FxHashSet<Span>,
    drawers: std::collections::BTreeSet<Name>,
    fills: Effect,
    travels: Effect,
    lifts_pen: Effect,
    changes_pen: Effect,
    changes_color: Effect,
    /// Whatever must not be done twice.
    acts_once: Effect,
    assigners: FxHashSet<Name>,
}

pub(super) fn enclose_fills(tree: &mut Tree, context: &Context) {
    let Some(journal) = context.journal() else { return };
    let effect = |test| Effect::of(&tree.body, test);
    let drawn: FxHashSet<Span> = journal.mark_spans.iter().copied().collect();
    let encloser = Encloser {
        sites: &journal.fills,
        drawers: reaching(&tree.body, |each| walk::any(&each.body, |expr| drawn.contains(&expr.span))),
        drawn,
        fills: effect(|builtin| matches!(builtin, Builtin::Figure(Figure::BeginFill | Figure::EndFill))),
        travels: effect(Builtin::travels),
        lifts_pen: effect(|builtin| {
            matches!(
                builtin,
                Builtin::Pen(Pen::Up | Pen::Down) | Builtin::Figure(Figure::UseTurtle) | Builtin::Turtles(_)
            )
        }),
        changes_pen: effect(|builtin| matches!(builtin, Builtin::Pen(Pen::SetColor | Pen::SetWidth))),
        changes_color: effect(changes_color),
        acts_once: effect(|builtin| {
            !builtin.is_pure()
                && !builtin.travels()
                && !matches!(
                    builtin,
                    Builtin::Motion(_) | Builtin::Inert(_) | Builtin::Iterate(Iterate::ForEach)
                )
        }),
        assigners: outer_assignments(&tree.body).into_keys().collect(),
    };
    // A fill that is left open may be begun again by any other, which must then keep its corners too.
    let mut paired = Vec::new();
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        paired.extend(
            encloser.pairs(block).into_iter().map(|pair| (block[pair.start].span, block[pair.end].span)),
        );
    });
    if journal.fills.iter().any(|site| site.has_area && !paired.contains(&(site.begin, site.end))) {
        return;
    }
    let losses = &mut tree.losses;
    walk::rewrite_blocks(&mut tree.body, &mut |block| {
        for pair in encloser.pairs(block).into_iter().rev() {
            let site = encloser
                .sites
                .iter()
                .find(|site| (site.begin, site.end) == (block[pair.start].span, block[pair.end].span));
            if site.is_some_and(|site| !site.has_area) {
                continue;
            }
            if site.is_none_or(|site| site.is_outlined)
                && encloser.as_filled(block, pair.clone(), site.is_some())
            {
                continue;
            }
            if encloser.as_path(block, pair) && context.to.fills == Fills::Outlined {
                losses.add_at(Loss::Seams, site.filter(|site| site.has_seam).map(|site| site.begin));
            }
        }
    });
}

impl Encloser<'_> {
    /// From each beginning to the end that surely belongs to it.
    fn pairs(&self, block: &[Stmt]) -> Vec<Range<usize>> {
        let beginnings = (0..block.len()).filter(|&at| block[at].is_command(Figure::BeginFill));
        let pair = |begin: usize| {
            let is_end = |stmt: &Stmt| {
                self.fills.is_in(stmt.alone()) || is_way_out(stmt) || (stmt.is_code() && !stmt.is_action())
            };
            let end = (begin + 1..block.len()).find(|&at| is_end(&block[at]))?;
            block[end].is_command(Figure::EndFill).then_some(begin..end)
        };
        beginnings.filter_map(pair).collect()
    }

    /// Makes a fill statement of the instructions that drew, if the pen stays down in them. Says whether it did.
    fn as_filled(&self, block: &mut Block, pair: Range<usize>, has_run: bool) -> bool {
        let draws = |expr: &Expr| {
            self.drawn.contains(&expr.span) || expr.callee().is_some_and(|name| self.drawers.contains(name))
        };
        let walks =
            |stmt: &Stmt| self.travels.is_in(stmt.alone()) && (!has_run || walk::any(stmt.alone(), draws));
        let Some(core) = core(block, &pair, walks) else { return false };
        let last = block[core.clone()].iter().rfind(|stmt| walks(stmt)).map_or(&[][..], Stmt::alone);
        let fits = !has_run || !(self.lifts_pen.is_in(&block[core.clone()]) || self.changes_pen.is_in(last));
        fits && self
            .enclose(block, pair, core, |color, body, span| Stmt::new(StmtKind::Fill(color, body), span))
    }

    /// Hands the instructions to a helper, if they can be run twice. Says whether it did.
    fn as_path(&self, block: &mut Block, pair: Range<usize>) -> bool {
        let Some(core) = core(block, &pair, |stmt| self.travels.is_in(stmt.alone())) else { return false };
        let path = &block[core.clone()];
        let carries_over = scope::variables(path).iter().any(|name| reads_unset(path, name));
        let assigns = walk::any(path, |expr| expr.callee().is_some_and(|name| self.assigners.contains(name)));
        !(carries_over || assigns || self.acts_once.is_in(path))
            && self.enclose(block, pair, core, |color, body, span| {
                Stmt::command(Figure::FillPath, vec![color, Expr::template(vec![], body, span)], span)
            })
    }

    /// The colour is now needed before the `core`, so nothing from there on may change it.
    fn enclose(
        &self,
        block: &mut Block,
        pair: Range<usize>,
        core: Range<usize>,
        make: impl FnOnce(Expr, Block, Span) -> Stmt,
    ) -> bool {
        let Some(color) = block[pair.end].as_command().and_then(|(_, inputs)| inputs.first().cloned()) else {
            return false;
        };
        let later = &block[core.start..pair.end];
        let changes = match color.as_variable() {
            Some(name) => scope::assigns(later, name),
            None => !color.is_leaf() && self.changes_color.is_in(later),
        };
        if !changes {
            let span = block.remove(pair.end).span;
            let body = block.drain(core.clone()).collect();
            block.insert(core.start, make(color, body, block[pair.start].span.or(span)));
            block.remove(pair.start);
        }
        !changes
    }
}

/// Whether it may leave the block that it is in.
fn is_way_out(stmt: &Stmt) -> bool {
    let is_exit = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Return(_) | StmtKind::Exit);
    stmt.is_action()
        && walk::any_statement(stmt.alone(), |inner| {
            is_exit(inner) || (stmt.as_loop().is_none() && inner.leaves())
        })
}

/// From the first statement that `walks` to the last, with the turns and comments beside them.
fn core(block: &[Stmt], pair: &Range<usize>, walks: impl Fn(&Stmt) -> bool) -> Option<Range<usize>> {
    let is_turn = |stmt: &Stmt| {
        stmt.as_command().is_some_and(|(builtin, inputs)| {
            matches!(builtin, Builtin::Motion(_)) && !builtin.travels() && inputs.iter().all(Expr::is_pure)
        })
    };
    let stays_outside = |at: &usize| block[*at].is_code() && !is_turn(&block[*at]);
    let mut inside = pair.start + 1..pair.end;
    let first = inside.find(|&at| walks(&block[at]))?;
    let last = inside.rfind(|&at| walks(&block[at])).unwrap_or(first);
    let start = (pair.start..first).rfind(stays_outside).map_or(first, |at| at + 1);
    let is_trailing = matches!(block[start].kind, StmtKind::Comment { trailing: true, .. });
    Some(start + usize::from(is_trailing)..(last + 1..=pair.end).find(stays_outside)?)
}
