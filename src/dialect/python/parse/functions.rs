//! Functions, classes, lambdas, comprehensions and generators.

use super::expression::{attribute, call, giving};
use super::{Clause, Enclosing, Pair, Pairs, Parser, Result, Rule, next};
use crate::ast::*;
use crate::source::{Limit, MAX_NESTING, Problem, Span};

impl<'a> Parser<'a, '_> {
    pub(super) fn definition(&mut self, mut clause: Clause<'a>, block: &mut Block) -> Result<()> {
        let mut decorators = Vec::new();
        while clause.header.as_rule() == Rule::decorator {
            let (line, decorator, name) =
                (clause.line, self.only(clause.header)?, self.temporary("decorator"));
            let is_defining = |next: &&super::Line| {
                next.indent == line.indent
                    && (next.code.starts_with('@') || ["def", "class"].contains(&next.first_word()))
            };
            let defining = self
                .next_code()
                .filter(is_defining)
                .ok_or_else(|| Problem::error(line.span(), "a `def` or a `class` must follow a decorator"))?;
            decorators.push(Expr::variable(name.clone(), decorator.span));
            block.push(Stmt::assign(name, decorator));
            self.trivia(block, None);
            clause = self.take_line(defining)?;
        }
        let (span, mut parts) = (self.span(&clause.header), clause.header.clone().into_inner());
        let name = self.name(&next(&mut parts));
        if clause.header.as_rule() == Rule::class {
            self.class(name.clone(), parts.next(), clause, block)?;
        } else {
            let mut function = self.signature(name.clone(), next(&mut parts).into_inner())?;
            let object = if self.scope.is_function {
                self.scope.object.clone()
            } else {
                function.parameter_names().next().cloned()
            };
            function.body = self.within(
                Enclosing {
                    is_function: true,
                    class: self.scope.class.clone(),
                    object,
                    ..Enclosing::default()
                },
                |parser| parser.suite(clause),
            )?;
            block.push(Stmt::define(Procedure { extent: span, ..function }, span));
        }
        block.extend(decorators.into_iter().rev().map(|decorator| {
            let span = decorator.span;
            Stmt::assign(name.clone(), call(decorator, [Expr::variable(name.clone(), span)], span))
        }));
        Ok(())
    }

    fn class(
        &mut self,
        name: Name,
        bases: Option<Pair<'a>>,
        clause: Clause<'a>,
        block: &mut Block,
    ) -> Result<()> {
        let (span, maker, bases) = (
            self.span(&clause.header),
            self.temporary(&name),
            bases.map_or(Ok(Vec::new()), |bases| self.arguments(bases))?,
        );
        if let Some(odd) = bases
            .iter()
            .find(|base| base.is(Access::Keyword) || base.is(Access::Spread) || base.is(Access::SpreadNamed))
        {
            return Err(Problem::error(
                odd.span,
                "a metaclass, or any base that is not plainly given, is not supported",
            ));
        }
        let outer = std::mem::take(&mut self.annotations);
        let mut body = self
            .within(Enclosing { class: Some(name.clone()), ..Enclosing::default() }, |parser| {
                parser.suite(clause)
            })?;
        let annotations = std::mem::replace(&mut self.annotations, outer);
        if !annotations.is_empty() {
            body.push(Stmt::assign(
                "__annotations__".into(),
                Expr::builtin(Display::Dictionary, annotations, span),
            ));
        }
        let inputs =
            [Expr::text(&name, span), Expr::variable(maker.clone(), span)].into_iter().chain(bases).collect();
        block.extend([
            Stmt::define(Procedure { is_class: true, extent: span, ..Procedure::new(maker, [], body) }, span),
            Stmt::assign(name, Expr::builtin(Access::Class, inputs, span)),
        ]);
        Ok(())
    }

    /// A function without its body.
    fn signature(&mut self, name: Name, parameters: Pairs<'a>) -> Result<Procedure> {
        let (mut function, mut is_past_star, mut seen) =
            (Procedure::new(name, [], Block::new()), false, rustc_hash::FxHashSet::default());
        let mut parameters = parameters.peekable();
        while let Some(parameter) = parameters.next() {
            let part = |rule| parameter.clone().into_inner().find(|part| part.as_rule() == rule);
            let (name, span) = (part(Rule::name).map(|name| self.name(&name)), self.span(&parameter));
            let refuse = |message: &str| Err(Problem::error(span, message));
            if name.as_ref().is_some_and(|name| !seen.insert(name.clone())) {
                return refuse("another parameter has this name");
            }
            match (part(Rule::stars).map(|stars| stars.as_str()), name) {
                _ if function.named_rest.is_some() => return refuse("no parameter can follow one with `**`"),
                (Some("*"), _) if is_past_star => return refuse("only one parameter can have a `*`"),
                (Some(stars), None)
                    if stars == "**"
                        || parameters.peek().is_none_or(|next| next.as_str().starts_with('*')) =>
                {
                    return refuse("a name must follow this");
                }
                (Some("*"), name) => (function.rest, is_past_star) = (name, true),
                (Some(_), name) => function.named_rest = name,
                (None, Some(name)) => {
                    let default = part(Rule::expression).map(|default| self.value(default)).transpose()?;
                    if default.is_none()
                        && !is_past_star
                        && function.parameters.last().is_some_and(|last| last.default.is_some())
                    {
                        return refuse("this parameter has no default, and comes after one that has");
                    }
                    function.named_only += usize::from(is_past_star);
                    function.parameters.push(Parameter { name, default });
                }
                (None, None) if is_past_star || function.parameters.is_empty() => {
                    return refuse("a `/` goes after a parameter, and before any `*`");
                }
                (None, None) => {}
            }
        }
        Ok(function)
    }

    pub(super) fn lambda(&mut self, header: Pair<'a>, body: impl FnOnce(&mut Self) -> Result) -> Result {
        let (span, name, renamed) = (self.span(&header), self.temporary("lambda"), self.renames.len());
        let mut function = self.signature(name.clone(), header.into_inner())?;
        self.renames.extend(function.parameter_names().map(|name| (name.clone(), name.clone())));
        let value = body(self)?;
        self.renames.truncate(renamed);
        function.body.push(Stmt::new(StmtKind::Return(Some(value)), span));
        Ok(giving(vec![Stmt::define(function, span)], name, span))
    }

    pub(super) fn yielding(&mut self, mut parts: Pairs<'a>, span: Span) -> Result {
        if !self.scope.is_function {
            return Err(Problem::error(span, "this `yield` is outside any function"));
        }
        if self.comprehension_variables().next().is_some() {
            return Err(Problem::error(span, "a comprehension cannot `yield`"));
        }
        let (value, nothing) = (
            parts.next_back().map(|value| self.value(value)).transpose()?,
            Expr::literal(Literal::Null, span),
        );
        let give = |value| Expr::builtin(Access::Yield, vec![value], span);
        let (Some(_), Some(source)) = (parts.next(), value.clone()) else {
            return Ok(give(value.unwrap_or(nothing)));
        };
        let target = Expr::variable(self.temporary("member"), span);
        Ok(Expr::new(
            ExprKind::Block(vec![
                Stmt::looping(Loop::Each { target: target.clone(), source }, vec![give(target).into()], span),
                nothing.into(),
            ]),
            span,
        ))
    }

    /// A comprehension is a loop that fills a list or a dictionary, with variables apart from all others. In the place of a
    /// tuple's, it is a generator that is given its first source.
    pub(super) fn comprehension(&mut self, display: Display, mut parts: Pairs<'a>, span: Span) -> Result {
        let (element, renamed, made) =
            (next(&mut parts), self.renames.len(), self.temporary("comprehension"));
        let mut clauses = parts.map(|clause| self.clause(clause.into_inner())).collect::<Result<Vec<_>>>()?;
        let element = self.value(element)?;
        let own: Vec<Name> = self.renames.drain(renamed..).map(|(_, apart)| apart).collect();
        if [Access::Spread, Access::SpreadNamed, Access::Keyword]
            .into_iter()
            .any(|special| element.is(special))
        {
            return Err(Problem::error(element.span, "a comprehension gives one plain value at a time"));
        }
        let variable = Expr::variable(made.clone(), span);
        // A function inside it may outlive it, so each run needs variables of its own, as a generator has.
        let parts = clauses.iter().flat_map(|clause| clause.conditions.iter().chain([&clause.source]));
        let is_captured = parts.chain([&element]).any(|part| captures(part, &own));
        if display == Display::Tuple || is_captured {
            let parameter = self.temporary("source");
            let source = std::mem::replace(&mut clauses[0].source, Expr::variable(parameter.clone(), span));
            let generator = Procedure::new(
                made,
                [parameter],
                vec![nested(clauses, Stmt::command(Access::Yield, vec![element], span))?],
            );
            let started = vec![Stmt::define(generator, span), call(variable, [source], span).into()];
            let members = Expr::new(ExprKind::Block(started), span);
            let spread = |members| vec![Expr::builtin(Access::Spread, vec![members], span)];
            return Ok(if display == Display::Tuple {
                members
            } else {
                Expr::builtin(display, spread(members), span)
            });
        }
        if let (Display::Dictionary, Some([key, value])) = (display, element.inputs_of(Display::Tuple)) {
            // An assignment to an item would take the value before the key.
            let held = self.temporary("key");
            let entry =
                Expr::builtin(Access::Item, vec![variable, Expr::variable(held.clone(), span)], element.span);
            let steps = vec![
                Stmt::assign(held, key.clone()),
                Stmt::new(StmtKind::Store(vec![entry], value.clone()), span),
            ];
            let filling = nested(clauses, Expr::new(ExprKind::Block(steps), span).into())?;
            return Ok(giving(
                vec![Stmt::assign(made.clone(), Expr::builtin(display, vec![], span)), filling],
                made,
                span,
            ));
        }
        let filling = nested(clauses, call(attribute(variable, "append", span), [element], span).into())?;
        let list = giving(
            vec![Stmt::assign(made.clone(), Expr::builtin(Display::List, vec![], span)), filling],
            made,
            span,
        );
        Ok(if display == Display::List {
            list
        } else {
            Expr::builtin(display, vec![Expr::builtin(Access::Spread, vec![list], span)], span)
        })
    }

    /// Those of the comprehensions that are open, inside the innermost lambda.
    pub(super) fn comprehension_variables(&self) -> impl Iterator<Item = &Name> {
        self.renames.iter().rev().take_while(|(name, apart)| name != apart).map(|(name, _)| name)
    }

    fn clause(&mut self, mut parts: Pairs<'a>) -> Result<For> {
        let (targets, source) = (next(&mut parts), self.value(next(&mut parts))?);
        let mut names = Vec::new();
        self.target(targets.clone())?
            .each_bound(&mut |name| names.push(Name::from(lexical::plain_name(name))));
        for name in names {
            let apart = self.temporary(&name);
            self.renames.push((name, apart));
        }
        Ok(For { target: self.target(targets)?, source, conditions: self.values(parts)? })
    }
}

/// Whether a function in `expr` uses one of these variables.
fn captures(expr: &Expr, variables: &[Name]) -> bool {
    let uses = |function: &Procedure| {
        walk::any(&function.body, |part| part.as_variable().is_some_and(|name| variables.contains(name)))
    };
    expr.contains(&|part| {
        part.block()
            .is_some_and(|block| walk::any_statement(block, |stmt| stmt.as_procedure().is_some_and(uses)))
    })
}

/// One `for` of a comprehension.
struct For {
    target: Expr,
    source: Expr,
    conditions: Vec<Expr>,
}

fn nested(clauses: Vec<For>, innermost: Stmt) -> Result<Stmt> {
    let span = innermost.span;
    if clauses.iter().map(|clause| 1 + clause.conditions.len()).sum::<usize>() > MAX_NESTING / 8 {
        return Err(Limit::Nesting.fixed(span));
    }
    Ok(clauses.into_iter().rfold(innermost, |inner, For { target, source, conditions }| {
        let guarded = conditions
            .into_iter()
            .rfold(inner, |inner, condition| Stmt::branch(condition, vec![inner], Block::new()));
        Stmt::looping(Loop::Each { target, source }, vec![guarded], span)
    }))
}
