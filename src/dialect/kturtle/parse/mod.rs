//! Parses KTurtle's statements, by recursive descent over its tokens.

mod expression;
mod globals;
mod token;

use rustc_hash::FxHashMap;
use token::{Kind, Token};

use super::words::{self, Keyword, Meaning};
use crate::ast::{Block, Branch, Expr, Loop, Name, Procedure, Script, Stmt, StmtKind, add_blank};
use crate::dialect::keywords::Keywords;
use crate::source::{File, Limit, MAX_NESTING, Problem, Span, never_closed};

type Result<T> = std::result::Result<T, Problem>;

pub(super) fn parse(file: &File, keywords: Option<&'static Keywords>) -> Result<Script> {
    let tokens = token::tokenize(file, keywords)?;
    let mut parser = Parser {
        commands: taught(&tokens),
        tokens,
        next: 0,
        keywords,
        findings: Vec::new(),
        inner_definitions: Vec::new(),
        nesting: 0,
        loops: 0,
        in_command: false,
    };
    let mut body = parser.statements()?;
    while let Some(brace) = parser.take_symbol("}") {
        parser
            .findings
            .push(Problem::warning(brace.span, "this `}` closes nothing, and KTurtle passes over it"));
        body.append(&mut parser.statements()?);
    }
    body.append(&mut parser.inner_definitions);
    let mut script = Script { body, findings: parser.findings, ..Script::default() };
    globals::declare(&mut script);
    Ok(script)
}

/// Each command that the script teaches, with how many inputs it takes and the place of its name.
fn taught<'a>(tokens: &[Token<'a>]) -> FxHashMap<&'a str, (usize, Span)> {
    let mut commands = FxHashMap::default();
    for at in (0..tokens.len()).filter(|&at| tokens[at].kind == keyword(Keyword::Learn)) {
        if let [name, rest @ ..] = &tokens[at + 1..] {
            let header = rest.iter().take_while(|token| matches!(token.kind, Kind::Variable | Kind::Comma));
            let inputs = header.filter(|token| token.kind == Kind::Variable).count();
            commands.entry(name.text).or_insert((inputs, name.span));
        }
    }
    commands
}

const fn keyword(keyword: Keyword) -> Kind {
    Kind::Word(Meaning::Keyword(keyword))
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    keywords: Option<&'static Keywords>,
    commands: FxHashMap<&'a str, (usize, Span)>,
    findings: Vec<Problem>,
    /// Those inside blocks, which hold everywhere all the same.
    inner_definitions: Block,
    nesting: usize,
    loops: usize,
    in_command: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    fn take_kind(&mut self, kind: Kind) -> Option<Token<'a>> {
        (self.peek().kind == kind).then(|| self.take())
    }

    fn is_at(&self, symbol: &str) -> bool {
        self.peek().kind == Kind::Symbol && self.peek().text == symbol
    }

    fn take_symbol(&mut self, symbol: &str) -> Option<Token<'a>> {
        self.is_at(symbol).then(|| self.take())
    }

    /// An English word in the script's language.
    fn word(&self, english: &'static str) -> &'static str {
        words::written(english, self.keywords)
    }

    fn expected(&self, what: &str) -> Problem {
        let found = match self.peek() {
            Token { kind: Kind::LineEnd | Kind::Comment | Kind::End, .. } => "the end of the line".to_owned(),
            token => format!("`{}`", token.text),
        };
        Problem::error(self.peek().span, format!("expected {what}, but found {found}"))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(Limit::Nesting.fixed(self.peek().span));
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    /// Up to a `}` or the end of the file.
    fn statements(&mut self) -> Result<Block> {
        let mut block = Vec::new();
        loop {
            let starts_line = self.next == 0 || self.tokens[self.next - 1].kind == Kind::LineEnd;
            let token = self.peek();
            match token.kind {
                Kind::End => return Ok(block),
                Kind::Symbol if token.text == "}" => return Ok(block),
                Kind::LineEnd if starts_line => add_blank(&mut block),
                Kind::LineEnd => {}
                Kind::Comment => block.push(Stmt::comment(&token.text[1..], !starts_line, token.span)),
                _ => {
                    self.statement(&mut block)?;
                    continue;
                }
            }
            self.take();
        }
    }

    /// Moves to the next token that is code, and gives the comments on the way.
    fn skip_trivia(&mut self) -> Block {
        let mut comments = Vec::new();
        while matches!(self.peek().kind, Kind::LineEnd | Kind::Comment) {
            let token = self.take();
            comments.extend(
                (token.kind == Kind::Comment).then(|| Stmt::comment(&token.text[1..], false, token.span)),
            );
        }
        comments
    }

    /// A block, or a single statement.
    fn body(&mut self) -> Result<Block> {
        let mut block = self.skip_trivia();
        self.nested(|parser| {
            if parser.is_at("{") { parser.braced(&mut block) } else { parser.statement(&mut block) }
        })?;
        Ok(block)
    }

    fn braced(&mut self, block: &mut Block) -> Result<()> {
        let open = self.take().span;
        block.append(&mut self.statements()?);
        self.take_symbol("}").map(drop).ok_or_else(|| never_closed(open, b'{', b'}'))
    }

    fn loop_body(&mut self, kind: Loop) -> Result<StmtKind> {
        self.loops += 1;
        let body = self.body()?;
        self.loops -= 1;
        Ok(StmtKind::Loop(Box::new(kind), body))
    }

    fn statement(&mut self, block: &mut Block) -> Result<()> {
        let first = self.peek();
        let kind = match first.kind {
            _ if self.is_at("{") => return self.nested(|parser| parser.braced(block)),
            Kind::Variable => StmtKind::Assign(self.assigned()?, self.expression()?),
            Kind::Name | Kind::Word(Meaning::Command(..)) => StmtKind::Do(self.command()?),
            Kind::Word(Meaning::Keyword(keyword)) => self.structure(keyword)?,
            _ => return Err(self.expected("a command")),
        };
        let is_inner = self.nesting > 0 && matches!(kind, StmtKind::Define(_));
        if is_inner { &mut self.inner_definitions } else { block }.push(Stmt::new(kind, first.span));
        Ok(())
    }

    fn structure(&mut self, keyword: Keyword) -> Result<StmtKind> {
        let Token { text, span, .. } = self.take();
        let misplaced = |place: String| Err(Problem::error(span, format!("`{text}` only works {place}")));
        match keyword {
            Keyword::Learn => self.definition(span),
            Keyword::If => self.conditional(),
            Keyword::Repeat => self
                .expression()
                .map(expression::rounded)
                .and_then(|count| self.loop_body(Loop::Count(count))),
            Keyword::While => self.expression().and_then(|condition| self.loop_body(Loop::While(condition))),
            Keyword::For => self.range(span).and_then(|range| self.loop_body(range)),
            Keyword::Break if self.loops == 0 => misplaced("inside a loop".into()),
            Keyword::Break => Ok(StmtKind::Break),
            Keyword::Return if !self.in_command => misplaced(format!("inside `{}`", self.word("learn"))),
            Keyword::Return => Ok(StmtKind::Return(self.has_input().then(|| self.expression()).transpose()?)),
            Keyword::Exit => Ok(StmtKind::Exit),
            Keyword::Else => misplaced(format!("after the block of an `{}`", self.word("if"))),
            _ => Err(Problem::error(span, format!("a command cannot start with `{text}`"))),
        }
    }

    /// The variable in `$x =`.
    fn assigned(&mut self) -> Result<Name> {
        let variable = self.take_kind(Kind::Variable).ok_or_else(|| self.expected("a variable"))?;
        self.take_symbol("=").ok_or_else(|| self.expected(&format!("`=` after `{}`", variable.text)))?;
        Ok(variable.text[1..].into())
    }

    fn range(&mut self, span: Span) -> Result<Loop> {
        let (variable, from) = (self.assigned()?, self.expression()?);
        self.take_kind(keyword(Keyword::To))
            .ok_or_else(|| self.expected(&format!("`{}`", self.word("to"))))?;
        let to = self.expression()?;
        let step = self
            .take_kind(keyword(Keyword::Step))
            .map_or(Ok(Expr::number(1.0, span)), |_| self.expression())?;
        Ok(Loop::Range { variable, from, to, step: Some(step) })
    }

    fn conditional(&mut self) -> Result<StmtKind> {
        let mut branches = Vec::new();
        loop {
            branches.push(Branch { condition: self.expression()?, body: self.body()? });
            let end = self.next;
            let comments = self.skip_trivia();
            if self.take_kind(keyword(Keyword::Else)).is_none() {
                self.next = end;
                return Ok(StmtKind::If(branches, Vec::new()));
            }
            if let Some(last) = branches.last_mut() {
                last.body.extend(comments);
            }
            if self.take_kind(keyword(Keyword::If)).is_none() {
                return Ok(StmtKind::If(branches, self.body()?));
            }
        }
    }

    fn definition(&mut self, start: Span) -> Result<StmtKind> {
        if let Token { kind: Kind::Word(_), text, span } = self.peek() {
            return Err(Problem::error(
                span,
                format!("`{text}` is built in, so a new command cannot have that name"),
            ));
        }
        let name = self.take_kind(Kind::Name).ok_or_else(|| self.expected("the new command's name"))?;
        if self.commands.get(name.text).is_some_and(|&(_, first)| first != name.span) {
            return Err(Problem::error(
                name.span,
                format!("there is already a command named `{}`", name.text),
            ));
        }
        let mut parameters: Vec<Name> = Vec::new();
        while let Some(Token { text, span, .. }) = self.take_kind(Kind::Variable) {
            if parameters.iter().any(|other| **other == text[1..]) {
                return Err(Problem::error(span, format!("the name `{text}` is taken")));
            }
            parameters.push(text[1..].into());
            self.take_kind(Kind::Comma);
        }
        let outer = (std::mem::take(&mut self.loops), std::mem::replace(&mut self.in_command, true));
        let body = self.body()?;
        (self.loops, self.in_command) = outer;
        let extent = start.to(self.tokens[self.next - 1].span);
        Ok(StmtKind::Define(Box::new(Procedure {
            extent,
            ..Procedure::new(name.text.into(), parameters, body)
        })))
    }
}
