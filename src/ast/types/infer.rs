//! Infers the types of variables and results.
//!
//! A variable's type is the union of all that is assigned to it anywhere. Variables of one name
//! are taken together only where they may be the same variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fixed::{fixed_type, items_of, literal_type};
use super::{Owners, Type, Within};
use crate::ast::walk::{self, Node};
use crate::ast::*;

#[derive(Default)]
pub(crate) struct Types {
    owners: Owners,
    variables: FxHashMap<(Option<Name>, Name), Type>,
    results: FxHashMap<Name, Type>,
    /// Of the items of all lists and arrays, and of whatever else is kept or passed on without a name.
    items: Type,
    /// Whether `+` of texts gives a text, and not the sum of the numbers that they spell.
    joins_by_adding: bool,
    /// The templates that are run over data, by their addresses.
    walkers: FxHashSet<*const Expr>,
    has_grown: bool,
}

impl Types {
    /// For a tree that declares its local variables.
    pub fn infer(body: &[Stmt], source: &Profile) -> Types {
        let mut types =
            Types { owners: Owners::of(body), joins_by_adding: !source.has_words(), ..Types::default() };
        let procedures: FxHashMap<&Name, &Procedure> =
            procedures(body).map(|each| (&each.name, each)).collect();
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

    fn grow(has_grown: &mut bool, known: &mut Type, by: Type) {
        *has_grown |= !by.is(*known);
        *known = *known | by;
    }

    fn assign(&mut self, name: &Name, within: Within, value: Type) {
        let key = self.owners.key(name, within);
        Types::grow(&mut self.has_grown, self.variables.entry(key).or_default(), value);
    }

    fn learn(&mut self, node: Node, within: Within, procedures: &FxHashMap<&Name, &Procedure>) {
        match node {
            Node::Stmt(stmt) => self.learn_statement(stmt, within),
            Node::Expr(expr) => {
                if let ExprKind::Call(name, inputs) = &expr.kind {
                    let parameters =
                        procedures.get(name).into_iter().flat_map(|procedure| &procedure.parameters);
                    let spread = inputs.last().filter(|last| last.is(Access::Spread));
                    for (parameter, input) in parameters.zip(inputs.iter().chain(spread.into_iter().cycle()))
                    {
                        self.assign(&parameter.name, Some(name), self.of(input, within));
                    }
                }
                if let Some(callee) =
                    expr.callee().and_then(|name| procedures.get(name)).filter(|callee| callee.rest.is_some())
                {
                    let rest = self.of_any(expr.inputs().iter().skip(callee.parameters.len()), within);
                    Types::grow(&mut self.has_grown, &mut self.items, rest);
                }
                self.learn_template_inputs(expr, within);
                let items = self.items_made_by(expr, within);
                Types::grow(&mut self.has_grown, &mut self.items, items);
            }
        }
    }

    /// A template's inputs are members of its data, or else may be any item.
    fn learn_template_inputs(&mut self, expr: &Expr, within: Within) {
        let is_walk = matches!(
            expr.operation(),
            Some(Builtin::Iterate(
                Iterate::ForEach | Iterate::Map | Iterate::MapSentence | Iterate::Filter | Iterate::Find
            ))
        );
        if let Some(template) = expr.inputs().iter().find(|input| is_walk && input.is_template()) {
            self.walkers.insert(std::ptr::from_ref(template));
            let data = expr.inputs().iter().filter(|input| !input.is_template());
            for (name, data) in Node::Expr(template).binds().iter().zip(data) {
                self.assign(name, within, self.member_of(data, within));
            }
        } else if expr.is_template() && !self.walkers.contains(&std::ptr::from_ref(expr)) {
            for name in Node::Expr(expr).binds() {
                self.assign(name, within, self.items);
            }
            let value = self.value_of_template(expr, within);
            Types::grow(&mut self.has_grown, &mut self.items, value);
        }
    }

    fn value_of_template(&self, template: &Expr, within: Within) -> Type {
        let last = template.block().and_then(|body| body.iter().rfind(|stmt| stmt.is_code()));
        last.and_then(Stmt::as_expr).map_or(Type::ANY, |value| self.of(value, within))
    }

    /// What is taken out of a list, an array or a word.
    pub fn member_of(&self, data: &Expr, within: Within) -> Type {
        match (data.as_data(), data.operation()) {
            (Some(Datum { kind: DatumKind::List(items), .. }), _)
                if items.iter().all(|item| item.as_word().is_some()) =>
            {
                data.as_data().map_or(Type::NONE, items_of)
            }
            (_, Some(Builtin::Lists(Lists::List))) => self.of_any(data.inputs(), within),
            (_, Some(Builtin::Math(Math::Integers) | Builtin::Implicit(Implicit::Positions))) => Type::WHOLE,
            (_, Some(Builtin::Implicit(Implicit::Members))) => self.member_of(&data.inputs()[0], within),
            (_, Some(Builtin::Iterate(Iterate::Map))) => self.value_of_template(&data.inputs()[0], within),
            (_, Some(Builtin::Implicit(Implicit::Rests))) => as_word(self.of(&data.inputs()[0], within)),
            _ => {
                let whole = self.of(data, within);
                let when = |kinds, member| if whole.may_be(kinds) { member } else { Type::NONE };
                when(Type::LIST | Type::ARRAY, self.items)
                    | when(Type::TEXT | Type::INPUT | Type::TRUTH, Type::TEXT)
                    | when(Type::NUMBER, Type::TEXT | Type::WHOLE)
                    | when(Type::OTHER, Type::ANY)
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
                } else if let (Loop::Each { source, .. }, Some(variable)) = (&**kind, stmt.assigned()) {
                    self.assign(variable, within, self.member_of(source, within));
                }
            }
            StmtKind::Define(procedure) => {
                for parameter in &procedure.parameters {
                    // A null only stands for an input that was left out.
                    let default = parameter
                        .default
                        .as_ref()
                        .filter(|default| !matches!(default.as_literal(), Some(Literal::Null)));
                    self.assign(&parameter.name, within, self.of_any(default, within));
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
            ExprKind::Builtin(Builtin::Iterate(Iterate::Map), inputs) => {
                self.value_of_template(&inputs[0], within)
            }
            ExprKind::Builtin(Builtin::Iterate(Iterate::MapSentence), inputs) => {
                self.value_of_template(&inputs[0], within).except(Type::LIST)
            }
            ExprKind::Builtin(Builtin::Iterate(Iterate::Filter), inputs) => {
                self.member_of(&inputs[1], within)
            }
            ExprKind::Builtin(Builtin::Implicit(Implicit::Members), inputs) => {
                self.member_of(&inputs[0], within)
            }
            ExprKind::Builtin(Builtin::Evaluate(Evaluate::Invoke), inputs) => all(&inputs[1..]),
            ExprKind::Builtin(Builtin::Lists(Lists::Combine), inputs) => all(&inputs[..1]),
            ExprKind::Builtin(Builtin::Lists(Lists::Replace | Lists::Insert), inputs) => all(&inputs[2..]),
            ExprKind::Builtin(Builtin::Properties(Properties::Put), inputs) => all(&inputs[1..]),
            ExprKind::Builtin(Builtin::Arrays(Arrays::NewNested), _) => Type::ARRAY,
            ExprKind::Builtin(Builtin::Math(Math::Spaced), _) => Type::NUMBER,
            ExprKind::Builtin(
                Builtin::Arrays(Arrays::SetItem | Arrays::SetItemUnchecked | Arrays::SetNestedItem)
                | Builtin::Variables(
                    Variables::Make | Variables::LocalMake | Variables::Push | Variables::Queue,
                )
                | Builtin::Lists(Lists::SetFirst),
                inputs,
            ) => self.of_any(inputs.last(), within),
            ExprKind::Builtin(Builtin::Math(Math::Integers), _) => Type::WHOLE,
            ExprKind::Builtin(Builtin::Locate(Locate::Position), _) => Type::NUMBER,
            ExprKind::Builtin(builtin, _) if fixed_type(*builtin) == Some(Type::ANY) => Type::ANY,
            _ => Type::NONE,
        }
    }

    pub fn variable(&self, name: &Name, within: Within) -> Type {
        self.variables.get(&self.owners.key(name, within)).copied().unwrap_or_default()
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
            Builtin::Lists(Lists::First | Lists::Last | Lists::Item | Lists::Pick)
            | Builtin::Access(Access::Spread) => {
                inputs.last().map_or(Type::NONE, |data| self.member_of(data, within))
            }
            Builtin::Lists(Lists::Prepend | Lists::Append) | Builtin::Iterate(_) => {
                as_word(last()) | Type::LIST
            }
            Builtin::Lists(_) => as_word(last()),
            Builtin::Implicit(Implicit::Word) => as_word(last()),
            Builtin::Implicit(Implicit::Number) if last().may_be(Type::TEXT) => last() | Type::NUMBER,
            Builtin::Implicit(_) => last(),
            Builtin::Properties(_) => self.items | Type::LIST,
            Builtin::Arrays(_) | Builtin::Variables(_) | Builtin::Evaluate(_) => self.items,
            Builtin::Operator(Operator::Add) => {
                let all = self.of_any(inputs, within);
                if self.joins_by_adding && all.may_be(Type::TEXT) && !all.may_be(Type::NUMBER) {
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

/// What is left of a word is a text, even if the word was a number.
fn as_word(whole: Type) -> Type {
    let scalar = Type::NUMBER | Type::INPUT;
    if whole.may_be(scalar) { whole.except(scalar) | Type::TEXT } else { whole }
}

/// The type of arithmetic that keeps whole numbers whole.
fn number_from(inputs: Type) -> Type {
    if inputs.is(Type::WHOLE) { inputs } else { Type::NUMBER }
}
