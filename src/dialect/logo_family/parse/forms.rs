//! The control structures. With literal lists they become statements; with computed ones the call
//! is made again at run time, when the lists are known.

use std::borrow::Cow;

use super::cursor::Cursor;
use super::lower::{statement, valued};
use super::token::Kind;
use super::{Parser, Result, error, name_of};
use crate::ast::*;
use crate::dialect::logo_family::{Form, Syntax};
use crate::source::{Problem, Span};

impl Form {
    /// Which inputs are code.
    fn is_code(self, index: usize) -> bool {
        match self {
            Form::If | Form::IfElse | Form::Repeat | Form::Catch | Form::Filled | Form::Case => index > 0,
            Form::ForEach => index == 2,
            Form::Output
            | Form::ReadInto
            | Form::MaybeOutput
            | Form::Tag
            | Form::Circle
            | Form::ArcBehind
            | Form::Whole(_)
            | Form::ShortCircuit(_) => false,
            _ => true,
        }
    }

    /// Whether enough is known of `inputs` to make a tree now.
    fn is_readable_with(self, inputs: &[Expr], syntax: Syntax) -> bool {
        let is_known = |(index, input): (usize, &Expr)| {
            if self == Form::For && index == 0 && computed_range(input).is_some() {
                true
            } else if self.is_code(index) {
                input.as_literal().is_some() || (self.runs_once() && input.is_leaf())
            } else {
                let is_name = matches!((self, index), (Form::ForEach, 0) | (Form::ReadInto, 1));
                (self != Form::Case || input.is_pure()) && (!is_name || input.as_text().is_some())
            }
        };
        // jslogo's `while :n > 0 [...]`, which Berkeley Logo would test only once.
        let is_bare = |test: &Expr| {
            test.as_binary().is_some_and(|(operator, ..)| operator.is_comparison())
                || (syntax == Syntax::Stream && test.as_literal().is_none())
        };
        let has_bare_test = match self {
            Form::While | Form::Until => is_bare(&inputs[0]) && inputs[1].as_literal().is_some(),
            Form::DoWhile | Form::DoUntil => is_bare(&inputs[1]) && inputs[0].as_literal().is_some(),
            _ => false,
        };
        has_bare_test || inputs.iter().enumerate().all(is_known)
    }

    /// Whether its code is run at most once, so that reading a variable then is the same as before.
    fn runs_once(self) -> bool {
        matches!(self, Form::If | Form::IfElse | Form::IfTrue | Form::IfFalse | Form::Catch)
    }
}

/// The loop of `FOR (LIST "i 1 :n)`.
fn computed_range(control: &Expr) -> Option<Loop> {
    let [name, from, to, step @ ..] = control.inputs_of(Lists::List).filter(|inputs| inputs.len() <= 4)?
    else {
        return None;
    };
    let is_code =
        |bound: &Expr| bound.as_literal().is_some() && bound.as_number().is_none() || bound.is(Lists::List);
    (!control.inputs()[1..].iter().any(is_code)).then_some(Loop::Range {
        variable: name_of(name.as_text()?),
        from: from.clone(),
        to: to.clone(),
        step: step.first().cloned(),
    })
}

impl Parser<'_> {
    pub(super) fn form(&mut self, form: Form, name: &str, mut inputs: Vec<Expr>, span: Span) -> Result<Expr> {
        if !form.is_readable_with(&inputs, self.vocabulary.syntax) {
            inputs.insert(0, Expr::text(self.vocabulary.spelt(name), span));
            return Ok(Expr::builtin(Evaluate::Invoke, inputs, span));
        }
        if let Form::ShortCircuit(operator) = form {
            return self.short_circuit(operator, inputs, span);
        }
        let mut inputs = inputs.into_iter();
        let mut next = || inputs.next().unwrap_or(Expr::literal(Literal::Null, span));
        let (first, second, third) = (next(), next(), next());
        let tested = || Expr::builtin(Control::Tested, vec![], span);
        let kind = match form {
            Form::If if matches!(third.as_literal(), Some(Literal::Null)) => {
                Stmt::branch(self.condition(first)?, self.arm(second)?, vec![]).kind
            }
            Form::If | Form::IfElse => {
                Stmt::either(self.condition(first)?, self.arm(second)?, self.arm(third)?).kind
            }
            Form::IfTrue => Stmt::branch(tested(), self.code(first)?, vec![]).kind,
            Form::IfFalse => Stmt::branch(tested().inverted(), self.code(first)?, vec![]).kind,
            Form::Cond => {
                self.clauses(&first, |parser, test| parser.value_of(&parser.as_code(test), test.span))?
            }
            Form::Case => self.clauses(&second, |_, values| {
                let values = Expr::literal(Literal::Data(values.clone().into()), span);
                Ok(Expr::builtin(Lists::IsMember, vec![first.clone(), values], span))
            })?,
            Form::Repeat => StmtKind::Loop(Box::new(Loop::Count(first)), self.code(second)?),
            Form::Forever => StmtKind::Loop(Box::new(Loop::Forever), self.code(first)?),
            Form::While | Form::Until => StmtKind::Loop(
                Box::new(Loop::While(self.test(first, form == Form::Until)?)),
                self.code(second)?,
            ),
            Form::DoWhile | Form::DoUntil => {
                let body = self.code(first)?;
                StmtKind::Loop(Box::new(Loop::DoWhile(self.test(second, form == Form::DoUntil)?)), body)
            }
            Form::For => {
                let mut range = self.range(&first, None)?;
                if let (Loop::Range { step, .. }, Syntax::XLogo) = (&mut range, self.vocabulary.syntax) {
                    step.get_or_insert(Expr::number(1.0, span));
                }
                StmtKind::Loop(Box::new(range), self.code(second)?)
            }
            Form::DoTimes => StmtKind::Loop(Box::new(self.range(&first, Some(1.0))?), self.code(second)?),
            Form::Filled => StmtKind::Fill(first, self.code(second)?),
            Form::FillPolygon => StmtKind::Fill(Expr::builtin(Pen::Rgb, vec![], span), self.code(first)?),
            Form::ForEach => {
                let template =
                    Expr::template(first.as_text().into_iter().cloned().collect(), self.code(third)?, span);
                return Ok(Expr::builtin(Iterate::ForEach, vec![second, template], span));
            }
            Form::ReadInto => {
                let name = second.as_text().cloned().unwrap_or_default();
                StmtKind::Assign(name, Expr::builtin(Input::Ask, vec![first], span))
            }
            Form::Color(number) => {
                let parts = self.vocabulary.profile.palette.numbered[usize::from(number)].rgb;
                let list = Datum::list(parts.map(|part| Datum::word(&part.to_string(), span)).into(), span);
                return Ok(Expr::literal(Literal::Data(list.into()), span));
            }
            Form::Stop => StmtKind::Return(None),
            Form::Output => StmtKind::Return(Some(first)),
            Form::MaybeOutput => StmtKind::MaybeReturn(first),
            Form::Bye => StmtKind::Exit,
            Form::Tag => match first.as_text() {
                Some(name) => StmtKind::Label(name.clone()),
                None => return error(first.span, "a tag is a quoted word"),
            },
            Form::Catch => return Ok(Expr::new(ExprKind::Catch(Box::new(first), self.code(second)?), span)),
            Form::Backquote => return self.backquote(first),
            _ => return Ok(abbreviation(form, first, second, span)),
        };
        Ok(statement(kind, span))
    }

    /// The value is that of the input that decides, so only truth values can be joined as such.
    fn short_circuit(&mut self, operator: Operator, inputs: Vec<Expr>, span: Span) -> Result<Expr> {
        let is_and = operator == Operator::AndThen;
        let mut inputs = inputs.into_iter().rev();
        let last = self.condition(inputs.next().unwrap_or(Expr::truth(is_and, span)))?;
        inputs.try_fold(last, |rest, input| {
            let input = self.condition(input)?;
            Ok(match input.as_number().or(rest.as_number()) {
                Some(_) if input.is_leaf() => Expr::builtin(
                    Logic::Choose,
                    if is_and { vec![input.clone(), rest, input] } else { vec![input.clone(), input, rest] },
                    span,
                ),
                _ => Expr::builtin(operator, vec![input, rest], span),
            }
            .bounded()?)
        })
    }

    /// A branch of a condition, which may be just the number that it gives.
    fn arm(&mut self, input: Expr) -> Result<Block> {
        if self.is_berkeley() && input.as_number().is_some() {
            Ok(vec![input.into()])
        } else {
            self.code(input)
        }
    }

    /// The instructions that an input holds.
    fn code(&mut self, input: Expr) -> Result<Block> {
        match self.listed(&input) {
            Some(items) => self.block(&items, input.span),
            None if input.as_number().is_some() => {
                Err(Problem::error(input.span, "expected a list of instructions")
                    .help("put them in `[` and `]`")
                    .into())
            }
            None => {
                let span = input.span;
                Ok(vec![Stmt::command(Evaluate::Run, vec![input], span)])
            }
        }
    }

    fn test(&mut self, input: Expr, is_inverted: bool) -> Result<Expr> {
        let (span, condition) = (input.span, self.condition(input)?);
        Ok(if is_inverted { Expr::builtin(Logic::Not, vec![condition], span) } else { condition })
    }

    /// A list's items, or a word on its own.
    pub(super) fn as_code(&self, datum: &Datum) -> Vec<Datum> {
        self.items(datum).map_or_else(|| vec![datum.clone()], Cow::into_owned)
    }

    /// `[name from to step]`, where each number is an expression or a list that gives one.
    /// With a `start`, there is only the end.
    fn range(&mut self, control: &Expr, start: Option<f64>) -> Result<Loop> {
        let wrong = || {
            Problem::error(control.span, "a `for` loop needs a name, a start and an end")
                .help("write `for [i 1 10] [...]`")
        };
        if let Some(range) = computed_range(control) {
            return Ok(range);
        }
        let items = self.listed(control).ok_or_else(wrong)?;
        let (name, bounds) = items.split_first().ok_or_else(wrong)?;
        let variable = name_of(name.as_word().ok_or_else(wrong)?.trim_start_matches([':', '"']));
        // XLogo does not run this list, so `10 1 -1` has no subtraction.
        let syntax =
            if self.vocabulary.syntax == Syntax::XLogo { Syntax::Berkeley } else { self.vocabulary.syntax };
        let (mut cursor, mut values) = (Cursor::new(bounds, syntax), Vec::new());
        let start = start.map(|start| Expr::number(start, control.span));
        values.extend(start.clone());
        while let Some(token) = cursor.peek() {
            if let Kind::Datum(datum) = token.kind
                && let Some(items) = self.items(datum)
            {
                cursor.take();
                values.push(self.value_of(&items, token.span)?);
            } else {
                values.push(self.expression(&mut cursor)?);
            }
        }
        let mut values = values.into_iter().chain(start);
        match (values.next(), values.next(), values.next(), values.next()) {
            (Some(from), Some(to), step, None) => Ok(Loop::Range { variable, from, to, step }),
            _ => Err(wrong().into()),
        }
    }

    /// The clauses of `CASE` or `COND`, where `condition` makes a test of a clause's first item.
    fn clauses(
        &mut self,
        list: &Expr,
        mut condition: impl FnMut(&mut Self, &Datum) -> Result<Expr>,
    ) -> Result<StmtKind> {
        let Some(clauses) = self.listed(list) else { return error(list.span, "expected a list of clauses") };
        let mut branches = Vec::new();
        for clause in clauses.iter().filter(|clause| !clause.is_comment()) {
            let items = self.items(clause).unwrap_or_default();
            let Some((test, rest)) = items.split_first() else {
                return error(clause.span, "a clause is a list of a test and what to run");
            };
            if test.as_word().is_some_and(|word| word.eq_ignore_ascii_case("else")) {
                let otherwise = self.block(rest, clause.span)?;
                return Ok(if branches.is_empty() {
                    StmtKind::Do(valued(otherwise, clause.span))
                } else {
                    StmtKind::If(branches, otherwise)
                });
            }
            branches.push(Branch { condition: condition(self, test)?, body: self.block(rest, clause.span)? });
        }
        Ok(StmtKind::If(branches, Vec::new()))
    }
}

/// What a form that holds no code stands for.
fn abbreviation(form: Form, first: Expr, second: Expr, span: Span) -> Expr {
    let number = |number| Expr::number(number, span);
    match form {
        Form::Truth(truth) => Expr::truth(truth, span),
        Form::Circle => Expr::builtin(Motion::ArcAround, vec![number(360.0), first], span),
        Form::ArcBehind => Expr::builtin(Motion::ArcAround, vec![first, second.negated()], span),
        Form::Whole(Motion::ArcRight) => Expr::builtin(Motion::ArcRight, vec![number(360.0), first], span),
        Form::Whole(ellipse) => Expr::builtin(ellipse, vec![number(360.0), first, second, number(0.0)], span),
        Form::Nudge(motion, amount) => Expr::builtin(motion, vec![number(amount.into())], span),
        Form::KeyCode => Expr::builtin(Text::Code, vec![Expr::builtin(Input::ReadChar, vec![], span)], span),
        Form::Names(category) => {
            let contents = Workspace::Manage(WorkspaceAction::List, Selection::All(category));
            Expr::builtin(Lists::Last, vec![Expr::builtin(contents, vec![], span)], span)
        }
        Form::Slot(slot) => Expr::builtin(Control::Slot, vec![number(slot.into())], span),
        _ => number(5_f64.sqrt().midpoint(1.0)),
    }
}
