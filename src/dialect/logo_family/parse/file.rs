//! A Logo file: its definitions, which are found first so that calls can be read, and its other lines.

use std::borrow::Cow;

use super::data::{self, Line};
use super::known::Known;
use super::{Parser, name_of};
use crate::ast::{
    Datum, DatumKind, Misfit, Name, Procedure, Refusal, Script, Stmt, StmtKind, parse_number, walk,
};
use crate::dialect::logo_family::primitive::Standing;
use crate::dialect::logo_family::{Syntax, Vocabulary};
use crate::source::{File, Limit, MAX_NESTING, Problem, SourceMap, Span};

pub(super) enum Item {
    Lines(Vec<Line>),
    Definition(Box<Definition>),
}

#[derive(Default)]
struct Reading {
    items: Vec<Item>,
    warnings: Vec<Problem>,
    /// The offsets of the files that are being loaded.
    open: Vec<usize>,
}

/// From `TO` to `END`.
pub(super) struct Definition {
    pub name: Name,
    title: Span,
    is_macro: bool,
    pub inputs: Vec<Datum>,
    pub lines: Vec<Line>,
    extent: Span,
}

impl Vocabulary {
    pub fn parse(&self, file: &File, sources: &mut SourceMap) -> Result<Script, Problem> {
        let mut reading = Reading::default();
        self.read_items(file, sources, &mut reading)?;
        let Reading { mut items, warnings, .. } = reading;
        self.add_named_start(file, &mut items)?;
        let known = Known::of(self, &items);
        let mut parser = Parser::reading(self, &known);
        let mut body = Vec::new();
        for item in items {
            match item {
                Item::Lines(lines) => parser.lines(&lines, &mut body)?,
                Item::Definition(definition) => body.push(self.define(&mut parser, *definition)?),
            }
        }
        let is_heading = |first: &Stmt| match &first.kind {
            StmtKind::Comment { text, .. } => text.strip_prefix(' ') == self.heading,
            _ => false,
        };
        if self.heading.is_some() && body.first().is_some_and(is_heading) {
            body.remove(0);
        }
        let mut findings = parser.findings;
        findings.retain(|finding| !known.defines_late(sources.text(finding.span)));
        let mut misfit = Misfit {
            errors: findings
                .iter()
                .filter(|finding| finding.is_error())
                .count()
                .saturating_sub(parser.refusals),
            unread: 0,
            doubts: parser.borrowed.len() + parser.refusals + self.doubts(&body),
        };
        walk::statements(&body, |stmt| {
            if let StmtKind::Unread(data) = &stmt.kind
                && misfit.errors > 0
            {
                let at = findings.partition_point(|finding| finding.span.start < stmt.span.start);
                let end = data.last().map_or(0, |last| last.span.end);
                misfit.unread +=
                    findings.get(at).map_or(0, |finding| end.saturating_sub(finding.span.start)) as usize;
            }
        });
        findings.extend(warnings);
        if known.defines_as_it_runs {
            findings = findings.into_iter().map(Problem::tolerated).collect();
        }
        Ok(Script {
            suits_any_screen: self.suits_any_screen(&body),
            body,
            findings,
            misfit,
            ..Script::default()
        })
    }

    /// In a file that only defines procedures, puts the instruction that a comment names in that comment's place.
    fn add_named_start(&self, file: &File, items: &mut Vec<Item>) -> Result<(), Problem> {
        let has_code = |item: &Item| matches!(item, Item::Lines(lines) if !lines.iter().flatten().all(Datum::is_comment));
        let start = |(offset, line): (usize, &str)| {
            let code = (self.start_in)(line)?;
            Some((offset, data::lines(self, code, offset + line.len() - code.len())))
        };
        let Some((comment, instructions)) =
            file.lines().find_map(start).filter(|_| !items.iter().any(has_code))
        else {
            return Ok(());
        };
        for item in items.iter_mut() {
            if let Item::Lines(lines) = item {
                lines.retain(|line| line.first().is_none_or(|first| first.span.start as usize != comment));
            }
        }
        items.push(Item::Lines(instructions?));
        Ok(())
    }

    fn define(&self, parser: &mut Parser, definition: Definition) -> Result<Stmt, Problem> {
        let Definition { name, title, is_macro, inputs, lines, extent } = definition;
        if self.syntax != Syntax::Plain
            && self.read(&name.to_lowercase()).is_some_and(|found| self.standing(found) == Standing::Core)
        {
            parser.borrowed.insert("a primitive's name for a procedure");
            parser.findings.push(Problem::warning(
                title,
                format!("`{name}` replaces a primitive, which the original would refuse"),
            ));
        }
        if self.syntax == Syntax::Plain && (is_macro || inputs.iter().any(|input| input.as_list().is_some()))
        {
            let at = inputs.iter().find(|input| input.as_list().is_some()).map_or(title, |input| input.span);
            return Err(Problem::error(at, "Turtle Tracks has no macros or optional inputs"));
        }
        let procedure = parser.procedure(name, &inputs, &lines).map_err(|misreading| misreading.problem)?;
        Ok(Stmt::define(Procedure { is_macro, extent, ..procedure }, title))
    }

    fn read_items(&self, file: &File, sources: &mut SourceMap, reading: &mut Reading) -> Result<(), Problem> {
        reading.open.push(file.offset);
        let (text, warnings) = if matches!(self.syntax, Syntax::Plain | Syntax::XLogo) {
            (Cow::from(&*file.text), Vec::new())
        } else {
            data::with_comments_run_on(&file.text, file.offset)
        };
        reading.warnings.extend(warnings);
        let lines = data::lines(self, &text, file.offset)?;
        if self.profile.refuses(Refusal::TildeInComment) {
            lines.iter().try_for_each(|line| data::refuse_tildes_in_comments(line))?;
        }
        let mut lines =
            if self.syntax == Syntax::Stream { data::split_at_definitions(self, lines) } else { lines }
                .into_iter();
        while let Some(line) = lines.next() {
            match &line[..] {
                // An editor leaves this behind when it is opened and closed again.
                [only]
                    if self.is(only, "to")
                        && matches!(lines.as_slice(), [next, ..] if matches!(&next[..], [end] if self.is(end, "end"))) =>
                {
                    lines.next();
                }
                [first, ..] if self.is_title(first) => {
                    reading.items.push(Item::Definition(Box::new(self.definition(line, &mut lines)?)));
                }
                [first, ..] if self.is(first, "end") => {
                    let message =
                        format!("this `{}` has no `{}` to end", self.spelt("end"), self.spelt("to"));
                    return Err(Problem::error(first.span, message));
                }
                [first, path, rest @ ..]
                    if (self.is(first, "load") || self.is(first, "cslsload"))
                        && self.syntax != Syntax::Plain
                        && rest.iter().all(Datum::is_comment) =>
                {
                    let loaded = load(path, sources, &reading.open)?;
                    self.read_items(&loaded, sources, reading)?;
                }
                _ => match reading.items.last_mut() {
                    Some(Item::Lines(lines)) => lines.push(line),
                    _ => reading.items.push(Item::Lines(vec![line])),
                },
            }
        }
        reading.open.pop();
        Ok(())
    }
}

/// The file that `path` names, unless it is among those that are `open`.
fn load(path: &Datum, sources: &mut SourceMap, open: &[usize]) -> Result<File, Problem> {
    let Some(name) = path.as_word().and_then(|word| word.strip_prefix('"')) else {
        return Err(Problem::error(path.span, "`load` needs the file's name as a quoted word"));
    };
    let loaded = sources.include(&name_of(name), path.span)?;
    if open.contains(&loaded.offset) {
        return Err(Problem::error(path.span, "this file loads itself, without end"));
    } else if open.len() > MAX_NESTING {
        return Err(Limit::Nesting.fixed(path.span));
    }
    // A loaded file is read anew each time, and its lines take far more room than its text.
    sources.charge_expansion(16 * (loaded.text.len() + 32), path.span)?;
    Ok(loaded)
}

impl Vocabulary {
    fn is_title(&self, first: &Datum) -> bool {
        self.is(first, "to") || self.is(first, ".macro")
    }

    /// Reads the definition that starts with `title`. As in jslogo, its body may start on that line, and
    /// `end` may end one.
    fn definition(
        &self,
        mut title: Line,
        lines: &mut impl Iterator<Item = Line>,
    ) -> Result<Definition, Problem> {
        let (start, is_macro) = (title[0].span, self.is(&title[0], ".macro"));
        let is_name = |word: &&str| !word.starts_with([':', '"']) && parse_number(word).is_none();
        let name = title.get(1).and_then(Datum::as_word).filter(is_name).map(name_of);
        let name = name.ok_or_else(|| {
            Problem::error(title.get(1).map_or(start, |word| word.span), "expected a procedure's name")
                .help(format!("write `{} name :input`", self.spelt("to")))
        })?;
        let title_span = start.to(title[1].span);
        let has_colons =
            title[2..].iter().any(|input| input.as_word().is_some_and(|word| word.starts_with(':')))
                || title.iter().any(|word| self.is(word, "end"));
        let is_input = |input: &&Datum| match &input.kind {
            DatumKind::Word(word) => word.starts_with(':') || !has_colons || word.parse::<usize>().is_ok(),
            kind => matches!(kind, DatumKind::List(_)),
        };
        let count = title[2..].iter().take_while(is_input).count();
        let first_line = title.split_off(2 + count);
        let mut body = Vec::new();
        for mut line in Some(first_line).filter(|line| !line.is_empty()).into_iter().chain(lines) {
            if line.first().is_some_and(|first| self.is_title(first)) {
                break;
            }
            let Some(last) = line
                .iter()
                .rposition(|datum| !datum.is_comment())
                .filter(|&last| self.is(&line[last], "end"))
            else {
                body.push(line);
                continue;
            };
            let extent = start.to(line.remove(last).span);
            body.extend(Some(line).filter(|line| !line.is_empty()));
            return Ok(Definition {
                name,
                title: title_span,
                is_macro,
                inputs: title.split_off(2),
                lines: body,
                extent,
            });
        }
        Err(Problem::error(title_span, format!("the procedure `{name}` is never ended"))
            .help(format!("add a line with `{}` after its last instruction", self.spelt("end"))))
    }
}
