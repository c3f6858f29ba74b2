//! Reads tokens as instructions. What cannot be read yet is kept as data, and read again when it is run.

mod backquote;
mod call;
mod cursor;
mod data;
mod expression;
mod file;
mod forms;
mod known;
mod lower;
mod procedure;
mod reader;
mod token;

use std::borrow::Cow;

use cursor::Cursor;
use known::Known;
use rustc_hash::FxHashSet;

use crate::ast::*;
use crate::dialect::logo_family::{Syntax, Vocabulary};
use crate::source::{DiagnosticKind, Limit, MAX_NESTING, Problem, Span};

type Result<T> = std::result::Result<T, Misreading>;

struct Parser<'a> {
    vocabulary: &'a Vocabulary,
    definitions: &'a dyn Definitions,
    /// Present when a file is read, and absent when data is run.
    known: Option<&'a Known>,
    findings: Vec<Problem>,
    /// What was used and the original lacks: primitives, mostly.
    borrowed: FxHashSet<&'static str>,
    /// How many of the findings are primitives that are out of scope.
    refusals: usize,
    /// Whether the last instruction that could not be read only lacked inputs.
    is_hungry: bool,
    /// Where the instruction that is being read starts.
    instruction: Span,
    /// The inputs of the procedure that is being read, in lower case.
    parameters: Vec<String>,
    /// How many lists and parentheses are open, and how many operands are being read.
    nesting: usize,
    depth: usize,
}

/// A name as it is meant, without its quoting.
fn name_of(raw: &str) -> Name {
    unmasked(&word_text(raw, Escapes::Spent)).into()
}

fn error<T>(span: Span, message: impl Into<String>) -> Result<T> {
    Err(Problem::error(span, message).into())
}

impl<'a> Parser<'a> {
    fn running(vocabulary: &'a Vocabulary, definitions: &'a dyn Definitions) -> Parser<'a> {
        Parser {
            vocabulary,
            definitions,
            known: None,
            findings: vec![],
            borrowed: FxHashSet::default(),
            is_hungry: false,
            instruction: Span::NONE,
            refusals: 0,
            parameters: vec![],
            nesting: 0,
            depth: 0,
        }
    }

    fn reading(vocabulary: &'a Vocabulary, known: &'a Known) -> Parser<'a> {
        Parser { known: Some(known), ..Parser::running(vocabulary, known) }
    }

    fn is_berkeley(&self) -> bool {
        self.vocabulary.syntax != Syntax::Plain
    }

    /// Adds lines to `body`. Where line ends mean nothing, an instruction takes what it needs from the next.
    fn lines(&mut self, lines: &[data::Line], body: &mut Block) -> std::result::Result<(), Problem> {
        const MOST_JOINED: usize = 40;
        let mut rest = lines;
        while !rest.is_empty() {
            let (statements, findings) = (body.len(), self.findings.len());
            let mut count = 1;
            self.line(&rest[0], body)?;
            while std::mem::take(&mut self.is_hungry)
                && self.vocabulary.syntax.ignores_line_ends()
                && count < rest.len().min(MOST_JOINED)
            {
                body.truncate(statements);
                self.findings.truncate(findings);
                count += 1;
                self.line(&rest[..count].concat(), body)?;
            }
            rest = &rest[count..];
        }
        Ok(())
    }

    fn line(&mut self, line: &[Datum], body: &mut Block) -> std::result::Result<(), Problem> {
        if line.is_empty() {
            add_blank(body);
        }
        let start = body.len();
        self.statements(line, body, false).map_err(|misreading| misreading.problem)?;
        let idle =
            body[start..].iter().filter(|stmt| matches!(&stmt.kind, StmtKind::Do(expr) if expr.is_pure()));
        let help =
            &format!("pass it to a command such as `{}`, or remove it", self.vocabulary.spelt("print"));
        self.findings
            .extend(idle.map(|stmt| Problem::error(stmt.span, "nothing is done with this value").help(help)));
        Ok(())
    }

    /// Data that is about to be run, so that its first instruction can wait no longer.
    fn instructions(&mut self, data: &[Datum]) -> Result<Block> {
        let mut block = Vec::new();
        self.statements(data, &mut block, true)?;
        Ok(block)
    }

    /// A list inside an instruction.
    fn block(&mut self, data: &[Datum], span: Span) -> Result<Block> {
        let mut block = Vec::new();
        self.nested(span, |parser| parser.statements(data, &mut block, false))?;
        Ok(block)
    }

    fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(Limit::Nesting.fixed(span).into());
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    fn statements(&mut self, data: &[Datum], block: &mut Block, mut is_due: bool) -> Result<()> {
        let mut cursor = Cursor::new(data, self.vocabulary.syntax);
        while let Some(first) = cursor.peek() {
            block.append(&mut cursor.comments);
            self.instruction = first.span;
            match self.expression(&mut cursor) {
                Ok(Expr { kind: ExprKind::Block(statements), .. }) if !statements.is_empty() => {
                    block.extend(statements);
                }
                Ok(expr) => block.push(expr.into()),
                Err(misreading) if is_due || misreading.problem.kind == DiagnosticKind::Limit => {
                    return Err(misreading);
                }
                Err(misreading) => {
                    self.is_hungry = self.nesting == 0
                        && cursor.peek().is_none()
                        && (matches!(misreading.reason, Reason::TooFewInputs(_))
                            || misreading.problem.message.contains("needs a value"));
                    self.findings.extend(Some(misreading.problem).filter(|problem| problem.is_error()));
                    block
                        .push(Stmt::new(StmtKind::Unread(token::remainder(data, &first).into()), first.span));
                    return Ok(());
                }
            }
            is_due = false;
        }
        block.append(&mut cursor.comments);
        Ok(())
    }

    /// The items of a list, whether it is written here or held by the running program.
    fn items<'d>(&self, datum: &'d Datum) -> Option<Cow<'d, [Datum]>> {
        match &datum.kind {
            DatumKind::List(items) => Some(Cow::Borrowed(items)),
            DatumKind::Held(held) => match self.definitions.open(*held, datum.span) {
                Held::List(items) => Some(Cow::Owned(items)),
                _ => None,
            },
            _ => None,
        }
    }
}
