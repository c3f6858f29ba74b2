//! Parses Python: blocks, and the statements that open them. What the tree has no node for is written with
//! others.

mod declarations;
mod errors;
mod expression;
mod functions;
mod imports;
mod layout;
mod literal;
mod patterns;
mod simple;
mod with;

use std::cmp::Ordering;

pub(super) use errors::mend;
use imports::Modules;
pub(super) use imports::NOWHERE;
use layout::{Indent, Line};
use pest::Parser as _;

use crate::ast::lexical::APART;
use crate::ast::*;
use crate::source::{File, Limit, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/python.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;
type Result<T = Expr> = std::result::Result<T, Problem>;

/// Python allows no more levels of indentation.
const DEEPEST_BLOCK: usize = 100;

pub(super) fn parse(file: &File, sources: &mut SourceMap) -> Result<Script> {
    let mut modules = Modules::new(sources, file);
    let body = module(file, "", &mut modules)?;
    let mut script = modules.finish(body)?;
    script.findings.extend(super::lint::findings(&script));
    if sources.read_data("turtle.cfg", file.start()).is_ok() {
        let message = "the settings in `turtle.cfg` are not read, so Python may draw this otherwise";
        script.findings.push(Problem::warning(file.start(), message));
    }
    Ok(script)
}

/// Parses a text that has no place in the program.
pub(super) fn expression(text: &str) -> Result {
    let (mut sources, file) =
        (SourceMap::new(None, crate::source::Limits::default()), imports::placeless(""));
    let mut line = Line { code: "", offset: 0, indent: Indent::default(), comments: Vec::new() };
    let parts =
        Grammar::parse(Rule::field, if layout::scan(text, &mut line)? < text.len() { "" } else { text });
    let mut parts = parts.map_err(|_| Problem::error(Span::NONE, "invalid syntax"))?;
    let mut modules = Modules::new(&mut sources, &file);
    Parser { offset: NOWHERE, ..Parser::new(&[], "", &mut modules) }.value(next(&mut parts))
}

/// Parses a file of the package with this name.
fn module(file: &File, package: &str, modules: &mut Modules) -> Result<Block> {
    let lines = layout::lines(file)?;
    let mut parser = Parser::new(&lines, package, modules);
    let mut body = parser.block(Indent::default())?;
    parser.trivia(&mut body, None);
    if parser.has_declarations {
        declarations::check(&body)?;
    }
    modules.complete(file, body)
}

/// What the statement that is being read lies in.
#[derive(Clone, Default)]
struct Enclosing {
    is_function: bool,
    is_loop: bool,
    class: Option<Name>,
    /// The first parameter of the method.
    object: Option<Name>,
    /// The variable with the exception that is being handled.
    exception: Option<Name>,
}

struct Parser<'a, 'm> {
    /// Those that are still to be read.
    lines: &'a [Line<'a>],
    /// Of the text that the grammar is reading.
    offset: usize,
    all_lines: &'a [Line<'a>],
    package: &'a str,
    modules: &'a mut Modules<'m>,
    scope: Enclosing,
    depth: usize,
    recursion: usize,
    /// The variables of the comprehensions that are open, and their names in the tree.
    renames: Vec<(Name, Name)>,
    /// Each annotated name of the class that is being read, with its annotation's text.
    annotations: Vec<Expr>,
    temporaries: usize,
    /// Whether there is a `global` or a `nonlocal`.
    has_declarations: bool,
}

/// A line that opens a block, and the statements after its colon.
struct Clause<'a> {
    line: &'a Line<'a>,
    header: Pair<'a>,
    inline: Pairs<'a>,
}

impl<'a, 'm> Parser<'a, 'm> {
    fn new(lines: &'a [Line<'a>], package: &'a str, modules: &'a mut Modules<'m>) -> Self {
        Parser {
            lines,
            all_lines: lines,
            offset: 0,
            package,
            modules,
            scope: Enclosing::default(),
            depth: 0,
            recursion: 0,
            renames: Vec::new(),
            annotations: Vec::new(),
            temporaries: 0,
            has_declarations: false,
        }
    }

    fn span(&self, pair: &Pair) -> Span {
        if self.offset >= NOWHERE { Span::NONE } else { Span::of(pair, self.offset) }
    }

    /// A variable that no program can name.
    fn temporary(&mut self, name: &str) -> Name {
        self.temporaries += 1;
        format!("{name}{APART}{}", self.temporaries).into()
    }

    fn next_code(&self) -> Option<&'a Line<'a>> {
        self.lines.iter().find(|line| !line.code.is_empty())
    }

    /// Takes comments and blank lines: all of them, or those up to the last comment at `indent`.
    fn trivia(&mut self, block: &mut Block, indent: Option<Indent>) {
        let run = self.lines.iter().take_while(|line| line.code.is_empty()).count();
        let is_inside = |indent: Indent, line: &Line| !line.comments.is_empty() && line.indent.0 >= indent.0;
        let count = indent.map_or(run, |indent| {
            self.lines[..run].iter().rposition(|line| is_inside(indent, line)).map_or(0, |last| last + 1)
        });
        for line in self.lines.split_off(..count).unwrap_or_default() {
            match line.comments(false).next() {
                Some(comment) => block.push(comment),
                None => add_blank(block),
            }
        }
    }

    fn block(&mut self, indent: Indent) -> Result<Block> {
        let mut block = Block::new();
        while let Some(line) = self.next_code() {
            match (line.indent.0.cmp(&indent.0), line.indent.1.cmp(&indent.1)) {
                (Ordering::Equal, Ordering::Equal) => {}
                (Ordering::Less, Ordering::Less) => break,
                _ => return Err(errors::indentation(line, indent, block.last())),
            }
            self.trivia(&mut block, None);
            self.statement(line, &mut block)?;
        }
        self.trivia(&mut block, Some(indent));
        Ok(block)
    }

    fn take_line(&mut self, line: &'a Line<'a>) -> Result<Clause<'a>> {
        self.lines.split_off_first();
        self.offset = line.offset;
        let mut inline = Grammar::parse(Rule::line, line.code)
            .map_err(|error| errors::syntax(line, Span::of_failure(&error, line.offset)))?;
        Ok(Clause { line, header: next(&mut inline), inline })
    }

    fn statement(&mut self, line: &'a Line<'a>, block: &mut Block) -> Result<()> {
        let clause = self.take_line(line)?;
        match clause.header.as_rule() {
            Rule::if_ => self.conditional(clause, block),
            Rule::while_ | Rule::for_ => self.looping(clause, block),
            Rule::try_ => self.attempt(clause, block),
            Rule::with => self.with(clause, block),
            Rule::match_ => self.matching(clause, block),
            Rule::def | Rule::class | Rule::decorator => self.definition(clause, block),
            Rule::elif | Rule::else_ | Rule::except | Rule::finally | Rule::case => {
                Err(errors::stray_clause(line))
            }
            _ => self.simples(std::iter::once(clause.header).chain(clause.inline), line, block),
        }
    }

    fn simples(
        &mut self,
        statements: impl Iterator<Item = Pair<'a>>,
        line: &Line,
        block: &mut Block,
    ) -> Result<()> {
        for statement in statements.filter(|pair| pair.as_rule() != Rule::EOI) {
            self.simple(statement, block)?;
        }
        block.extend(line.comments(!line.code.ends_with(':')));
        Ok(())
    }

    fn suite(&mut self, Clause { line, inline, .. }: Clause<'a>) -> Result<Block> {
        if self.depth == DEEPEST_BLOCK {
            return Err(Limit::Nesting.fixed(line.span()));
        }
        let (mut body, is_inline) = (Block::new(), inline.len() > 1);
        self.depth += 1;
        self.simples(inline, line, &mut body)?;
        if !is_inline {
            let first = self
                .next_code()
                .filter(|first| first.indent.0 > line.indent.0 || first.indent.1 > line.indent.1)
                .ok_or_else(|| errors::no_block(line))?;
            if first.indent.0 <= line.indent.0 || first.indent.1 <= line.indent.1 {
                return Err(errors::indentation(first, line.indent, None));
            }
            body.append(&mut self.block(first.indent)?);
        }
        self.depth -= 1;
        Ok(body)
    }

    /// The next clause, if it starts with `word` and goes with the one at `first`.
    fn continuation(&mut self, first: &Line, word: &str) -> Result<Option<Clause<'a>>> {
        let Some(line) =
            self.next_code().filter(|line| line.indent == first.indent && line.first_word() == word)
        else {
            return Ok(None);
        };
        self.trivia(&mut Block::new(), None);
        self.take_line(line).map(Some)
    }

    fn last_block(&mut self, first: &Line, word: &str) -> Result<Option<Block>> {
        self.continuation(first, word)?.map(|clause| self.suite(clause)).transpose()
    }

    fn conditional(&mut self, first: Clause<'a>, block: &mut Block) -> Result<()> {
        let (line, span, mut branches, mut clause) =
            (first.line, self.span(&first.header), Vec::new(), Some(first));
        while let Some(branch) = clause {
            branches.push(Branch { condition: self.only(branch.header.clone())?, body: self.suite(branch)? });
            clause = self.continuation(line, "elif")?;
        }
        block.push(Stmt::new(
            StmtKind::If(branches, self.last_block(line, "else")?.unwrap_or_default()),
            span,
        ));
        Ok(())
    }

    fn looping(&mut self, clause: Clause<'a>, block: &mut Block) -> Result<()> {
        let (line, span, mut parts) =
            (clause.line, self.span(&clause.header), clause.header.clone().into_inner());
        let kind = match clause.header.as_rule() {
            Rule::for_ => {
                Loop::Each { target: self.target(next(&mut parts))?, source: self.value(next(&mut parts))? }
            }
            _ => Loop::While(self.value(next(&mut parts))?),
        };
        let mut body =
            self.within(Enclosing { is_loop: true, ..self.scope.clone() }, |parser| parser.suite(clause))?;
        let Some(otherwise) = self.last_block(line, "else")? else {
            block.push(Stmt::looping(kind, body, span));
            return Ok(());
        };
        let finished = self.temporary("finished");
        before_breaks(&mut body, &Stmt::assign(finished.clone(), Expr::truth(false, span)));
        block.extend([
            Stmt::assign(finished.clone(), Expr::truth(true, span)),
            Stmt::looping(kind, body, span),
            Stmt::branch(Expr::variable(finished, span), otherwise, Block::new()),
        ]);
        Ok(())
    }

    fn attempt(&mut self, clause: Clause<'a>, block: &mut Block) -> Result<()> {
        let (line, span, body, name) =
            (clause.line, self.span(&clause.header), self.suite(clause)?, self.temporary("exception"));
        let (exception, mut branches) = (Expr::variable(name.clone(), span), Vec::new());
        let mut bare = None;
        while let Some(clause) = self.continuation(line, "except")? {
            let mut parts = clause.header.clone().into_inner();
            if let Some(bare) = bare {
                return Err(Problem::error(bare, "an `except` that catches everything must be the last"));
            }
            bare = parts.peek().is_none().then(|| self.span(&clause.header));
            let classes = parts.next().map(|classes| self.value(classes)).transpose()?;
            let condition = classes.map_or(Expr::truth(true, span), |classes| {
                Expr::builtin(Access::Matches, vec![exception.clone(), classes], span)
            });
            let alias = parts.next().map(|alias| self.name(&alias));
            let inside = Enclosing { exception: Some(name.clone()), ..self.scope.clone() };
            let body = self.within(inside, |parser| parser.suite(clause))?;
            let body = match alias {
                Some(alias) => with_alias(alias, exception.clone(), body),
                None => body,
            };
            branches.push(Branch { condition, body });
        }
        let otherwise =
            if branches.is_empty() { None } else { self.last_block(line, "else")? }.unwrap_or_default();
        let finally = self.last_block(line, "finally")?;
        if branches.is_empty() && finally.is_none() {
            return Err(Problem::error(span, "this `try` has no `except` and no `finally`"));
        }
        let handler = (!branches.is_empty()).then(|| {
            (
                name,
                vec![Stmt::new(
                    StmtKind::If(branches, vec![Stmt::command(Access::Raise, vec![exception], span)]),
                    span,
                )],
            )
        });
        block.push(Stmt::new(
            StmtKind::Try(Box::new(Try { body, handler, otherwise, finally: finally.unwrap_or_default() })),
            span,
        ));
        Ok(())
    }

    fn within<T>(&mut self, scope: Enclosing, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let parsed = parse(self);
        self.scope = outer;
        parsed
    }
}

/// The next part, which the grammar says is there.
fn next<'a>(parts: &mut Pairs<'a>) -> Pair<'a> {
    parts.next().expect("the grammar gives this part")
}

/// Puts `note` before each `break` of the loop whose body this is.
fn before_breaks(body: &mut Block, note: &Stmt) {
    for mut stmt in std::mem::take(body) {
        match &mut stmt.kind {
            StmtKind::Break => body.push(note.clone()),
            StmtKind::If(branches, otherwise) => branches
                .iter_mut()
                .map(|branch| &mut branch.body)
                .chain([otherwise])
                .for_each(|block| before_breaks(block, note)),
            StmtKind::Try(parts) => parts
                .handler
                .iter_mut()
                .map(|handler| &mut handler.1)
                .chain([&mut parts.body, &mut parts.otherwise, &mut parts.finally])
                .for_each(|block| before_breaks(block, note)),
            _ => {}
        }
        body.push(stmt);
    }
}

/// The block of `except … as alias`, after which the alias is deleted however the block is left.
fn with_alias(alias: Name, exception: Expr, body: Block) -> Block {
    let span = exception.span;
    let finally = vec![
        Stmt::assign(alias.clone(), Expr::literal(Literal::Null, span)),
        Stmt::command(Access::Delete, vec![Expr::variable(alias.clone(), span)], span),
    ];
    let attempt = Try { body, handler: None, otherwise: Block::new(), finally };
    vec![Stmt::assign(alias, exception), Stmt::new(StmtKind::Try(Box::new(attempt)), span)]
}
