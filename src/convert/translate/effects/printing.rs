//! Makes the target print what the source prints: the same spellings of values, on the same lines.

use super::{Result, Rewrite, inputs_of};
use crate::ast::types::{Type, Types, Within};
use crate::ast::*;
use crate::convert::expectation::lacks_colons;
use crate::convert::loss::Loss;
use crate::dialect::{Feature, Unsupported};
use crate::drawing::compare::text::leading_number;
use crate::drawing::{Mark, Shape};
use crate::runtime::Quirk;
use crate::source::Span;

fn prints(builtin: Builtin) -> bool {
    matches!(builtin, Builtin::Io(Io::Print | Io::Write | Io::Show | Io::ShowInline))
}

/// One text from pieces, with neighbouring literals run together.
pub(super) fn joined(pieces: Vec<Expr>, span: Span) -> Expr {
    let mut merged: Vec<Expr> = Vec::new();
    for piece in pieces.into_iter().flat_map(pieces_of) {
        match merged
            .last_mut()
            .and_then(|last| Some((format!("{}{}", last.as_text()?, piece.as_text()?), last)))
        {
            Some((text, last)) => *last = Expr::text(&text, last.span),
            None => merged.extend(piece.as_text().is_none_or(|text| !text.is_empty()).then_some(piece)),
        }
    }
    if merged.len() > 1 {
        Expr::builtin(Text::Join, merged, span)
    } else {
        merged.pop().unwrap_or(Expr::text("", span))
    }
}

pub(super) fn pieces_of(text: Expr) -> Vec<Expr> {
    match text.kind {
        ExprKind::Builtin(Builtin::Text(Text::Join), pieces) => {
            pieces.into_iter().flat_map(pieces_of).collect()
        }
        _ => vec![text],
    }
}

impl Rewrite<'_> {
    pub(super) fn adapt_printing(&mut self) -> Result {
        if self.is_tidying {
            return Ok(());
        } else if !self.can(Io::Print) && !self.can(Io::Write) {
            self.statements(|rewrite, stmt, out| match stmt.as_command() {
                Some((builtin, _)) if prints(builtin) => rewrite.drop_command(stmt, Some(Loss::Text), out),
                _ => out.push(stmt),
            });
        }
        self.note_digits()?;
        let (types, mut obstacle) = (self.types(), None);
        self.expressions(|rewrite, expr, within| {
            obstacle = obstacle.take().or(rewrite.spell_out(expr, &types, within).err())
        });
        obstacle.map_or(Ok(()), Err)?;
        if self.from.reader.is_none() || self.to.reader.is_none() {
            self.gather_lines();
        }
        if self.can(Text::Join) && !self.has(Feature::MixedJoins) {
            self.join_only_texts()?;
        }
        if lacks_colons(&self.target.0.writer) {
            self.replace(|_, expr| expr.as_text().map(|text| Expr::text(&text.replace(':', ";"), expr.span)));
        }
        Ok(())
    }

    /// Languages that print the same number with other digits differ only in long ones.
    fn note_digits(&mut self) -> Result {
        let Some(run) = self.run else { return Ok(()) };
        let starts = run.output.char_indices().filter(|&(at, c)| {
            c.is_ascii_digit() && !run.output[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.')
        });
        let mut numbers = starts.filter_map(|(at, _)| Some((at, leading_number(&run.output[at..])?)));
        let Some((at, number)) = numbers.find(|(_, number)| number.len() > 14 || number.contains('e')) else {
            return Ok(());
        };
        let span = run.execution.journal.printer_of(at);
        if !self.has(Feature::Fractions) && !number.contains('.') {
            return Err(Unsupported::new("numbers this large", span));
        } else if self.from.notation.digits != self.to.notation.digits
            && self.can(Io::Print)
            && !self.can(Iterate::ForEach) | self.to.reader.is_some()
        {
            self.losses.add(Loss::Digits, span);
        }
        Ok(())
    }

    fn spell_out(&mut self, expr: &mut Expr, types: &Types, within: Within) -> Result {
        let span = expr.span;
        let Some((builtin, inputs)) = expr.as_builtin() else { return Ok(()) };
        let kinds: Vec<Type> = inputs.iter().map(|input| types.of(input, within)).collect();
        match builtin {
            Builtin::Operator(Operator::Add)
                if self.from.typing == Typing::Strict && kinds.iter().any(|kind| kind.may_be(Type::TEXT)) =>
            {
                if kinds.iter().any(|kind| kind.may_be(Type::NUMBER)) {
                    return Err(Unsupported::new("a `+` that both adds and joins", span));
                }
                *expr = joined(inputs.to_vec(), span);
            }
            Builtin::Text(Text::Join) | Builtin::Pen(Pen::Label) => {
                for (input, kind) in expr.inputs_mut().iter_mut().zip(kinds) {
                    *input = self.spelt(input.take(), kind, false, types, within)?;
                }
            }
            _ if prints(builtin) => {
                let is_shown = matches!(builtin, Builtin::Io(Io::Show | Io::ShowInline));
                let ends_line = matches!(builtin, Builtin::Io(Io::Print | Io::Show));
                let spelt = inputs
                    .iter()
                    .zip(kinds)
                    .map(|(input, kind)| self.spelt(input.clone(), kind, is_shown, types, within));
                let mut spelt = spelt.collect::<Result<Vec<Expr>>>()?;
                if self.to.reader.is_none() {
                    spelt = vec![joined(if ends_line { spaced(spelt, span) } else { spelt }, span)];
                }
                *expr = Expr::builtin(if ends_line { Io::Print } else { Io::Write }, spelt, span);
            }
            _ => {}
        }
        Ok(())
    }

    /// What makes the target print `value` as the source does. A list has its brackets if it `is_shown`.
    fn spelt(
        &mut self,
        value: Expr,
        kind: Type,
        is_shown: bool,
        types: &Types,
        within: Within,
    ) -> Result<Expr> {
        let (span, (ours, theirs)) = (value.span, (self.from.notation, self.to.notation));
        let was_printed = |text: &str| {
            let labels_it =
                |mark: &Mark| matches!(&mark.shape, Shape::Label(label) if label.text.contains(text));
            self.run.is_some_and(|run| {
                run.output.contains(text) || run.execution.drawing.marks.iter().any(labels_it)
            })
        };
        let may_hold =
            |part: Type| kind.may_be(part) || (kind.may_be(Type::LIST) && types.items().may_be(part));
        let word = |truth: bool| Expr::text(ours.truth[usize::from(truth)], span);
        match (value.as_literal(), value.as_builtin()) {
            (Some(Literal::Bool(truth)), _) => return Ok(word(*truth)),
            (Some(Literal::Null), _) => return Ok(Expr::text("null", span)),
            (Some(Literal::Data(list)), _)
                if self.to.reader.is_none()
                    || is_shown
                    || list
                        .as_list()
                        .is_none_or(|items| items.iter().any(|item| item.as_word().is_none())) =>
            {
                return list_text(list, &ours, is_shown)
                    .map(|text| Expr::text(&text, span))
                    .ok_or_else(|| Unsupported::from(&value));
            }
            (_, Some((Builtin::Lists(list @ (Lists::Sentence | Lists::List)), items)))
                if self.to.reader.is_none() && !is_shown =>
            {
                let is_empty = |item: &&Expr| {
                    let Some(Literal::Data(data)) = item.as_literal() else { return false };
                    list == Lists::Sentence && data.as_list().is_some_and(<[Datum]>::is_empty)
                };
                let items = items.iter().filter(|item| !is_empty(item)).map(|item| {
                    self.spelt(item.clone(), types.of(item, within), list == Lists::List, types, within)
                });
                return Ok(joined(spaced(items.collect::<Result<_>>()?, span), span));
            }
            _ => {}
        }
        let has_brackets = kind.may_be(Type::LIST)
            && (is_shown || types.items().may_be(Type::LIST))
            && (was_printed("[") || !self.is_fully_known());
        let respells_truth = ours.truth != theirs.truth && may_hold(Type::TRUTH);
        match kind {
            Type::TRUTH if ours.truth != theirs.truth || !self.has(Feature::MixedJoins) => {
                Ok(Expr::builtin(Logic::Choose, vec![value, word(true), word(false)], span))
            }
            _ if respells_truth && ours.truth.iter().any(|truth| was_printed(truth)) => {
                Err(Unsupported::new("printing a value that may be a truth value", span))
            }
            _ if self.to.reader.is_some() && has_brackets => {
                let padding = Expr::text(if ours.padded_lists { " " } else { "" }, span);
                Ok(Expr::call(
                    self.helper(if is_shown { "bracketed" } else { "spaced" }),
                    vec![value, padding],
                    span,
                ))
            }
            _ if self.to.reader.is_some()
                && !kind.may_be(Type::COLOR | Type::TURTLE) | kind.may_be(Type::LIST) =>
            {
                Ok(value)
            }
            _ if kind.may_be(Type::LIST | Type::COLOR | Type::TURTLE | Type::OTHER) => {
                Err(Unsupported::new("printing a value of this type", span))
            }
            // A function that ends without `return` gives null, which its type does not show.
            _ if (kind.may_be(Type::NULL) || kind == Type::NONE || value.callee().is_some())
                && was_printed("null") =>
            {
                Err(Unsupported::new("printing a value that may be null", span))
            }
            _ => Ok(value),
        }
    }

    /// Numbers become texts by a helper where they cannot be joined to texts as they are.
    fn join_only_texts(&mut self) -> Result {
        let (types, numeric, mut obstacle) = (self.types(), self.numeric_variables(), None);
        self.expressions(|rewrite, expr, within| {
            if expr.inputs_of(Text::Join).is_none() {
                return;
            }
            for piece in expr.inputs_mut() {
                let (kind, span) = (types.of(piece, within), piece.span);
                let is_numeric_line =
                    kind == Type::INPUT && piece.as_variable().is_some_and(|name| numeric.contains(name));
                if let Some(number) = piece.as_number() {
                    *piece = Expr::text(&rewrite.from.notation.number(number), span);
                } else if kind.is(Type::NUMBER) || is_numeric_line {
                    *piece = Expr::call(
                        rewrite.helper(if kind.is(Type::WHOLE) { "digits" } else { "decimal" }),
                        vec![piece.take()],
                        span,
                    );
                    let has_long_fraction = |line: &str| {
                        line.split('.')
                            .skip(1)
                            .any(|rest| rest.bytes().take_while(u8::is_ascii_digit).count() > 6)
                    };
                    if !kind.is(Type::WHOLE)
                        && rewrite.run.is_some_and(|run| run.output.lines().any(has_long_fraction))
                    {
                        rewrite.losses.add(Loss::Digits, span);
                    }
                } else if !kind.is(Type::TEXT | Type::INPUT)
                    || (kind.may_be(Type::INPUT)
                        && rewrite.quirk(Quirk::NumericLine).is_some()
                        && numeric.is_empty())
                {
                    obstacle = obstacle.or(Some(span));
                }
            }
            *expr = if expr.inputs().len() == 1 {
                expr.inputs_mut()[0].take()
            } else {
                joined(expr.inputs().to_vec(), expr.span)
            };
        });
        obstacle.map_or(Ok(()), |span| {
            Err(Unsupported::new("joining a value that may or may not be a text", span))
        })
    }

    /// Turns pieces of lines into whole lines and prompts, as far as the target can and must.
    fn gather_lines(&mut self) {
        if !self.can(Io::Print) {
            return self.statements(|_, mut stmt, out| {
                if let (Some([text]), span) = (inputs_of(&mut stmt.clone(), Io::Print), stmt.span) {
                    stmt = Stmt::command(
                        Io::Write,
                        vec![joined(vec![text.take(), Expr::text("\n", span)], span)],
                        span,
                    );
                }
                out.push(stmt);
            });
        }
        self.fold_messages();
        let has_prompts = self.has(Feature::Prompt);
        walk::rewrite_blocks(&mut self.body, &mut |block| super::lines::gather(block, has_prompts));
        if self.can(Io::Write) {
            return;
        }
        let last =
            self.body.iter_mut().rfind(|stmt| stmt.is_action() && !matches!(stmt.kind, StmtKind::Exit));
        let count = |body: &Block| {
            let mut count = 0;
            walk::expressions(body, |expr| count += usize::from(expr.inputs_of(Io::Write).is_some()));
            count
        };
        let ends_with_write = last.is_some_and(|last| last.is_command(Io::Write));
        match count(&self.body) {
            0 => {}
            1 if ends_with_write => self.substitute(Io::Write, Io::Print),
            _ => {
                let line = self.fresh("line");
                super::lines::buffer(&mut self.body, &line);
                self.prepend(vec![Stmt::assign(line, Expr::text("", Span::NONE))]);
            }
        }
    }

    /// A text that is put in a variable only to be printed in the next statement is printed directly.
    fn fold_messages(&mut self) {
        let message = |pair: &[Stmt]| match (&pair[0].kind, pair[1].as_command()) {
            (StmtKind::Assign(name, text), Some((Builtin::Io(Io::Write), [printed])))
                if printed.as_variable() == Some(name) =>
            {
                text.as_text().map(|_| name.clone())
            }
            _ => None,
        };
        let mut other_uses: rustc_hash::FxHashMap<Name, isize> = Default::default();
        walk::expressions(&self.body, |expr| {
            expr.as_variable().into_iter().for_each(|name| *other_uses.entry(name.clone()).or_default() += 1)
        });
        walk::rewrite_blocks(&mut self.body, &mut |block| {
            block.windows(2).filter_map(message).for_each(|name| *other_uses.entry(name).or_default() -= 1)
        });
        walk::rewrite_blocks(&mut self.body, &mut |block| {
            for stmt in std::mem::take(block) {
                block.push(stmt);
                let Some(start) = block
                    .len()
                    .checked_sub(2)
                    .filter(|&start| message(&block[start..]).is_some_and(|name| other_uses[&name] == 0))
                else {
                    continue;
                };
                if let StmtKind::Assign(_, text) = block.remove(start).kind {
                    block[start] = Stmt::command(Io::Write, vec![text], block[start].span);
                }
            }
        });
    }
}

fn spaced(items: Vec<Expr>, span: Span) -> Vec<Expr> {
    items.into_iter().flat_map(|item| [Expr::text(" ", span), item]).skip(1).collect()
}

/// A literal list as the source prints it.
fn list_text(datum: &Datum, notation: &Notation, has_brackets: bool) -> Option<String> {
    if let Some(word) = datum.as_word() {
        return Some(unmasked(&word_text(word, Escapes::Spent)).into_owned());
    }
    let items: Option<Vec<String>> = datum
        .as_list()?
        .iter()
        .filter(|item| !item.is_comment())
        .map(|item| list_text(item, notation, true))
        .collect();
    let (items, padding) = (items?, if notation.padded_lists { " " } else { "" });
    Some(match (has_brackets, items.is_empty()) {
        (false, _) => items.join(" "),
        (true, true) => format!("[{padding}]"),
        (true, false) => format!("[{padding}{}{padding}]", items.join(" ")),
    })
}
