//! Bridges the ways in which languages read a line.

use super::{Result, Rewrite, retarget};
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::loss::Remark;
use crate::dialect::{Feature, Unsupported};
use crate::runtime::Quirk;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn adapt_input(&mut self) -> Result {
        if self.is_tidying
            || walk::find(&self.body, &|expr| {
                expr.operation().is_some_and(Builtin::reads_input)
                    || expr.inputs_of(Text::LeadingInteger).is_some()
            })
            .is_none()
        {
            return Ok(());
        }
        if !self.can(Io::ReadLine) {
            self.strip_line_ends();
        }
        if !self.has(Feature::Prompt) {
            self.write_prompts_first();
        }
        if !self.has(Feature::Fractions) {
            return self.read_only_integers();
        }
        self.adapt_numbers()
    }

    /// Where a line is read without its end, the end is added wherever the line is used.
    fn strip_line_ends(&mut self) {
        let (mut lines, mut others) = (Vec::new(), Vec::new());
        walk::statements(&self.body, |stmt| {
            if let StmtKind::Assign(name, value) = &stmt.kind {
                if value.inputs_of(Io::ReadLine).is_some() { &mut lines } else { &mut others }
                    .push(name.clone());
            }
        });
        lines.retain(|name| !others.contains(name));
        let with_end =
            |line: Expr| Expr::builtin(Text::Join, vec![line, Expr::text("\n", Span::NONE)], Span::NONE);
        self.expressions(|_, expr, _| match (expr.as_variable(), expr.operation()) {
            (Some(name), _) if lines.contains(name) => *expr = with_end(expr.take()),
            (_, Some(Builtin::Io(Io::ReadLine))) => {
                *expr = with_end(Expr::builtin(Io::ReadRawLine, vec![], expr.span))
            }
            (_, Some(Builtin::Text(Text::LeadingInteger))) => {
                if let Some([line, _]) = expr.inputs()[0].inputs_of(Text::Join) {
                    expr.inputs_mut()[0] = line.clone();
                }
            }
            _ => {}
        });
        self.statements(|_, mut stmt, out| {
            if let StmtKind::Assign(name, value) = &mut stmt.kind
                && lines.contains(name)
            {
                *value = value.inputs_mut()[0].take();
            }
            out.push(stmt);
        });
    }

    fn write_prompts_first(&mut self) {
        let prompt_of = |value: &Expr| value.inputs_of(Io::Ask).and_then(<[Expr]>::first).cloned();
        self.statements(|_, mut stmt, out| {
            if let StmtKind::Assign(_, value)
            | StmtKind::Local(_, Some(value))
            | StmtKind::Return(Some(value))
            | StmtKind::Do(value) = &mut stmt.kind
                && let Some(prompt) = prompt_of(value)
            {
                out.extend(
                    prompt
                        .as_text()
                        .is_none_or(|text| !text.is_empty())
                        .then(|| Stmt::command(Io::Write, vec![prompt], stmt.span)),
                );
                *value = Expr::builtin(Io::Ask, vec![], value.span);
            }
            out.push(stmt);
        });
        self.replace(|rewrite, expr| {
            prompt_of(expr).map(|prompt| Expr::call(rewrite.helper("ask_for"), vec![prompt], expr.span))
        });
    }

    /// The variables that are taken as numbers somewhere.
    pub(super) fn numeric_variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        walk::expressions(&self.body, |expr| {
            let is_numeric = match expr.operation() {
                Some(Builtin::Operator(Operator::Add | Operator::Equal | Operator::NotEqual)) => {
                    expr.inputs().iter().any(|input| input.as_number().is_some())
                }
                Some(
                    Builtin::Operator(_)
                    | Builtin::Math(_)
                    | Builtin::Motion(_)
                    | Builtin::Text(Text::LeadingInteger),
                ) => true,
                _ => false,
            };
            names.extend(expr.inputs().iter().filter(|_| is_numeric).filter_map(Expr::as_variable).cloned());
        });
        names
    }

    /// A target whose variables have one type reads a line as an integer, or not at all.
    fn read_only_integers(&mut self) -> Result {
        let has_other_lines = self.quirk(Quirk::OtherLine).is_some();
        let (numeric, mut remark) = (self.numeric_variables(), None);
        self.statements(|_, mut stmt, out| {
            if let StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) = &mut stmt.kind
                && matches!(
                    value.as_builtin(),
                    Some((Builtin::Io(Io::Ask | Io::ReadWord | Io::ReadRawLine), []))
                )
                && numeric.contains(name)
                && !has_other_lines
            {
                remark = remark.or(Some(value.span));
                retarget(value, Io::ReadInteger);
            }
            out.push(stmt);
        });
        remark.into_iter().for_each(|span| self.losses.remark(Remark::NumericInput, span));
        Ok(())
    }

    /// Only a target that can take a word apart can read the number with which a line starts.
    fn adapt_numbers(&mut self) -> Result {
        let (types, partial) = (self.types(), self.quirk(Quirk::PartialNumber));
        let takes_words_apart = self.can(Text::IsNumber);
        if let Some(span) = partial.filter(|_| !takes_words_apart) {
            return Err(Unsupported::new("reading the number with which a text starts", span));
        }
        self.expressions(|rewrite, expr, within| {
            let span = expr.span;
            match expr.as_builtin() {
                Some((Builtin::Io(Io::ReadInteger), [])) if partial.is_some() => {
                    *expr = Expr::builtin(
                        Text::LeadingInteger,
                        vec![Expr::builtin(Io::ReadRawLine, vec![], span)],
                        span,
                    );
                }
                Some((Builtin::Io(Io::ReadInteger), _)) => rewrite.losses.remark(Remark::NumericInput, span),
                Some((Builtin::Text(Text::LeadingInteger), [line]))
                    if !takes_words_apart
                        && (rewrite.has(Feature::MixedJoins) || types.of(line, within) == Type::INPUT) =>
                {
                    rewrite.losses.remark(Remark::NumericInput, span);
                    if rewrite.has(Feature::MixedJoins) {
                        retarget(expr, Text::ToInteger)
                    } else {
                        *expr = line.clone()
                    }
                }
                _ => {}
            }
        });
        Ok(())
    }
}
