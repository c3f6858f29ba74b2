//! Calls. Logo has no separators: a call takes as many expressions as its procedure has inputs.

use std::borrow::Cow;

use super::cursor::Cursor;
use super::lower::statement;
use super::token::{self, Kind, Token};
use super::{Parser, Result, error, name_of};
use crate::ast::*;
use crate::dialect::logo_family::primitive::{Meaning, Standing};
use crate::dialect::logo_family::{Form, Primitive, Syntax};
use crate::source::{Problem, did_you_mean, plural};

/// Suggestions look at every name, so they stop after this many findings.
const MOST_SUGGESTIONS: usize = 50;

impl<'a> Parser<'a> {
    /// The primitive, unless the program has a procedure of this lower-case name, and its inputs.
    pub(super) fn callee(&self, name: &str) -> Option<(Option<&'static Primitive>, Arity)> {
        let defined = self.definitions.arity(name).map(|arity| (None, arity));
        // Another Logo's word gives way to a variable that is written without its colon.
        let is_meant =
            |primitive: &&Primitive| primitive.standing != Standing::Borrowed || !self.is_variable(name);
        defined.or_else(|| {
            self.vocabulary.read(name).filter(is_meant).map(|primitive| (Some(primitive), primitive.arity))
        })
    }

    fn is_variable(&self, name: &str) -> bool {
        self.parameters.iter().any(|own| own == name) || self.definitions.has_variable(name)
    }

    pub(super) fn call(&mut self, token: Token, cursor: &mut Cursor, is_parenthesized: bool) -> Result<Expr> {
        let is_plain = token.text.bytes().all(|byte| byte.is_ascii_lowercase());
        let key =
            if is_plain { Cow::Borrowed(token.text) } else { Cow::Owned(name_of(token.text).to_lowercase()) };
        if self.known.is_some_and(|known| known.is_uncertain(&key)) {
            return Err(Problem::note(token.span, "read when it is run").into());
        }
        let Some((primitive, arity)) = self.callee(&key) else { return self.unknown(token, &key, cursor) };
        let meaning = primitive.map(|primitive| primitive.meaning);
        // In some Logos, `pensize 3` is a command.
        let is_instruction = token.span == self.instruction && self.known.is_some();
        if meaning == Some(Meaning::Builtin(Pen::Width.into())) && is_instruction && cursor.has_operand() {
            self.borrowed.insert("pensize");
            return Ok(Expr::builtin(Pen::SetWidth, vec![self.expression(cursor)?], token.span));
        }
        if let Some(Meaning::Refused(subject)) = meaning {
            self.refusals += 1;
            let message = format!("`{}` is not supported, because it works with {subject}", token.text);
            return error(token.span, message);
        }
        self.borrowed.extend(
            primitive
                .filter(|found| self.vocabulary.standing(found) == Standing::Borrowed)
                .map(Primitive::name),
        );
        let mut inputs = Vec::with_capacity(arity.usual.min(8));
        while (is_parenthesized || inputs.len() < arity.usual) && cursor.has_operand() {
            inputs.push(self.expression(cursor)?);
        }
        // As in Berkeley Logo, `if` followed by two lists is taken as `ifelse`.
        if meaning == Some(Meaning::Form(Form::If)) && inputs.len() == 2 && self.is_list_next(cursor) {
            inputs.push(self.operand(cursor)?);
        }
        if meaning == Some(Meaning::Builtin(Evaluate::Run.into()))
            && self.vocabulary.syntax == Syntax::XLogo
            && is_instruction
        {
            // XLogo puts what is run in the instruction's place, so the inputs of a computed name come after it.
            while !inputs.is_empty()
                && cursor.has_operand()
                && cursor.peek().is_some_and(|next| !matches!(next.kind, Kind::Name))
            {
                inputs.push(self.expression(cursor)?);
            }
            if inputs.len() > 1 {
                return Ok(Expr::builtin(Evaluate::Invoke, inputs, token.span));
            }
        }
        let least = if is_parenthesized { arity.min } else { arity.usual };
        if inputs.len() < least {
            return Err(too_few(token, least, inputs.len()));
        } else if inputs.len() > arity.max {
            return error(token.span, arity.complaint(token.text, inputs.len()));
        }
        let span = inputs.iter().fold(token.span, |span, input| span.to(input.span));
        match primitive {
            Some(primitive) => self.lower(primitive, inputs, span),
            None => Ok(Expr::call(name_of(token.text), inputs, span)),
        }
    }

    fn is_list_next(&self, cursor: &mut Cursor) -> bool {
        matches!(cursor.peek(), Some(Token { kind: Kind::Datum(datum), .. }) if self.items(datum).is_some())
    }

    /// A name that no procedure has; `key` is in lower case.
    fn unknown(&mut self, token: Token, key: &str, cursor: &mut Cursor) -> Result<Expr> {
        let (name, span, guesses) = (name_of(token.text), token.span, self.guesses(key));
        if self.is_berkeley() {
            if let Some(number) = token::slot_number(key) {
                return Ok(Expr::builtin(Control::Slot, vec![Expr::number(number, span)], span));
            } else if guesses.is_variable {
                return Ok(Expr::variable(name, span));
            } else if let Some(variable) = guesses.set.filter(|_| cursor.has_operand()) {
                return Ok(statement(StmtKind::Assign(variable.into(), self.expression(cursor)?), span));
            } else if let Some((letters, primitive, number)) = guesses.unspaced {
                self.findings
                    .push(Problem::warning(span, format!("`{name}` is taken as `{letters} {number}`")));
                return self.lower(primitive, vec![Expr::number(number, span)], span);
            }
        }
        let sign = self.vocabulary.syntax.comment_sign();
        let help = match (guesses.unspaced, self.vocabulary.english(key)) {
            (Some((letters, _, number)), _) => Some(format!("write `{letters} {number}`")),
            (_, "to" | ".macro" | "load" | "cslsload") => {
                Some(format!("`{key}` must start a line, outside any procedure"))
            }
            _ if guesses.is_variable => Some(format!("for the variable, write `:{name}`")),
            _ if key.starts_with(['/', '#', ';']) => Some(format!("a comment starts with `{sign}`")),
            _ => self.suggestion(&name),
        };
        let problem = Problem::error(span, format!("there is no procedure named `{name}`")).maybe_help(help);
        Err(Misreading { problem, reason: Reason::Undefined(name) })
    }

    fn guesses<'k>(&self, key: &'k str) -> Guesses<'k> {
        let is_variable = |name: &str| self.is_variable(name);
        let letters = key.trim_end_matches(|c: char| c.is_ascii_digit());
        let primitive = self.vocabulary.read(letters).filter(|found| found.arity.usual == 1);
        let number = parse_number(&key[letters.len()..]);
        Guesses {
            is_variable: is_variable(key),
            set: key.strip_prefix("set").filter(|name| is_variable(name)),
            unspaced: primitive.zip(number).map(|(primitive, number)| (letters, primitive, number)),
        }
    }

    fn suggestion(&self, name: &str) -> Option<String> {
        if self.findings.len() >= MOST_SUGGESTIONS {
            return None;
        }
        let is_upper = !name.chars().any(char::is_lowercase);
        let primitives = self.vocabulary.spellings().into_iter();
        let primitives =
            primitives.map(|known| if is_upper { known.to_uppercase().into() } else { known.into() });
        did_you_mean(name, self.definitions.procedure_names().into_iter().chain(primitives))
    }
}

fn too_few(callee: Token, wanted: usize, count: usize) -> Misreading {
    let message = format!("`{}` needs {}, but gets {count}", callee.text, plural(wanted, "input"));
    Misreading {
        problem: Problem::error(callee.span, message),
        reason: Reason::TooFewInputs(name_of(callee.text)),
    }
}

/// What Berkeley Logo may take a name for, if no procedure has it.
struct Guesses<'k> {
    is_variable: bool,
    /// The variable in `setsize`.
    set: Option<&'k str>,
    /// The primitive and its input in `fd100`.
    unspaced: Option<(&'k str, &'static Primitive, f64)>,
}
