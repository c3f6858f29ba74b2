//! Makes a tree of folded steps. Each step knows the pen that it needs, and the commands that set
//! the pen are added here, outside a loop or a block wherever that is enough.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::{Folder, Id, Node};
use super::pen::{Needs, Settings};
use super::steps::Step;
use crate::ast::{
    Block, Builtin, Expr, Fills, Loop, Motion, Name, Output, Pen, Procedure, Stmt, StmtKind, rename,
};
use crate::convert::expectation::Expectation;
use crate::dialect::{Dialect, Feature};
use crate::drawing::{Color, Pile, Point, Shape};
use crate::source::Span;

pub(super) struct Builder<'a> {
    pub folder: &'a Folder,
    pub definitions: Block,
    pub first_pen: Settings,
    marks: &'a Pile,
    has_blocks: bool,
    fills: Fills,
    /// The operation that writes a label.
    label: Pen,
    /// For each loop and call.
    needs: FxHashMap<Id, Needs>,
    /// For each call that is a block.
    names: FxHashMap<Id, Name>,
}

/// The blocks that are being defined, each with the name of its procedure. Its own name is only a number, until it is
/// known how many share that one.
#[derive(Default)]
struct Blocks {
    all: Vec<(Name, Procedure)>,
    /// By what they say. Calls that differ only in a pen that is set outside them say the same.
    written: FxHashMap<(Name, String), Name>,
}

fn command(builtin: impl Into<Builtin>, numbers: &[f64]) -> Stmt {
    Stmt::numeric(builtin, numbers, Span::NONE)
}

impl<'a> Builder<'a> {
    pub fn new(folder: &'a Folder, expected: &'a Expectation, target: Dialect) -> Builder<'a> {
        let mut builder = Builder {
            folder,
            definitions: Vec::new(),
            first_pen: Settings::initial(target.profile()),
            marks: &expected.drawing.marks,
            has_blocks: target.writer().has(Feature::Procedures),
            label: if target.writer().can(Pen::LabelAlong) { Pen::LabelAlong } else { Pen::Label },
            needs: FxHashMap::default(),
            fills: target.profile().fills,
            names: FxHashMap::default(),
        };
        // A node comes after those inside it.
        for (id, node) in (0..).zip(&folder.nodes) {
            if let Node::Repeat(_, body) | Node::Call(_, body) = node {
                let needs = body.iter().map(|&id| builder.needs(id)).fold(Needs::default(), Needs::then);
                builder.needs.insert(id, needs);
            }
        }
        let mut blocks = Blocks::default();
        if builder.has_blocks {
            builder.define_blocks_in(&folder.program, &mut blocks);
        }
        let names = blocks.final_names();
        builder.names.values_mut().for_each(|name| *name = names[name].clone());
        builder.definitions =
            blocks.all.into_iter().map(|(_, block)| Stmt::define(block, Span::NONE)).collect();
        rename::rename_procedures(&mut builder.definitions, &mut |name| names.get(name).cloned());
        builder
    }

    /// The statements for some items of the top level, which find the pen so.
    pub fn actions(&self, items: Range<usize>, pen: Settings) -> Block {
        self.body(&self.folder.program[items], pen)
    }

    pub fn needs(&self, id: Id) -> Needs {
        match &self.folder.nodes[id as usize] {
            Node::Step(step) => Needs::of(step, self.marks),
            _ => self.needs[&id],
        }
    }

    fn sequence(&self, items: &[Id], pen: &mut Settings, out: &mut Block) {
        for &id in items {
            let (needs, node) = (self.needs(id), &self.folder.nodes[id as usize]);
            if let (Node::Call(_, body), false) = (node, self.has_blocks) {
                self.sequence(body, pen, out);
                continue;
            }
            let steady = needs.steady();
            out.extend(steady.commands(*pen));
            out.push(match node {
                Node::Step(step) => self.step(step),
                Node::Repeat(count, body) => {
                    let count = Loop::Count(Expr::number(*count as f64, Span::NONE));
                    Stmt::looping(count, self.body(body, steady), Span::NONE)
                }
                Node::Call(..) => Expr::call(self.names[&id].clone(), vec![], Span::NONE).into(),
            });
            *pen = needs.last.or(*pen);
        }
    }

    fn body(&self, items: &[Id], mut pen: Settings) -> Block {
        let mut body = Vec::new();
        self.sequence(items, &mut pen, &mut body);
        body
    }

    fn define_blocks_in(&mut self, items: &[Id], blocks: &mut Blocks) {
        for &id in items {
            match &self.folder.nodes[id as usize] {
                Node::Repeat(_, body) => self.define_blocks_in(body, blocks),
                Node::Call(real_name, body) if !self.names.contains_key(&id) => {
                    self.define_blocks_in(body, blocks);
                    let name = blocks.add(real_name, self.body(body, self.needs(id).steady()));
                    self.names.insert(id, name);
                }
                _ => {}
            }
        }
    }

    fn step(&self, step: &Step) -> Stmt {
        let text = |builtin: Builtin, text: &str| {
            Stmt::command(builtin, vec![Expr::text(text, Span::NONE)], Span::NONE)
        };
        match *step {
            Step::Walk(distance, _) => {
                command(if distance < 0.0 { Motion::Back } else { Motion::Forward }, &[distance.abs()])
            }
            Step::Turn(angle) => {
                command(if angle < 0.0 { Motion::Left } else { Motion::Right }, &[angle.abs()])
            }
            Step::Face(heading) => command(Motion::SetHeading, &[heading]),
            Step::Jump(point) => command(Motion::JumpTo, &[point.x, point.y]),
            Step::Arc { sweep, radius, .. } => command(Motion::Arc, &[sweep, radius]),
            Step::Print(ref line) => line
                .strip_suffix('\n')
                .map_or_else(|| text(Output::Write.into(), line), |line| text(Output::Print.into(), line)),
            Step::Mark(index, ink) => match &self.marks.get(index).shape {
                Shape::Label(label) => text(self.label.into(), &label.text),
                Shape::Polygon(points) => fill(points, ink.color, self.fills),
                _ => Stmt::BLANK,
            },
            Step::Enter(_) | Step::Leave => Stmt::BLANK,
        }
    }
}

impl Blocks {
    fn add(&mut self, real_name: &Name, body: Block) -> Name {
        let name = self.written.entry((real_name.clone(), format!("{body:?}"))).or_insert_with(|| {
            let name = Name::from(self.all.len().to_string());
            self.all.push((real_name.clone(), Procedure::new(name.clone(), [], body)));
            name
        });
        name.clone()
    }

    /// Each block is named after its procedure, and numbered where one procedure gave several.
    fn final_names(&self) -> FxHashMap<Name, Name> {
        let mut totals: FxHashMap<&Name, usize> = FxHashMap::default();
        for (real, _) in &self.all {
            *totals.entry(real).or_default() += 1;
        }
        let mut counts: FxHashMap<&Name, usize> = FxHashMap::default();
        let (mut names, mut taken) = (FxHashMap::default(), FxHashSet::default());
        for (real, block) in &self.all {
            let count = counts.entry(real).and_modify(|count| *count += 1).or_insert(1);
            let wish = if totals[real] == 1 { real.to_string() } else { format!("{real}_{count}") };
            let name = rename::fresh(&wish, |name| taken.contains(name));
            taken.insert(name.clone());
            names.insert(block.name.clone(), name);
        }
        names
    }
}

/// Walks round the polygon, and back to its first point. The pen is up before and after.
fn fill(points: &[Point], color: Color, fills: Fills) -> Stmt {
    let corner = |point: &Point| {
        command(Motion::MoveTo, &[point.x, point.y].map(|coordinate| (coordinate * 100.0).round() / 100.0))
    };
    let mut body: Block = points.iter().skip(1).chain(points.first()).map(corner).collect();
    if fills == Fills::Winding {
        body.insert(0, command(Pen::Down, &[]));
        body.push(command(Pen::Up, &[]));
    }
    Stmt::new(StmtKind::Fill(Expr::color(color, Span::NONE), body), Span::NONE)
}
