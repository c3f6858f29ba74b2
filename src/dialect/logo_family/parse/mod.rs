//! Reads tokens as instructions. Logo has no separators: a call takes as many expressions as its
//! procedure has inputs. What cannot be read yet is kept as data, and read again when it is run.

use std::borrow::Cow;

use super::data::Line;
use super::file::Known;
use super::token::{self, Kind, Token};
use super::vocabulary::{Form, Meaning, Primitive, Syntax, Vocabulary};
use crate::ast::*;
use crate::dialect::line::add_blank;
use crate::source::{
    DiagnosticKind, Limit, MAX_EXPRESSION_DEPTH, MAX_NESTING, Problem, Span, did_you_mean, plural,
};

pub(super) type Result<T> = std::result::Result<T, Misreading>;

/// Suggestions look at every name, so they stop after this many findings.
const MOST_SUGGESTIONS: usize = 50;

pub(super) struct Parser<'a> {
    pub vocabulary: &'a Vocabulary,
    pub definitions: &'a dyn Definitions,
    /// Present when a file is read, and absent when data is run.
    pub known: Option<&'a Known>,
    pub findings: Vec<Problem>,
    /// The inputs of the procedure that is being read, in lower case.
    parameters: Vec<String>,
    /// How many lists and parentheses are open, and how many operands are being read.
    nesting: usize,
    depth: usize,
}

/// A position in a line or a list.
pub(super) struct Cursor<'d> {
    tokens: Vec<Token<'d>>,
    next: usize,
    /// Those that have been passed and not yet placed.
    comments: Block,
}

impl<'d> Cursor<'d> {
    pub fn new(data: &'d [Datum]) -> Cursor<'d> {
        Cursor { tokens: token::tokenize(data), next: 0, comments: Vec::new() }
    }

    pub fn peek(&mut self) -> Option<Token<'d>> {
        loop {
            let token = *self.tokens.get(self.next)?;
            let Kind::Datum(Datum { kind: DatumKind::Comment { text, trailing }, span }) = token.kind else {
                return Some(token);
            };
            self.comments.push(Stmt::comment(text, *trailing, *span));
            self.next += 1;
        }
    }

    pub fn take_if(&mut self, wanted: impl FnOnce(&Token<'d>) -> bool) -> Option<Token<'d>> {
        self.peek().filter(wanted).inspect(|_| self.next += 1)
    }

    fn has_operand(&mut self) -> bool {
        self.peek().is_some_and(|token| !matches!(token.kind, Kind::Close))
    }
}

/// A name as it is meant, without its quoting.
pub(super) fn name_of(raw: &str) -> Name {
    unmasked(&word_text(raw, Escapes::Spent)).into()
}

/// The inputs of a procedure with these data after its name.
pub(super) fn arity_of(inputs: &[Datum]) -> Arity {
    let number = |input: &Datum| input.as_word()?.parse().ok();
    let min = inputs.iter().filter(|input| input.as_word().is_some() && number(input).is_none()).count();
    let has_rest = inputs.iter().filter_map(Datum::as_list).any(|list| list.len() == 1);
    let max = if has_rest { usize::MAX } else { min + inputs.iter().filter_map(Datum::as_list).count() };
    Arity { min, usual: inputs.iter().find_map(number).unwrap_or(min), max }
}

pub(super) fn error<T>(span: Span, message: impl Into<String>) -> Result<T> {
    Err(Problem::error(span, message).into())
}

impl<'a> Parser<'a> {
    pub fn running(vocabulary: &'a Vocabulary, definitions: &'a dyn Definitions) -> Parser<'a> {
        Parser {
            vocabulary,
            definitions,
            known: None,
            findings: vec![],
            parameters: vec![],
            nesting: 0,
            depth: 0,
        }
    }

    pub fn reading(vocabulary: &'a Vocabulary, known: &'a Known) -> Parser<'a> {
        Parser { known: Some(known), ..Parser::running(vocabulary, known) }
    }

    pub fn is_berkeley(&self) -> bool {
        self.vocabulary.syntax == Syntax::Berkeley
    }

    /// Adds a line of a file or of a procedure to `body`.
    pub fn line(&mut self, line: &[Datum], body: &mut Block) -> std::result::Result<(), Problem> {
        if line.is_empty() {
            add_blank(body);
        }
        let start = body.len();
        self.statements(line, body, false).map_err(|misreading| misreading.problem)?;
        let idle =
            body[start..].iter().filter(|stmt| matches!(&stmt.kind, StmtKind::Do(expr) if expr.is_pure()));
        let help = "pass it to a command such as `print`, or remove it";
        self.findings
            .extend(idle.map(|stmt| Problem::error(stmt.span, "nothing is done with this value").help(help)));
        Ok(())
    }

    /// Data that is about to be run, so that its first instruction can wait no longer.
    pub fn instructions(&mut self, data: &[Datum]) -> Result<Block> {
        let mut block = Vec::new();
        self.statements(data, &mut block, true).map(|()| block)
    }

    /// A list inside an instruction.
    pub fn block(&mut self, data: &[Datum], span: Span) -> Result<Block> {
        let mut block = Vec::new();
        self.nested(span, |parser| parser.statements(data, &mut block, false)).map(|()| block)
    }

    pub fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(Limit::Nesting.fixed(span).into());
        }
        self.nesting += 1;
        let result = read(self);
        self.nesting -= 1;
        result
    }

    fn statements(&mut self, data: &[Datum], block: &mut Block, mut is_due: bool) -> Result<()> {
        let mut cursor = Cursor::new(data);
        while let Some(first) = cursor.peek() {
            block.append(&mut cursor.comments);
            match self.expression(&mut cursor) {
                Ok(Expr { kind: ExprKind::Block(statements), .. }) if !statements.is_empty() => {
                    block.extend(statements)
                }
                Ok(expr) => block.push(expr.into()),
                Err(misreading) if is_due || misreading.problem.kind == DiagnosticKind::Limit => {
                    return Err(misreading);
                }
                Err(misreading) => {
                    self.findings.extend(Some(misreading.problem).filter(|problem| problem.is_error()));
                    block
                        .push(Stmt::new(StmtKind::Unread(token::remainder(data, &first).into()), first.span));
                    return Ok(());
                }
            }
            is_due = false;
        }
        block.append(&mut cursor.comments);
        Ok(())
    }

    pub fn procedure(&mut self, name: Name, inputs: &[Datum], lines: &[Line]) -> Result<Procedure> {
        let mut procedure = Procedure::new(name, [], Vec::new());
        let bare = |datum: &Datum| datum.as_word().map(|word| word.trim_start_matches([':', '"']).to_owned());
        let mut listed = Vec::new();
        for input in inputs {
            let items = input.as_list().unwrap_or(std::slice::from_ref(input));
            let Some(word) = items.first().and_then(bare).filter(|word| !word.is_empty()) else {
                return error(input.span, "expected an input's name");
            };
            let has_optional = procedure.rest.is_some()
                || procedure.parameters.last().is_some_and(|last| last.default.is_some());
            match (input.as_list().map(|list| &list[1..]), word.parse().ok()) {
                (None, Some(count)) => procedure.usual_inputs = Some(count),
                (None, None) if has_optional => {
                    return error(input.span, "a required input must come before the optional ones");
                }
                (None, None) => procedure.parameters.push(Parameter { name: name_of(&word), default: None }),
                (Some([]), _) => procedure.rest = Some(name_of(&word)),
                (Some(default), _) => procedure.parameters.push(Parameter {
                    name: name_of(&word),
                    default: Some(self.value_of(default, input.span)?),
                }),
            }
            let items: Vec<Datum> =
                [Datum::word(&word, input.span)].into_iter().chain(items[1..].iter().cloned()).collect();
            listed.extend(if input.as_list().is_some() {
                vec![Datum::list(items, input.span)]
            } else {
                items
            });
        }
        self.parameters = procedure.parameter_names().map(|name| name.to_lowercase()).collect();
        lines.iter().try_for_each(|line| self.line(line, &mut procedure.body))?;
        self.parameters.clear();
        let code = lines.iter().filter(|line| !line.iter().all(Datum::is_comment));
        let code = code.map(|line| Datum::list(line.clone(), line[0].span.to(line[line.len() - 1].span)));
        procedure.text = Some([Datum::list(listed, Span::NONE)].into_iter().chain(code).collect());
        Ok(procedure)
    }

    pub fn procedure_from_text(&mut self, name: Name, text: &[Datum]) -> Result<Procedure> {
        let wrong = || {
            Problem::error(
                Span::NONE,
                "a procedure's text is a list of its inputs, and then a list for each line",
            )
        };
        let lists: Vec<Line> = text
            .iter()
            .map(|list| self.items(list).map(Cow::into_owned))
            .collect::<Option<_>>()
            .ok_or_else(wrong)?;
        let (inputs, lines) = lists.split_first().ok_or_else(wrong)?;
        let spelt = |input: &Datum| match (self.items(input), &input.kind) {
            (Some(items), _) => Datum::list(items.into_owned(), input.span),
            (None, DatumKind::Held(held)) => match self.definitions.open(*held, input.span) {
                Held::Word(word) => Datum::word(&word, input.span),
                _ => input.clone(),
            },
            _ => input.clone(),
        };
        let inputs: Vec<Datum> = inputs.iter().map(spelt).collect();
        self.procedure(name, &inputs, lines)
    }

    /// The items of a list, whether it is written here or held by the running program.
    pub fn items<'d>(&self, datum: &'d Datum) -> Option<Cow<'d, [Datum]>> {
        match &datum.kind {
            DatumKind::List(items) => Some(Cow::Borrowed(items)),
            DatumKind::Held(held) => match self.definitions.open(*held, datum.span) {
                Held::List(items) => Some(Cow::Owned(items)),
                _ => None,
            },
            _ => None,
        }
    }

    /// A statement comes as a block expression of its own.
    pub fn expression(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        self.operation(cursor, 0)
    }

    /// An expression whose operators all hold at least as tightly as `floor`.
    fn operation(&mut self, cursor: &mut Cursor, floor: u8) -> Result<Expr> {
        let tightness = |operator| match operator {
            Operator::Multiply | Operator::Divide => 2,
            Operator::Add | Operator::Subtract => 1,
            _ => 0,
        };
        let mut left = self.operand(cursor)?;
        while let Some(Token { kind: Kind::Infix(operator), span, text, .. }) =
            cursor.take_if(|next| matches!(next.kind, Kind::Infix(operator) if tightness(operator) >= floor))
        {
            if operator == Operator::NotEqual && !self.is_berkeley() {
                return Err(Problem::error(span, "Turtle Tracks has no `<>`")
                    .help("write `not :a = :b`")
                    .into());
            } else if !cursor.has_operand() {
                return error(span, format!("`{text}` needs a value after it"));
            }
            let right = self.operation(cursor, tightness(operator) + 1)?;
            left = Expr::builtin(operator, vec![left, right], span).bounded()?;
        }
        Ok(left)
    }

    fn operand(&mut self, cursor: &mut Cursor) -> Result<Expr> {
        let Some(token) = cursor.take_if(|_| true) else { return error(Span::NONE, "expected a value") };
        // Reading a call takes several frames of our own stack, so calls count double.
        if self.depth * 2 >= MAX_EXPRESSION_DEPTH + MAX_NESTING {
            return Err(Limit::ExpressionDepth.fixed(token.span).into());
        }
        self.depth += 1;
        let operand = self.operand_from(token, cursor);
        self.depth -= 1;
        Ok(operand?.bounded()?)
    }

    fn operand_from(&mut self, token: Token, cursor: &mut Cursor) -> Result<Expr> {
        let Token { text, span, .. } = token;
        match token.kind {
            Kind::Number(number) => Ok(Expr::number(number, span)),
            Kind::Quoted if text.contains('|') => {
                Ok(Expr::text(&word_text(&text[1..], Escapes::Spent), span))
            }
            Kind::Quoted => Ok(self.quoted(&word_text(&text[1..], Escapes::Spent), span)),
            Kind::Variable if text.len() == 1 => Err(Problem::error(span, "`:` needs a name after it")
                .help("write no space after the colon")
                .into()),
            Kind::Variable => Ok(Expr::variable(name_of(&text[1..]), span)),
            Kind::Sign | Kind::Infix(Operator::Subtract) if cursor.has_operand() => {
                let mut negated = self.operand(cursor)?.negated();
                negated.span = span.to(negated.span);
                Ok(negated)
            }
            Kind::Sign | Kind::Infix(_) => error(span, format!("`{text}` needs a value on each side")),
            Kind::Close => error(span, "this `)` closes nothing"),
            Kind::Open => self.nested(span, |parser| parser.parenthesized(span, cursor)),
            Kind::Datum(Datum { kind: DatumKind::Array { .. }, .. }) if !self.is_berkeley() => {
                error(span, "Turtle Tracks has no arrays")
            }
            Kind::Datum(datum) => Ok(Expr::literal(Literal::Data(datum.clone().into()), span)),
            Kind::Name => self.call(token, cursor, false),
        }
    }

    /// A word is held as a number or a truth value if it prints the same that way.
    pub fn quoted(&self, word: &str, span: Span) -> Expr {
        let notation = &self.vocabulary.profile.notation;
        match (
            parse_number(word).filter(|number| notation.number(*number) == word),
            notation.truth.iter().position(|truth| *truth == word),
        ) {
            (Some(number), _) => Expr::number(number, span),
            (_, Some(truth)) => Expr::truth(truth == 1, span),
            _ => Expr::text(word, span),
        }
    }

    fn parenthesized(&mut self, open: Span, cursor: &mut Cursor) -> Result<Expr> {
        let is_operator_next =
            matches!(cursor.tokens.get(cursor.next + 1), Some(Token { kind: Kind::Infix(_), .. }));
        let takes_inputs =
            |name: &Token| match self.callee(&name_of(name.text).to_lowercase()).map(|callee| callee.1) {
                Some(arity) => arity.max > 0 && !(arity.min == 0 && is_operator_next),
                None => false,
            };
        let inner = match cursor.take_if(|next| matches!(next.kind, Kind::Name) && takes_inputs(next)) {
            Some(name) => self.call(name, cursor, true)?,
            None if cursor.has_operand() => self.expression(cursor)?,
            None => return error(open, "these parentheses hold nothing"),
        };
        match cursor.take_if(|_| true) {
            Some(Token { kind: Kind::Close, .. }) => Ok(inner),
            Some(extra) => error(extra.span, "there is too much inside these parentheses"),
            None => error(open, "this `(` is never closed"),
        }
    }

    /// The primitive, unless the program has a procedure of this lower-case name, and its inputs.
    fn callee(&self, name: &str) -> Option<(Option<&'static Primitive>, Arity)> {
        let defined = self.definitions.arity(name).map(|arity| (None, arity));
        defined.or_else(|| self.vocabulary.find(name).map(|primitive| (Some(primitive), primitive.arity)))
    }

    fn call(&mut self, token: Token, cursor: &mut Cursor, is_parenthesized: bool) -> Result<Expr> {
        let is_plain = token.text.bytes().all(|byte| byte.is_ascii_lowercase());
        let key =
            if is_plain { Cow::Borrowed(token.text) } else { Cow::Owned(name_of(token.text).to_lowercase()) };
        if self.known.is_some_and(|known| known.is_uncertain(&key)) {
            return Err(Problem::note(token.span, "read when it is run").into());
        }
        let Some((primitive, arity)) = self.callee(&key) else { return self.unknown(token, &key, cursor) };
        if let Some(Meaning::Refused(subject)) = primitive.map(|primitive| primitive.meaning) {
            return error(
                token.span,
                format!("`{}` is not supported, because it works with {subject}", token.text),
            );
        }
        let mut inputs = Vec::with_capacity(arity.usual.min(8));
        while (is_parenthesized || inputs.len() < arity.usual) && cursor.has_operand() {
            inputs.push(self.expression(cursor)?);
        }
        // As in Berkeley Logo, `if` followed by two lists is taken as `ifelse`.
        if primitive.is_some_and(|primitive| primitive.meaning == Meaning::Form(Form::If))
            && inputs.len() == 2
        {
            let is_list =
                |next: Token| matches!(next.kind, Kind::Datum(datum) if self.items(datum).is_some());
            inputs.extend(cursor.peek().is_some_and(is_list).then(|| self.operand(cursor)).transpose()?);
        }
        if inputs.len() < if is_parenthesized { arity.min } else { arity.usual } {
            let wanted = plural(if is_parenthesized { arity.min } else { arity.usual }, "input");
            let problem = Problem::error(
                token.span,
                format!("`{}` needs {wanted}, but gets {}", token.text, inputs.len()),
            );
            return Err(Misreading { problem, reason: Reason::TooFewInputs(name_of(token.text)) });
        } else if inputs.len() > arity.max {
            return error(token.span, arity.complaint(token.text, inputs.len()));
        }
        let span = inputs.iter().fold(token.span, |span, input| span.to(input.span));
        match primitive {
            Some(primitive) => self.lower(primitive, inputs, span),
            None => Ok(Expr::call(name_of(token.text), inputs, span)),
        }
    }

    /// A name that no procedure has. Berkeley Logo finds a meaning for several kinds.
    fn unknown(&mut self, token: Token, key: &str, cursor: &mut Cursor) -> Result<Expr> {
        let (name, span) = (name_of(token.text), token.span);
        let is_variable =
            |name: &str| self.parameters.iter().any(|own| own == name) || self.definitions.has_variable(name);
        let (could_be_variable, could_be_setter) =
            (is_variable(key), key.strip_prefix("set").is_some_and(is_variable));
        let letters = key.trim_end_matches(|c: char| c.is_ascii_digit());
        let unspaced = self
            .vocabulary
            .find(letters)
            .filter(|found| found.arity.usual == 1)
            .zip(parse_number(&key[letters.len()..]));
        if self.is_berkeley() {
            if let Some(number) = token::slot_number(key) {
                return Ok(Expr::builtin(Control::Slot, vec![Expr::number(number, span)], span));
            } else if could_be_variable {
                return Ok(Expr::variable(name, span));
            } else if could_be_setter && cursor.has_operand() {
                return Ok(super::lower::statement(
                    StmtKind::Assign(key[3..].into(), self.expression(cursor)?),
                    span,
                ));
            } else if let Some((primitive, number)) = unspaced {
                self.findings
                    .push(Problem::warning(span, format!("`{name}` is taken as `{letters} {number}`")));
                return self.lower(primitive, vec![Expr::number(number, span)], span);
            }
        }
        let help = match (unspaced, key) {
            (Some((_, number)), _) => Some(format!("write `{letters} {number}`")),
            (_, "to" | ".macro" | "load" | "cslsload") => {
                Some(format!("`{key}` must start a line, outside any procedure"))
            }
            _ if could_be_variable => Some(format!("for the variable, write `:{name}`")),
            _ if key.starts_with(['#', '/']) => Some("a comment starts with `;`".into()),
            _ => self.suggestion(&name),
        };
        let problem = Problem::error(span, format!("there is no procedure named `{name}`")).maybe_help(help);
        Err(Misreading { problem, reason: Reason::Undefined(name) })
    }

    fn suggestion(&self, name: &str) -> Option<String> {
        if self.findings.len() >= MOST_SUGGESTIONS {
            return None;
        }
        let is_upper = !name.chars().any(char::is_lowercase);
        let primitives = self.vocabulary.primitives().flat_map(|primitive| primitive.names.split(' '));
        let primitives =
            primitives.map(|known| if is_upper { known.to_uppercase().into() } else { known.into() });
        did_you_mean(name, self.definitions.procedure_names().into_iter().chain(primitives))
    }
}
