//! All that the rest of the crate knows about a dialect.

use crate::ast::types::Types;
use crate::ast::{Builtin, Expr, ExprKind, Literal, Loop, Profile, Script, Stmt, StmtKind};
use crate::source::{File, Problem, SourceMap, Span};

pub(crate) struct Definition {
    pub name: &'static str,
    /// The language's own name.
    pub title: &'static str,
    /// The usual one first.
    pub extensions: &'static [&'static str],
    pub profile: &'static Profile,
    /// A dialect that is only a target has a parser too, with which its conversions are verified.
    pub parse: fn(&File, &mut SourceMap) -> Result<Script, Problem>,
    /// `None` if it is only a target.
    pub recognition: Option<Recognition>,
    /// Every command's spellings, and whether it is supported or refused.
    pub commands: fn() -> Vec<(&'static str, bool)>,
    pub writer: Writer,
}

/// How a dialect is told from the others by a file's content.
pub(crate) struct Recognition {
    /// How much a line, trimmed and not empty, looks like the dialect: from 0 to 3.
    pub likeness: fn(&str) -> u8,
    /// Whether a text that other dialects also accept is written in this one's usual manner.
    pub is_typical: fn(&str) -> bool,
    /// A close dialect that is taken instead if it knows words that this one lacks, and lacks none.
    pub relative: Option<&'static Definition>,
}

/// What a dialect can express, and its emitter.
pub(crate) struct Writer {
    pub features: &'static [Feature],
    /// Whether the emitter can write this operation as it is.
    pub offers: fn(Builtin) -> bool,
    /// Whether a program cannot use this name.
    pub is_reserved: fn(&str, NameKind) -> bool,
    /// What a name may hold besides letters, digits and `_`.
    pub name_punctuation: &'static str,
    pub emit: fn(&Emission) -> Result<String, Unsupported>,
}

/// What a language may have, apart from built-in operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Comments,
    /// Variables, arithmetic and conditions.
    Expressions,
    /// Named blocks, at least.
    Procedures,
    OptionalInputs,
    DynamicScope,
    /// Numbers can be joined to texts.
    MixedJoins,
    CountLoop,
    ForeverLoop,
    RangeLoop,
    SteppedLoop,
    DoWhileLoop,
    /// `break` and `continue`.
    Break,
    Goto,
    /// Ending the program from anywhere.
    Exit,
    /// A reading operation can write a prompt.
    Prompt,
    /// A variable can hold numbers with a fraction, and more than one type.
    Fractions,
    SeveralTurtles,
    /// Colours other than greys.
    Hues,
    Opacity,
    FractionalWidth,
    Fills,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NameKind {
    Variable,
    Procedure,
}

/// A tree that is ready to be written: it is in the target's frame, declares its local variables,
/// and has names that the target allows.
pub(crate) struct Emission<'a> {
    pub body: &'a [Stmt],
    pub types: &'a Types,
    /// How the source dialect printed numbers, which a target that can imitate it should.
    pub digits: Option<usize>,
    /// About how many marks the program draws.
    pub marks: usize,
    /// At most how deep its calls went when it was run.
    pub call_depth: usize,
}

/// Something that a target cannot express.
#[derive(Clone, Debug)]
pub(crate) struct Unsupported {
    /// Such as "variables"; `None` for the operation that is named at `span`.
    pub what: Option<&'static str>,
    pub span: Span,
}

impl Unsupported {
    pub fn new(what: &'static str, span: Span) -> Unsupported {
        Unsupported { what: Some(what), span }
    }
}

impl From<&Expr> for Unsupported {
    fn from(expr: &Expr) -> Unsupported {
        let what = match &expr.kind {
            ExprKind::Literal(Literal::Data(_)) | ExprKind::Builtin(Builtin::Lists(_), _) => Some("lists"),
            ExprKind::Literal(_) => Some("a value of this type here"),
            ExprKind::Variable(_) => Some("variables"),
            ExprKind::Call(..) => Some("procedures with inputs or results"),
            ExprKind::Builtin(Builtin::Object(_), _) => Some("shared objects"),
            ExprKind::Builtin(Builtin::Operator(_), _) => Some("this arithmetic"),
            ExprKind::Method(..) => Some("several turtles"),
            ExprKind::Template(_) => Some("templates"),
            ExprKind::Builtin(..) | ExprKind::Block(_) | ExprKind::Catch(..) => None,
        };
        Unsupported { what, span: expr.span }
    }
}

impl From<&Stmt> for Unsupported {
    fn from(stmt: &Stmt) -> Unsupported {
        let what = match &stmt.kind {
            StmtKind::Do(expr) => return expr.into(),
            StmtKind::Assign(..) | StmtKind::Local(..) => "variables",
            StmtKind::If(..) => "conditions",
            StmtKind::Loop(kind, _) if matches!(**kind, Loop::Count(_)) => "this count",
            StmtKind::Loop(..) => "this kind of loop",
            StmtKind::Define(_) => "procedures with inputs or local variables",
            StmtKind::Label(_) | StmtKind::Goto(_) => "jumps",
            StmtKind::Inset(_) => "overlays",
            StmtKind::Unread(_) => "instructions that are read at run time",
            _ => return Unsupported { what: None, span: stmt.span },
        };
        Unsupported::new(what, stmt.span)
    }
}

impl Writer {
    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub fn can(&self, builtin: impl Into<Builtin>) -> bool {
        (self.offers)(builtin.into())
    }
}
