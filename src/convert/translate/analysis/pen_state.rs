//! Where in a program the pen is up, and where it is down.

use std::ops::{BitOr, BitOrAssign};

use rustc_hash::FxHashMap;

use crate::ast::walk::Part;
use crate::ast::*;

/// The positions that the pen may be in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct State(u8);

impl State {
    /// At a place that control never gets to.
    const UNREACHED: State = State(0);
    pub const UP: State = State(1);
    pub const DOWN: State = State(2);
    pub const EITHER: State = State(3);
    /// In a summary of some code, wherever the pen was before.
    const UNCHANGED: State = State(4);

    /// The state after the code that has this summary.
    fn applied_to(self, before: State) -> State {
        if self.0 & State::UNCHANGED.0 == 0 { self } else { State(self.0 & State::EITHER.0) | before }
    }

    /// The state that `expr` sets, if it sets one.
    pub fn set_by(expr: &Expr) -> Option<State> {
        match expr.as_builtin()?.0 {
            Builtin::Pen(Pen::Up) => Some(State::UP),
            Builtin::Pen(Pen::Down | Pen::Paint | Pen::Erase | Pen::Reverse) => Some(State::DOWN),
            Builtin::Pen(Pen::SetState)
            | Builtin::Figure(Figure::UseTurtle)
            | Builtin::Turtles(Turtles::Select) => Some(State::EITHER),
            _ => None,
        }
    }
}

impl BitOr for State {
    type Output = State;

    fn bitor(self, other: State) -> State {
        State(self.0 | other.0)
    }
}

impl BitOrAssign for State {
    fn bitor_assign(&mut self, other: State) {
        *self = *self | other;
    }
}

/// Takes a command with the pen's state before it, and adds what replaces it.
type Change<'a> = &'a mut dyn FnMut(Stmt, State, &mut Block);

/// Lets `change` replace each command.
pub fn rewrite(body: &mut Block, change: Change) {
    let mut flow = Flow {
        stage: Stage::Summarising,
        change,
        summaries: FxHashMap::default(),
        entries: FxHashMap::default(),
        has_changed: false,
        returns: State::UNREACHED,
        breaks: State::UNREACHED,
    };
    for stage in [Stage::Summarising, Stage::Following] {
        (flow.stage, flow.has_changed) = (stage, true);
        while std::mem::take(&mut flow.has_changed) {
            flow.program(body);
        }
    }
    flow.stage = Stage::Changing;
    flow.program(body);
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Finds what code does to any state.
    Summarising,
    /// Finds the states in which each procedure is called.
    Following,
    Changing,
}

struct Flow<'a> {
    stage: Stage,
    change: Change<'a>,
    summaries: FxHashMap<Name, State>,
    entries: FxHashMap<Name, State>,
    has_changed: bool,
    /// The states in which the current procedure returns, and in which loops are left early.
    returns: State,
    breaks: State,
}

impl Flow<'_> {
    fn program(&mut self, body: &mut Block) {
        for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let entry = match (self.stage, self.entries.get(&procedure.name).copied().unwrap_or_default()) {
                (Stage::Summarising, _) => State::UNCHANGED,
                // Nothing is known of a procedure that is never called.
                (Stage::Changing, State::UNREACHED) => State::EITHER,
                (_, entry) => entry,
            };
            self.returns = State::UNREACHED;
            let end = self.block(&mut procedure.body, entry) | self.returns;
            if self.stage == Stage::Summarising {
                self.has_changed |=
                    self.summaries.insert(procedure.name.clone(), end).unwrap_or_default() != end;
            }
        }
        if self.stage != Stage::Summarising {
            self.block(body, State::DOWN);
        }
    }

    fn block(&mut self, block: &mut Block, mut state: State) -> State {
        if self.stage != Stage::Changing {
            return block.iter_mut().fold(state, |state, stmt| self.statement(stmt, state));
        }
        walk::expand_each(block, &mut |mut stmt, out| {
            let before = state;
            state = self.statement(&mut stmt, state);
            let has_call = |input: &Expr| input.contains(&|expr| expr.callee().is_some());
            match stmt.as_command() {
                Some((_, inputs)) if inputs.iter().any(has_call) => (self.change)(stmt, before | state, out),
                Some(_) => (self.change)(stmt, before, out),
                None => out.push(stmt),
            }
        });
        state
    }

    fn statement(&mut self, stmt: &mut Stmt, state: State) -> State {
        let state = match &stmt.kind {
            StmtKind::Define(_) => return state,
            StmtKind::Loop(kind, _) => return self.looping(kind.surely_runs(), stmt, state),
            _ => self.parts(stmt, state),
        };
        match stmt.kind {
            StmtKind::Return(_) | StmtKind::MaybeReturn(_) if self.stage == Stage::Summarising => {
                self.returns |= state;
            }
            StmtKind::Return(_) | StmtKind::MaybeReturn(_) => {}
            StmtKind::Break | StmtKind::Continue => self.breaks |= state,
            _ => return state,
        }
        State::UNREACHED
    }

    fn looping(&mut self, surely_runs: bool, stmt: &mut Stmt, before: State) -> State {
        let stage = std::mem::replace(&mut self.stage, Stage::Summarising);
        let summary = self.round(stmt, State::UNCHANGED);
        self.stage = stage;
        let start = before | summary.applied_to(before);
        let end =
            if stage == Stage::Summarising { summary.applied_to(start) } else { self.round(stmt, start) };
        if surely_runs { end } else { end | start }
    }

    fn round(&mut self, stmt: &mut Stmt, start: State) -> State {
        let (outer_breaks, outer_returns) = (self.breaks, self.returns);
        let end = self.parts(stmt, start);
        // A return from inside the loop may come after any number of rounds.
        if self.returns != outer_returns {
            self.returns |= State::EITHER;
        }
        end | std::mem::replace(&mut self.breaks, outer_breaks)
    }

    fn parts(&mut self, stmt: &mut Stmt, mut state: State) -> State {
        let (is_choice, mut ends) = (matches!(stmt.kind, StmtKind::If(..)), State::UNREACHED);
        walk::parts_mut(stmt, &mut |part| match part {
            Part::Expr(expr) => state = self.expression(expr, state),
            Part::Block(block) if is_choice => ends |= self.block(block, state),
            Part::Block(block) => state = self.block(block, state),
        });
        if is_choice { ends } else { state }
    }

    fn expression(&mut self, expr: &mut Expr, mut state: State) -> State {
        for input in expr.inputs_mut() {
            state |= self.expression(input, state);
        }
        if let Some(block) = expr.block_mut() {
            // It may run any number of times, and be left at any point.
            if walk::any(block, |expr| expr.callee().is_some() || State::set_by(expr).is_some()) {
                state = State::EITHER;
            }
            self.block(block, state);
        }
        match expr.callee() {
            _ if state == State::UNREACHED => state,
            // The library's procedures that are called by name leave the pen alone.
            Some(name) if name.starts_with('%') => state,
            Some(name) => self.call(name, state),
            None => State::set_by(expr).unwrap_or(state),
        }
    }

    fn call(&mut self, name: &Name, state: State) -> State {
        if self.stage != Stage::Summarising {
            let entry = self.entries.entry(name.clone()).or_default();
            self.has_changed |= (*entry | state) != *entry;
            *entry |= state;
        }
        self.summaries.get(name).copied().unwrap_or_default().applied_to(state)
    }
}
