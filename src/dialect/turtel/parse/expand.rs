//! Turtel's directives: includes and macros, which work on lines before they are parsed.

use std::rc::Rc;

use pest::Parser as _;
use rustc_hash::FxHashMap;

use super::{Grammar, Rule};
use crate::dialect::turtel::DIRECTIVES;
use crate::source::{File, Limit, MAX_NESTING, Problem, SourceMap, Span, did_you_mean};

/// A line of some file. It keeps its own place wherever it is expanded.
#[derive(Clone)]
enum Line {
    Plain(Span),
    Directive { name: Rc<str>, operand: Rc<str>, span: Span },
}

/// The places of the program's lines, in order, with the directives carried out.
pub(super) fn lines(file: &File, sources: &mut SourceMap) -> Result<Vec<Span>, Problem> {
    let mut expander = Expander {
        sources,
        macros: FxHashMap::default(),
        files: FxHashMap::default(),
        open: vec![],
        lines: vec![],
    };
    let lines = expander.split(file)?;
    expander.expand(Origin::File(file.offset), &lines, file.start())?;
    Ok(expander.lines)
}

#[derive(Clone, PartialEq)]
enum Origin {
    File(usize),
    Macro(Rc<str>),
}

struct Expander<'a> {
    sources: &'a mut SourceMap,
    /// Each macro's lines, and their size.
    macros: FxHashMap<Rc<str>, (Rc<[Line]>, usize)>,
    files: FxHashMap<usize, Rc<[Line]>>,
    open: Vec<Origin>,
    lines: Vec<Span>,
}

impl Expander<'_> {
    fn split(&mut self, file: &File) -> Result<Rc<[Line]>, Problem> {
        if let Some(known) = self.files.get(&file.offset) {
            return Ok(known.clone());
        }
        let line = |(offset, text): (usize, &str)| {
            if !text.trim_start().starts_with('@') {
                return Ok(Line::Plain(Span::new(offset, offset + text.len())));
            }
            let pairs = Grammar::parse(Rule::line, text)
                .map_err(|error| Problem::unreadable(&error, offset))?
                .flatten();
            let part = |rule| {
                pairs.clone().find(|pair| pair.as_rule() == rule).map_or("", |pair| pair.as_str().trim())
            };
            let span =
                Span::new(offset + text.len() - text.trim_start().len(), offset + text.trim_end().len());
            Ok(Line::Directive {
                name: part(Rule::directive_name).into(),
                operand: part(Rule::operand).into(),
                span,
            })
        };
        let lines: Rc<[Line]> = file.lines().map(line).collect::<Result<_, Problem>>()?;
        self.files.insert(file.offset, lines.clone());
        Ok(lines)
    }

    fn expand(&mut self, origin: Origin, lines: &[Line], at: Span) -> Result<(), Problem> {
        if self.open.contains(&origin) {
            let what = if matches!(origin, Origin::File(_)) { "file includes" } else { "macro runs" };
            return Err(Problem::error(at, format!("this {what} itself, without end")));
        } else if self.open.len() > MAX_NESTING {
            return Err(Limit::Nesting.fixed(at));
        }
        self.open.push(origin);
        let mut rest = lines;
        while let Some((line, after)) = rest.split_first() {
            rest = after;
            match line {
                Line::Plain(span) => self.lines.push(*span),
                Line::Directive { name, operand, span } if &**name == "defmacro" && !operand.is_empty() => {
                    rest = self.define(operand, after, *span)?;
                }
                Line::Directive { name, operand, span } => self.directive(name, operand, *span)?,
            }
        }
        self.open.pop();
        Ok(())
    }

    /// Takes a macro's body from `lines`, and gives the lines after it.
    fn define<'l>(&mut self, name: &Rc<str>, lines: &'l [Line], span: Span) -> Result<&'l [Line], Problem> {
        let mut size = 0;
        for (index, line) in lines.iter().enumerate() {
            match line {
                Line::Directive { name: directive, .. } if &**directive == "endmacro" => {
                    self.macros.insert(name.clone(), (lines[..index].into(), size));
                    return Ok(&lines[index + 1..]);
                }
                Line::Directive { name: directive, span, .. } if &**directive == "defmacro" => {
                    return Err(Problem::error(*span, "a macro cannot be defined inside another"));
                }
                Line::Plain(span) | Line::Directive { span, .. } => {
                    size += (span.end - span.start) as usize + 1;
                }
            }
        }
        Err(Problem::error(span, "this macro is never ended").help("add a line with `@endmacro`"))
    }

    fn directive(&mut self, name: &str, operand: &Rc<str>, span: Span) -> Result<(), Problem> {
        match name {
            "include" | "run" | "defmacro" if operand.is_empty() => {
                Err(Problem::error(span, format!("`@{name}` lacks a name")))
            }
            "include" => {
                let file = self.sources.include(operand, span)?;
                let lines = self.split(&file)?;
                self.expand(Origin::File(file.offset), &lines, span)
            }
            "run" => {
                let unknown = || {
                    Problem::error(span, format!("there is no macro named `{operand}`"))
                        .maybe_help(did_you_mean(operand, self.macros.keys()))
                };
                let (lines, size) = self.macros.get(operand).cloned().ok_or_else(unknown)?;
                self.sources.charge_expansion(size, span)?;
                self.expand(Origin::Macro(operand.clone()), &lines, span)
            }
            "endmacro" => Err(Problem::error(span, "this `@endmacro` has no `@defmacro` to end")),
            _ => Err(Problem::error(span, format!("`@{name}` is not a directive"))
                .maybe_help(did_you_mean(&format!("@{name}"), DIRECTIVES))),
        }
    }
}
