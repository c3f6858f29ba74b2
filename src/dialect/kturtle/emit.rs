//! Writes KTurtle's TurtleScript, as it is typed, under the first line that KTurtle wants in a file.

use super::HEADING;
use super::words::{self, Meaning, OPERATORS, TICKS_A_SECOND, WORDS, Word};
use crate::ast::*;
use crate::dialect::keywords::Keywords;
use crate::dialect::layout::Lines;
use crate::dialect::phrase::{Phrase, Precedence, listed};
use crate::dialect::{Cause, Emission, Unsupported};

type Result<T = ()> = std::result::Result<T, Unsupported>;

fn word_for(builtin: Builtin) -> Option<&'static Word> {
    WORDS.iter().find(|word| matches!(word.meaning, Meaning::Command(own, _) if own == builtin))
}

pub(super) fn offers(builtin: Builtin) -> bool {
    match builtin {
        Builtin::Operator(operator) if OPERATORS.iter().any(|row| row.1 == operator) => true,
        Builtin::Logic(Logic::And | Logic::Or | Logic::Not) | Builtin::Math(Math::Negate | Math::Random) => {
            true
        }
        Builtin::Colors(Colors::Rgb) | Builtin::Text(Text::Join) => true,
        _ => word_for(builtin).is_some(),
    }
}

pub(super) fn emit(emission: &Emission, keywords: Option<&Keywords>) -> Result<String> {
    let mut emitter = Emitter { out: Lines::new("  "), keywords };
    emitter.block(emission.body)?;
    Ok(format!("{HEADING}\n{}", emitter.out.finish()))
}

struct Emitter<'a> {
    out: Lines,
    keywords: Option<&'a Keywords>,
}

impl Emitter<'_> {
    fn word(&self, names: &'static str) -> &'static str {
        words::written(names, self.keywords)
    }

    fn block(&mut self, body: &[Stmt]) -> Result {
        body.iter().try_for_each(|stmt| self.statement(stmt))
    }

    /// Writes a header and its body, and leaves the closing brace to the caller.
    fn open(&mut self, header: String, body: &[Stmt]) -> Result {
        self.out.line(header + " {");
        self.out.indent();
        self.block(body)?;
        self.out.dedent();
        Ok(())
    }

    fn statement(&mut self, stmt: &Stmt) -> Result {
        let line = match &stmt.kind {
            _ if self.out.trivia(stmt, "#") => return Ok(()),
            StmtKind::Local(_, None) => return Ok(()),
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                format!("${name} = {}", self.value(value)?.text)
            }
            StmtKind::Do(expr) if !expr.is_leaf() && expr.as_binary().is_none() => self.value(expr)?.text,
            StmtKind::Return(value) => self.call(self.word("return"), value.as_slice())?.text,
            StmtKind::Break => self.word("break").into(),
            StmtKind::Exit => self.word("exit").into(),
            StmtKind::If(branches, otherwise) => self.conditional(branches, otherwise).map(|()| "}")?.into(),
            StmtKind::Loop(kind, body) => self.open(self.header(kind, stmt)?, body).map(|()| "}")?.into(),
            StmtKind::Define(command) => {
                let inputs = command.parameter_names().map(|name| Phrase::atom(format!("${name}")));
                let header = format!("{} {} {}", self.word("learn"), command.name, listed(inputs));
                self.open(header.trim_end().into(), &command.body).map(|()| "}")?.into()
            }
            _ => return Err(stmt.into()),
        };
        self.out.line(line);
        Ok(())
    }

    /// KTurtle loses its place after an `else` that has no block, so a further choice goes inside one.
    fn conditional(&mut self, branches: &[Branch], otherwise: &[Stmt]) -> Result {
        let Some((Branch { condition, body }, others)) = branches.split_first() else { return Ok(()) };
        if others.len() > crate::source::MAX_NESTING / 4 {
            return Err(Unsupported::new(
                Cause::Untranslated("a choice among so many branches"),
                condition.span,
            ));
        }
        self.open(format!("{} {}", self.word("if"), self.value(condition)?.text), body)?;
        let rest = [Stmt::new(StmtKind::If(others.to_vec(), otherwise.to_vec()), condition.span)];
        match if others.is_empty() { otherwise } else { &rest } {
            [] => Ok(()),
            rest => self.open(format!("}} {}", self.word("else")), rest),
        }
    }

    fn header(&self, kind: &Loop, stmt: &Stmt) -> Result<String> {
        Ok(match kind {
            Loop::Count(count) => format!("{} {}", self.word("repeat"), self.value(unrounded(count))?.text),
            Loop::While(condition) => format!("{} {}", self.word("while"), self.value(condition)?.text),
            Loop::Range { variable, from, to, step } => {
                let bound = |bound| self.value(bound).map(|phrase| phrase.above(Precedence::Open));
                let step =
                    step.as_ref().filter(|step| step.as_number() != Some(1.0)).map(bound).transpose()?;
                let step = step.map(|step| format!(" {} {step}", self.word("step"))).unwrap_or_default();
                format!(
                    "{} ${variable} = {} {} {}{step}",
                    self.word("for"),
                    bound(from)?,
                    self.word("to"),
                    bound(to)?
                )
            }
            _ => return Err(stmt.into()),
        })
    }

    /// A call takes in all that follows it, commas too, so one among several inputs is in parentheses.
    fn call<'e>(&self, name: &str, inputs: impl IntoIterator<Item = &'e Expr>) -> Result<Phrase> {
        let inputs: Vec<Phrase> = inputs.into_iter().map(|input| self.value(input)).collect::<Result<_>>()?;
        let is_alone = inputs.len() == 1;
        let inputs = inputs
            .into_iter()
            .map(|input| if is_alone { input } else { Phrase::atom(input.above(Precedence::Open)) });
        Ok(Phrase::new(format!("{name} {}", listed(inputs)).trim_end(), Precedence::Open))
    }

    fn value(&self, expr: &Expr) -> Result<Phrase> {
        if let Some(number) = expr.as_number() {
            return Ok(Phrase::number(number));
        }
        match &expr.kind {
            ExprKind::Literal(Literal::Bool(truth)) => {
                Ok(Phrase::atom(self.word(if *truth { "true" } else { "false" })))
            }
            ExprKind::Literal(Literal::Text(text)) if text.contains('\n') || text.ends_with('\\') => {
                Err(Unsupported::new(Cause::Lacks("way to write this text"), expr.span))
            }
            ExprKind::Literal(Literal::Text(text)) => {
                Ok(Phrase::atom(format!("\"{}\"", unmasked(text).replace('"', "\\\""))))
            }
            ExprKind::Variable(name) => Ok(Phrase::atom(format!("${name}"))),
            ExprKind::Call(name, inputs) => self.call(name, inputs),
            ExprKind::Builtin(builtin, inputs) => self.builtin(*builtin, inputs, expr),
            _ => Err(expr.into()),
        }
    }

    fn builtin(&self, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        let number = |number| Expr::number(number, expr.span);
        let name = || word_for(builtin).map(|word| self.word(word.names)).ok_or(expr);
        match (builtin, inputs) {
            (Builtin::Operator(Operator::Remainder), _) => self.call(name()?, inputs.iter().map(unrounded)),
            (Builtin::Operator(operator), [left, right]) => {
                infix(operator, self.value(left)?, self.value(right)?).ok_or_else(|| expr.into())
            }
            (Builtin::Logic(logic @ (Logic::And | Logic::Or)), [left, right]) => {
                let word = self.word(if logic == Logic::And { "and" } else { "or" });
                let side = |side: &Expr| self.value(side).map(|phrase| phrase.within(Precedence::Comparison));
                let right = if right.is(logic) { self.value(right)?.text } else { side(right)? };
                Ok(Phrase::new(format!("{} {word} {right}", side(left)?), Precedence::Or))
            }
            (Builtin::Logic(Logic::Not), [inner]) => {
                let inner = self.value(inner)?.within(Precedence::Atom);
                Ok(Phrase::new(format!("{} {inner}", self.word("not")), Precedence::Comparison))
            }
            // KTurtle has a minus sign only for constants.
            (Builtin::Math(Math::Negate), [inner]) => {
                self.value(&Expr::binary(Operator::Multiply, number(-1.0), inner.clone()))
            }
            (Builtin::Math(Math::Random), [count]) => {
                let any = Expr::builtin(Math::Uniform, vec![number(0.0), count.clone()], expr.span);
                self.value(&Expr::builtin(Math::Round, vec![any.plus(-0.5)], expr.span))
            }
            (Builtin::Text(Text::Join), _) => self.joined(inputs),
            (Builtin::Inert(Inert::Wait), [ticks]) => self.call(name()?, [&seconds(ticks)]),
            (Builtin::Input(Input::Ask), []) => self.call(name()?, [&Expr::text("", expr.span)]),
            (_, [color]) if builtin.takes_color() => match color.as_color() {
                Some(constant) => self.call(name()?, &constant.rgb.map(|part| number(part.into()))),
                None => self.call(
                    name()?,
                    color
                        .inputs_of(Colors::Rgb)
                        .ok_or(Unsupported::new(Cause::Lacks("colours as values"), color.span))?,
                ),
            },
            (Builtin::Locate(_) | Builtin::Math(Math::Pi), []) => Ok(Phrase::atom(name()?)),
            _ if word_for(builtin)
                .is_some_and(|word| word.meaning == Meaning::Command(builtin, inputs.len())) =>
            {
                self.call(name()?, inputs)
            }
            _ => Err(expr.into()),
        }
    }

    /// `+` adds until it meets a text, so one of the first two pieces must be one.
    fn joined(&self, pieces: &[Expr]) -> Result<Phrase> {
        let has_text = pieces.iter().take(2).any(|piece| piece.as_text().is_some() || piece.is(Text::Join));
        let empty = (!has_text).then(|| Ok(Phrase::atom("\"\"")));
        let pieces = empty.into_iter().chain(pieces.iter().map(|piece| self.value(piece)));
        Ok(Phrase::concatenation(pieces.collect::<Result<_>>()?))
    }
}

/// KTurtle ranks `^` with `*`, and the comparisons with `+`.
fn infix(operator: Operator, left: Phrase, right: Phrase) -> Option<Phrase> {
    let symbol = OPERATORS.iter().find(|row| row.1 == operator)?.0;
    let (left, right, precedence) = match operator {
        Operator::Add | Operator::Subtract => {
            return Some(Phrase::infix(left, symbol, Precedence::Sum, right));
        }
        Operator::Multiply | Operator::Divide => {
            return Some(Phrase::infix(left, symbol, Precedence::Product, right));
        }
        Operator::Power => {
            (left.within(Precedence::Atom), right.within(Precedence::Sign), Precedence::Product)
        }
        _ => (left.within(Precedence::Sum), right.within(Precedence::Product), Precedence::Comparison),
    };
    Some(Phrase::new(format!("{left} {symbol} {right}"), precedence))
}

/// An input of `repeat` or `mod`, which round it themselves.
fn unrounded(number: &Expr) -> &Expr {
    number.inputs_of(Math::Round).map_or(number, |inputs| &inputs[0])
}

fn seconds(ticks: &Expr) -> Expr {
    match ticks.as_binary() {
        Some((Operator::Multiply, seconds, factor)) if factor.as_number() == Some(TICKS_A_SECOND) => {
            seconds.clone()
        }
        _ => ticks.clone().times(TICKS_A_SECOND.recip()),
    }
}
