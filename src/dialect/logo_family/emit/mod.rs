//! Writes either Logo.

use super::token::OPERATORS;
use super::vocabulary::{Meaning, Syntax, Vocabulary};
use crate::ast::types::{Type, Types};
use crate::ast::*;
use crate::dialect::definition::{Emission, Unsupported};
use crate::dialect::layout::{Lines, Phrase, Precedence, number_text};
use crate::drawing::Color;
use crate::source::MAX_NESTING;

type Result<T> = std::result::Result<T, Unsupported>;

const INDENT: &str = "  ";

/// A list of instructions stays on one line if it is no longer than this.
const LONGEST_LIST: usize = 56;

impl Vocabulary {
    pub fn emit(&self, emission: &Emission) -> Result<String> {
        let usual_inputs =
            procedures(emission.body).map(|procedure| (&procedure.name, procedure.arity().usual)).collect();
        Emitter { vocabulary: self, types: emission.types, usual_inputs, within: None }.lines(emission.body)
    }
}

struct Emitter<'a> {
    vocabulary: &'a Vocabulary,
    types: &'a Types,
    usual_inputs: rustc_hash::FxHashMap<&'a Name, usize>,
    within: Option<&'a Name>,
}

impl<'a> Emitter<'a> {
    /// A primitive's name in this Logo's letter case.
    fn word(&self, name: &str) -> String {
        if self.vocabulary.syntax == Syntax::Plain { name.to_uppercase() } else { name.to_owned() }
    }

    fn lines(&mut self, body: &'a [Stmt]) -> Result<String> {
        let mut out = Lines::new(INDENT);
        for stmt in body {
            if !out.trivia(stmt, ";") {
                out.line(self.statement(stmt)?);
            }
        }
        Ok(out.finish())
    }

    /// `[…]`, on one line if it is short and has no comment.
    fn list(&mut self, body: &'a [Stmt]) -> Result<Phrase> {
        let has_comment = body.iter().any(|stmt| matches!(stmt.kind, StmtKind::Comment { .. }));
        Ok(bracketed("", &self.lines(body)?, has_comment))
    }

    fn phrase(&self, name: &str, inputs: Vec<Phrase>) -> String {
        application(&self.word(name), inputs, false).text
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Result<String> {
        let quoted = |name: &str| Phrase::atom(format!("\"{}", escaped(name, "")));
        let (name, inputs) = match &stmt.kind {
            StmtKind::Do(expr) => return Ok(self.value(expr)?.text),
            StmtKind::If(branches, otherwise) => return self.conditional(branches, otherwise, stmt),
            StmtKind::Define(procedure) => return self.procedure(procedure),
            StmtKind::Unread(data) => return Ok(data_text(data)),
            StmtKind::Loop(kind, body) => self.looping(kind, body, stmt)?,
            StmtKind::Assign(name, value) => ("make", vec![quoted(name), self.value(value)?]),
            StmtKind::Local(name, Some(value)) => ("localmake", vec![quoted(name), self.value(value)?]),
            StmtKind::Local(name, None) => ("local", vec![quoted(name)]),
            StmtKind::Return(Some(value)) => ("output", vec![self.value(value)?]),
            StmtKind::Return(None) => ("stop", vec![]),
            StmtKind::Relay(value) => (".maybeoutput", vec![self.value(value)?]),
            StmtKind::Exit => ("bye", vec![]),
            StmtKind::Label(name) => ("tag", vec![quoted(name)]),
            StmtKind::Fill(color, body) => ("filled", vec![self.value(color)?, self.list(body)?]),
            _ => return Err(stmt.into()),
        };
        self.vocabulary.find(name).map(|_| self.phrase(name, inputs)).ok_or_else(|| stmt.into())
    }

    fn procedure(&mut self, procedure: &'a Procedure) -> Result<String> {
        self.within = Some(&procedure.name);
        let mut title = format!(
            "{} {}",
            self.word(if procedure.is_macro { ".macro" } else { "to" }),
            name_text(&procedure.name)
        );
        for Parameter { name, default } in &procedure.parameters {
            title += &match default {
                Some(default) => format!(" [:{} {}]", name_text(name), self.value(default)?.text),
                None => format!(" :{}", name_text(name)),
            };
        }
        title.extend(procedure.rest.iter().map(|rest| format!(" [:{}]", name_text(rest))));
        title.extend(procedure.usual_inputs.map(|count| format!(" {count}")));
        let body = indented(&self.lines(&procedure.body)?);
        self.within = None;
        Ok(format!("{title}\n{body}{}", self.word("end")))
    }

    fn conditional(&mut self, branches: &'a [Branch], otherwise: &'a [Stmt], stmt: &Stmt) -> Result<String> {
        let Some((Branch { condition, body }, others)) = branches.split_first() else {
            return Ok(self.lines(otherwise)?.trim_end_matches('\n').into());
        };
        if others.len() > MAX_NESTING / 4 {
            return Err(Unsupported::new("so many branches", stmt.span));
        }
        let is_tested = |expr: &Expr| expr.inputs_of(Control::Tested).is_some();
        let (name, inputs) = match condition.inputs_of(Logic::Not) {
            _ if !others.is_empty() || !otherwise.is_empty() => {
                let rest = if others.is_empty() {
                    self.list(otherwise)?
                } else {
                    bracketed("", &self.conditional(others, otherwise, stmt)?, false)
                };
                ("ifelse", vec![self.condition(condition)?, self.list(body)?, rest])
            }
            Some([inner]) if is_tested(inner) => ("iffalse", vec![self.list(body)?]),
            _ if is_tested(condition) => ("iftrue", vec![self.list(body)?]),
            _ => ("if", vec![self.condition(condition)?, self.list(body)?]),
        };
        Ok(self.phrase(name, inputs))
    }

    /// The bracket that follows a condition shows where it ends, so it needs no parentheses.
    fn condition(&mut self, condition: &'a Expr) -> Result<Phrase> {
        self.value(condition).map(|phrase| Phrase::atom(phrase.text))
    }

    fn looping(
        &mut self,
        kind: &'a Loop,
        body: &'a [Stmt],
        stmt: &Stmt,
    ) -> Result<(&'static str, Vec<Phrase>)> {
        let body = self.list(body)?;
        let mut test = |condition: &'a Expr, names: [&'static str; 2]| {
            let (name, condition) =
                condition.inputs_of(Logic::Not).map_or((names[0], condition), |inner| (names[1], &inner[0]));
            self.delayed(condition).map(|test| (name, test))
        };
        Ok(match kind {
            Loop::Forever => ("forever", vec![body]),
            Loop::While(condition) => {
                test(condition, ["while", "until"]).map(|(name, test)| (name, vec![test, body]))?
            }
            Loop::DoWhile(condition) => {
                test(condition, ["do.while", "do.until"]).map(|(name, test)| (name, vec![body, test]))?
            }
            Loop::Count(count) => ("repeat", vec![self.value(count)?, body]),
            Loop::Range { variable, from, to, step } => {
                let bounds = [from, to]
                    .into_iter()
                    .chain(step)
                    .map(|bound| if bound.is_leaf() { self.value(bound) } else { self.delayed(bound) });
                let bounds: Vec<String> = bounds.map(|bound| Ok(bound?.text)).collect::<Result<_>>()?;
                ("for", vec![Phrase::atom(format!("[{} {}]", name_text(variable), bounds.join(" "))), body])
            }
            Loop::Stepped { .. } => return Err(stmt.into()),
        })
    }

    /// A list that gives the value of `expr` when it is run.
    fn delayed(&mut self, expr: &'a Expr) -> Result<Phrase> {
        Ok(Phrase::atom(format!("[{}]", self.value(expr)?.text)))
    }

    fn values(&mut self, inputs: &'a [Expr]) -> Result<Vec<Phrase>> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    fn value(&mut self, expr: &'a Expr) -> Result<Phrase> {
        Ok(match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Variable(name) => Phrase::atom(format!(":{}", name_text(name))),
            ExprKind::Call(name, inputs) => application(
                &name_text(name),
                self.values(inputs)?,
                self.usual_inputs.get(name).is_some_and(|&usual| usual != inputs.len()),
            ),
            ExprKind::Builtin(builtin, inputs) => self.builtin(*builtin, inputs, expr)?,
            ExprKind::Block(body) => match &body[..] {
                [only @ Stmt { kind: StmtKind::If(..), .. }] => {
                    Phrase::new(self.statement(only)?, Precedence::Open)
                }
                _ => application(&self.word("run"), vec![self.list(body)?], false),
            },
            ExprKind::Catch(tag, body) => {
                application(&self.word("catch"), vec![self.value(tag)?, self.list(body)?], false)
            }
            ExprKind::Template(template) => {
                let names = template
                    .parameters
                    .as_ref()
                    .map(|names| names.iter().map(|name| name_text(name)).collect::<Vec<_>>().join(" "));
                let head = names.map(|names| format!("[{names}] ")).unwrap_or_default();
                bracketed(&head, &self.lines(&template.body)?, !template.body.iter().all(Stmt::is_code))
            }
            ExprKind::Method(..) => return Err(expr.into()),
        })
    }

    fn builtin(&mut self, builtin: Builtin, inputs: &'a [Expr], expr: &Expr) -> Result<Phrase> {
        let symbol = |operator| OPERATORS.iter().find(|row| row.1 == operator).map(|row| row.0);
        let (name, inputs) = match (builtin, inputs) {
            (Builtin::Operator(Operator::NotEqual), [left, right])
                if self.vocabulary.syntax == Syntax::Plain =>
            {
                (
                    "not",
                    vec![Phrase::atom(
                        self.infix(Operator::Equal, "=", left, right)?.within(Precedence::Atom),
                    )],
                )
            }
            (Builtin::Operator(Operator::AndThen), [left, right]) => {
                ("and", vec![self.delayed(left)?, self.delayed(right)?])
            }
            (Builtin::Operator(Operator::OrElse), [left, right]) => {
                ("or", vec![self.delayed(left)?, self.delayed(right)?])
            }
            (Builtin::Operator(operator), [left, right]) if symbol(operator).is_some() => {
                return self.infix(operator, symbol(operator).unwrap_or_default(), left, right);
            }
            (Builtin::Math(Math::Negate), [number]) => return Ok(self.value(number)?.negated()),
            (Builtin::Logic(Logic::Choose), [condition, a, b]) => {
                ("ifelse", vec![self.condition(condition)?, self.delayed(a)?, self.delayed(b)?])
            }
            (Builtin::Logic(_), _) => {
                let grouped = self
                    .values(inputs)?
                    .into_iter()
                    .map(|input| Phrase::atom(input.within(Precedence::Atom)));
                (self.vocabulary.written(builtin).ok_or(expr)?.name(), grouped.collect())
            }
            (Builtin::Colors(Colors::Rgb), _) => {
                ("list", inputs.iter().map(|part| self.color_part(part)).collect::<Result<_>>()?)
            }
            (Builtin::Control(Control::Slot), [number]) if number.as_number().is_some() => {
                return Ok(Phrase::atom(format!("?{}", self.value(number)?.text)));
            }
            (Builtin::Control(Control::Invoke), [name, rest @ ..]) if self.form_named(name).is_some() => {
                (self.form_named(name).unwrap_or_default(), self.values(rest)?)
            }
            (Builtin::Io(Io::Print | Io::Write) | Builtin::Pen(Pen::Label), [text])
                if text.as_text().is_some_and(|text| is_sentence(text)) =>
            {
                let sentence =
                    Phrase::atom(format!("[{}]", unmasked(text.as_text().map_or("", |text| text))));
                (self.vocabulary.written(builtin).ok_or(expr)?.name(), vec![sentence])
            }
            _ => (self.vocabulary.written(builtin).ok_or(expr)?.name(), self.values(inputs)?),
        };
        let arity = self
            .vocabulary
            .find(name)
            .map(|primitive| primitive.arity)
            .filter(|arity| arity.allows(inputs.len()))
            .ok_or(expr)?;
        let is_unusual = inputs.len() != arity.usual;
        Ok(application(&self.word(name), inputs, is_unusual))
    }

    /// The control structure that `name` names, for a call that has computed lists.
    fn form_named(&self, name: &Expr) -> Option<&'static str> {
        let primitive = self.vocabulary.find(name.as_text()?)?;
        matches!(primitive.meaning, Meaning::Form(_)).then(|| primitive.name())
    }

    fn infix(&mut self, operator: Operator, symbol: &str, left: &'a Expr, right: &'a Expr) -> Result<Phrase> {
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
        Ok(match (palette.scale, part.as_binary()) {
            (ColorScale::Percent, Some((Operator::Multiply, percent, by)))
                if by.as_number() == Some(2.55) =>
            {
                self.value(percent)?
            }
            (ColorScale::Percent, _) => {
                Phrase::infix(self.value(part)?, "/", Precedence::Product, Phrase::number(2.55))
            }
            _ if self.types.of(part, self.within).is(Type::WHOLE) => self.value(part)?,
            _ => application(&self.word("round"), vec![self.value(part)?], false),
        })
    }

    fn literal(&self, literal: &Literal) -> Phrase {
        let profile = self.vocabulary.profile;
        match literal {
            Literal::Null => Phrase::atom("\"null"),
            Literal::Bool(truth) => {
                Phrase::atom(format!("\"{}", profile.notation.truth[usize::from(*truth)]))
            }
            Literal::Number(number) => Phrase::number(*number),
            Literal::Integer(integer) => Phrase::number(*integer as f64),
            Literal::Text(text) => {
                let is_same = |number: &f64| {
                    number_text(*number) == **text && profile.notation.number(*number) == **text
                };
                parse_number(text).filter(is_same).map_or_else(|| self.text(text), Phrase::number)
            }
            Literal::Data(datum) => match datum.as_word() {
                Some(word) => self.text(&word_text(word, Escapes::Lasting)),
                None => Phrase::atom(data_text(std::slice::from_ref(datum))),
            },
            Literal::Color(color) => {
                let named = profile.palette.named.iter().find(|row| row.1 == *color && !profile.palette.open);
                let named = named.map(|row| format!("\"{}", self.word(row.0)));
                let numbered = || {
                    profile
                        .palette
                        .numbered
                        .iter()
                        .position(|known| known == color)
                        .map(|number| number.to_string())
                };
                let listed =
                    || format!("[{}]", profile.palette.short_parts(*color).map(number_text).join(" "));
                Phrase::atom(named.or_else(numbered).unwrap_or_else(listed))
            }
        }
    }

    /// A quoted word. A control character cannot be written in one, and is joined on by its code.
    fn text(&self, text: &str) -> Phrase {
        let is_control = |c: char| unmask(c).is_control();
        let mut pieces = Vec::new();
        for piece in text.split_inclusive(is_control) {
            let control = piece.chars().next_back().filter(|&last| is_control(last));
            let plain = &piece[..piece.len() - control.map_or(0, char::len_utf8)];
            pieces.extend((!plain.is_empty()).then(|| Phrase::atom(format!("\"{}", escaped(plain, "")))));
            pieces.extend(control.map(|control| {
                application(
                    &self.word("char"),
                    vec![Phrase::number(u32::from(unmask(control)).into())],
                    false,
                )
            }));
        }
        match pieces.len() {
            0 => Phrase::atom("\"||"),
            1 => pieces.remove(0),
            count => application(&self.word("word"), pieces, count > 2),
        }
    }
}

/// A call. An input is put in parentheses where a reader could not see at a glance where it ends.
fn application(name: &str, inputs: Vec<Phrase>, is_parenthesized: bool) -> Phrase {
    let (count, mut text) = (inputs.len(), name.to_owned());
    for (index, input) in inputs.into_iter().enumerate() {
        let runs_on = input.precedence == Precedence::Open && index + 1 < count;
        let looks_like_subtraction =
            index > 0 && input.text.starts_with('-') && parse_number(&input.text).is_none();
        text += " ";
        text += &if runs_on || looks_like_subtraction { format!("({})", input.text) } else { input.text };
    }
    match (is_parenthesized, count) {
        (true, _) => Phrase::atom(format!("({text})")),
        (false, 0) => Phrase::atom(text),
        _ => Phrase::new(text, Precedence::Open),
    }
}

fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("{}{line}\n", if line.is_empty() { "" } else { INDENT })).collect()
}

/// `lines` in brackets, after `head`.
fn bracketed(head: &str, lines: &str, must_break: bool) -> Phrase {
    let is_short = lines.len() <= LONGEST_LIST && !lines.contains("[\n") && !lines.contains("\n\n");
    if is_short && !must_break {
        return Phrase::atom(format!("[{head}{}]", lines.trim_end_matches('\n').replace('\n', " ")));
    }
    Phrase::atom(format!("[{}\n{}]", head.trim_end(), indented(lines)))
}

/// Whether `text` has several words, and prints the same when it is written as a list.
fn is_sentence(text: &str) -> bool {
    let text = unmasked(text);
    text.contains(' ')
        && !text.split(' ').any(str::is_empty)
        && !text.contains(|c: char| c.is_control() || "[]{}|\\;~()".contains(c))
}

fn name_text(name: &str) -> String {
    escaped(name, "+-*/=<>")
}

/// A word with its special characters quoted, those in `also` among them.
fn escaped(word: &str, also: &str) -> String {
    let is_special = |c: char| " \t[]{}()|\\;~".contains(c) || also.contains(c);
    let only_spaces_are_special = word.contains(' ') && word.chars().all(|c| c == ' ' || !is_special(c));
    if only_spaces_are_special || word.chars().any(|c| c != unmask(c)) {
        return format!("|{}|", unmasked(word).replace('\\', "\\\\").replace('|', "\\|"));
    }
    word.chars().flat_map(|c| is_special(c).then_some('\\').into_iter().chain([c])).collect()
}

/// Data as it was written.
fn data_text(data: &[Datum]) -> String {
    let text = |datum: &Datum| match &datum.kind {
        DatumKind::Word(word) => word.to_string(),
        DatumKind::List(items) => format!("[{}]", data_text(items)),
        DatumKind::Array { items, origin: 1 } => format!("{{{}}}", data_text(items)),
        DatumKind::Array { items, origin } => format!("{{{}}}@{origin}", data_text(items)),
        DatumKind::Comment { text, .. } => format!(";{text}\n"),
        DatumKind::Held(_) => String::new(),
    };
    data.iter().map(text).collect::<Vec<_>>().join(" ").replace("\n ", "\n")
}
