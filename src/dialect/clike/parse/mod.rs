//! Parses C-like Turtle's statements.

mod errors;
mod expression;

use errors::idle;
use pest::Parser as _;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use crate::ast::{
    Block, Branch, Builtin, Expr, ExprKind, Logic, Loop, Name, Object, Operator, Procedure, Script, Stmt,
    StmtKind, add_blank,
};
use crate::dialect::NameKind;
use crate::dialect::clike::is_reserved;
use crate::source::{File, Lexicon, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/clike.pest"]
struct Grammar;

const LEXICON: Lexicon = Lexicon {
    brackets: &[(b'(', b')'), (b'{', b'}')],
    comment: Some(b'#'),
    quote: Some(b'"'),
    free_quoting: false,
};

pub(super) fn parse(file: &File, _: &mut SourceMap) -> Result<Script, Problem> {
    LEXICON.check(&file.text, file.offset)?;
    let mut parser = Parser {
        file,
        offset: file.offset,
        comments: vec![],
        functions: FxHashSet::default(),
        loops: 0,
        blocks: 0,
        in_function: false,
        operators: 0,
    };
    let mut body = Vec::new();
    loop {
        let rest = &file.text[parser.offset - file.offset..];
        let item = Grammar::parse(Rule::item, rest).map_err(|error| parser.syntax_error(&error))?;
        let Some(end) = item.into_iter().try_fold(None, |_, pair| parser.add(pair, &mut body))? else {
            break;
        };
        parser.offset += end;
    }
    body.extend(implied_call(&body));
    Ok(Script { body, ..Script::default() })
}

/// A file that has a `main` and does nothing else runs that.
fn implied_call(body: &[Stmt]) -> Option<Stmt> {
    let is_main = |function: &Procedure| &*function.name == "main" && function.parameters.is_empty();
    let main = body.iter().find(|stmt| stmt.as_procedure().is_some_and(is_main))?;
    (!body.iter().any(Stmt::is_action)).then(|| Expr::call("main".into(), vec![], main.span).into())
}

pub(super) struct Parser<'a> {
    file: &'a File,
    /// Where the text of the current item starts.
    offset: usize,
    /// Comments from inside the current statement, which are kept after it.
    comments: Block,
    functions: FxHashSet<Name>,
    loops: usize,
    blocks: usize,
    in_function: bool,
    /// How many operators the expressions that are being read have between them.
    pub operators: usize,
}

type Node<'i> = Pair<'i, Rule>;

impl Parser<'_> {
    pub fn span(&self, pair: &Node) -> Span {
        Span::of(pair, self.offset)
    }

    /// The parts of `pair` that carry meaning. Comments among them are set aside.
    pub fn parts<'i>(&mut self, pair: Node<'i>) -> Vec<Node<'i>> {
        let mut parts = Vec::new();
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::comment => {
                    self.comments.push(Stmt::comment(&part.as_str()[1..], false, self.span(&part)));
                }
                Rule::open | Rule::close | Rule::comma => {}
                _ => parts.push(part),
            }
        }
        parts
    }

    /// How many line ends come just before `span`.
    fn line_ends_before(&self, span: Span) -> usize {
        let before = &self.file.text[..span.start as usize - self.file.offset];
        before[before.trim_end().len()..].matches('\n').count() + usize::from(before.trim_end().is_empty())
    }

    /// Adds a part of a block to `block`, and gives its end unless it is the end of the file.
    fn add(&mut self, pair: Node, block: &mut Block) -> Result<Option<usize>, Problem> {
        let (span, end) = (self.span(&pair), pair.as_span().end());
        let line_ends = self.line_ends_before(span);
        if line_ends > 1 {
            add_blank(block);
        }
        match pair.as_rule() {
            Rule::EOI => return Ok(None),
            Rule::semicolon => {}
            Rule::comment => block.push(Stmt::comment(&pair.as_str()[1..], line_ends == 0, span)),
            _ => {
                let outer_comments = std::mem::take(&mut self.comments);
                block.push(self.statement(pair)?);
                block.append(&mut std::mem::replace(&mut self.comments, outer_comments));
            }
        }
        Ok(Some(end))
    }

    fn block(&mut self, pair: Node) -> Result<Block, Problem> {
        let mut block = Vec::new();
        self.blocks += 1;
        for part in pair.into_inner() {
            self.add(part, &mut block)?;
        }
        self.blocks -= 1;
        Ok(block)
    }

    fn loop_body(&mut self, pair: Node) -> Result<Block, Problem> {
        self.loops += 1;
        let body = self.block(pair)?;
        self.loops -= 1;
        Ok(body)
    }

    fn statement(&mut self, pair: Node) -> Result<Stmt, Problem> {
        let (span, rule) = (self.span(&pair), pair.as_rule());
        let outside =
            |word: &str, place: &str| Problem::error(span, format!("`{word}` only works inside a {place}"));
        let kind = match (rule, &self.parts(pair)[..]) {
            (Rule::function, [name, parameters @ .., body]) => {
                return self.function(name, parameters, body.clone(), span);
            }
            (Rule::conditional, parts) => self.conditional(parts)?,
            (Rule::while_loop, [condition, body]) => StmtKind::Loop(
                Box::new(Loop::While(self.expression(condition.clone())?)),
                self.loop_body(body.clone())?,
            ),
            (Rule::for_loop, [header @ .., body]) => {
                StmtKind::Loop(Box::new(self.for_header(header, span)?), self.loop_body(body.clone())?)
            }
            (Rule::return_value, _) if !self.in_function => return Err(outside("return", "function")),
            (Rule::return_value, value) => {
                StmtKind::Return(value.first().map(|value| self.expression(value.clone())).transpose()?)
            }
            (Rule::break_loop, _) if self.loops == 0 => return Err(outside("break", "loop")),
            (Rule::continue_loop, _) if self.loops == 0 => return Err(outside("continue", "loop")),
            (Rule::break_loop, _) => StmtKind::Break,
            (Rule::continue_loop, _) => StmtKind::Continue,
            (_, parts) => return self.action(parts, span),
        };
        Ok(Stmt::new(kind, span))
    }

    fn function(
        &mut self,
        name: &Node,
        parameters: &[Node],
        body: Node,
        span: Span,
    ) -> Result<Stmt, Problem> {
        let refuse = |at: Span, message: String| Err(Problem::error(at, message));
        let text = name.as_str();
        if self.blocks > 0 {
            return refuse(self.span(name), "a function can only be defined at the top level".into());
        } else if text != "fun" && is_reserved(text, NameKind::Procedure) {
            // In the later version of the language, only `func` is a keyword.
            return refuse(
                self.span(name),
                format!("`{text}` is built in, so a function cannot have that name"),
            );
        } else if !self.functions.insert(text.into()) {
            return refuse(self.span(name), format!("there is already a function named `{text}`"));
        }
        let mut seen = FxHashSet::default();
        if let Some(twice) = parameters
            .iter()
            .find(|each| !seen.insert(each.as_str()) || is_reserved(each.as_str(), NameKind::Variable))
        {
            return refuse(self.span(twice), format!("the name `{}` is taken", twice.as_str()));
        }
        self.in_function = true;
        let body = self.block(body)?;
        self.in_function = false;
        Ok(Stmt::define(
            Procedure::new(text.into(), parameters.iter().map(|each| each.as_str().into()), body),
            span,
        ))
    }

    fn conditional(&mut self, parts: &[Node]) -> Result<StmtKind, Problem> {
        let (mut branches, mut otherwise) = (Vec::new(), Vec::new());
        for part in parts {
            if part.as_rule() == Rule::block {
                otherwise = self.block(part.clone())?;
            } else if let [word, condition, body] = &self.parts(part.clone())[..] {
                let condition = self.expression(condition.clone())?;
                let span = condition.span;
                let condition = if word.as_rule() == Rule::unless_word {
                    Expr::builtin(Logic::Not, vec![condition], span)
                } else {
                    condition
                };
                branches.push(Branch { condition, body: self.block(body.clone())? });
            }
        }
        Ok(StmtKind::If(branches, otherwise))
    }

    fn for_header(&mut self, header: &[Node], span: Span) -> Result<Loop, Problem> {
        let mut sections = header.split(|part| part.as_rule() == Rule::semicolon);
        let mut next = || sections.next().unwrap_or_default();
        let start = self.actions(next())?;
        let condition = match next() {
            [condition] => self.expression(condition.clone())?,
            _ => Expr::truth(true, span),
        };
        Ok(Loop::Stepped { start, condition, step: self.actions(next())? })
    }

    fn actions(&mut self, actions: &[Node]) -> Result<Block, Problem> {
        actions.iter().map(|action| self.statement(action.clone())).collect()
    }

    fn action(&mut self, parts: &[Node], span: Span) -> Result<Stmt, Problem> {
        let target = self.expression(parts[0].clone())?;
        let value = match &parts[1..] {
            [] if target.is_pure() => return Err(idle(&target, span)),
            [] => return Ok(target.into()),
            [_, value] => self.expression(value.clone())?,
            [sign, ..] => {
                let operator =
                    if sign.as_rule() == Rule::increment { Operator::Add } else { Operator::Subtract };
                Expr::builtin(operator, vec![target.clone(), Expr::number(1.0, span)], self.span(sign))
            }
        };
        match target.kind {
            ExprKind::Variable(name) => Ok(Stmt::new(StmtKind::Assign(name, value), span)),
            ExprKind::Builtin(Builtin::Object(Object::Get(field)), mut inputs) => {
                inputs.reserve_exact(1);
                inputs.push(value);
                Ok(Stmt::command(Object::Set(field), inputs, target.span))
            }
            _ => Err(Problem::error(
                self.span(&parts[0]),
                "only a variable or an object's attribute can be assigned to",
            )),
        }
    }
}
