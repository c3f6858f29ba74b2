//! Statements: sequence, choice, loops and definitions.

use std::sync::Arc;

use super::{Arity, Builtin, Datum, Expr, Name, Operator, walk};
use crate::drawing::{Color, Point};
use crate::source::Span;

pub(crate) type Block = Vec<Stmt>;

#[derive(Clone, Debug)]
pub(crate) struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum StmtKind {
    /// A `trailing` comment shares its line with the statement before it.
    Comment {
        text: Name,
        trailing: bool,
    },
    /// The author's empty line.
    Blank,
    /// A command or a call.
    Do(Expr),
    Assign(Name, Expr),
    /// Assigns to each target: a variable, an attribute, an item, or a display of targets.
    Store(Vec<Expr>, Expr),
    /// `target operator= value`, which may change the target's object in place.
    Update(Box<Expr>, Operator, Expr),
    /// Says that a function's variables are those of the top level, or of a function around it. Under function
    /// scope it comes first in its function.
    Outer {
        names: Vec<Name>,
        is_global: bool,
    },
    Try(Box<Try>),
    /// Under dynamic scope, makes a variable belong to the running procedure.
    Local(Name, Option<Expr>),
    /// Runs the first branch whose condition holds, or else the last block.
    If(Vec<Branch>, Block),
    Loop(Box<Loop>, Block),
    Break,
    Continue,
    Return(Option<Expr>),
    /// Returns whatever the expression gives, which may be nothing.
    MaybeReturn(Expr),
    /// Ends the program.
    Exit,
    Label(Name),
    Goto(Name),
    /// Under lexical scope it assigns a function to its name. Otherwise the first definition of each name at
    /// the top level holds from the program's start.
    Define(Box<Procedure>),
    /// Fills the outline that the block walks with a colour.
    Fill(Expr, Block),
    Inset(Box<Inset>),
    /// Logo that can only be read at run time, when the procedures that it calls exist.
    Unread(Arc<[Datum]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Try {
    pub body: Block,
    /// Runs if the body raises, with the exception in this variable.
    pub handler: Option<(Name, Block)>,
    /// Runs if it does not.
    pub otherwise: Block,
    /// Runs however the others are left.
    pub finally: Block,
}

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub condition: Expr,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub(crate) enum Loop {
    Count(Expr),
    /// Without end, and counting its rounds as `Count` does.
    Forever,
    While(Expr),
    /// Tests after each round.
    DoWhile(Expr),
    /// Up to and including `to`. Without a step it goes up or down by one, towards `to`.
    Range {
        variable: Name,
        from: Expr,
        to: Expr,
        step: Option<Expr>,
    },
    /// Assigns each member of `source` to `target`.
    Each {
        target: Expr,
        source: Expr,
    },
    /// C's `for`.
    Stepped {
        start: Block,
        condition: Expr,
        step: Block,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Procedure {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    /// Collects further inputs in a list.
    pub rest: Option<Name>,
    /// How many of the last parameters can only be given by name, and what collects further such inputs.
    pub named_only: usize,
    pub named_rest: Option<Name>,
    /// A class's body gives its variables, which the functions in it do not see.
    pub is_class: bool,
    /// How many inputs a call without parentheses takes, if not just the required ones.
    pub usual_inputs: Option<usize>,
    /// A macro's output is run in its caller's place.
    pub is_macro: bool,
    pub body: Block,
    /// The definition as Logo data: the inputs, then a list for each line.
    pub text: Option<Arc<[Datum]>>,
    /// The whole definition.
    pub extent: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub default: Option<Expr>,
}

/// Another program, drawn by a fresh turtle in a box whose top left corner is at this turtle.
#[derive(Clone, Debug)]
pub(crate) struct Inset {
    pub path: String,
    pub size: Point,
    pub background: Color,
    pub pen: Color,
    pub body: Arc<Block>,
}

impl Stmt {
    pub const BLANK: Stmt = Stmt { kind: StmtKind::Blank, span: Span::NONE };

    pub fn new(kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, span }
    }

    pub fn command(builtin: impl Into<Builtin>, inputs: Vec<Expr>, span: Span) -> Stmt {
        Expr::builtin(builtin, inputs, span).into()
    }

    /// A command whose inputs are all constant numbers.
    pub fn numeric(builtin: impl Into<Builtin>, numbers: &[f64], span: Span) -> Stmt {
        Stmt::command(builtin, numbers.iter().map(|&number| Expr::number(number, span)).collect(), span)
    }

    pub fn comment(text: &str, trailing: bool, span: Span) -> Stmt {
        Stmt::new(StmtKind::Comment { text: text.trim_end().into(), trailing }, span)
    }

    pub fn assign(name: Name, value: Expr) -> Stmt {
        let span = value.span;
        Stmt::new(StmtKind::Assign(name, value), span)
    }

    pub fn branch(condition: Expr, body: Block, otherwise: Block) -> Stmt {
        let span = condition.span;
        Stmt::new(StmtKind::If(vec![Branch { condition, body }], otherwise), span)
    }

    /// Like `branch`, with a choice that is all of `otherwise` taken in as further branches.
    pub fn either(condition: Expr, body: Block, mut otherwise: Block) -> Stmt {
        let span = condition.span;
        let mut branches = vec![Branch { condition, body }];
        if let [Stmt { kind: StmtKind::If(more, last), .. }] = &mut otherwise[..] {
            branches.append(more);
            otherwise = std::mem::take(last);
        }
        Stmt::new(StmtKind::If(branches, otherwise), span)
    }

    pub fn looping(kind: Loop, body: Block, span: Span) -> Stmt {
        Stmt::new(StmtKind::Loop(Box::new(kind), body), span)
    }

    pub fn define(procedure: Procedure, span: Span) -> Stmt {
        Stmt::new(StmtKind::Define(Box::new(procedure)), span)
    }

    /// A block of just this statement.
    pub fn alone(&self) -> &[Stmt] {
        std::slice::from_ref(self)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, StmtKind::Blank)
    }

    /// Whether it does anything, unlike a comment or a blank line.
    pub fn is_code(&self) -> bool {
        !matches!(self.kind, StmtKind::Comment { .. } | StmtKind::Blank)
    }

    /// Whether it does anything when the program passes it, which a definition does not.
    pub fn is_action(&self) -> bool {
        self.is_code() && self.as_procedure().is_none()
    }

    pub fn as_expr(&self) -> Option<&Expr> {
        match &self.kind {
            StmtKind::Do(expr) => Some(expr),
            _ => None,
        }
    }

    pub fn as_command(&self) -> Option<(Builtin, &[Expr])> {
        self.as_expr()?.as_builtin()
    }

    /// The one branch of a condition that has no other, and no `else`.
    pub fn as_guarded(&self) -> Option<&Branch> {
        match &self.kind {
            StmtKind::If(branches, otherwise) if branches.len() == 1 && otherwise.is_empty() => {
                branches.first()
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn is_command(&self, builtin: impl Into<Builtin>) -> bool {
        self.as_expr().is_some_and(|expr| expr.is(builtin))
    }

    /// The variable and the value of an assignment, or of a declaration that has one.
    pub fn as_assignment(&self) -> Option<(&Name, &Expr)> {
        match &self.kind {
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => Some((name, value)),
            _ => None,
        }
    }

    pub fn as_loop(&self) -> Option<(&Loop, &Block)> {
        match &self.kind {
            StmtKind::Loop(kind, body) => Some((kind, body)),
            _ => None,
        }
    }

    pub fn as_procedure(&self) -> Option<&Procedure> {
        match &self.kind {
            StmtKind::Define(procedure) => Some(procedure),
            _ => None,
        }
    }

    pub fn as_procedure_mut(&mut self) -> Option<&mut Procedure> {
        match &mut self.kind {
            StmtKind::Define(procedure) => Some(procedure),
            _ => None,
        }
    }

    /// Whether control never goes on to the next statement.
    pub fn leaves(&self) -> bool {
        match &self.kind {
            StmtKind::If(branches, otherwise) => {
                leaves(otherwise) && branches.iter().all(|branch| leaves(&branch.body))
            }
            StmtKind::Break
            | StmtKind::Continue
            | StmtKind::Return(_)
            | StmtKind::Exit
            | StmtKind::Goto(_) => true,
            _ => false,
        }
    }
}

impl Loop {
    /// The end of a range that has none.
    pub const ENDLESS: f64 = f64::MAX;

    pub fn surely_runs(&self) -> bool {
        match self {
            Loop::Count(count) => count.as_number() >= Some(1.0),
            Loop::Range { from, to, step, .. } => {
                from.as_number().zip(to.as_number()).is_some_and(|(from, to)| {
                    step.as_ref()
                        .is_none_or(|step| step.as_number().is_some_and(|step| (to - from) * step >= 0.0))
                })
            }
            _ => false,
        }
    }

    /// Whether `Control::Round` gives its rounds.
    pub fn counts_rounds(&self) -> bool {
        matches!(self, Loop::Count(_) | Loop::Forever)
    }
}

impl From<Expr> for Stmt {
    fn from(expr: Expr) -> Stmt {
        let span = expr.span;
        Stmt::new(StmtKind::Do(expr), span)
    }
}

impl Procedure {
    /// A procedure whose inputs are all required.
    pub fn new(name: Name, parameters: impl IntoIterator<Item = Name>, body: Block) -> Procedure {
        let parameters = parameters.into_iter().map(|name| Parameter { name, default: None }).collect();
        Procedure {
            name,
            parameters,
            rest: None,
            named_only: 0,
            named_rest: None,
            is_class: false,
            usual_inputs: None,
            is_macro: false,
            body,
            text: None,
            extent: Span::NONE,
        }
    }

    pub fn arity(&self) -> Arity {
        let min = self.parameters.iter().filter(|parameter| parameter.default.is_none()).count();
        let max = if self.rest.is_some() { usize::MAX } else { self.parameters.len() };
        Arity { min, usual: self.usual_inputs.unwrap_or(min), max }
    }

    pub fn returns_value(&self) -> bool {
        walk::any_statement(&self.body, |stmt| matches!(stmt.kind, StmtKind::Return(Some(_))))
    }

    pub fn parameter_names(&self) -> impl Iterator<Item = &Name> {
        self.parameters.iter().map(|parameter| &parameter.name).chain(&self.rest).chain(&self.named_rest)
    }
}

/// How many of the comments and blank lines at the start of a program are about the whole of it.
/// Those that lead straight into code are about that.
pub(crate) fn header_length(body: &[Stmt]) -> usize {
    let trivia = body.iter().take_while(|stmt| !stmt.is_code()).count();
    match body[..trivia].iter().rposition(Stmt::is_blank) {
        _ if trivia == body.len() => trivia,
        Some(blank) => blank + 1,
        None => 0,
    }
}

/// The procedures that `body` defines at its own level.
pub(crate) fn procedures(body: &[Stmt]) -> impl DoubleEndedIterator<Item = &Procedure> {
    body.iter().filter_map(Stmt::as_procedure)
}

/// Adds a blank line, unless it would be the first or follow another.
pub(crate) fn add_blank(block: &mut Block) {
    if block.last().is_some_and(|last| !last.is_blank()) {
        block.push(Stmt::BLANK);
    }
}

/// Whether control never gets past the end of `block`.
pub(crate) fn leaves(block: &[Stmt]) -> bool {
    block.iter().rfind(|stmt| stmt.is_action()).is_some_and(Stmt::leaves)
}

/// How many statements there are up to the last definition that comes before any action.
pub(crate) fn leading_definitions(body: &[Stmt]) -> usize {
    let start = body.iter().position(Stmt::is_action).unwrap_or(body.len());
    body[..start].iter().rposition(Stmt::is_code).map_or(0, |last| last + 1)
}
