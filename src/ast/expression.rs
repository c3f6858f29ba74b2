//! Expressions: literals, variables, calls, and the built-in operations.

use std::sync::Arc;

use super::{Access, Block, Builtin, Datum, Evaluate, Lists, Name, Operator, Stmt, walk};
use crate::drawing::Color;
use crate::source::{Limit, MAX_EXPRESSION_DEPTH, Problem, Span};

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The height of the tree as it was built. Parsers bound it, so that walking the tree is safe.
    depth: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Literal(Literal),
    Variable(Name),
    Builtin(Builtin, Vec<Expr>),
    /// A turtle operation carried out by the turtle object that is the first input.
    Method(Builtin, Vec<Expr>),
    Call(Name, Vec<Expr>),
    /// Its value is that of its last statement.
    Block(Block),
    /// Runs the block until something throws the tag.
    Catch(Box<Expr>, Block),
    Template(Box<Template>),
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Null,
    Bool(bool),
    Number(f64),
    /// An exact integer, which a dialect keeps apart from other numbers.
    Integer(i64),
    /// One beyond 64 bits.
    Large(Arc<num_bigint::BigInt>),
    Text(Name),
    Color(Color),
    /// A list, an array, or a value that the running program holds.
    Data(Arc<Datum>),
}

/// Code that is run with inputs, which are named or else reached through slots.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub parameters: Option<Vec<Name>>,
    pub body: Block,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        let mut expr = Expr { kind, span, depth: 0 };
        let below = expr.inputs().iter().map(|input| input.depth).chain(expr.block().map(block_depth)).max();
        expr.depth = below.map_or(0, |depth| depth + 1);
        expr
    }

    /// Refuses a tree that is too deep to walk.
    pub fn bounded(self) -> Result<Expr, Problem> {
        if self.depth as usize > MAX_EXPRESSION_DEPTH {
            Err(Limit::ExpressionDepth.fixed(self.span))
        } else {
            Ok(self)
        }
    }

    pub fn literal(literal: Literal, span: Span) -> Expr {
        Expr { kind: ExprKind::Literal(literal), span, depth: 0 }
    }

    pub fn number(value: f64, span: Span) -> Expr {
        Expr::literal(Literal::Number(value + 0.0), span)
    }

    pub fn text(text: &str, span: Span) -> Expr {
        Expr::literal(Literal::Text(text.into()), span)
    }

    pub fn truth(value: bool, span: Span) -> Expr {
        Expr::literal(Literal::Bool(value), span)
    }

    pub fn color(color: Color, span: Span) -> Expr {
        Expr::literal(Literal::Color(color), span)
    }

    pub fn variable(name: Name, span: Span) -> Expr {
        Expr { kind: ExprKind::Variable(name), span, depth: 0 }
    }

    pub fn builtin(builtin: impl Into<Builtin>, inputs: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Builtin(builtin.into(), inputs), span)
    }

    /// An operation that `turtle` carries out.
    pub fn method(turtle: &Expr, builtin: impl Into<Builtin>, mut inputs: Vec<Expr>, span: Span) -> Expr {
        inputs.insert(0, turtle.clone());
        Expr::new(ExprKind::Method(builtin.into(), inputs), span)
    }

    pub fn call(name: Name, inputs: Vec<Expr>, span: Span) -> Expr {
        Expr::new(ExprKind::Call(name, inputs), span)
    }

    /// A template that names its inputs.
    pub fn template(parameters: Vec<Name>, body: Block, span: Span) -> Expr {
        Expr::new(ExprKind::Template(Box::new(Template { parameters: Some(parameters), body })), span)
    }

    pub fn list(items: Vec<Expr>, span: Span) -> Expr {
        if items.is_empty() {
            Expr::literal(Literal::Data(Datum::list(Vec::new(), span).into()), span)
        } else {
            Expr::builtin(Lists::List, items, span)
        }
    }

    /// This list, standing for its items among the inputs of a call.
    pub fn spread(self) -> Expr {
        let span = self.span;
        Expr::builtin(Access::Spread, vec![self], span)
    }

    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        let span = left.span.or(right.span);
        Expr::builtin(operator, vec![left, right], span)
    }

    /// Moves the expression out, leaving a placeholder.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::literal(Literal::Null, self.span))
    }

    pub fn as_literal(&self) -> Option<&Literal> {
        match &self.kind {
            ExprKind::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match self.as_literal()? {
            Literal::Number(value) => Some(*value),
            Literal::Integer(value) => Some(*value as f64),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&Name> {
        match self.as_literal()? {
            Literal::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_color(&self) -> Option<Color> {
        match self.as_literal()? {
            Literal::Color(color) => Some(*color),
            _ => None,
        }
    }

    pub fn as_data(&self) -> Option<&Datum> {
        match self.as_literal()? {
            Literal::Data(datum) => Some(datum),
            _ => None,
        }
    }

    pub fn as_variable(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// The procedure that it calls.
    pub fn callee(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Call(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn as_builtin(&self) -> Option<(Builtin, &[Expr])> {
        match &self.kind {
            ExprKind::Builtin(builtin, inputs) => Some((*builtin, inputs)),
            _ => None,
        }
    }

    /// Its inputs, if it is an application of `builtin`.
    #[inline(always)]
    pub fn inputs_of(&self, builtin: impl Into<Builtin>) -> Option<&[Expr]> {
        match &self.kind {
            ExprKind::Builtin(found, inputs) if found.is(builtin.into()) => Some(inputs),
            _ => None,
        }
    }

    /// The turtle object that carries it out.
    pub fn receiver(&self) -> Option<&Expr> {
        self.inputs().first().filter(|_| matches!(self.kind, ExprKind::Method(..)))
    }

    /// Its inputs, without that turtle.
    pub fn operands(&self) -> &[Expr] {
        &self.inputs()[usize::from(self.receiver().is_some())..]
    }

    /// Whether it is an application of `builtin`.
    #[inline(always)]
    pub fn is(&self, builtin: impl Into<Builtin>) -> bool {
        self.inputs_of(builtin).is_some()
    }

    /// Visits the variables that are set when it is the target of an assignment.
    pub fn each_bound<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        match &self.kind {
            ExprKind::Variable(name) => visit(name),
            ExprKind::Builtin(Builtin::Display(_) | Builtin::Access(Access::Spread), parts) => {
                for part in parts {
                    part.each_bound(visit);
                }
            }
            _ => {}
        }
    }

    pub fn is_template(&self) -> bool {
        matches!(self.kind, ExprKind::Template(_))
    }

    /// Whether it runs, defines or looks at code that is not in the tree.
    pub fn has_computed_code(&self) -> bool {
        match self.as_builtin() {
            Some((Builtin::Evaluate(Evaluate::Goto), _)) => false,
            Some((Builtin::Reflect(_) | Builtin::Workspace(_), _)) => true,
            Some((builtin, inputs)) => builtin.runs_code() && !inputs.iter().any(Expr::is_template),
            None => false,
        }
    }

    /// The list that stands for its inputs, if one does.
    pub fn spread_input(&self) -> Option<&Expr> {
        self.inputs().last()?.inputs_of(Access::Spread)?.first()
    }

    /// Visits the word that it is, or those in the list that it is.
    pub fn each_word(&self, visit: &mut impl FnMut(&str)) {
        fn within(datum: &Datum, visit: &mut impl FnMut(&str)) {
            datum.as_word().map(&mut *visit);
            datum.as_list().unwrap_or_default().iter().for_each(|item| within(item, visit));
        }
        match self.as_literal() {
            Some(Literal::Text(word)) => visit(word),
            Some(Literal::Data(datum)) => within(datum, visit),
            _ => {}
        }
    }

    /// The inputs and the value of a template that names its inputs, and is one expression.
    pub fn as_function(&self) -> Option<(&[Name], &Expr)> {
        let ExprKind::Template(template) = &self.kind else { return None };
        let [only] = &template.body[..] else { return None };
        template.parameters.as_deref().zip(only.as_expr())
    }

    pub fn as_binary(&self) -> Option<(Operator, &Expr, &Expr)> {
        match self.as_builtin()? {
            (Builtin::Operator(operator), [left, right]) => Some((operator, left, right)),
            _ => None,
        }
    }

    /// Whether it is a literal or a variable.
    pub fn is_leaf(&self) -> bool {
        matches!(self.kind, ExprKind::Literal(_) | ExprKind::Variable(_))
    }

    /// Whether evaluating it changes nothing, so that it may be evaluated twice or not at all.
    pub fn is_pure(&self) -> bool {
        self.is_leaf()
            || (self.operation().is_some_and(Builtin::is_pure) && self.inputs().iter().all(Expr::is_pure))
    }
}

fn block_depth(block: &Block) -> u32 {
    let depth = |stmt: &Stmt| {
        let mut deepest = 0;
        walk::parts(stmt, &mut |part| match part {
            walk::Part::Expr(expr) => deepest = deepest.max(expr.depth),
            walk::Part::Block(block) => deepest = deepest.max(block_depth(block)),
        });
        deepest + 1
    };
    block.iter().map(depth).max().unwrap_or(0)
}
