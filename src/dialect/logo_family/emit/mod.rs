//! Writes any of the Logos.

mod expression;
mod literal;

use literal::name_text;
use rustc_hash::FxHashMap;

use crate::ast::types::Types;
use crate::ast::*;
use crate::dialect::layout::Lines;
use crate::dialect::logo_family::primitive::Standing;
use crate::dialect::logo_family::{Form, Syntax, Vocabulary, bare_tildes};
use crate::dialect::phrase::Phrase;
use crate::dialect::{Cause, Emission, Unsupported};
use crate::source::MAX_NESTING;

type Result<T> = std::result::Result<T, Unsupported>;

const INDENT: &str = "  ";

/// A list of instructions stays on one line if it is no longer than this.
const LONGEST_LIST: usize = 56;

impl Vocabulary {
    pub fn emit(&self, emission: &Emission) -> Result<String> {
        let usual_inputs =
            procedures(emission.body).map(|procedure| (&procedure.name, procedure.arity().usual)).collect();
        let text = Emitter {
            vocabulary: self,
            types: emission.types,
            usual_inputs,
            within: None,
            is_tidying: emission.is_tidying,
        }
        .lines(emission.body)?;
        Ok(self.heading.map(|heading| format!("; {heading}\n")).unwrap_or_default() + &text)
    }
}

struct Emitter<'a> {
    vocabulary: &'a Vocabulary,
    types: &'a Types,
    usual_inputs: FxHashMap<&'a Name, usize>,
    within: Option<&'a Name>,
    is_tidying: bool,
}

impl<'a> Emitter<'a> {
    /// A primitive's name in this Logo's language and letter case.
    fn word(&self, name: &str) -> String {
        let name = self.vocabulary.spelt(name);
        if self.vocabulary.syntax == Syntax::Plain { name.to_uppercase() } else { name.to_owned() }
    }

    fn is_xlogo(&self) -> bool {
        self.vocabulary.syntax == Syntax::XLogo
    }

    fn lines(&mut self, body: &'a [Stmt]) -> Result<String> {
        let (mut out, sign) = (Lines::new(INDENT), self.vocabulary.syntax.comment_sign());
        for stmt in body {
            if let StmtKind::Comment { text, trailing } = &stmt.kind {
                out.comment(sign, &self.comment(text), *trailing);
            } else if !out.trivia(stmt, sign) {
                let line = self.statement(stmt)?;
                out.line(if line.ends_with('~') && !self.is_xlogo() { line + " ;" } else { line });
            }
        }
        Ok(out.finish())
    }

    fn comment(&self, text: &str) -> String {
        let mut comment = text.to_owned();
        if self.vocabulary.syntax == Syntax::Berkeley {
            bare_tildes(text).rev().for_each(|at| comment.insert(at, '\\'));
        }
        // Either would join the next line to this one.
        if comment.ends_with(['\\', '~']) && !self.is_xlogo() { comment + " ;" } else { comment }
    }

    /// `[…]`, on one line if it is short and has no comment.
    fn list(&mut self, body: &'a [Stmt]) -> Result<Phrase> {
        let has_comment = body.iter().any(|stmt| matches!(stmt.kind, StmtKind::Comment { .. }));
        Ok(bracketed("", &self.lines(body)?, has_comment))
    }

    fn phrase(&self, name: &str, inputs: Vec<Phrase>) -> String {
        self.vocabulary.syntax.application(&self.word(name), inputs, false).text
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Result<String> {
        let (name, inputs) = match &stmt.kind {
            StmtKind::Do(expr) => return Ok(self.value(expr)?.text),
            StmtKind::If(branches, otherwise) => return self.conditional(branches, otherwise, stmt),
            StmtKind::Define(procedure) => return self.procedure(procedure),
            StmtKind::Unread(data) => return Ok(self.data_text(data)),
            StmtKind::Loop(kind, body) => self.looping(kind, body, stmt)?,
            StmtKind::Assign(name, value) if self.is_xlogo() && value.is(Input::Ask) => {
                return self.question(name, value.inputs().first());
            }
            StmtKind::Assign(name, value) => ("make", vec![self.quoted_word(name), self.value(value)?]),
            StmtKind::Local(name, Some(value)) => {
                ("localmake", vec![self.quoted_word(name), self.value(value)?])
            }
            StmtKind::Local(name, None) => ("local", vec![self.quoted_word(name)]),
            StmtKind::Return(Some(value)) => ("output", vec![self.value(value)?]),
            StmtKind::Return(None) => ("stop", vec![]),
            StmtKind::Break if self.is_xlogo() => ("stop", vec![]),
            StmtKind::Exit if self.is_xlogo() => ("stopall", vec![]),
            StmtKind::Fill(color, body) if color.is(Pen::Rgb) && self.is_xlogo() => {
                ("fillpolygon", vec![self.list(body)?])
            }
            StmtKind::MaybeReturn(value) => (".maybeoutput", vec![self.value(value)?]),
            StmtKind::Exit => ("bye", vec![]),
            StmtKind::Label(name) => ("tag", vec![self.quoted_word(name)]),
            StmtKind::Fill(color, body) => ("filled", vec![self.value(color)?, self.list(body)?]),
            _ => return Err(stmt.into()),
        };
        self.vocabulary
            .find(name)
            .filter(|found| self.vocabulary.standing(found) != Standing::Borrowed)
            .map(|_| self.phrase(name, inputs))
            .ok_or_else(|| stmt.into())
    }

    /// XLogo's dialog has a list for its title, so any other prompt is printed first.
    fn question(&mut self, variable: &Name, prompt: Option<&'a Expr>) -> Result<String> {
        let (title, text) =
            if prompt.is_some_and(|list| list.as_data().is_some()) { (prompt, None) } else { (None, prompt) };
        let title = title.map_or(Ok(Phrase::atom("[]")), |title| self.value(title))?;
        let text = text
            .map(|text| self.value(text))
            .transpose()?
            .map(|text| self.phrase("write", vec![text]) + "\n");
        Ok(text.unwrap_or_default() + &self.phrase("read", vec![title, self.quoted_word(variable)]))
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
            return Err(Unsupported::new(Cause::Untranslated("a choice among so many branches"), stmt.span));
        }

        let is_tested = |expr: &Expr| expr.is(Control::Tested);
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
        let is_usual = |step: &&Expr| self.is_xlogo() && step.as_number() == Some(1.0);
        let step = if let Loop::Range { step, .. } = kind {
            step.as_ref().filter(|step| !is_usual(step))
        } else {
            None
        };
        let names = |forms: [Form; 2]| forms.map(|form| self.vocabulary.form_name(form).unwrap_or_default());
        let (first, last) = (names([Form::While, Form::Until]), names([Form::DoWhile, Form::DoUntil]));
        let mut test = |condition: &'a Expr, names: [&'static str; 2]| match condition.as_builtin() {
            _ if names[1].is_empty() => self.delayed(condition).map(|test| (names[0], test)),
            Some((Builtin::Logic(Logic::Not), [inner])) => self.delayed(inner).map(|test| (names[1], test)),
            Some((Builtin::Operator(Operator::NotEqual), [left, right])) => {
                let equal = self.infix(Operator::Equal, "=", left, right)?;
                Ok((names[1], Phrase::atom(format!("[{}]", equal.text))))
            }
            _ => self.delayed(condition).map(|test| (names[0], test)),
        };
        Ok(match kind {
            Loop::Forever => ("forever", vec![body]),
            Loop::While(condition) => test(condition, first).map(|(name, test)| (name, vec![test, body]))?,
            Loop::DoWhile(condition) => test(condition, last).map(|(name, test)| (name, vec![body, test]))?,
            Loop::Count(count) => ("repeat", vec![self.value(count)?, body]),
            // Turtle Tracks and XLogo evaluate nothing in the list.
            Loop::Range { variable, from, to, .. }
                if matches!(self.vocabulary.syntax, Syntax::Plain | Syntax::XLogo)
                    && [from, to].into_iter().chain(step).any(|bound| bound.as_number().is_none()) =>
            {
                let bounds = [from, to]
                    .into_iter()
                    .chain(step)
                    .map(|bound| self.value(bound))
                    .collect::<Result<Vec<_>>>()?;
                (
                    "for",
                    vec![
                        self.vocabulary.syntax.application(
                            &self.word("list"),
                            std::iter::once(self.quoted_word(variable)).chain(bounds).collect(),
                            true,
                        ),
                        body,
                    ],
                )
            }
            Loop::Range { variable, from, to, .. } => {
                let bounds = [from, to].into_iter().chain(step).map(|bound| match self.vocabulary.syntax {
                    Syntax::Stream => self.value(bound).map(expression::grouped),
                    _ if bound.is_leaf() => self.value(bound),
                    _ => self.delayed(bound),
                });
                let bounds: Vec<String> = bounds.map(|bound| Ok(bound?.text)).collect::<Result<_>>()?;
                ("for", vec![Phrase::atom(format!("[{} {}]", name_text(variable), bounds.join(" "))), body])
            }
            Loop::Stepped { .. } | Loop::Each { .. } => return Err(stmt.into()),
        })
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
