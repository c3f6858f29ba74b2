//! Infers the types of variables and results.
//!
//! A variable's type is the union of all that is assigned to it anywhere. Variables of one name
//! are taken together only where they may be the same variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Type;
use super::fixed::{fixed_type, items_of, literal_type};
use crate::ast::walk::{self, Node};
use crate::ast::*;

/// The procedure in which an expression stands, or `None` at the top level.
pub(crate) type Within<'a> = Option<&'a Name>;

#[derive(Default)]
pub(crate) struct Types {
    locals: FxHashSet<(Name, Name)>,
    variables: FxHashMap<(Option<Name>, Name), Type>,
    results: FxHashMap<Name, Type>,
    /// Of the items of all lists.
    items: Type,
    has_grown: bool,
}

impl Types {
    /// For a tree that declares its local variables.
    pub fn infer(body: &[Stmt]) -> Types {
        let mut types = Types::default();
        let procedures: FxHashMap<&Name, &Procedure> =
            procedures(body).map(|each| (&each.name, each)).collect();
        types.find_locals(&procedures);
        loop {
            for stmt in body {
                let within = stmt.as_procedure().map(|procedure| &procedure.name);
                walk::nodes(stmt.alone(), &mut |node| types.learn(node, within, &procedures));
            }
            if !std::mem::take(&mut types.has_grown) {
                return types;
            }
        }
    }

    /// A name that some procedure uses without declaring it may be anyone's, so it is not kept apart.
    fn find_locals(&mut self, procedures: &FxHashMap<&Name, &Procedure>) {
        let free: FxHashSet<Name> =
            procedures.values().flat_map(|procedure| scope::free(procedure)).collect();
        for procedure in procedures.values() {
            let own =
                scope::locals(procedure, Scope::Dynamic).into_iter().filter(|name| !free.contains(name));
            self.locals.extend(own.map(|name| (procedure.name.clone(), name)));
        }
    }

    fn key(&self, name: &Name, within: Within) -> (Option<Name>, Name) {
        let owner = within.filter(|&procedure| self.locals.contains(&(procedure.clone(), name.clone())));
        (owner.cloned(), name.clone())
    }

    fn grow(has_grown: &mut bool, known: &mut Type, by: Type) {
        *has_grown |= !by.is(*known);
        *known = *known | by;
    }

    fn assign(&mut self, name: &Name, within: Within, value: Type) {
        let key = self.key(name, within);
        Types::grow(&mut self.has_grown, self.variables.entry(key).or_default(), value);
    }

    fn learn(&mut self, node: Node, within: Within, procedures: &FxHashMap<&Name, &Procedure>) {
        match node {
            Node::Stmt(stmt) => self.learn_statement(stmt, within),
            Node::Expr(expr) => {
                if let ExprKind::Call(name, inputs) = &expr.kind {
                    let parameters =
                        procedures.get(name).into_iter().flat_map(|procedure| &procedure.parameters);
                    for (parameter, input) in parameters.zip(inputs) {
                        self.assign(&parameter.name, Some(name), self.of(input, within));
                    }
                }
                for name in node.binds() {
                    self.assign(name, within, self.items);
                }
                let items = self.items_made_by(expr, within);
                Types::grow(&mut self.has_grown, &mut self.items, items);
            }
        }
    }

    fn learn_statement(&mut self, stmt: &Stmt, within: Within) {
        match &stmt.kind {
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                self.assign(name, within, self.of(value, within));
            }
            StmtKind::Return(Some(value)) | StmtKind::MaybeReturn(value) => {
                let value = self.of(value, within);
                if let Some(name) = within {
                    Types::grow(&mut self.has_grown, self.results.entry(name.clone()).or_default(), value);
                }
            }
            StmtKind::Loop(kind, _) => {
                if let Loop::Range { variable, from, step, .. } = &**kind {
                    self.assign(
                        variable,
                        within,
                        number_from(self.of(from, within) | self.of_any(step, within)),
                    );
                }
            }
            StmtKind::Define(procedure) => {
                for parameter in &procedure.parameters {
                    self.assign(&parameter.name, within, self.of_any(&parameter.default, within));
                }
                if let Some(rest) = &procedure.rest {
                    self.assign(rest, within, Type::LIST);
                }
            }
            _ => {}
        }
    }

    /// What `expr` puts into lists, or takes out of words.
    fn items_made_by(&self, expr: &Expr, within: Within) -> Type {
        let all = |inputs: &[Expr]| self.of_any(inputs, within);
        match &expr.kind {
            ExprKind::Literal(Literal::Data(datum)) => items_of(datum),
            ExprKind::Builtin(Builtin::Lists(Lists::List), inputs) => all(inputs),
            ExprKind::Builtin(Builtin::Lists(Lists::Sentence), inputs) => all(inputs).except(Type::LIST),
            ExprKind::Builtin(Builtin::Lists(Lists::Prepend | Lists::Append), inputs) => all(&inputs[..1]),
            ExprKind::Builtin(Builtin::Iterate(Iterate::ForEach), inputs) => {
                all(&inputs[..1]).only(Type::TEXT)
            }
            ExprKind::Builtin(Builtin::Iterate(operation @ (Iterate::Map | Iterate::Filter)), inputs) => {
                match inputs[0].as_function().filter(|_| all(&inputs[1..]).is(Type::LIST)) {
                    Some((_, value)) if *operation == Iterate::Map => self.of(value, within),
                    Some(_) => Type::NONE,
                    None => Type::ANY,
                }
            }
            ExprKind::Builtin(Builtin::Math(Math::Integers), _) => Type::WHOLE,
            ExprKind::Builtin(Builtin::Locate(Locate::Position), _) => Type::NUMBER,
            ExprKind::Builtin(builtin, _) if fixed_type(*builtin) == Some(Type::ANY) => Type::ANY,
            _ => Type::NONE,
        }
    }

    pub fn variable(&self, name: &Name, within: Within) -> Type {
        self.variables.get(&self.key(name, within)).copied().unwrap_or_default()
    }

    pub fn items(&self) -> Type {
        self.items
    }

    pub fn of(&self, expr: &Expr, within: Within) -> Type {
        match &expr.kind {
            ExprKind::Literal(literal) => literal_type(literal),
            ExprKind::Variable(name) => self.variable(name, within),
            ExprKind::Call(name, _) => self.results.get(name).copied().unwrap_or_default(),
            ExprKind::Builtin(builtin, inputs) | ExprKind::Method(builtin, inputs) => {
                fixed_type(*builtin).unwrap_or_else(|| self.derived(*builtin, inputs, within))
            }
            _ => Type::ANY,
        }
    }

    fn derived(&self, builtin: Builtin, inputs: &[Expr], within: Within) -> Type {
        let last = || inputs.last().map_or(Type::NONE, |input| self.of(input, within));
        match builtin {
            Builtin::Logic(_) => self.of_any(&inputs[1..], within),
            Builtin::Operator(Operator::Power) if inputs[1].as_number().is_none_or(|power| power < 0.0) => {
                Type::NUMBER
            }
            Builtin::Lists(Lists::First | Lists::Last | Lists::Item | Lists::Pick) => match last() {
                from if from.is(Type::LIST) => self.items,
                from if from.is(Type::LIST | Type::TEXT) => self.items | Type::TEXT,
                from if from.is(Type::LIST | Type::TEXT | Type::NUMBER) => {
                    self.items | Type::TEXT | Type::WHOLE
                }
                _ => Type::ANY,
            },
            Builtin::Lists(_) if last().is(Type::LIST | Type::TEXT) => last(),
            Builtin::Iterate(_) if self.of_any(&inputs[1..], within).is(Type::LIST) => Type::LIST,
            Builtin::Lists(_) | Builtin::Iterate(_) => Type::ANY,
            Builtin::Operator(Operator::Add) => {
                let all = self.of_any(inputs, within);
                if all.may_be(Type::TEXT) && !all.may_be(Type::NUMBER) {
                    Type::TEXT
                } else {
                    number_from(all)
                }
            }
            _ => number_from(self.of_any(inputs, within)),
        }
    }

    /// The types that any of `exprs` can have.
    fn of_any<'a>(&self, exprs: impl IntoIterator<Item = &'a Expr>, within: Within) -> Type {
        exprs.into_iter().fold(Type::NONE, |all, expr| all | self.of(expr, within))
    }
}

/// The type of arithmetic that keeps whole numbers whole.
fn number_from(inputs: Type) -> Type {
    if inputs.is(Type::WHOLE) { inputs } else { Type::NUMBER }
}
