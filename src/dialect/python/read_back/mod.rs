//! Reads the Python that the emitter wrote, so that it can be run and compared with its source.

use std::iter::Peekable;
use std::sync::LazyLock;

use pest::Parser as _;
use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::emit::definition_in;
use super::{FUNCTIONS, HELPERS, METHODS, OPERATORS};
use crate::ast::*;
use crate::dialect::layout::unescaped;
use crate::source::{File, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/python.pest"]
struct Grammar;

type Result<T> = std::result::Result<T, Problem>;
type Node<'i> = Pair<'i, Rule>;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let subscripts = Op::postfix(Rule::member)
        | Op::postfix(Rule::arguments)
        | Op::postfix(Rule::slice)
        | Op::postfix(Rule::index);
    let logic = PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(Op::prefix(Rule::not))
        .op(left(Rule::comparison));
    logic
        .op(left(Rule::sum))
        .op(left(Rule::product))
        .op(Op::prefix(Rule::negate))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(subscripts)
});

/// Calls that only set up the window or the interpreter.
const IGNORED: [&str; 8] = [
    "turtle.speed",
    "turtle.tracer",
    "turtle.update",
    "turtle.done",
    "turtle.setup",
    "turtle.colormode",
    "turtle.begin_fill",
    "sys.setrecursionlimit",
];

/// A line's indentation, its place and its text.
type Line<'a> = (usize, Span, &'a str);

pub(super) fn parse(file: &File, _: &mut SourceMap) -> Result<Script> {
    let helper_at = |(_, text): &(&str, &str)| {
        file.text.find(definition_in(text)).map(|at| at..at + definition_in(text).len())
    };
    let helpers: Vec<_> = HELPERS.iter().filter_map(helper_at).collect();
    let own = file
        .lines()
        .filter(|(offset, _)| !helpers.iter().any(|helper| helper.contains(&(offset - file.offset))));
    let lines = own.map(|(offset, text)| {
        (text.len() - text.trim_start().len(), Span::new(offset, offset + text.len()), text.trim_start())
    });
    let mut lines = lines.filter(|(.., text)| !text.is_empty() && !text.starts_with('#')).peekable();
    Ok(Script { body: block(&mut lines, 0)?, ..Script::default() })
}

fn block<'a>(
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
    least_indentation: usize,
) -> Result<Block> {
    let mut body = Vec::new();
    while let Some((indentation, span, text)) = lines.next_if(|line| line.0 >= least_indentation) {
        let pair = Grammar::parse(Rule::line, text)
            .ok()
            .and_then(|mut pairs| pairs.next())
            .ok_or_else(|| unknown(span))?;
        let inner = block(lines, indentation + 1)?;
        Reader { span }.statement(pair, inner, &mut body)?;
    }
    Ok(body)
}

fn unknown(span: Span) -> Problem {
    Problem::error(span, "this is not Python that a conversion writes")
}

/// Reads one line, and gives everything in it that line's place.
struct Reader {
    span: Span,
}

impl Reader {
    fn statement(&self, pair: Node, inner: Block, body: &mut Block) -> Result<()> {
        let (rule, text) = (pair.as_rule(), pair.as_str());
        let parts: Vec<Node> = pair.clone().into_inner().collect();
        let kind = match (rule, &parts[..], body.last_mut().map(|last| &mut last.kind)) {
            (Rule::definition, [name, parameters @ ..], _) => {
                StmtKind::Define(Box::new(function(name.as_str(), parameters, inner)))
            }
            (Rule::for_loop, [name, data], _) => {
                self.for_loop(name.as_str().into(), self.expression(data.clone())?, inner)?
            }
            (Rule::header, [word, condition], Some(StmtKind::If(branches, _))) if word.as_str() == "elif" => {
                return self
                    .expression(condition.clone())
                    .map(|condition| branches.push(Branch { condition, body: inner }));
            }
            (Rule::otherwise, _, Some(StmtKind::If(_, otherwise))) => {
                *otherwise = inner;
                return Ok(());
            }
            (Rule::header, [word, condition], _) if word.as_str() == "if" => {
                Stmt::branch(self.expression(condition.clone())?, inner, vec![]).kind
            }
            (Rule::header, [_, condition], _) => {
                StmtKind::Loop(Box::new(Loop::While(self.expression(condition.clone())?)), inner)
            }
            // Labels have no other use here, and `function` takes these out again.
            (Rule::global, names, _) => {
                body.extend(
                    names.iter().map(|name| Stmt::new(StmtKind::Label(name.as_str().into()), self.span)),
                );
                return Ok(());
            }
            (Rule::return_value, [_, value @ ..], _) => {
                StmtKind::Return(value.first().map(|value| self.expression(value.clone())).transpose()?)
            }
            (Rule::jump, ..) if text == "break" => StmtKind::Break,
            (Rule::jump, ..) if text == "continue" => StmtKind::Continue,
            (Rule::jump, ..) if text != "pass" => StmtKind::Exit,
            (Rule::jump | Rule::import, ..) => return Ok(()),
            (Rule::assignment, [name, sign, value], _) => {
                let (name, value): (Name, _) = (name.as_str().into(), self.expression(value.clone())?);
                let operator = OPERATORS.iter().find(|row| Some(row.0) == sign.as_str().strip_suffix('='));
                let current = Expr::variable(name.clone(), self.span);
                StmtKind::Assign(
                    name,
                    if let Some(row) = operator { Expr::binary(row.1, current, value) } else { value },
                )
            }
            _ => StmtKind::Do(self.expression(pair)?),
        };
        body.push(Stmt::new(kind, self.span));
        Ok(())
    }

    fn for_loop(&self, variable: Name, mut data: Expr, mut body: Block) -> Result<StmtKind> {
        if !matches!(&data.kind, ExprKind::Call(name, _) if &**name == "range") {
            // The value of a template's last statement would be its result.
            body.push(Stmt::command(Control::Ignore, vec![self.number(0.0)], self.span));
            let template = Expr::new(
                ExprKind::Template(Box::new(Template { parameters: Some(vec![variable]), body })),
                self.span,
            );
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

    fn number(&self, number: f64) -> Expr {
        Expr::number(number, self.span)
    }

    fn apply(&self, builtin: impl Into<Builtin>, inputs: Vec<Expr>) -> Expr {
        Expr::builtin(builtin, inputs, self.span)
    }

    fn expressions(&self, pairs: Pairs<Rule>) -> Result<Vec<Expr>> {
        pairs.filter(|pair| pair.as_rule() != Rule::no_line_end).map(|pair| self.expression(pair)).collect()
    }

    fn expression(&self, pair: Node) -> Result<Expr> {
        let (rule, text) = (pair.as_rule(), pair.as_str());
        Ok(match rule {
            Rule::operation => self.operation(pair.into_inner())?,
            Rule::number => self.number(text.parse().map_err(|_| unknown(self.span))?),
            Rule::text => Expr::text(&unescaped(&text[1..text.len() - 1]), self.span),
            Rule::format_text => {
                Expr::text(&unescaped(text).replace("{{", "{").replace("}}", "}"), self.span)
            }
            Rule::name if text == "None" => Expr::literal(Literal::Null, self.span),
            Rule::name if text == "True" || text == "False" => Expr::truth(text == "True", self.span),
            Rule::name => Expr::variable(text.into(), self.span),
            Rule::list => {
                let element = |pair: Node| {
                    Ok(if pair.as_rule() == Rule::spread {
                        self.expression(pair)?
                    } else {
                        self.apply(Lists::List, vec![self.expression(pair)?])
                    })
                };
                self.apply(Lists::Sentence, pair.into_inner().map(element).collect::<Result<_>>()?)
            }
            _ => match (rule, self.expressions(pair.into_inner())?) {
                (Rule::format, pieces) => self.apply(Text::Join, pieces),
                (_, mut only) if only.len() == 1 => only.remove(0),
                (Rule::group, parts) => self.apply(Colors::Rgb, parts),
                (_, mut parts) => {
                    parts.swap(0, 1);
                    self.apply(Logic::Choose, parts)
                }
            },
        })
    }

    fn operation(&self, pairs: Pairs<Rule>) -> Result<Expr> {
        PRECEDENCE
            .map_primary(|pair| self.expression(pair))
            .map_prefix(|sign, inner| {
                Ok(if sign.as_rule() == Rule::not {
                    self.apply(Logic::Not, vec![inner?])
                } else {
                    inner?.negated()
                })
            })
            .map_postfix(|inner, suffix| self.suffix(inner?, suffix))
            .map_infix(|left, symbol, right| {
                let operator = OPERATORS.iter().find(|row| row.0 == symbol.as_str().trim());
                Ok(self.apply(
                    operator.map_or(Lists::IsMember.into(), |row| Builtin::from(row.1)),
                    vec![left?, right?],
                ))
            })
            .parse(pairs)
    }

    /// A dotted name is kept as a variable until it is called.
    fn suffix(&self, inner: Expr, suffix: Node) -> Result<Expr> {
        let text = suffix.as_str();
        Ok(match (suffix.as_rule(), inner.as_variable()) {
            (Rule::member, Some(module)) if &**module == "math" && text == ".pi" => {
                self.apply(Math::Pi, vec![])
            }
            (Rule::member, Some(owner)) => Expr::variable(format!("{owner}{text}").into(), self.span),
            (Rule::arguments, Some(name)) => {
                self.call(name, self.expressions(suffix.into_inner())?, text.ends_with(", end=\"\")"))?
            }
            (Rule::slice, _) => self.apply(
                [Lists::ButFirst, Lists::ButLast, Lists::Reverse][text.len() - "[1:]".len()],
                vec![inner],
            ),
            (Rule::index, _) if text == "[-1]" => self.apply(Lists::Last, vec![inner]),
            (Rule::index, _) => self.apply(Lists::Item, vec![self.expression(suffix)?.plus(1.0), inner]),
            _ => return Err(unknown(self.span)),
        })
    }

    fn call(&self, name: &Name, mut inputs: Vec<Expr>, has_no_line_end: bool) -> Result<Expr> {
        let scaled = |inputs: &mut Vec<Expr>, by: f64| {
            Expr::binary(Operator::Multiply, inputs.remove(0), self.number(by))
        };
        if let Some(&(_, builtin)) = FUNCTIONS.iter().find(|row| row.0 == &**name) {
            return Ok(self.apply(builtin, inputs));
        }
        Ok(match (&**name, name.split_once('.'), inputs.len()) {
            ("print", ..) => self.apply(if has_no_line_end { Io::Write } else { Io::Print }, inputs),
            ("show", _, 1) => inputs.remove(0),
            ("str", _, 1) => self.apply(Text::Join, inputs),
            ("round", _, 1) => self.apply(Math::Round, inputs),
            ("math.radians", _, 1) => scaled(&mut inputs, std::f64::consts::PI / 180.0),
            ("math.degrees", _, 1) => scaled(&mut inputs, 180.0 / std::f64::consts::PI),
            ("turtle.circle", _, 2) => {
                let (radius, extent) =
                    inputs[0].as_number().zip(inputs[1].as_number()).ok_or_else(|| unknown(self.span))?;
                self.apply(
                    Motion::Arc,
                    vec![self.number(if radius < 0.0 { extent } else { -extent }), self.number(radius.abs())],
                )
            }
            (ignored, ..) if IGNORED.contains(&ignored) => Expr::literal(Literal::Null, self.span),
            (_, Some((owner, method)), _) => {
                let builtin = METHODS.iter().find(|row| row.0 == method).ok_or_else(|| unknown(self.span))?.1;
                if owner == "turtle" {
                    return Ok(self.apply(builtin, inputs));
                }
                inputs.insert(0, Expr::variable(owner.into(), self.span));
                Expr::new(ExprKind::Method(builtin, inputs), self.span)
            }
            _ => Expr::call(name.clone(), inputs, self.span),
        })
    }
}

/// A function whose variables are declared, under names that no other function has.
fn function(name: &str, parameters: &[Node], mut body: Block) -> Procedure {
    let label = |stmt: &Stmt| if let StmtKind::Label(name) = &stmt.kind { Some(name.clone()) } else { None };
    let globals: Vec<Name> = body.iter().filter_map(label).collect();
    body.retain(|stmt| label(stmt).is_none());
    let mut function =
        Procedure::new(name.into(), parameters.iter().map(|parameter| parameter.as_str().into()), body);
    let mut locals = scope::locals(&function, Scope::Function);
    locals.retain(|local| !globals.contains(local));
    let declared = locals[parameters.len()..]
        .iter()
        .map(|local| Stmt::new(StmtKind::Local(local.clone(), None), Span::NONE));
    function.body.splice(..0, declared.collect::<Block>());
    function.rename_variables(&mut |variable| {
        locals.contains(variable).then(|| format!("{name}.{variable}").into())
    });
    function
}
