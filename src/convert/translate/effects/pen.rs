//! Works out where the pen is up and where it is down, and uses that to bridge jumps and moves, dots,
//! and labels.

use rustc_hash::FxHashMap;

use super::{Result, Rewrite, retarget};
use crate::ast::walk::Part;
use crate::ast::*;
use crate::dialect::{Feature, Unsupported};
use crate::source::Span;

/// The positions that the pen may be in: a set of the three below.
type State = u8;
const UP: State = 1;
const DOWN: State = 2;
/// In a summary, wherever it was before.
const UNCHANGED: State = 4;

fn after(summary: State, before: State) -> State {
    summary & !UNCHANGED | if summary & UNCHANGED != 0 { before } else { 0 }
}

/// Each motion that draws if the pen is down, with the one that never does.
const MOVES_AND_JUMPS: [(Motion, Motion); 3] =
    [(Motion::MoveTo, Motion::JumpTo), (Motion::MoveX, Motion::JumpX), (Motion::MoveY, Motion::JumpY)];

#[derive(Default)]
struct Flow {
    summaries: FxHashMap<Name, State>,
    entries: FxHashMap<Name, State>,
    has_changed: bool,
    /// The states in which the current procedure returns, and in which loops are left early.
    returns: State,
    breaks: State,
}

/// Takes a statement with the pen's state before it, and adds what replaces it.
type Change<'a> = &'a mut dyn FnMut(Stmt, State, &mut Block);

impl Flow {
    /// Lets `change` replace each simple statement.
    fn rewrite(body: &mut Block, change: Change) {
        let mut flow = Flow::default();
        for finds_entries in [false, true] {
            flow.has_changed = true;
            while std::mem::take(&mut flow.has_changed) {
                flow.program(body, finds_entries, None);
            }
        }
        flow.program(body, true, Some(change));
    }

    fn program(&mut self, body: &mut Block, knows_entries: bool, mut change: Option<Change>) {
        for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let entry = if knows_entries {
                self.entries.get(&procedure.name).copied().unwrap_or(0)
            } else {
                UNCHANGED
            };
            self.returns = 0;
            // Nothing is known of a procedure that is never called.
            let entry = if change.is_some() && entry == 0 { UP | DOWN } else { entry };
            let end = self.block(&mut procedure.body, entry, knows_entries, &mut change) | self.returns;
            if !knows_entries {
                self.has_changed |= self.summaries.insert(procedure.name.clone(), end).unwrap_or(0) != end;
            }
        }
        if knows_entries {
            self.block(body, DOWN, true, &mut change);
        }
    }

    fn block(
        &mut self,
        block: &mut Block,
        mut state: State,
        is_real: bool,
        change: &mut Option<Change>,
    ) -> State {
        let Some(_) = change else {
            return block
                .iter_mut()
                .fold(state, |state, stmt| self.statement(stmt, state, is_real, &mut None));
        };
        for mut stmt in std::mem::take(block) {
            let before = state;
            state = self.statement(&mut stmt, state, is_real, change);
            match (change.as_mut(), stmt.as_command()) {
                (Some(change), Some((_, inputs)))
                    if inputs.iter().all(|input| !input.contains(&|expr| expr.callee().is_some())) =>
                {
                    change(stmt, before, block)
                }
                (Some(change), Some(_)) => change(stmt, before | state, block),
                _ => block.push(stmt),
            }
        }
        state
    }

    /// `is_real` says that states are those of a run, and not summaries.
    fn statement(
        &mut self,
        stmt: &mut Stmt,
        mut state: State,
        is_real: bool,
        change: &mut Option<Change>,
    ) -> State {
        let (is_loop, is_choice) =
            (matches!(stmt.kind, StmtKind::Loop(..)), matches!(stmt.kind, StmtKind::If(..)));
        let may_be_skipped = matches!(&stmt.kind, StmtKind::Loop(kind, _) if !surely_runs(kind));
        if is_loop {
            let round = self.parts(stmt, UNCHANGED, false, false, &mut None);
            state |= after(round, state);
            if !is_real {
                return if may_be_skipped { state } else { after(round, state) };
            }
        }
        if stmt.as_procedure().is_none() {
            state =
                self.parts(stmt, state, is_choice, is_real, change) | if may_be_skipped { state } else { 0 };
        }
        match stmt.kind {
            StmtKind::Return(_) | StmtKind::Relay(_) => self.returns |= if is_real { 0 } else { state },
            StmtKind::Break | StmtKind::Continue => self.breaks |= state,
            _ => return state,
        }
        0
    }

    fn parts(
        &mut self,
        stmt: &mut Stmt,
        mut state: State,
        is_choice: bool,
        is_real: bool,
        change: &mut Option<Change>,
    ) -> State {
        let is_loop = matches!(stmt.kind, StmtKind::Loop(..));
        let (outer_breaks, outer_returns, mut ends) = (self.breaks, self.returns, 0);
        walk::parts_mut(stmt, &mut |part| match part {
            Part::Expr(expr) => state = self.expression(expr, state, is_real, change),
            Part::Block(block) if is_choice => ends |= self.block(block, state, is_real, change),
            Part::Block(block) => state = self.block(block, state, is_real, change),
        });
        if is_loop {
            state |= std::mem::replace(&mut self.breaks, outer_breaks);
            // A return from inside the loop may come after any number of rounds.
            self.returns =
                if self.returns == outer_returns { outer_returns } else { self.returns | UP | DOWN };
        }
        if is_choice { ends } else { state }
    }

    fn expression(
        &mut self,
        expr: &mut Expr,
        state: State,
        is_real: bool,
        change: &mut Option<Change>,
    ) -> State {
        let mut state = expr
            .inputs_mut()
            .iter_mut()
            .fold(state, |state, input| state | self.expression(input, state, is_real, change));
        if let Some(block) = expr.block_mut() {
            // It may run any number of times, and be left at any point.
            let sets_pen = |expr: &Expr| expr.callee().is_some() || setting(expr).is_some();
            state = if walk::find(block, &sets_pen).is_some() { UP | DOWN } else { state };
            self.block(block, state, is_real, change);
        }
        let Some(name) = expr.callee() else { return setting(expr).filter(|_| state != 0).unwrap_or(state) };
        if is_real {
            let entry = self.entries.entry(name.clone()).or_default();
            self.has_changed |= *entry | state != std::mem::replace(entry, *entry | state);
        }
        if state == 0 { 0 } else { after(self.summaries.get(name).copied().unwrap_or(0), state) }
    }
}

fn surely_runs(kind: &Loop) -> bool {
    matches!(kind, Loop::Count(count) if count.as_number() >= Some(1.0))
}

fn setting(expr: &Expr) -> Option<State> {
    match expr.as_builtin()?.0 {
        Builtin::Pen(Pen::Up) => Some(UP),
        Builtin::Pen(Pen::Down | Pen::Paint | Pen::Erase | Pen::Reverse) => Some(DOWN),
        Builtin::Pen(Pen::SetState) => Some(UP | DOWN),
        _ => None,
    }
}

fn pen(operation: Pen) -> Stmt {
    Stmt::command(operation, vec![], Span::NONE)
}

fn draws(stmt: &Stmt) -> bool {
    matches!(
        stmt.as_command(),
        Some((
            Builtin::Motion(Motion::Forward | Motion::Back | Motion::WalkToPoint) | Builtin::Pen(Pen::Dot),
            _
        ))
    )
}

impl Rewrite<'_> {
    pub(super) fn adapt_pen(&mut self) -> Result {
        if self.is_tidying {
            return Ok(());
        }
        if !self.uses(Pen::Erase) && !self.uses(Pen::Reverse) {
            self.substitute(Pen::Paint, Pen::Down);
        }
        let lowers_with_dot = !self.can(Pen::Down) && !self.can(Pen::Paint);
        walk::rewrite_blocks(&mut self.body, &mut |block| {
            drop_covered_dots(block);
            join_jumps(block);
        });
        let mut obstacle = None;
        self.detached(|rewrite, body| {
            Flow::rewrite(body, &mut |stmt, state, out| {
                rewrite.adapt_to_state(stmt, state, out, &mut obstacle)
            })
        });
        if lowers_with_dot {
            self.lower_only_to_draw(&mut obstacle);
        }
        self.drop_needless_changes();
        obstacle
            .map_or(Ok(()), |span| Err(Unsupported::new("this use of a pen that may be up or down", span)))
    }

    fn adapt_to_state(&self, mut stmt: Stmt, state: State, out: &mut Block, obstacle: &mut Option<Span>) {
        let StmtKind::Do(expr) = &mut stmt.kind else { return out.push(stmt) };
        let has_jumps = self.can(Motion::JumpX);
        for (motion, jump) in MOVES_AND_JUMPS {
            match expr.operation() {
                Some(found) if found == motion.into() && state == UP && has_jumps => retarget(expr, jump),
                Some(found) if found == jump.into() && !has_jumps && [UP, DOWN].contains(&state) => {
                    retarget(expr, motion);
                    return out.extend(if state == UP {
                        vec![stmt]
                    } else {
                        vec![pen(Pen::Up), stmt, pen(Pen::Down)]
                    });
                }
                _ => {}
            }
        }
        match (expr.as_builtin(), self.from.labels_with_pen_up, self.to.labels_with_pen_up) {
            (Some((Builtin::Motion(Motion::JumpTo), [x, y])), ..)
                if has_jumps
                    && !self.can(Motion::JumpTo)
                    && !y.contains(&|expr| {
                        !expr.is_pure() || matches!(expr.operation(), Some(Builtin::Locate(_)))
                    }) =>
            {
                out.extend(
                    [(Motion::JumpX, x), (Motion::JumpY, y)]
                        .map(|(jump, to)| Stmt::command(jump, vec![to.clone()], stmt.span)),
                );
            }
            (Some((Builtin::Pen(Pen::Label), _)), true, false) if state == UP => {
                out.extend([pen(Pen::Down), stmt, pen(Pen::Up)])
            }
            (Some((Builtin::Pen(Pen::Label), _)), true, false) if state != DOWN => {
                *obstacle = obstacle.or(Some(stmt.span))
            }
            (Some((Builtin::Pen(Pen::Label), _)), false, true) if state != DOWN => {
                out.push(Stmt::branch(Expr::builtin(Pen::IsDown, vec![], stmt.span), vec![stmt], vec![]));
            }
            _ => out.push(stmt),
        }
    }

    /// Where lowering the pen leaves a dot, it is lowered only at the start of a stroke.
    fn lower_only_to_draw(&mut self, obstacle: &mut Option<Span>) {
        Flow::rewrite(&mut self.body, &mut |stmt, state, out| match state {
            _ if stmt.is_command(Pen::Down) => {}
            DOWN if draws(&stmt) => out.extend([pen(Pen::Down), stmt]),
            UP if stmt.is_command(Pen::Dot) => {}
            _ if draws(&stmt) && state == UP | DOWN => *obstacle = obstacle.or(Some(stmt.span)),
            _ => out.push(stmt),
        });
        // Lowering it in every round of a loop that never lifts it is the same as lowering it once before.
        walk::rewrite_statements(&mut self.body, &mut |mut stmt, out| {
            if let StmtKind::Loop(kind, body) = &mut stmt.kind
                && surely_runs(kind)
                && walk::find_use(body, Pen::Up).is_none()
                && let Some(first) = body
                    .iter()
                    .position(|stmt| stmt.is_code() && !is_turn(stmt))
                    .filter(|&first| body[first].is_command(Pen::Down))
            {
                out.push(body.remove(first));
            }
            out.push(stmt);
        });
    }

    fn drop_needless_changes(&mut self) {
        let has_jumps = self.can(Motion::JumpX);
        let is_jump = |stmt: &Stmt| {
            is_turn(stmt) || (has_jumps && MOVES_AND_JUMPS.iter().any(|(_, jump)| stmt.is_command(*jump)))
        };
        let is_plain = |stmt: &Stmt| {
            is_jump(stmt)
                && stmt.as_command().is_some_and(|(_, inputs)| {
                    inputs.iter().all(|input| {
                        input.is_pure() && !input.contains(&|expr| expr.inputs_of(Pen::IsDown).is_some())
                    })
                })
        };

        // A change is needless if nothing that it matters to comes before the next.
        walk::rewrite_blocks(&mut self.body, &mut |block| {
            let is_change = |stmt: &Stmt| stmt.is_command(Pen::Up) || stmt.is_command(Pen::Down);
            let mut is_overridden = false;
            let mut kept: Block = std::mem::take(block)
                .into_iter()
                .rev()
                .filter(|stmt| {
                    let is_needless = is_overridden && is_change(stmt);
                    is_overridden = is_change(stmt) || (is_overridden && (!stmt.is_code() || is_plain(stmt)));
                    !is_needless
                })
                .collect();
            kept.reverse();
            *block = kept;
        });
        Flow::rewrite(&mut self.body, &mut |stmt, state, out| {
            let is_needless =
                (state == UP && stmt.is_command(Pen::Up)) || (state == DOWN && stmt.is_command(Pen::Down));
            out.extend((!is_needless).then_some(stmt));
        });
    }

    /// Gives the pen's operations the form that the target has, once no more of them will be added.
    pub(super) fn spell_pen_operations(&mut self) {
        if !self.can(Pen::IsDown) && self.has(Feature::Expressions) && self.uses(Pen::IsDown) {
            let name = self.fresh("pen_is_down");
            let note = |is_down| Stmt::assign(name.clone(), Expr::truth(is_down, Span::NONE));
            self.read_from_variable(Pen::IsDown, &name);
            self.statements(|_, stmt, out| {
                let state = if let StmtKind::Do(expr) = &stmt.kind { setting(expr) } else { None };
                out.push(stmt);
                out.extend(state.map(|state| note(state == DOWN)));
            });
            self.prepend(vec![note(true)]);
        }
        if !self.can(Pen::Down) && self.can(Pen::Paint) && !self.uses(Pen::Erase) {
            self.substitute(Pen::Down, Pen::Paint);
        }
    }
}

fn is_turn(stmt: &Stmt) -> bool {
    matches!(stmt.as_command(), Some((Builtin::Motion(Motion::Right | Motion::Left | Motion::SetHeading), _)))
}

/// A dot at the start of a stroke cannot be seen.
fn drop_covered_dots(block: &mut Block) {
    fn starts_with_stroke(rest: &[Stmt]) -> bool {
        match rest.iter().find(|stmt| stmt.is_code() && !is_turn(stmt)) {
            Some(Stmt { kind: StmtKind::Loop(kind, body), .. }) => {
                surely_runs(kind) && starts_with_stroke(body)
            }
            next => next.is_some_and(draws),
        }
    }
    let covered: Vec<bool> = (0..block.len())
        .map(|at| block[at].is_command(Pen::Dot) && starts_with_stroke(&block[at + 1..]))
        .collect();
    let mut covered = covered.into_iter();
    block.retain(|_| covered.next() != Some(true));
}

/// Makes one jump of one to an x and one to a y.
fn join_jumps(block: &mut Block) {
    for stmt in std::mem::replace(block, Vec::with_capacity(block.len())) {
        match (block.last().and_then(Stmt::as_command), stmt.as_command()) {
            (Some((Builtin::Motion(Motion::JumpX), [x])), Some((Builtin::Motion(Motion::JumpY), [y])))
                if y.is_leaf() =>
            {
                let joined = Stmt::command(Motion::JumpTo, vec![x.clone(), y.clone()], stmt.span);
                block.pop();
                block.push(joined);
            }
            _ => block.push(stmt),
        }
    }
}
