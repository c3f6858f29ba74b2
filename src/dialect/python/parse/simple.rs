//! Statements that fit on one line, and the targets of assignments.

use super::expression::{call, operator};
use super::{Pair, Parser, Result, Rule, next};
use crate::ast::*;
use crate::source::{Problem, Span};

impl<'a> Parser<'a, '_> {
    pub(super) fn simple(&mut self, pair: Pair<'a>, block: &mut Block) -> Result<()> {
        let (span, rule, text) = (self.span(&pair), pair.as_rule(), pair.as_str());
        let misplaced = |outside| {
            Err(Problem::error(
                span,
                format!("this `{}` is outside any {outside}", super::layout::first_word(text)),
            ))
        };
        let kind = match rule {
            Rule::word if text == "pass" => return Ok(()),
            Rule::word if !self.scope.is_loop => return misplaced("loop"),
            Rule::word => {
                if text == "break" {
                    StmtKind::Break
                } else {
                    StmtKind::Continue
                }
            }
            Rule::return_ if !self.scope.is_function => return misplaced("function"),
            Rule::return_ => StmtKind::Return(self.values(pair.into_inner())?.pop()),
            Rule::raise => {
                let current = self.scope.exception.clone().map_or_else(
                    || Expr::variable("RuntimeError".into(), span),
                    |name| Expr::variable(name, span),
                );
                StmtKind::Do(Expr::builtin(
                    Access::Raise,
                    vec![self.values(pair.into_inner())?.into_iter().next().unwrap_or(current)],
                    span,
                ))
            }
            Rule::assert => {
                let mut parts = self.values(pair.into_inner())?;
                let fails = Expr::builtin(Logic::Not, vec![parts.remove(0)], span);
                let raise = Stmt::command(
                    Access::Raise,
                    vec![call(Expr::variable("AssertionError".into(), span), parts, span)],
                    span,
                );
                Stmt::branch(fails, vec![raise], Block::new()).kind
            }
            Rule::del => StmtKind::Do(Expr::builtin(
                Access::Delete,
                vec![self.target(next(&mut pair.into_inner()))?],
                span,
            )),
            Rule::outer => {
                self.has_declarations = true;
                let names = pair.into_inner().map(|name| self.name(&name)).collect();
                StmtKind::Outer { names, is_global: text.starts_with("global") }
            }
            Rule::import | Rule::from => return self.import(pair, block),
            _ => return self.assignment(pair, span, block),
        };
        block.push(Stmt::new(kind, span));
        Ok(())
    }

    fn assignment(&mut self, pair: Pair<'a>, span: Span, block: &mut Block) -> Result<()> {
        let (marks, parts): (Vec<Pair>, Vec<Pair>) =
            pair.into_inner().partition(|part| matches!(part.as_rule(), Rule::update | Rule::annotation));
        let mut elements = parts.iter().flat_map(|part| part.clone().into_inner());
        if let Some(bare) = elements.find(|element| element.as_rule() == Rule::binding) {
            let problem = Problem::error(self.span(&bare), "`:=` needs brackets around it here");
            return Err(problem.help("a plain assignment is written with `=`"));
        }
        let mut targets = self.values(parts)?;
        let Some(value) = targets.pop() else { return Ok(()) };
        targets.iter().try_for_each(check_target)?;
        let first = targets.first().unwrap_or(&value);
        if marks.first().is_some_and(|mark| mark.as_rule() == Rule::annotation) && is_display(first) {
            return Err(Problem::error(first.span, "an annotation is for one thing only"));
        }
        let is_in_class = self.scope.class.is_some() && !self.scope.is_function;
        if let Some(annotation) =
            marks.first().filter(|mark| is_in_class && mark.as_rule() == Rule::annotation)
            && let Some(name) = first.as_variable()
        {
            let entry = [&**name, annotation.as_str().trim()].map(|text| Expr::text(text, span));
            self.annotations.push(Expr::builtin(Display::Tuple, entry.into(), span));
        }
        let kind = match (marks.first(), &mut targets[..]) {
            (Some(_), []) => return Ok(()),
            // A string that stands alone is a comment.
            (None, []) if value.as_text().is_some() => {
                let text = value.as_text().map_or("", |text| text);
                block.extend(
                    text.trim().lines().map(|line| Stmt::comment(&format!(" {}", line.trim()), false, span)),
                );
                return Ok(());
            }
            (None, []) => StmtKind::Do(value),
            (Some(mark), [target]) if mark.as_rule() == Rule::update => {
                if is_display(target) {
                    return Err(Problem::error(
                        target.span,
                        format!("`{}` changes one thing only", mark.as_str()),
                    ));
                }
                StmtKind::Update(target.take().into(), operator(mark.as_str().trim_end_matches('=')).0, value)
            }
            (_, [Expr { kind: ExprKind::Variable(name), .. }]) => StmtKind::Assign(name.clone(), value),
            _ => StmtKind::Store(targets, value),
        };
        block.push(Stmt::new(kind, span));
        Ok(())
    }

    pub(super) fn target(&mut self, pair: Pair<'a>) -> Result {
        self.value(pair).and_then(|target| check_target(&target).map(|()| target))
    }
}

fn is_display(expr: &Expr) -> bool {
    matches!(expr.operation(), Some(Builtin::Display(_)))
}

fn check_target(target: &Expr) -> Result<()> {
    match target.as_builtin() {
        Some((Builtin::Access(Access::Attribute | Access::Item), _)) => Ok(()),
        Some((Builtin::Display(Display::List | Display::Tuple), parts))
            if parts.iter().filter(|part| part.is(Access::Spread)).count() < 2 =>
        {
            parts.iter().try_for_each(|part| {
                check_target(part.inputs_of(Access::Spread).map_or(part, |inner| &inner[0]))
            })
        }
        _ if target.as_variable().is_some_and(|name| &**name != "__debug__") => Ok(()),
        _ => Err(Problem::error(target.span, "nothing can be assigned to this")
            .help("a variable, an attribute or an item goes before `=`; `==` compares")),
    }
}
