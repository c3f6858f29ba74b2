//! Writes Logo's expressions.

use super::literal::{list_of, name_text};
use super::{Emitter, Result, bracketed};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::logo_family::primitive::Meaning;
use crate::dialect::logo_family::{Form, OPERATORS, Primitive, Syntax};
use crate::dialect::phrase::{Phrase, Precedence, number_text};
use crate::dialect::{Cause, Unsupported};
use crate::drawing::Color;

impl<'a> Emitter<'a> {
    /// A list that gives the value of `expr` when it is run.
    pub(super) fn delayed(&mut self, expr: &'a Expr) -> Result<Phrase> {
        Ok(Phrase::atom(format!("[{}]", self.value(expr)?.text)))
    }

    fn values(&mut self, inputs: &'a [Expr]) -> Result<Vec<Phrase>> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    pub(super) fn value(&mut self, expr: &'a Expr) -> Result<Phrase> {
        if let Some(list) = expr.spread_input() {
            let own =
                || self.vocabulary.written(expr.operation()?).map(|primitive| self.word(primitive.name()));
            let name = expr.callee().map(|name| name.to_string()).or_else(own).ok_or(expr)?;
            let inputs = vec![self.quoted_word(&name), self.value(list)?];
            return self.primitive("apply", inputs, expr);
        }
        if let Some(list) = self.constant_list(expr).filter(|_| !self.is_tidying) {
            return Ok(Phrase::atom(list));
        }
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Variable(name) => Phrase::atom(format!(":{}", name_text(name))),
            ExprKind::Call(name, inputs) => {
                let is_unusual = self.usual_inputs.get(name).is_some_and(|&usual| usual != inputs.len());
                self.values(inputs)
                    .map(|inputs| self.vocabulary.syntax.application(&name_text(name), inputs, is_unusual))?
            }
            ExprKind::Builtin(builtin, inputs) => self.builtin(*builtin, inputs, expr)?,
            ExprKind::Block(body) => match &body[..] {
                [only @ Stmt { kind: StmtKind::If(..), .. }] => {
                    Phrase::new(self.statement(only)?, Precedence::Open)
                }
                _ => self.vocabulary.syntax.application(&self.word("run"), vec![self.list(body)?], false),
            },
            ExprKind::Catch(tag, body) => self.vocabulary.syntax.application(
                &self.word("catch"),
                vec![self.value(tag)?, self.list(body)?],
                false,
            ),

            ExprKind::Template(template) => {
                let names = template
                    .parameters
                    .as_ref()
                    .filter(|names| self.is_tidying || !names.is_empty())
                    .map(|names| names.iter().map(|name| name_text(name)).collect::<Vec<_>>().join(" "));
                let head = names.map(|names| format!("[{names}] ")).unwrap_or_default();
                bracketed(&head, &self.lines(&template.body)?, !template.body.iter().all(Stmt::is_code))
            }
            ExprKind::Method(..) => return Err(expr.into()),
        })
    }

    fn builtin(&mut self, builtin: Builtin, inputs: &'a [Expr], expr: &Expr) -> Result<Phrase> {
        if let Some(phrase) = self.is_xlogo().then(|| self.xlogo_form(builtin, inputs, expr)).flatten() {
            return phrase;
        }
        match (builtin, inputs) {
            (Builtin::Operator(Operator::NotEqual), [left, right])
                if !self.vocabulary.syntax.has_inequality() =>
            {
                let equal = self.infix(Operator::Equal, "=", left, right)?;
                return self.primitive("not", vec![grouped(equal)], expr);
            }
            (Builtin::Operator(operator), [left, right]) => {
                if let Some(&(symbol, _)) = OPERATORS.iter().find(|row| row.1 == operator) {
                    return self.infix(operator, symbol, left, right);
                }
            }
            (Builtin::Iterate(_) | Builtin::Evaluate(Evaluate::Apply | Evaluate::Invoke), _)
                if self.vocabulary.syntax == Syntax::Stream && inputs.iter().any(Expr::is_template) =>
            {
                return Err(Unsupported::new(Cause::Lacks("templates"), expr.span));
            }
            (Builtin::Motion(Motion::ArcAround | Motion::ArcRight), [angle, radius])
                if self.vocabulary.form_name(Form::ArcBehind).is_some() =>
            {
                let is_around = builtin == Motion::ArcAround.into();
                let (name, inputs) = match angle.as_number() {
                    Some(360.0) => (if is_around { "circle" } else { "circle2" }, vec![self.value(radius)?]),
                    _ if is_around => ("arc", vec![self.value(angle)?, self.opposite(radius)?]),
                    _ => ("arc2", self.values(inputs)?),
                };
                return self.primitive(name, inputs, expr);
            }

            (Builtin::Colors(Colors::Set), _) if self.vocabulary.syntax == Syntax::Plain => {
                return Ok(self.vocabulary.syntax.application(
                    &self.word("setpalette"),
                    self.values(inputs)?,
                    true,
                ));
            }
            (Builtin::Math(Math::Negate), [number]) => return Ok(self.value(number)?.negated()),
            (Builtin::Control(Control::Slot), [number]) if number.as_number().is_some() => {
                return Ok(Phrase::atom(format!("?{}", self.value(number)?.text)));
            }
            _ => {}
        }
        let (name, inputs) = self.prefix_form(builtin, inputs, expr)?;
        self.primitive(name, inputs, expr)
    }

    /// What XLogo writes otherwise than by its tables.
    fn xlogo_form(&mut self, builtin: Builtin, inputs: &'a [Expr], expr: &Expr) -> Option<Result<Phrase>> {
        let (name, inputs) = match (builtin, inputs) {
            (Builtin::Motion(Motion::ArcAround), [angle, radius]) if angle.as_number() == Some(360.0) => {
                ("circle", self.values(std::slice::from_ref(radius)))
            }
            (Builtin::Output(output @ (Output::Print | Output::Write)), [] | [_, _, ..]) => {
                let (name, joiner) =
                    if output == Output::Print { ("print", "sentence") } else { ("write", "word") };
                (
                    name,
                    self.values(inputs)
                        .and_then(|pieces| self.primitive(joiner, pieces, expr))
                        .map(|all| vec![all]),
                )
            }
            (Builtin::Iterate(Iterate::ForEach), [data, Expr { kind: ExprKind::Template(template), .. }]) => {
                let [name] = template.parameters.as_deref()? else { return None };
                let inputs = [Ok(self.quoted_word(name)), self.value(data), self.list(&template.body)];
                ("foreach", inputs.into_iter().collect())
            }
            (Builtin::Evaluate(Evaluate::Invoke), [name, _, ..])
                if self.is_tidying && name.as_literal().is_none() =>
            {
                let inputs = self.values(inputs).map(|inputs| inputs.into_iter().map(grouped).collect());
                return Some(
                    inputs.map(|inputs| Syntax::XLogo.application(&self.word("run"), inputs, false)),
                );
            }
            (Builtin::Text(Text::Code), [key]) if key.is(Input::ReadChar) => ("readchar", Ok(Vec::new())),
            (_, [color]) if builtin.takes_color() => {
                let parts: Option<Vec<f64>> =
                    color.as_data()?.as_list()?.iter().map(Datum::as_number).collect();
                let name = self.color_word(self.vocabulary.profile.palette.mix(parts?.try_into().ok()?)?)?;
                (self.vocabulary.written(builtin)?.name(), Ok(vec![Phrase::atom(name)]))
            }
            _ => return None,
        };
        Some(inputs.and_then(|inputs| self.primitive(name, inputs, expr)))
    }

    fn opposite(&mut self, number: &'a Expr) -> Result<Phrase> {
        match (number.as_number(), number.inputs_of(Math::Negate)) {
            (Some(constant), _) => Ok(Phrase::number(-constant)),
            (_, Some([positive])) => self.value(positive),
            _ => Ok(self.value(number)?.negated()),
        }
    }

    /// The primitive that carries out `builtin`, and its inputs.
    fn prefix_form(
        &mut self,
        builtin: Builtin,
        inputs: &'a [Expr],
        expr: &Expr,
    ) -> Result<(&'static str, Vec<Phrase>)> {
        let own = self.vocabulary.written(builtin).map(Primitive::name).ok_or(expr);
        if let (Builtin::Evaluate(Evaluate::Invoke), [name, rest @ ..]) = (builtin, inputs)
            && let Some(form) = self.form_named(name)
        {
            return Ok((form, self.values(rest)?));
        }
        Ok(match (builtin, inputs) {
            (Builtin::Operator(operator @ (Operator::AndThen | Operator::OrElse)), _) => {
                let is_lazy = self.vocabulary.syntax == Syntax::Stream;
                let inputs = inputs
                    .iter()
                    .map(|input| if is_lazy { self.value(input).map(grouped) } else { self.delayed(input) });
                (if operator == Operator::AndThen { "and" } else { "or" }, inputs.collect::<Result<_>>()?)
            }
            (Builtin::Logic(Logic::Choose), [condition, a, b]) => {
                ("ifelse", vec![self.condition(condition)?, self.delayed(a)?, self.delayed(b)?])
            }
            (Builtin::Logic(_), _) => (own?, self.values(inputs)?.into_iter().map(grouped).collect()),
            (Builtin::Colors(Colors::Rgb), _) => {
                ("list", inputs.iter().map(|part| self.color_part(part)).collect::<Result<_>>()?)
            }
            (
                Builtin::Output(Output::Print | Output::Write) | Builtin::Pen(Pen::Label | Pen::LabelAlong),
                [text],
            ) => {
                let notation = &self.vocabulary.profile.notation;
                let is_numeral = |text: &str| {
                    notation.number_printed_as(text).is_some_and(|number| number_text(number) == text)
                };
                match text.as_text() {
                    Some(text) if self.prints_as_list(text) => (own?, vec![list_of(text)]),
                    // A prompt, in a Logo whose words cannot have spaces.
                    Some(text)
                        if expr.is(Output::Write)
                            && self.vocabulary.syntax == Syntax::Stream
                            && text.strip_suffix(' ').is_some_and(|words| self.prints_as_list(words)) =>
                    {
                        (own?, vec![list_of(text.trim_end()), self.text(" ")])
                    }
                    Some(text) if is_numeral(text) => (own?, vec![Phrase::atom(&**text)]),
                    _ => (own?, self.values(inputs)?),
                }
            }
            _ => (own?, self.values(inputs)?),
        })
    }

    /// A call of a primitive, if this Logo has it and it takes that many inputs.
    fn primitive(&self, name: &str, inputs: Vec<Phrase>, expr: &Expr) -> Result<Phrase> {
        let primitive = self.vocabulary.find(name).filter(|primitive| primitive.arity.allows(inputs.len()));
        let is_unusual = inputs.len() != primitive.ok_or(expr)?.arity.usual;
        Ok(self.vocabulary.syntax.application(&self.word(name), inputs, is_unusual))
    }

    /// The control structure that `name` names, for a call that has computed lists.
    fn form_named(&self, name: &Expr) -> Option<&'static str> {
        let primitive = self.vocabulary.read(name.as_text()?)?;
        matches!(primitive.meaning, Meaning::Form(_)).then(|| primitive.name())
    }

    pub(super) fn infix(
        &mut self,
        operator: Operator,
        symbol: &str,
        left: &'a Expr,
        right: &'a Expr,
    ) -> Result<Phrase> {
        let precedence = match operator {
            Operator::Add | Operator::Subtract => Precedence::Sum,
            Operator::Multiply | Operator::Divide => Precedence::Product,
            _ => Precedence::Comparison,
        };
        Ok(Phrase::infix(self.value(left)?, symbol, precedence, self.value(right)?))
    }

    /// A part between 0 and 255, on this Logo's scale.
    fn color_part(&mut self, part: &'a Expr) -> Result<Phrase> {
        let palette = &self.vocabulary.profile.palette;
        if let Some(number) = part.as_number() {
            return Ok(Phrase::number(palette.short_parts(Color::rounded([number; 3]))[0]));
        }
        // A part that is being scaled up to 255 is scaled to the right range at once.
        let share =
            part.as_binary().filter(|product| product.0 == Operator::Multiply).and_then(|(_, share, by)| {
                let factor = tidy(by.as_number()? / palette.scale.factor());
                (factor.fract() == 0.0 && palette.scale.factor() != 1.0).then_some((share, factor))
            });
        Ok(match (palette.scale, share) {
            (scale, Some((share, factor))) => {
                let share = self.value(share)?;
                let scaled = if factor == 1.0 {
                    share
                } else {
                    Phrase::infix(share, "*", Precedence::Product, Phrase::number(factor))
                };
                if scale == ColorScale::Percent {
                    scaled
                } else {
                    self.vocabulary.syntax.application(&self.word("round"), vec![scaled], false)
                }
            }
            (ColorScale::Percent, _) => {
                Phrase::infix(self.value(part)?, "/", Precedence::Product, Phrase::number(2.55))
            }
            (ColorScale::TwoDigits, _) => {
                let scaled =
                    Phrase::infix(self.value(part)?, "/", Precedence::Product, Phrase::number(2.575));
                self.vocabulary.syntax.application(&self.word("round"), vec![scaled], false)
            }
            _ if self.types.of(part, self.within).is(Type::WHOLE) => self.value(part)?,
            _ => self.vocabulary.syntax.application(&self.word("round"), vec![self.value(part)?], false),
        })
    }
}

/// In parentheses, unless it is a single thing.
pub(super) fn grouped(phrase: Phrase) -> Phrase {
    Phrase::atom(phrase.within(Precedence::Atom))
}

impl Syntax {
    /// A call. An input is put in parentheses where a reader could not see at a glance where it ends.
    pub(super) fn application(self, name: &str, inputs: Vec<Phrase>, is_parenthesized: bool) -> Phrase {
        let (count, mut text) = (inputs.len(), name.to_owned());
        // A quoted word or a list is plainly an input of its own.
        let is_apart =
            |input: &Phrase| input.precedence == Precedence::Atom && input.text.starts_with(['"', '[']);
        let crowded: Vec<bool> = (0..count)
            .map(|at| {
                (at > 0 && !is_apart(&inputs[at - 1]))
                    || inputs.get(at + 1).is_some_and(|next| !is_apart(next))
            })
            .collect();
        let mut follows_number = true;
        for (index, input) in inputs.into_iter().enumerate() {
            let is_number = parse_number(&input.text).is_some();
            let runs_on = match input.precedence {
                Precedence::Open => index + 1 < count,
                precedence => precedence < Precedence::Sign && crowded[index],
            };
            let looks_like_subtraction = index > 0
                && input.text.starts_with('-')
                && !(is_number && follows_number && self != Syntax::XLogo);
            follows_number = is_number || is_apart(&input);
            text += " ";
            text += &if runs_on || looks_like_subtraction { format!("({})", input.text) } else { input.text };
        }
        match (is_parenthesized, count) {
            (true, _) => Phrase::atom(format!("({text})")),
            (false, 0) => Phrase::atom(text),
            _ => Phrase::new(text, Precedence::Open),
        }
    }
}
