//! Under dynamic scope, finds the variables that a procedure may see in its callers. All others can live in
//! registers, which spares binding them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::walk::{self, Part};
use crate::ast::*;

#[derive(Default)]
pub(super) struct Exposure {
    /// Whether all the code and all the names that the program can use are in its tree.
    is_closed: bool,
    /// In lower case, as are those below.
    procedures: FxHashSet<String>,
    /// The primitives that are named as templates, and need nothing but their inputs.
    primitives: FxHashMap<String, PrimitiveInfo>,
    exposed: FxHashSet<String>,
    /// Whether a template's inputs or position may be asked for anywhere but in its own text.
    shares_slots: bool,
    pub asks_round: bool,
}

impl Exposure {
    /// For code that is made while the program runs.
    pub fn open() -> Exposure {
        Exposure { asks_round: true, ..Exposure::default() }
    }

    /// `primitive` gives what a word stands for.
    pub fn of(body: &[Stmt], primitive: impl Fn(&str) -> Option<PrimitiveInfo>) -> Exposure {
        let procedures: FxHashSet<String> = procedures(body).map(|each| each.name.to_lowercase()).collect();
        let mut primitives = FxHashMap::default();
        let mut is_closed = |name: &str| {
            let found = primitive(name).filter(|found| found.builtin.is_some_and(needs_only_inputs));
            primitives.extend(found.map(|found| (name.to_lowercase(), found)));
            procedures.contains(&name.to_lowercase()) || found.is_some()
        };
        let mut exposure = Exposure { is_closed: true, ..Exposure::default() };
        exposure
            .exposed
            .extend(["caseignoredp", "printdepthlimit", "printwidthlimit", "fullprintp"].map(String::from));
        walk::nodes(body, &mut |node| match node {
            walk::Node::Stmt(stmt) => {
                exposure.is_closed &= !matches!(stmt.kind, StmtKind::Unread(_))
                    && !stmt.as_procedure().is_some_and(|each| each.is_macro);
            }
            walk::Node::Expr(expr) => exposure.survey(expr, &mut is_closed),
        });
        if !exposure.is_closed {
            // The program may define one of the library's anew.
            primitives.retain(|_, found| found.is_core);
            return Exposure { procedures, primitives, ..Exposure::open() };
        }
        (exposure.procedures, exposure.primitives) = (procedures, primitives);
        // What is found of the slots decides which templates are loops, and so what is found of the names.
        for _ in 0..2 {
            Search { exposure: &mut exposure, bound: Vec::new(), in_procedure: false, has_slots: false }
                .block(body);
        }
        exposure
    }

    fn survey(&mut self, expr: &Expr, mut is_closed: impl FnMut(&str) -> bool) {
        let Some((builtin, inputs)) = expr.as_builtin() else { return };
        let mut is_known =
            |code: &Expr| code.is_template() || code.as_text().is_some_and(|name| is_closed(name));
        match builtin {
            Builtin::Control(Control::Round) => self.asks_round = true,
            Builtin::Control(Control::SlotIndex | Control::SlotRest) => {
                (self.asks_round, self.shares_slots) = (true, true);
            }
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
            Builtin::Iterate(Iterate::ForEach) => self.is_closed &= inputs.last().is_some_and(is_known),
            Builtin::Iterate(
                Iterate::Map
                | Iterate::MapSentence
                | Iterate::Filter
                | Iterate::Find
                | Iterate::Reduce
                | Iterate::Fold,
            )
            | Builtin::Evaluate(Evaluate::Apply | Evaluate::Invoke) => self.is_closed &= is_known(&inputs[0]),
            Builtin::Iterate(_) | Builtin::Evaluate(_) | Builtin::Reflect(_) | Builtin::Workspace(_) => {
                self.is_closed = false;
            }
            _ => {}
        }
    }

    pub fn is_private(&self, name: &str) -> bool {
        self.is_closed && !self.exposed.contains(&name.to_lowercase())
    }

    /// The data and the template of an iteration that can be compiled as a loop.
    pub fn as_loop<'e>(&self, expr: &'e Expr) -> Option<(Iterate, &'e [Expr], Cow<'e, Template>)> {
        let (Builtin::Iterate(kind), inputs) = expr.as_builtin()? else { return None };
        let (template, data) = match (kind, inputs.len()) {
            (Iterate::ForEach, 2 | 3) => inputs.split_last()?,
            (Iterate::Map, 2 | 3) | (Iterate::Filter | Iterate::Reduce, 2) => inputs.split_first()?,
            _ => return None,
        };
        let is_primitive =
            template.as_text().is_some_and(|name| !self.procedures.contains(&name.to_lowercase()));
        let template = match &template.kind {
            ExprKind::Template(template) => Cow::Borrowed(&**template),
            _ => {
                Cow::Owned(self.call_by_name(template, if kind == Iterate::Reduce { 2 } else { data.len() })?)
            }
        };
        let needs_frame =
            walk::any_statement(&template.body, |stmt| matches!(stmt.kind, StmtKind::Local(..)))
                || walk::find_use(&template.body, Control::Test).is_some();
        let fits = template
            .parameters
            .as_ref()
            .is_none_or(|names| names.len() == data.len() && kind != Iterate::Reduce);
        ((is_primitive || (self.is_closed && !self.shares_slots)) && fits && !needs_frame)
            .then_some((kind, data, template))
    }

    /// A procedure's or a primitive's name as a template that calls it with so many slots.
    fn call_by_name(&self, name: &Expr, inputs: usize) -> Option<Template> {
        let (callee, span) = (name.as_text()?, name.span);
        let slot = |number| Expr::builtin(Control::Slot, vec![Expr::number(number as f64, span)], span);
        let slots = (1..=inputs).map(slot).collect();
        let call = if self.procedures.contains(&callee.to_lowercase()) {
            Expr::call(callee.clone(), slots, span)
        } else {
            let found =
                self.primitives.get(&callee.to_lowercase()).filter(|found| found.arity.allows(inputs))?;
            Expr::builtin(found.builtin?, slots, span)
        };
        Some(Template { parameters: None, body: vec![call.into()] })
    }
}

fn needs_only_inputs(builtin: Builtin) -> bool {
    matches!(
        builtin,
        Builtin::Operator(_) | Builtin::Math(_) | Builtin::Lists(_) | Builtin::Text(_) | Builtin::Logic(_)
    )
}

struct Search<'a> {
    exposure: &'a mut Exposure,
    /// The variables that the text around this place has declared, in lower case.
    bound: Vec<String>,
    in_procedure: bool,
    /// Whether that text, in the same frame, is a template with slots.
    has_slots: bool,
}

impl Search<'_> {
    fn mention(&mut self, name: &str) {
        if self.in_procedure && !self.bound.iter().any(|own| own == name || *own == name.to_lowercase()) {
            self.exposure.exposed.insert(name.to_lowercase());
        }
    }

    /// Searches code that has a frame of its own.
    fn apart(&mut self, bound: Vec<String>, has_slots: bool, search: impl FnOnce(&mut Search)) {
        search(&mut Search { exposure: self.exposure, bound, in_procedure: true, has_slots });
    }

    fn block(&mut self, block: &[Stmt]) {
        let declared = self.bound.len();
        for stmt in block {
            match stmt.as_procedure() {
                Some(procedure) => self.apart(
                    procedure.parameter_names().map(|name| name.to_lowercase()).collect(),
                    false,
                    |search| search.parts(stmt),
                ),
                None => self.parts(stmt),
            }
            match &stmt.kind {
                StmtKind::Assign(name, _) => self.mention(name),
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

    fn expression(&mut self, expr: &Expr) {
        if let Some((_, data, template)) = self.exposure.as_loop(expr) {
            let Template { parameters, body } = &*template;
            for each in data {
                self.expression(each);
            }
            let had_slots = self.has_slots;
            self.has_slots |= parameters.is_none();
            self.within(parameters.iter().flatten(), body);
            self.has_slots = had_slots;
            return;
        }
        match &expr.kind {
            ExprKind::Variable(name) => self.mention(name),
            ExprKind::Template(template) => {
                self.exposure
                    .exposed
                    .extend(template.parameters.iter().flatten().map(|name| name.to_lowercase()));
                self.apart(Vec::new(), template.parameters.is_none(), |search| search.block(&template.body));
            }
            _ => {
                self.exposure.shares_slots |= expr.is(Control::Slot) && !self.has_slots;
                expr.inputs().iter().for_each(|input| self.expression(input));
                self.block(expr.block().map_or(&[], |block| block));
            }
        }
    }
}
