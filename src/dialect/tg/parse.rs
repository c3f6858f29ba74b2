//! Parses tg, a line at a time, with the files that it overlays.

use std::sync::Arc;

use pest::Parser as _;
use rustc_hash::FxHashMap;

use super::{COMMANDS, Meaning};
use crate::ast::{
    Block, Expr, Inset, Locate, Loop, Name, Pen, Screen, Script, Stmt, StmtKind, add_blank, walk,
};
use crate::dialect::line;
use crate::dialect::line::Word;
use crate::drawing::Point;
use crate::source::{File, Limit, MAX_NESTING, Problem, SourceMap, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/tg.pest"]
struct Grammar;

pub(super) fn parse(file: &File, sources: &mut SourceMap) -> Result<Script, Problem> {
    let mut parser =
        Parser { sources, script: Script::default(), open_files: vec![], overlays: FxHashMap::default() };
    let Page { body, .. } = parser.file(file, 0)?;
    let mut title = None;
    walk::statements(&body, |stmt| {
        if let (None, StmtKind::Comment { text, .. }) = (&title, &stmt.kind) {
            title = Some(text.trim().to_owned());
        }
    });
    Ok(Script { body, title, ..parser.script })
}

struct Parser<'a> {
    sources: &'a mut SourceMap,
    script: Script,
    /// The offsets of the files that are being read, outermost first.
    open_files: Vec<usize>,
    /// By offset. A file is parsed once however often it is overlaid.
    overlays: FxHashMap<usize, Overlay>,
}

struct Overlay {
    body: Arc<Block>,
    cost: Cost,
}

/// What a file amounts to with its overlays written out.
#[derive(Clone, Copy, Default)]
struct Cost {
    overlaid_bytes: usize,
    nesting: usize,
}

/// One file as it is read.
#[derive(Default)]
struct Page {
    body: Block,
    /// Each open `R`: its count, its place, and the statements before it.
    loops: Vec<(Expr, Span, Block)>,
    cost: Cost,
    /// How deeply the file itself is nested.
    depth: usize,
}

impl Page {
    fn reach(&mut self, nesting: usize, span: Span) -> Result<(), Problem> {
        self.cost.nesting = self.cost.nesting.max(self.loops.len() + nesting);
        if self.depth + self.cost.nesting > MAX_NESTING { Err(Limit::Nesting.fixed(span)) } else { Ok(()) }
    }
}

impl Parser<'_> {
    fn file(&mut self, file: &File, depth: usize) -> Result<Page, Problem> {
        self.open_files.push(file.offset);
        let (mut page, mut words) = (Page { depth, ..Page::default() }, Vec::new());
        for (offset, text) in file.lines() {
            let parts =
                Grammar::parse(Rule::line, text).map_err(|error| Problem::unreadable(&error, offset))?;
            let comment = line::split(parts, offset, [Rule::number, Rule::comment], &mut words);
            match words.split_first() {
                Some((name, arguments)) => self.command(&mut page, name, arguments)?,
                None if comment.is_none() => add_blank(&mut page.body),
                None => {}
            }
            page.body.extend(comment);
        }
        self.open_files.pop();
        match page.loops.last() {
            Some((_, span, _)) => Err(Problem::error(*span, "this `R` is never ended")
                .help("add a line with `E` after the commands to repeat")),
            None => Ok(page),
        }
    }

    fn command(&mut self, page: &mut Page, name: &Word, arguments: &[Word]) -> Result<(), Problem> {
        let (command, span) = line::identify(COMMANDS, name, arguments, "a command")?;
        if command.meaning == Meaning::Background && arguments.is_empty() {
            page.body.push(Stmt::command(Pen::Describe, vec![], span));
            return Ok(());
        }
        command.check(arguments, span)?;
        let grey = || arguments[0].grey().map(|color| vec![Expr::color(color, span)]);
        let stmt = match command.meaning {
            Meaning::Motion(motion) => Stmt::command(motion, line::numbers(arguments)?, span),
            Meaning::ToPoint(motion) => Stmt::command(
                motion,
                vec![Expr::variable(self.variable(&arguments[0])?, arguments[0].span)],
                span,
            ),
            Meaning::Store => {
                Stmt::assign(self.variable(&arguments[0])?, Expr::builtin(Locate::Position, vec![], span))
            }
            Meaning::Up => Stmt::command(Pen::Up, vec![], span),
            Meaning::Down => {
                page.body.push(Stmt::command(Pen::Down, vec![], span));
                Stmt::command(Pen::Dot, vec![], span)
            }
            Meaning::Color => Stmt::command(Pen::SetColor, grey()?, span),
            Meaning::Background => Stmt::command(Screen::Repaint, grey()?, span),
            Meaning::Overlay => self.overlay(page, arguments, span)?,
            Meaning::Repeat => {
                page.loops.push((arguments[0].count()?, span, std::mem::take(&mut page.body)));
                return page.reach(0, span);
            }
            Meaning::End => {
                let (count, span, before) =
                    page.loops.pop().ok_or_else(|| Problem::error(span, "this `E` has no `R` to end"))?;
                Stmt::looping(Loop::Count(count), std::mem::replace(&mut page.body, before), span)
            }
            Meaning::StepLength => {
                if self.script.findings.is_empty() {
                    let warning = Problem::warning(span, "`P` is deprecated, and has no effect");
                    self.script.findings.push(warning.help("remove this line"));
                }
                return arguments[0].number().map(drop);
            }
        };
        page.body.push(stmt);
        Ok(())
    }

    /// The name without its sign. An overlaid file has variables of its own, which its offset sets apart.
    fn variable(&mut self, word: &Word) -> Result<Name, Problem> {
        let Some(bare) = word.text.strip_prefix('$').filter(|bare| !bare.is_empty()) else {
            let help = format!("write `${}`", word.text.trim_matches('$'));
            return Err(word.wrong("a variable's name, which starts with `$`").help(help));
        };
        let name: Name = match &self.open_files[..] {
            [_, .., overlay] => format!("{bare} {overlay}").into(),
            _ => bare.into(),
        };
        self.script.spellings.entry(name.clone()).or_insert_with(|| word.text.into());
        Ok(name)
    }

    fn overlay(&mut self, page: &mut Page, arguments: &[Word], span: Span) -> Result<Stmt, Problem> {
        let side = |word: &Word| {
            Some(word.number()?)
                .filter(|side| *side > 0.0 && *side < 1.0)
                .ok_or_else(|| word.wrong("a size above 0 and below 1"))
        };
        let size = Point::new(side(&arguments[0])?, side(&arguments[1])?);
        let (path, background, pen) = (&arguments[2], arguments[3].grey()?, arguments[4].grey()?);
        page.reach(1, span)?;
        let file = self.sources.include(path.text, path.span)?;
        if self.open_files.contains(&file.offset) {
            return Err(Problem::error(path.span, format!("`{}` overlays itself, without end", path.text)));
        }
        if let Some(known) = self.overlays.get(&file.offset) {
            self.sources.charge_expansion(known.cost.overlaid_bytes, path.span)?;
        } else {
            let Page { body, cost, .. } = self.file(&file, page.depth + page.loops.len() + 1)?;
            self.overlays.insert(file.offset, Overlay { body: body.into(), cost });
        }
        let overlay = &self.overlays[&file.offset];
        page.reach(1 + overlay.cost.nesting, span)?;
        page.cost.overlaid_bytes += overlay.cost.overlaid_bytes + file.text.len() + size_of::<Inset>();
        let inset = Inset { path: path.text.into(), size, background, pen, body: overlay.body.clone() };
        Ok(Stmt::new(StmtKind::Inset(Box::new(inset)), span))
    }
}
