//! Infers which types each expression can have, for targets that need to know.
//!
//! A variable's type is the union of all that is assigned to it anywhere. Variables of one name
//! are taken together only where they may be the same variable.

use std::ops::BitOr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::walk::{self, Node};
use super::*;

/// A set of types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Type(u16);

impl Type {
    pub const NONE: Type = Type(0);
    pub const WHOLE: Type = Type(1);
    pub const FRACTION: Type = Type(2);
    pub const TEXT: Type = Type(4);
    pub const TRUTH: Type = Type(8);
    pub const NULL: Type = Type(16);
    pub const LIST: Type = Type(32);
    pub const COLOR: Type = Type(64);
    pub const TURTLE: Type = Type(128);
    pub const OTHER: Type = Type(256);
    /// A line of input, which is a number or a text according to what was typed.
    pub const INPUT: Type = Type(512);
    pub const NUMBER: Type = Type(1 | 2);
    pub const ANY: Type = Type(511);

    pub fn may_be(self, other: Type) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether it can be nothing but `other`.
    pub fn is(self, other: Type) -> bool {
        self.0 & !other.0 == 0
    }

    fn only(self, other: Type) -> Type {
        Type(self.0 & other.0)
    }
}

impl BitOr for Type {
    type Output = Type;

    fn bitor(self, other: Type) -> Type {
        Type(self.0 | other.0)
    }
}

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
                walk::nodes(std::slice::from_ref(stmt), &mut |node| types.learn(node, within, &procedures));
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
        (
            within.filter(|&procedure| self.locals.contains(&(procedure.clone(), name.clone()))).cloned(),
            name.clone(),
        )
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
                    parameters.zip(inputs).for_each(|(parameter, input)| {
                        self.assign(&parameter.name, Some(name), self.of(input, within))
                    });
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
                self.assign(name, within, self.of(value, within))
            }
            StmtKind::Return(Some(value)) | StmtKind::Relay(value) => {
                let value = self.of(value, within);
                within.into_iter().for_each(|name| {
                    Types::grow(&mut self.has_grown, self.results.entry(name.clone()).or_default(), value)
                });
            }
            StmtKind::Loop(kind, _) => {
                if let Loop::Range { variable, from, step, .. } = &**kind {
                    self.assign(variable, within, self.arithmetic([from].into_iter().chain(step), within));
                }
            }
            StmtKind::Define(procedure) => {
                for parameter in &procedure.parameters {
                    self.assign(
                        &parameter.name,
                        within,
                        parameter.default.as_ref().map_or(Type::NONE, |default| self.of(default, within)),
                    );
                }
                procedure.rest.iter().for_each(|rest| self.assign(rest, within, Type::LIST));
            }
            _ => {}
        }
    }

    /// What `expr` puts into lists, or takes out of words.
    fn items_made_by(&self, expr: &Expr, within: Within) -> Type {
        let all = |inputs: &[Expr]| inputs.iter().fold(Type::NONE, |all, input| all | self.of(input, within));
        match &expr.kind {
            ExprKind::Literal(Literal::Data(datum)) => items_of(datum),
            ExprKind::Builtin(Builtin::Lists(Lists::List), inputs) => all(inputs),
            ExprKind::Builtin(Builtin::Lists(Lists::Sentence), inputs) => {
                all(inputs).only(Type(!Type::LIST.0))
            }
            ExprKind::Builtin(Builtin::Lists(Lists::Prepend | Lists::Append), inputs) => all(&inputs[..1]),
            ExprKind::Builtin(Builtin::Iterate(Iterate::ForEach), inputs) => {
                all(&inputs[..1]).only(Type::TEXT)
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
            Builtin::Logic(_) => {
                inputs[1..].iter().fold(Type::NONE, |all, input| all | self.of(input, within))
            }
            Builtin::Operator(Operator::Power) if inputs[1].as_number().is_none_or(|power| power < 0.0) => {
                Type::NUMBER
            }
            Builtin::Lists(Lists::First | Lists::Last | Lists::Item | Lists::Pick) => match last() {
                from if from.is(Type::LIST) => self.items,
                from if from.is(Type::LIST | Type::TEXT) => self.items | Type::TEXT,
                _ => Type::ANY,
            },
            Builtin::Lists(_) if last().is(Type::LIST | Type::TEXT) => last(),
            Builtin::Lists(_) => Type::ANY,
            Builtin::Operator(Operator::Add) => {
                let all = inputs.iter().fold(Type::NONE, |all, input| all | self.of(input, within));
                if all.may_be(Type::TEXT) && !all.may_be(Type::NUMBER) {
                    Type::TEXT
                } else {
                    number_from(all)
                }
            }
            _ => self.arithmetic(inputs, within),
        }
    }

    fn arithmetic<'a>(&self, inputs: impl IntoIterator<Item = &'a Expr>, within: Within) -> Type {
        number_from(inputs.into_iter().fold(Type::NONE, |all, input| all | self.of(input, within)))
    }
}

/// The type of arithmetic that keeps whole numbers whole.
fn number_from(inputs: Type) -> Type {
    if inputs.is(Type::WHOLE) { inputs } else { Type::NUMBER }
}

fn number_type(number: f64) -> Type {
    if number.fract() == 0.0 && number.abs() < 1e15 { Type::WHOLE } else { Type::FRACTION }
}

fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Null => Type::NULL,
        Literal::Bool(_) => Type::TRUTH,
        Literal::Number(number) => number_type(*number),
        Literal::Integer(_) => Type::WHOLE,
        Literal::Text(_) => Type::TEXT,
        Literal::Color(_) => Type::COLOR,
        Literal::Data(datum) if datum.as_list().is_some() => Type::LIST,
        Literal::Data(_) => Type::OTHER,
    }
}

fn items_of(datum: &Datum) -> Type {
    let item = |item: &Datum| match &item.kind {
        DatumKind::Word(word) => parse_number(word).map_or(Type::TEXT, number_type),
        DatumKind::List(_) => Type::LIST | items_of(item),
        DatumKind::Comment { .. } => Type::NONE,
        _ => Type::ANY,
    };
    datum.as_list().unwrap_or_default().iter().fold(Type::NONE, |all, each| all | item(each))
}

/// The type of a result that does not depend on the inputs' types.
fn fixed_type(builtin: Builtin) -> Option<Type> {
    use Builtin as B;
    Some(match builtin {
        B::Operator(Operator::Divide) => Type::NUMBER,
        B::Operator(Operator::FloorDivide | Operator::Quotient) => Type::WHOLE,
        B::Operator(operator) if operator.is_comparison() => Type::TRUTH,
        B::Operator(Operator::AndThen | Operator::OrElse) | B::Logic(Logic::Not | Logic::And | Logic::Or) => {
            Type::TRUTH
        }
        B::Operator(_) | B::Logic(Logic::Choose) | B::Math(Math::Negate | Math::Abs) => return None,
        B::Math(Math::Truncate | Math::Round | Math::RoundUp | Math::Random) => Type::WHOLE,
        B::Math(
            Math::BitAnd
            | Math::BitOr
            | Math::BitXor
            | Math::BitNot
            | Math::ShiftSigned
            | Math::ShiftUnsigned,
        ) => Type::WHOLE,
        B::Math(Math::Integers) | B::Locate(Locate::Position) | B::Lists(Lists::List | Lists::Sentence) => {
            Type::LIST
        }
        B::Math(Math::Format) => Type::TEXT,
        B::Math(Math::Spaced) | B::Locate(Locate::Stretch) => Type::ANY,
        B::Math(Math::Reseed | Math::Randomize) => Type::NONE,
        B::Math(_) | B::Locate(_) => Type::NUMBER,
        B::Lists(Lists::Count)
        | B::Text(Text::Code | Text::LeadingInteger | Text::ToInteger | Text::FirstCode) => Type::WHOLE,
        B::Control(Control::Round)
        | B::Io(Io::ReadInteger)
        | B::Screen(Screen::HalfWidth | Screen::HalfHeight) => Type::WHOLE,
        B::Lists(Lists::IsMember | Lists::IsEmpty | Lists::IsList | Lists::IsSame) => Type::TRUTH,
        B::Text(Text::IsWord | Text::IsNumber | Text::IsBefore | Text::IsSubstring | Text::IsBarred) => {
            Type::TRUTH
        }
        B::Pen(Pen::IsDown | Pen::IsShown)
        | B::Control(Control::Tested)
        | B::Object(Object::Get(Field::Enabled)) => Type::TRUTH,
        B::Lists(_) => return None,
        B::Text(Text::Parse | Text::Tokenize | Text::Quoted) => Type::ANY,
        B::Text(_) | B::Io(Io::ReadLine) => Type::TEXT,
        B::Io(Io::Ask | Io::ReadWord | Io::ReadRawLine) => Type::INPUT,
        B::Colors(Colors::Rgb) | B::Object(Object::New(Class::Color) | Object::Get(Field::Color)) => {
            Type::COLOR
        }
        B::Object(Object::New(Class::Turtle)) => Type::TURTLE,
        B::Object(Object::New(_) | Object::Get(Field::Pen | Field::Position)) => Type::OTHER,
        B::Object(Object::Get(_)) => Type::NUMBER,
        B::Pen(Pen::Mode | Pen::Rgb | Pen::Color | Pen::Width | Pen::State | Pen::LabelSize) => Type::ANY,
        B::Screen(Screen::Edge | Screen::Background | Screen::BackgroundRgb | Screen::Layout) => Type::ANY,
        B::Motion(_)
        | B::Pen(_)
        | B::Screen(_)
        | B::Object(Object::Set(_))
        | B::Iterate(Iterate::ForEach) => Type::NONE,
        B::Io(Io::Print | Io::Write | Io::Show | Io::ShowInline)
        | B::Control(Control::Ignore | Control::Test) => Type::NONE,
        B::Inert(Inert::Wait) => Type::NONE,
        _ => Type::ANY,
    })
}
