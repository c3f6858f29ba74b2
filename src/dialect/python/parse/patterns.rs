//! `match`, which is written as an `if`. Each pattern becomes a condition that binds its names on the way.

use rustc_hash::FxHashSet;

use super::expression::{attribute, call};
use super::{Clause, Pair, Parser, Result, Rule, errors, next};
use crate::ast::*;
use crate::source::{Limit, Problem, Span};

/// Does something, and is true.
fn after(stmt: Stmt) -> Expr {
    let span = stmt.span;
    Expr::new(ExprKind::Block(vec![stmt, Expr::truth(true, span).into()]), span)
}

fn joined(operator: Operator, mut tests: impl Iterator<Item = Result>, span: Span) -> Result {
    let first = tests.next().unwrap_or(Ok(Expr::truth(true, span)))?;
    tests.try_fold(first, |all, test| Expr::binary(operator, all, test?).bounded())
}

fn integer(number: usize, span: Span) -> Expr {
    Expr::literal(Literal::Integer(number as i64), span)
}

/// Whether every subject fits the pattern.
fn is_irrefutable(pair: &Pair) -> bool {
    let mut parts = pair.clone().into_inner();
    match pair.as_rule() {
        Rule::name => true,
        Rule::choices => parts.any(|part| is_irrefutable(&part)),
        Rule::patterns if parts.len() > 1 => false,
        Rule::pattern | Rule::patterns => is_irrefutable(&next(&mut parts)),
        _ => false,
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn matching(&mut self, clause: Clause<'a>, block: &mut Block) -> Result<()> {
        let (span, name) = (self.span(&clause.header), self.temporary("subject"));
        block.push(Stmt::assign(name.clone(), self.only(clause.header)?));
        let is_inside =
            |first: &&super::Line| first.indent.0 > clause.line.indent.0 && clause.inline.len() == 1;
        let first = self.next_code().filter(is_inside).ok_or_else(|| errors::no_block(clause.line))?;
        if self.depth == super::DEEPEST_BLOCK {
            return Err(Limit::Nesting.fixed(span));
        }
        let (mut branches, mut catch_all) = (Vec::new(), None);
        while let Some(line) = self.next_code().filter(|line| line.indent.0 > clause.line.indent.0) {
            let case = self.continuation(first, "case")?.filter(|case| case.header.as_rule() == Rule::case);
            let case = case.ok_or_else(|| {
                Problem::error(line.span(), "a `match` holds only `case` blocks, in line with each other")
            })?;
            if let Some(span) = catch_all {
                return Err(Problem::error(span, "everything fits this pattern, so no `case` can follow")
                    .help("a plain name takes the value; to compare, write `case value if value == NAME`"));
            }
            let mut parts = case.header.clone().into_inner();
            let pattern = next(&mut parts);
            self.captured(pattern.clone())?;
            catch_all = (is_irrefutable(&pattern) && parts.peek().is_none()).then(|| self.span(&pattern));
            let mut condition = self.pattern(pattern, &Expr::variable(name.clone(), span))?;
            if let Some(guard) = parts.next_back() {
                condition = Expr::binary(Operator::AndThen, condition, self.value(guard)?);
            }
            branches.push(Branch { condition, body: self.suite(case)? });
        }
        block.push(Stmt::new(StmtKind::If(branches, Block::new()), span));
        Ok(())
    }

    /// The names that a pattern binds. It must bind each once, whichever of its alternatives fits.
    fn captured(&self, pair: Pair<'a>) -> Result<FxHashSet<&'a str>> {
        let (rule, mut names) = (pair.as_rule(), FxHashSet::default());
        match rule {
            Rule::name if pair.as_str() != "_" => return Ok([pair.as_str()].into_iter().collect()),
            Rule::literal | Rule::class_of => return Ok(names),
            _ => {}
        }
        for (index, part) in pair.into_inner().enumerate().skip((rule == Rule::by_name).into()) {
            let (span, own) = (self.span(&part), self.captured(part)?);
            if rule == Rule::choices && index > 0 && own != names {
                return Err(Problem::error(span, "each side of `|` must bind the same names"));
            }
            if let Some(twice) = own.intersection(&names).next().filter(|_| rule != Rule::choices) {
                return Err(Problem::error(span, format!("this pattern binds `{twice}` twice")));
            }
            names.extend(own);
        }
        Ok(names)
    }

    /// Whether `subject`, which may be evaluated many times, fits the pattern.
    fn pattern(&mut self, pair: Pair<'a>, subject: &Expr) -> Result {
        let (span, mut parts) = (self.span(&pair), pair.clone().into_inner());
        match pair.as_rule() {
            Rule::name if pair.as_str() == "_" => Ok(Expr::truth(true, span)),
            Rule::name => Ok(after(Stmt::assign(self.name(&pair), subject.clone()))),
            Rule::rest | Rule::by_name => self.pattern(parts.next_back().unwrap_or(pair), subject),
            Rule::pattern => joined(Operator::AndThen, parts.map(|part| self.pattern(part, subject)), span),
            Rule::choices => joined(Operator::OrElse, parts.map(|part| self.pattern(part, subject)), span),
            Rule::literal => {
                let is_singleton = ["None", "True", "False"].contains(&pair.as_str().trim());
                let operator = if is_singleton { Operator::Is } else { Operator::Equal };
                Ok(Expr::builtin(operator, vec![subject.clone(), self.value(pair)?], span))
            }
            Rule::patterns if parts.len() == 1 && !pair.as_str().starts_with('*') => {
                self.pattern(next(&mut parts), subject)
            }
            Rule::mapping => {
                let (entries, rest): (Vec<Pair>, Vec<Pair>) =
                    parts.partition(|part| part.as_rule() == Rule::by_key);
                let keys = self.values(entries.iter().map(|entry| next(&mut entry.clone().into_inner())))?;
                let values = entries.into_iter().filter_map(|entry| entry.into_inner().next_back());
                self.parts_fit("mapping", subject, keys, values.chain(rest).collect())
            }
            Rule::instance => {
                let (class, parts) = (self.value(next(&mut parts))?, parts.collect::<Vec<_>>());
                let named = parts.iter().filter(|part| part.as_rule() == Rule::by_name);
                let names: Vec<Expr> = named
                    .map(|part| Expr::text(next(&mut part.clone().into_inner()).as_str(), span))
                    .collect();
                let inputs =
                    [class, integer(parts.len() - names.len(), span)].into_iter().chain(names).collect();
                self.parts_fit("instance", subject, inputs, parts)
            }
            _ => {
                let items: Vec<Pair> = parts.filter(|part| part.as_rule() != Rule::comma).collect();
                let star = items.iter().position(|item| item.as_rule() == Rule::rest);
                let inputs = vec![
                    integer(items.len(), span),
                    star.map_or(Expr::literal(Literal::Null, span), |at| integer(at, span)),
                ];
                self.parts_fit("sequence", subject, inputs, items)
            }
        }
    }

    /// Has a function of `_patterns` take the subject apart, and tries a pattern on each part.
    fn parts_fit(
        &mut self,
        function: &str,
        subject: &Expr,
        inputs: Vec<Expr>,
        patterns: Vec<Pair<'a>>,
    ) -> Result {
        let (span, name) = (subject.span, self.temporary("parts"));
        let (function, parts) =
            (attribute(self.modules.hidden("_patterns"), function, span), Expr::variable(name.clone(), span));
        let taken =
            after(Stmt::assign(name, call(function, [subject.clone()].into_iter().chain(inputs), span)));
        let is_none =
            Expr::builtin(Operator::Is, vec![parts.clone(), Expr::literal(Literal::Null, span)], span);
        let part = |index| Expr::builtin(Access::Item, vec![parts.clone(), integer(index, span)], span);
        let fits =
            patterns.into_iter().enumerate().map(|(index, pattern)| self.pattern(pattern, &part(index)));
        joined(
            Operator::AndThen,
            [taken, Expr::builtin(Logic::Not, vec![is_none], span)].into_iter().map(Ok).chain(fits),
            span,
        )
    }
}
