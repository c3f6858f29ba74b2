//! Parses Turtle Drawing, a line at a time.

use pest::Parser as _;
use rustc_hash::FxHashSet;

use super::{INSTRUCTIONS, Meaning};
use crate::ast::{Block, Builtin, Expr, Loop, Motion, Name, Pen, Procedure, Script, Stmt, add_blank};
use crate::dialect::line;
use crate::dialect::line::Word;
use crate::drawing::Color;
use crate::source::{File, Limit, MAX_NESTING, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/indent.pest"]
struct Grammar;

pub(super) fn parse(file: &File, _: &mut SourceMap) -> Result<Script, Problem> {
    let mut parser = Parser::default();
    let mut words = Vec::new();
    for (offset, text) in file.lines() {
        let mut parts =
            Grammar::parse(Rule::line, text).map_err(|error| Problem::unreadable(&error, offset))?;
        let indentation = parts.next().map_or("", |indentation| indentation.as_str());
        let comment = line::split(parts, offset, [Rule::number, Rule::comment], &mut words);
        match (words.split_first(), comment) {
            (Some((name, arguments)), comment) => {
                parser.align(indentation, name.span)?;
                parser.instruction(name, arguments, indentation)?;
                parser.innermost().extend(comment);
            }
            (None, Some(comment)) => parser.trivia.push(comment),
            (None, None) => parser.blank_line(),
        }
    }
    Ok(parser.finish())
}

#[derive(Default)]
struct Parser<'a> {
    script: Script,
    /// The indentation of the top level, from its first instruction.
    margin: Option<&'a str>,
    open: Vec<Open<'a>>,
    /// The indentations of the `repeat`s that a blank line closed, which later lines may keep.
    cut_short: Vec<&'a str>,
    has_warned: bool,
    /// Comments and blank lines, which go wherever the next instruction goes.
    trivia: Block,
    blocks: FxHashSet<Name>,
}

/// A `repeat` or a `block` whose body is being read.
struct Open<'a> {
    header: Header,
    span: Span,
    indentation: &'a str,
    body_indentation: Option<&'a str>,
    body: Block,
}

enum Header {
    Repeat(Expr),
    Block(Name),
}

fn is_deeper(indentation: &str, than: &str) -> bool {
    indentation.len() > than.len() && indentation.starts_with(than)
}

impl<'a> Parser<'a> {
    fn innermost(&mut self) -> &mut Block {
        self.open.last_mut().map_or(&mut self.script.body, |open| &mut open.body)
    }

    fn blank_line(&mut self) {
        while let Some(Open { header: Header::Repeat(_), body_indentation, .. }) = self.open.last() {
            self.cut_short.extend(*body_indentation);
            self.has_warned = false;
            self.close();
        }
        if self.trivia.is_empty() { self.trivia.push(Stmt::BLANK) } else { add_blank(&mut self.trivia) }
    }

    /// Closes the blocks that a line with this `indentation` is not in.
    fn align(&mut self, indentation: &'a str, span: Span) -> Result<(), Problem> {
        let previous =
            self.open.last().map(|open| open.body_indentation.unwrap_or(open.indentation)).or(self.margin);
        if previous
            .is_some_and(|previous| !previous.starts_with(indentation) && !indentation.starts_with(previous))
        {
            let problem =
                Problem::error(span, "this line mixes tabs and spaces in a way that the lines above do not");
            return Err(problem.help("indent the whole file with tabs, or the whole file with spaces"));
        }
        while self.open.last().is_some_and(|open| !is_deeper(indentation, open.indentation)) {
            self.close();
        }
        let settled = self.open.last_mut().map_or(&mut self.margin, |open| &mut open.body_indentation);
        let expected = *settled.get_or_insert(indentation);
        if self.cut_short.contains(&indentation) && is_deeper(indentation, expected) {
            if !std::mem::replace(&mut self.has_warned, true) {
                let message = "the blank line above ends the `repeat`, so this line is not repeated";
                let help = "remove the blank line to repeat it, or indent it less";
                self.script.findings.push(Problem::warning(span, message).help(help));
            }
        } else if indentation == expected {
            self.cut_short.retain(|closed| closed.len() < indentation.len());
        } else {
            return Err(Problem::error(span, "this line's indentation matches no open block")
                .help("line it up with the instructions around it"));
        }
        let mut trivia = std::mem::take(&mut self.trivia);
        self.innermost().append(&mut trivia);
        Ok(())
    }

    fn close(&mut self) {
        let Some(Open { header, span, body, body_indentation, .. }) = self.open.pop() else { return };
        if body_indentation.is_none() {
            self.script.findings.push(Problem::warning(span, "nothing is indented under this line"));
        }
        self.innermost().push(match header {
            Header::Repeat(count) => Stmt::looping(Loop::Count(count), body, span),
            Header::Block(name) => Stmt::define(Procedure::new(name, [], body), span),
        });
    }

    fn finish(mut self) -> Script {
        while !self.open.is_empty() {
            self.close();
        }
        self.script.body.append(&mut self.trivia);
        self.script
    }

    fn instruction(&mut self, name: &Word, arguments: &[Word], indentation: &'a str) -> Result<(), Problem> {
        let (instruction, span) = line::identify(INSTRUCTIONS, name, arguments, "an instruction")?;
        instruction.check(arguments, span)?;
        let header = match instruction.meaning {
            Meaning::Repeat => Header::Repeat(arguments[0].count()?),
            Meaning::Block => Header::Block(self.block_name(&arguments[0])?),
            meaning => {
                let stmt = simple(meaning, arguments, span)?;
                self.innermost().push(stmt);
                return Ok(());
            }
        };
        if self.open.len() == MAX_NESTING {
            return Err(Limit::Nesting.fixed(span));
        }
        self.open.push(Open { header, span, indentation, body_indentation: None, body: Vec::new() });
        Ok(())
    }

    fn block_name(&mut self, word: &Word) -> Result<Name, Problem> {
        if !self.open.is_empty() {
            let message = "a block cannot be defined inside another block or a `repeat`";
            return Err(Problem::error(word.span, message).help("move it to the top level"));
        }
        if !self.blocks.insert(word.text.into()) {
            return Err(Problem::error(word.span, format!("there is already a block named `{}`", word.text)));
        }
        Ok(word.text.into())
    }
}

/// An instruction that has no body.
fn simple(meaning: Meaning, arguments: &[Word], span: Span) -> Result<Stmt, Problem> {
    let set_color = |color| Stmt::command(Pen::SetColor, vec![Expr::color(color, span)], span);
    Ok(match meaning {
        Meaning::Plain(arc @ Builtin::Motion(Motion::Arc)) => {
            Stmt::command(arc, vec![arguments[0].expr()?, arguments[1].not_negative()?], span)
        }
        Meaning::Plain(width @ Builtin::Pen(Pen::SetWidth)) => {
            Stmt::command(width, vec![arguments[0].not_negative()?], span)
        }
        Meaning::Plain(builtin) => Stmt::command(builtin, line::numbers(arguments)?, span),
        Meaning::Turn(turn) => {
            Stmt::command(turn, vec![Expr::number(arguments[0].number()?.abs(), arguments[0].span)], span)
        }
        Meaning::Pen if arguments[0].text.eq_ignore_ascii_case("on") => {
            Stmt::command(Pen::Down, vec![], span)
        }
        Meaning::Pen if arguments[0].text.eq_ignore_ascii_case("off") => Stmt::command(Pen::Up, vec![], span),
        Meaning::Pen => return Err(arguments[0].wrong("`on` or `off`")),
        Meaning::Color => {
            set_color(Color::rgb(arguments[0].byte()?, arguments[1].byte()?, arguments[2].byte()?))
        }
        Meaning::HexColor => set_color(hex_color(&arguments[0])?),
        Meaning::Call | Meaning::Repeat | Meaning::Block => {
            Expr::call(arguments[0].text.into(), vec![], span).into()
        }
    })
}

fn hex_color(word: &Word) -> Result<Color, Problem> {
    let digits = word.text.trim_start_matches('#');
    let value = Some(digits)
        .filter(|digits| digits.len() == 6 && !digits.starts_with('+'))
        .and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let value = value.ok_or_else(|| word.wrong("six hexadecimal digits, such as `FF8800`"))?;
    let right = format!("{value:06X}");
    if word.text != right {
        let message = if digits == right {
            "a hex colour is written without `#`"
        } else {
            "a hex colour's letters must be capitals"
        };
        return Err(Problem::error(word.span, message).help(format!("write `setcolorhex {right}`")));
    }
    Ok(Color::hex(value))
}
