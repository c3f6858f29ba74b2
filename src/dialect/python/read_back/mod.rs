//! Reads the Python that the emitter wrote, so that it can be run and compared with its source.

mod expression;

use std::iter::Peekable;

use pest::Parser as _;
use pest::iterators::Pair;

use super::{OPERATORS, library};
use crate::ast::*;
use crate::source::{File, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/python.pest"]
struct Grammar;

type Result<T> = std::result::Result<T, Problem>;
type Node<'i> = Pair<'i, Rule>;

struct Line<'a> {
    indentation: usize,
    span: Span,
    text: &'a str,
}

/// The lines under a header.
#[derive(Default)]
struct Suite {
    body: Block,
    globals: Vec<Name>,
}

pub(super) fn parse(file: &File, _: &mut SourceMap) -> Result<Script> {
    let place =
        |helper: &str| file.text.find(helper).map(|at| file.offset + at..file.offset + at + helper.len());
    let helpers: Vec<_> = library::ALL.map(library::definition_in).into_iter().filter_map(place).collect();
    let own = file.lines().filter(|(offset, _)| !helpers.iter().any(|helper| helper.contains(offset)));
    let lines = own.map(|(offset, text)| Line {
        indentation: text.len() - text.trim_start().len(),
        span: Span::new(offset, offset + text.len()),
        text: text.trim_start(),
    });
    let mut lines = lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#')).peekable();
    Ok(Script { body: suite(&mut lines, 0)?.body, ..Script::default() })
}

fn suite<'a>(
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    least_indentation: usize,
) -> Result<Suite> {
    let mut own = Suite::default();
    while let Some(Line { indentation, span, text }) =
        lines.next_if(|line| line.indentation >= least_indentation)
    {
        let pair = Grammar::parse(Rule::line, text).ok().and_then(|mut pairs| pairs.next());
        let inner = suite(lines, indentation + 1)?;
        Reader { span }.add(pair.ok_or_else(|| unknown(span))?, inner, &mut own)?;
    }
    Ok(own)
}

fn unknown(span: Span) -> Problem {
    Problem::error(span, "this is not Python that a conversion writes")
}

/// Reads one line, and gives everything in it that line's place.
struct Reader {
    span: Span,
}

impl Reader {
    /// Adds a line, with the `inner` lines under it, to a suite.
    fn add(&self, pair: Node, inner: Suite, suite: &mut Suite) -> Result<()> {
        let parts: Vec<Node> = pair.clone().into_inner().collect();
        match (pair.as_rule(), &parts[..], suite.body.last_mut().map(|last| &mut last.kind)) {
            (Rule::header, [word, condition], Some(StmtKind::If(branches, _))) if word.as_str() == "elif" => {
                branches.push(Branch { condition: self.expression(condition.clone())?, body: inner.body });
            }
            (Rule::otherwise, _, Some(StmtKind::If(_, otherwise))) => *otherwise = inner.body,
            (Rule::global, names, _) => suite.globals.extend(names.iter().map(|name| name.as_str().into())),
            (Rule::import, ..) => {}
            (Rule::jump, ..) if pair.as_str() == "pass" => {}
            _ => suite.body.push(Stmt::new(self.statement(pair, &parts, inner)?, self.span)),
        }
        Ok(())
    }

    fn statement(&self, pair: Node, parts: &[Node], inner: Suite) -> Result<StmtKind> {
        let value = |part: &Node| self.expression(part.clone());
        Ok(match (pair.as_rule(), parts) {
            (Rule::definition, [name, parameters @ ..]) => {
                StmtKind::Define(Box::new(function(name.as_str(), parameters, inner)))
            }
            (Rule::for_loop, [name, data]) => {
                self.for_loop(name.as_str().into(), value(data)?, inner.body)?
            }
            (Rule::header, [word, condition]) if word.as_str() == "if" => {
                Stmt::branch(value(condition)?, inner.body, vec![]).kind
            }
            (Rule::header, [_, condition]) => {
                StmtKind::Loop(Box::new(Loop::While(value(condition)?)), inner.body)
            }
            (Rule::return_value, [_, result @ ..]) => {
                StmtKind::Return(result.first().map(value).transpose()?)
            }
            (Rule::jump, _) => match pair.as_str() {
                "break" => StmtKind::Break,
                "continue" => StmtKind::Continue,
                _ => StmtKind::Exit,
            },
            (Rule::assignment, [name, sign, new]) => {
                let (name, mut new): (Name, _) = (name.as_str().into(), value(new)?);
                if let Some(row) = OPERATORS.iter().find(|row| Some(row.0) == sign.as_str().strip_suffix('='))
                {
                    new = Expr::binary(row.1, Expr::variable(name.clone(), self.span), new);
                }
                StmtKind::Assign(name, new)
            }
            _ => StmtKind::Do(self.expression(pair)?),
        })
    }

    fn for_loop(&self, variable: Name, mut data: Expr, mut body: Block) -> Result<StmtKind> {
        if !matches!(&data.kind, ExprKind::Call(name, _) if &**name == "range") {
            // The value of a template's last statement would be its result.
            body.push(Stmt::command(Control::Ignore, vec![self.number(0.0)], self.span));
            let template = Expr::template(vec![variable], body, self.span);
            return Ok(StmtKind::Do(self.apply(Iterate::ForEach, vec![data, template])));
        }
        let (from, end, step) = match data.inputs_mut() {
            [end] => (self.number(0.0), end.take(), 1.0),
            [from, end] => (from.take(), end.take(), 1.0),
            [from, end, step] => {
                (from.take(), end.take(), step.as_number().ok_or_else(|| unknown(self.span))?)
            }
            _ => return Err(unknown(self.span)),
        };
        Ok(StmtKind::Loop(
            Box::new(Loop::Range {
                variable,
                from,
                to: end.plus(-step.signum()),
                step: Some(self.number(step)),
            }),
            body,
        ))
    }
}

/// A function whose variables are declared, under names that no other function has.
fn function(name: &str, parameters: &[Node], Suite { body, globals }: Suite) -> Procedure {
    let mut function = Procedure::new(name.into(), parameters.iter().map(|each| each.as_str().into()), body);
    let mut locals = scope::locals(&function, Scope::Function);
    locals.retain(|local| !globals.contains(local));
    let declaration = |local: &Name| Stmt::new(StmtKind::Local(local.clone(), None), Span::NONE);
    function.body.splice(..0, locals[parameters.len()..].iter().map(declaration));
    function.rename_variables(&mut |variable| {
        locals.contains(variable).then(|| format!("{name}.{variable}").into())
    });
    function
}
