//! Parses Turtel, a line at a time.

mod expand;
mod tags;

use pest::Parser as _;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{
    Block, Builtin, Expr, Input, Lists, Literal, Logic, Name, Operator, Output, Script, Shell, Stmt,
    StmtKind, Text, add_blank, rename,
};
use crate::dialect::line;
use crate::dialect::line::{Command, Word};
use crate::dialect::turtel::{COMPARISONS, KEYWORDS, KINDS, Kind, Meaning, NEWLINE};
use crate::source::{File, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/turtel.pest"]
pub(super) struct Grammar;

type Result<T> = std::result::Result<T, Problem>;

pub(super) fn parse(file: &File, sources: &mut SourceMap) -> Result<Script> {
    let mut parser = Parser::default();
    for span in expand::lines(file, sources)? {
        parser.line(sources.text(span), span.start as usize)?;
    }
    parser.resolve_jumps();
    Ok(parser.script)
}

#[derive(Default)]
struct Parser<'a> {
    script: Script,
    /// The tree has one set of names, so a name that is used for several types gets several.
    variables: FxHashMap<(Kind, &'a str), Name>,
    taken: FxHashSet<Name>,
}

impl<'a> Parser<'a> {
    fn line(&mut self, text: &'a str, offset: usize) -> Result<()> {
        let (mut fields, mut remark) = (Vec::new(), None);
        for pair in Grammar::parse(Rule::line, text).map_err(|error| Problem::unreadable(&error, offset))? {
            let word = Word::new(&pair, offset, false);
            match pair.as_rule() {
                Rule::field => fields.push(word),
                Rule::comment => {
                    self.script.body.push(Stmt::comment(&word.text[1..], false, word.span));
                    return Ok(());
                }
                Rule::remark if !word.text.trim().is_empty() => remark = Some(word),
                _ => {}
            }
        }
        match (fields.split_first(), remark) {
            (Some((first, rest)), _) => {
                let stmt = self.statement(first, rest, remark.is_some())?;
                self.script.body.push(stmt);
                let comment = |remark: Word| {
                    Stmt::comment(
                        &format!(" {}", remark.text.trim_start_matches([' ', '\t', '#'])),
                        true,
                        remark.span,
                    )
                };
                self.script.body.extend(remark.map(comment));
            }
            (None, Some(word)) => {
                let help = format!(
                    "end each field with `:`, as in `{}:`, or start a comment with `#`",
                    word.text.trim()
                );
                return Err(Problem::error(word.span, "this line has no `:`").help(help));
            }
            (None, None) => add_blank(&mut self.script.body),
        }
        Ok(())
    }

    fn statement(&mut self, first: &Word<'a>, fields: &[Word<'a>], has_remark: bool) -> Result<Stmt> {
        let span = first.through(fields);
        let declaration = line::command("NAME", "type value", Meaning::Convert);
        let keyword = KEYWORDS.iter().find(|keyword| keyword.name == first.text.trim());
        if keyword.is_none() && fields.first().is_none_or(|second| kind(second).is_err()) {
            let unknown = line::unknown(KEYWORDS, first, "a keyword");
            return Err(fields
                .first()
                .and_then(|second| kind(second).err())
                .filter(|_| unknown.help.is_none())
                .unwrap_or(unknown));
        }
        check_fields(keyword.unwrap_or(&declaration), fields, span, has_remark)?;
        let Some(keyword) = keyword else {
            let (kind, value) = (kind(&fields[0])?, &fields[1]);
            let value = if kind == Kind::Str {
                Expr::text(value.text, value.span)
            } else {
                self.declared_number(value, kind)?
            };
            return Ok(Stmt::new(StmtKind::Assign(self.target(kind, first)?, value), span));
        };
        Ok(Stmt::new(self.command(keyword.meaning, fields, span)?, span))
    }

    fn command(&mut self, meaning: Meaning, fields: &[Word<'a>], span: Span) -> Result<StmtKind> {
        let apply = |builtin: Builtin, inputs| Expr::builtin(builtin, inputs, span);
        Ok(match meaning {
            Meaning::Print => {
                StmtKind::Do(apply(Output::Write.into(), vec![self.operand(kind(&fields[0])?, &fields[1])?]))
            }
            Meaning::Read => {
                let kind = kind(&fields[0])?;
                let value = match kind {
                    Kind::Str => apply(Input::ReadLine.into(), vec![]),
                    _ => converted(apply(Input::ReadInteger.into(), vec![]), Kind::Num, kind, span),
                };
                StmtKind::Assign(self.target(kind, &fields[1])?, value)
            }
            Meaning::If => self.branch(fields, span)?,
            Meaning::Goto => StmtKind::Goto(name(&fields[0])?.into()),
            Meaning::Tag => StmtKind::Label(name(&fields[0])?.into()),
            Meaning::Exit => StmtKind::Exit,
            Meaning::Shell => {
                StmtKind::Do(apply(Shell::Run.into(), vec![self.operand(Kind::Str, &fields[0])?]))
            }
            Meaning::Arithmetic(operator) => {
                let inputs = vec![self.operand(Kind::Num, &fields[0])?, self.operand(Kind::Num, &fields[1])?];
                StmtKind::Assign(self.target(Kind::Num, &fields[0])?, apply(operator.into(), inputs))
            }
            Meaning::Convert => {
                let (to, from) = (kind(&fields[0])?, kind(&fields[2])?);
                let value = converted(self.operand(from, &fields[3])?, from, to, span);
                StmtKind::Assign(self.target(to, &fields[1])?, value)
            }
            Meaning::FirstCode | Meaning::DropFirst => {
                let text = vec![self.operand(Kind::Str, &fields[0])?];
                let value = match meaning {
                    Meaning::DropFirst => apply(Lists::ButFirst.into(), text),
                    _ => apply(Text::Join.into(), vec![apply(Text::FirstCode.into(), text)]),
                };
                StmtKind::Assign(self.target(Kind::Str, &fields[0])?, value)
            }
            Meaning::Window(screen) => StmtKind::Do(apply(
                screen.into(),
                fields.iter().map(|field| self.operand(Kind::Num, field)).collect::<Result<_>>()?,
            )),
        })
    }

    fn branch(&mut self, fields: &[Word<'a>], span: Span) -> Result<StmtKind> {
        let comparison = COMPARISONS.iter().find(|row| row.0 == fields[1].text.trim());
        let operator = comparison.ok_or_else(|| fields[1].wrong("`eq`, `ne`, `lt` or `gt`"))?.1;
        let condition = Expr::builtin(
            operator,
            vec![self.operand(Kind::Num, &fields[0])?, self.operand(Kind::Num, &fields[2])?],
            span,
        );
        let jump = |tag: &Word| -> Block {
            name(tag).map(|name| Stmt::new(StmtKind::Goto(name.into()), tag.span)).into_iter().collect()
        };
        Ok(match (jump(&fields[3]), jump(&fields[4])) {
            (then, otherwise) if then.is_empty() => Stmt::branch(condition.inverted(), otherwise, then).kind,
            (then, otherwise) => Stmt::branch(condition, then, otherwise).kind,
        })
    }

    fn target(&mut self, kind: Kind, word: &Word<'a>) -> Result<Name> {
        let text = name(word)?;
        if is_integer(text) {
            return Err(word.wrong("a variable's name"));
        }
        if let Some(known) = self.variables.get(&(kind, text)) {
            return Ok(known.clone());
        }
        let mut name: Name = text.into();
        if self.taken.contains(text) {
            name = rename::fresh(&format!("{text}_{}", kind.name()), |name| self.taken.contains(name));
            self.script.spellings.insert(name.clone(), format!("{}:{text}", kind.name()).into());
        }
        self.taken.insert(name.clone());
        self.variables.insert((kind, text), name.clone());
        Ok(name)
    }

    fn operand(&mut self, kind: Kind, word: &Word<'a>) -> Result<Expr> {
        match name(word)? {
            NEWLINE if kind == Kind::Str && !self.variables.contains_key(&(kind, NEWLINE)) => {
                Ok(Expr::text("\n", word.span))
            }
            text if kind != Kind::Str && is_integer(text) => self.declared_number(word, kind),
            _ => Ok(Expr::variable(self.target(kind, word)?, word.span)),
        }
    }

    /// As in the original, a value that is not a whole number counts by its leading digits.
    fn declared_number(&mut self, word: &Word, kind: Kind) -> Result<Expr> {
        let text = word.text.trim();
        let digits = (1..=text.len().min(64))
            .filter_map(|end| text.get(..end))
            .rfind(|start| is_integer(start))
            .unwrap_or("0");
        let integer: i64 = digits.parse().map_err(|_| word.wrong("a number that fits in 64 bits"))?;
        if digits != text && !text.is_empty() {
            self.script.findings.push(Problem::warning(
                word.span,
                format!("`{text}` is not a whole number, and counts as {integer}"),
            ));
        }
        Ok(Expr::literal(
            Literal::Integer(if kind == Kind::Tof { (integer != 0).into() } else { integer }),
            word.span,
        ))
    }
}

fn check_fields(command: &Command<Meaning>, fields: &[Word], span: Span, has_remark: bool) -> Result<()> {
    let usage = || {
        format!(
            "{}:{}",
            command.name,
            command.parameters.split_whitespace().map(|field| field.to_uppercase() + ":").collect::<String>()
        )
    };
    match (fields.get(command.arity()), command.parameters.split_whitespace().nth(fields.len())) {
        (Some(extra), _) => Err(Problem::error(extra.span, "this line has too many fields")
            .help(format!("write `{}`; no field or remark can hold a `:`", usage()))),
        (_, Some(missing)) if has_remark => {
            Err(Problem::error(span, format!("the {missing} needs a `:` after it"))
                .help(format!("write `{}`", usage())))
        }
        (_, Some(missing)) => Err(Problem::error(span, format!("this line is missing its {missing}"))
            .help(format!("write `{}`", usage()))),
        _ => Ok(()),
    }
}

fn kind(word: &Word) -> Result<Kind> {
    KINDS
        .iter()
        .find(|row| row.0 == word.text.trim())
        .map(|row| row.1)
        .ok_or_else(|| word.wrong("the type `num`, `str` or `tof`"))
}

fn name<'a>(word: &Word<'a>) -> Result<&'a str> {
    Some(word.text.trim())
        .filter(|name| !name.is_empty())
        .ok_or_else(|| Problem::error(word.span, "expected a name, but this field is empty"))
}

fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn converted(value: Expr, from: Kind, to: Kind, span: Span) -> Expr {
    let leading_integer = |text| Expr::builtin(Text::LeadingInteger, vec![text], span);
    match (from, to) {
        (Kind::Str, Kind::Num) => leading_integer(value),
        (Kind::Str, Kind::Tof) => flag(leading_integer(value)),
        (Kind::Num, Kind::Tof) => flag(value),
        (Kind::Num | Kind::Tof, Kind::Str) => Expr::builtin(Text::Join, vec![value], span),
        _ => value,
    }
}

/// 0 for 0, and 1 for any other number.
fn flag(number: Expr) -> Expr {
    let span = number.span;
    let integer = |value| Expr::literal(Literal::Integer(value), span);
    Expr::builtin(
        Logic::Choose,
        vec![Expr::binary(Operator::Equal, number, integer(0)), integer(0), integer(1)],
        span,
    )
}
