//! Escape analysis: under dynamic scope, finds the variables that a procedure may see in its callers. All others can
//! live in registers, which spares binding them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::iteration_plan::{Input, Iteration, may_be_template};
use crate::ast::walk::{self, Part};
use crate::ast::*;

/// The variables that primitives read.
const SETTINGS: [&str; 4] = ["caseignoredp", "printdepthlimit", "printwidthlimit", "fullprintp"];

#[derive(Default)]
pub(super) struct Escapes {
    /// Whether all the code and all the names that the program can use are in its tree.
    is_closed: bool,
    /// In lower case, as are those below.
    procedures: FxHashSet<String>,
    redefines: bool,
    /// The primitives that are named as templates, and need nothing but their inputs.
    primitives: FxHashMap<String, PrimitiveInfo>,
    exposed: FxHashSet<String>,
    /// Whether a template's inputs or position may be asked for anywhere but in its own text.
    pub shares_slots: bool,
    pub asks_round: bool,
}

impl Escapes {
    /// For code that is made while the program runs.
    pub fn open() -> Escapes {
        Escapes { shares_slots: true, asks_round: true, ..Escapes::default() }
    }

    /// `primitive` gives what a word stands for.
    pub fn of(body: &[Stmt], primitive: impl Fn(&str) -> Option<PrimitiveInfo>) -> Escapes {
        let procedures: FxHashSet<String> = procedures(body).map(|each| each.name.to_lowercase()).collect();
        let mut primitives = FxHashMap::default();
        let mut is_closed = |name: &str| {
            let found = primitive(name).filter(|found| found.builtin.is_some_and(needs_only_inputs));
            primitives.extend(found.map(|found| (name.to_lowercase(), found)));
            procedures.contains(&name.to_lowercase()) || found.is_some()
        };
        let mut escapes = Escapes { is_closed: true, ..Escapes::default() };
        escapes.exposed.extend(SETTINGS.map(String::from));
        walk::nodes(body, &mut |node| match node {
            walk::Node::Stmt(stmt) => {
                escapes.is_closed &= !matches!(stmt.kind, StmtKind::Unread(_))
                    && !stmt.as_procedure().is_some_and(|each| each.is_macro);
            }
            walk::Node::Expr(expr) => escapes.survey(expr, &mut is_closed),
        });
        if !escapes.is_closed {
            // The program may define one of the library's anew.
            primitives.retain(|_, found| found.is_core);
            return Escapes { procedures, primitives, ..Escapes::open() };
        }
        escapes.redefines = crate::ast::procedures(body).count() > procedures.len();
        (escapes.procedures, escapes.primitives) = (procedures, primitives);
        // What is found of the slots decides which templates need frames, and so what is found of the names.
        for _ in 0..2 {
            let mut search = Search::new(&mut escapes, Vec::new(), false);
            search.in_procedure = false;
            search.block(body);
        }
        escapes
    }

    fn survey(&mut self, expr: &Expr, mut is_closed: impl FnMut(&str) -> bool) {
        let Some((builtin, inputs)) = expr.as_builtin() else { return };
        let mut is_known =
            |code: &Expr| code.is_template() || code.as_text().is_some_and(|name| is_closed(name));
        match builtin {
            Builtin::Control(Control::Round) => self.asks_round = true,
            Builtin::Control(Control::SlotRest) => self.shares_slots = true,
            Builtin::Control(Control::Slot) => {
                self.shares_slots |= inputs.first().is_some_and(|number| number.as_number().is_none());
            }
            Builtin::Variables(operation) => match inputs.first().and_then(Expr::as_text) {
                Some(name)
                    if !matches!(operation, Variables::Name | Variables::Local | Variables::Global) =>
                {
                    self.exposed.insert(unmasked(name).to_lowercase());
                }
                _ => self.is_closed = false,
            },
            Builtin::Iterate(kind) => {
                let mut templates = (0..inputs.len()).filter(|&index| may_be_template(kind, inputs, index));
                self.is_closed &= templates.all(|index| is_known(&inputs[index]));
            }
            Builtin::Evaluate(Evaluate::Apply | Evaluate::Invoke) => self.is_closed &= is_known(&inputs[0]),
            Builtin::Device(Device::KeyboardOn | Device::MouseOn | Device::SetTimer)
            | Builtin::Evaluate(_)
            | Builtin::Reflect(_)
            | Builtin::Workspace(_) => self.is_closed = false,
            _ => {}
        }
    }

    pub fn is_private(&self, name: &str) -> bool {
        self.is_closed && !self.exposed.contains(&name.to_lowercase())
    }

    /// Whether a procedure's name stands for the same one all through the run.
    pub fn is_fixed(&self, procedure: &str) -> bool {
        self.is_closed && !self.redefines && self.procedures.contains(&procedure.to_lowercase())
    }

    /// Like `is_private`, for an input of a template that is part of a loop. Where any code may run, those run none.
    pub fn is_private_input(&self, name: &str, template: &Template) -> bool {
        if self.is_closed {
            return self.is_private(name);
        }
        let computes_name = |expr: &Expr| matches!(expr.operation(), Some(Builtin::Variables(_)));
        !SETTINGS.contains(&&*name.to_lowercase()) && !walk::any(&template.body, computes_name)
    }

    /// The call that a template makes, if it is a procedure's or a primitive's name.
    pub fn call_by_name(&self, name: &Expr, inputs: Vec<Expr>) -> Option<Expr> {
        let (callee, span) = (name.as_text()?, name.span);
        if self.procedures.contains(&callee.to_lowercase()) {
            return Some(Expr::call(callee.clone(), inputs, span));
        }
        let found =
            self.primitives.get(&callee.to_lowercase()).filter(|found| found.arity.allows(inputs.len()))?;
        Some(Expr::builtin(found.builtin?, inputs, span))
    }
}

/// The variables that the body of a `for` makes local, but for those of a `for` inside it.
pub(super) fn loop_locals(body: &[Stmt]) -> Vec<&Name> {
    let mut locals = Vec::new();
    for stmt in body {
        match &stmt.kind {
            StmtKind::Local(name, _) => locals.push(name),
            StmtKind::Loop(kind, _) if matches!(**kind, Loop::Range { .. }) => {}
            _ => walk::parts(stmt, &mut |part| {
                if let Part::Block(inner) = part {
                    locals.extend(loop_locals(inner));
                }
            }),
        }
    }
    locals
}

/// The inputs that the default of input number `index` reads before they are bound, so that it sees the caller's.
pub(super) fn read_early(procedure: &Procedure, index: usize) -> impl Iterator<Item = &Name> {
    let default: Block = procedure.parameters[index].default.iter().cloned().map(Stmt::from).collect();
    let is_read = move |name: &&Name| {
        walk::any(&default, |expr| expr.as_variable().is_some_and(|read| read.eq_ignore_ascii_case(name)))
    };
    procedure.parameter_names().skip(index).filter(is_read)
}

fn needs_only_inputs(builtin: Builtin) -> bool {
    matches!(
        builtin,
        Builtin::Operator(_) | Builtin::Math(_) | Builtin::Lists(_) | Builtin::Text(_) | Builtin::Logic(_)
    )
}

struct Search<'a> {
    escapes: &'a mut Escapes,
    /// The variables that the text around this place has declared, in lower case.
    bound: Vec<String>,
    in_procedure: bool,
    /// Whether that text, in the same frame, is a template with slots.
    has_slots: bool,
    /// Whether it is inside a loop that counts its rounds for its templates.
    has_position: bool,
}

impl Search<'_> {
    /// For code that has a frame of its own.
    fn new(escapes: &mut Escapes, bound: Vec<String>, has_slots: bool) -> Search<'_> {
        Search { escapes, bound, in_procedure: true, has_slots, has_position: false }
    }

    fn mention(&mut self, name: &str) {
        if self.in_procedure && !self.bound.iter().any(|own| own == name || *own == name.to_lowercase()) {
            self.escapes.exposed.insert(name.to_lowercase());
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        let declared = self.bound.len();
        for stmt in block {
            match stmt.as_procedure() {
                Some(procedure) => {
                    let early =
                        (0..procedure.parameters.len()).flat_map(|index| read_early(procedure, index));
                    self.escapes.exposed.extend(early.map(|name| name.to_lowercase()));
                    let inputs = procedure.parameter_names().map(|name| name.to_lowercase()).collect();
                    Search::new(self.escapes, inputs, false).parts(stmt);
                }
                None => self.parts(stmt),
            }
            match &stmt.kind {
                StmtKind::Assign(name, _) => self.mention(name),
                // One register cannot hold both a loop's variable and the one that it hides.
                StmtKind::Loop(kind, body) if matches!(**kind, Loop::Range { .. }) => {
                    let locals = loop_locals(body).into_iter().map(|name| name.to_lowercase());
                    self.escapes
                        .exposed
                        .extend(locals.filter(|name| !self.in_procedure || self.bound.contains(name)));
                }
                StmtKind::Local(name, _) => self.bound.push(name.to_lowercase()),
                _ => {}
            }
        }
        self.bound.truncate(declared);
    }

    fn parts(&mut self, stmt: &Stmt) {
        walk::parts(stmt, &mut |part| match part {
            Part::Expr(expr) => self.expression(expr),
            Part::Block(body) => self.within(stmt.assigned(), body),
        });
    }

    fn within<'n>(&mut self, variables: impl IntoIterator<Item = &'n Name>, body: &[Stmt]) {
        let declared = self.bound.len();
        self.bound.extend(variables.into_iter().map(|name| name.to_lowercase()));
        self.block(body);
        self.bound.truncate(declared);
    }

    fn iteration(&mut self, iteration: &Iteration) {
        let outer = (self.has_slots, self.has_position);
        for input in &iteration.inputs {
            match input {
                Input::Data(expr) | Input::Invoked(expr) => self.expression(expr),
                Input::Inline(template) => {
                    self.has_slots |= template.parameters.is_none();
                    self.has_position |= iteration.is_numbered();
                    self.within(template.parameters.iter().flatten(), &template.body);
                    (self.has_slots, self.has_position) = outer;
                }
            }
        }
    }

    fn expression(&mut self, expr: &Expr) {
        if let Some(iteration) = Iteration::of(expr, self.escapes) {
            return self.iteration(&iteration);
        }
        match &expr.kind {
            ExprKind::Variable(name) => self.mention(name),
            ExprKind::Template(template) => {
                self.escapes
                    .exposed
                    .extend(template.parameters.iter().flatten().map(|name| name.to_lowercase()));
                Search::new(self.escapes, Vec::new(), template.parameters.is_none()).block(&template.body);
            }
            _ if expr.is(Control::SlotIndex) && !self.has_position => {
                (self.escapes.asks_round, self.escapes.shares_slots) = (true, true);
            }
            _ => {
                self.escapes.shares_slots |= expr.is(Control::Slot) && !self.has_slots;
                expr.inputs().iter().for_each(|input| self.expression(input));
                self.block(expr.block().map_or(&[], |block| block));
            }
        }
    }
}
