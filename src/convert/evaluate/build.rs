//! Makes a tree of folded steps. Each step knows the pen that it needs, and the commands that set
//! the pen are added here, outside a loop or a block wherever that is enough.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::{Folder, Id, Node};
use super::pen::{Needs, Settings};
use super::steps::Step;
use crate::ast::{Block, Builtin, Expr, Loop, Motion, Name, Output, Pen, Procedure, Stmt, StmtKind, rename};
use crate::convert::expectation::Expectation;
use crate::dialect::{Dialect, Feature};
use crate::drawing::{Color, Mark, Point, Shape};
use crate::source::Span;

pub(super) fn program(folder: &Folder, expected: &Expectation, target: Dialect) -> Block {
    let marks = &expected.drawing.marks;
    // A node comes after those inside it.
    let mut needs: Vec<Needs> = Vec::with_capacity(folder.nodes.len());
    for node in &folder.nodes {
        needs.push(match node {
            Node::Step(step) => Needs::of(step, marks),
            Node::Repeat(_, body) | Node::Call(_, body) => {
                body.iter().map(|&id| needs[id as usize]).fold(Needs::default(), Needs::then)
            }
        });
    }
    let has_blocks = target.writer().has(Feature::Procedures);
    let mut builder = Builder {
        folder,
        marks,
        has_blocks,
        label: if target.writer().can(Pen::LabelAlong) { Pen::LabelAlong } else { Pen::Label },
        needs,
        names: FxHashMap::default(),
        written: FxHashMap::default(),
        blocks: vec![],
    };
    let mut program = builder.body(&folder.program, Settings::initial(target.profile()));
    let names = builder.final_names();
    program.splice(..0, builder.blocks.into_iter().map(|(_, block)| Stmt::define(block, Span::NONE)));
    rename::rename_procedures(&mut program, &mut |name| names.get(name).cloned());
    program
}

struct Builder<'a> {
    folder: &'a Folder,
    marks: &'a [Mark],
    has_blocks: bool,
    /// The operation that writes a label.
    label: Pen,
    needs: Vec<Needs>,
    /// Each block has a name of its own, which is replaced when it is known how many share the real one.
    names: FxHashMap<Id, Name>,
    /// The blocks by what they say. Calls that differ only in a pen that is set outside them say the same.
    written: FxHashMap<(Name, String), Name>,
    blocks: Vec<(Name, Procedure)>,
}

fn command(builtin: impl Into<Builtin>, numbers: &[f64]) -> Stmt {
    Stmt::numeric(builtin, numbers, Span::NONE)
}

impl Builder<'_> {
    fn sequence(&mut self, items: &[Id], pen: &mut Settings, out: &mut Block) {
        for &id in items {
            let (needs, node) = (self.needs[id as usize], &self.folder.nodes[id as usize]);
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
                Node::Call(name, body) => {
                    Expr::call(self.block(id, name, body, steady), vec![], Span::NONE).into()
                }
            });
            *pen = needs.last.or(*pen);
        }
    }

    fn body(&mut self, items: &[Id], mut pen: Settings) -> Block {
        let mut body = Vec::new();
        self.sequence(items, &mut pen, &mut body);
        body
    }

    fn block(&mut self, id: Id, real_name: &Name, items: &[Id], pen: Settings) -> Name {
        if !self.names.contains_key(&id) {
            let body = self.body(items, pen);
            let name = self.written.entry((real_name.clone(), format!("{body:?}"))).or_insert_with(|| {
                let name = Name::from(id.to_string());
                self.blocks.push((real_name.clone(), Procedure::new(name.clone(), [], body)));
                name
            });
            self.names.insert(id, name.clone());
        }
        self.names[&id].clone()
    }

    /// Each block is named after its procedure, and numbered where one procedure gave several.
    fn final_names(&self) -> FxHashMap<Name, Name> {
        let mut totals: FxHashMap<&Name, usize> = FxHashMap::default();
        for (real, _) in &self.blocks {
            *totals.entry(real).or_default() += 1;
        }
        let mut counts: FxHashMap<&Name, usize> = FxHashMap::default();
        let (mut names, mut taken) = (FxHashMap::default(), FxHashSet::default());
        for (real, block) in &self.blocks {
            let count = counts.entry(real).and_modify(|count| *count += 1).or_insert(1);
            let wish = if totals[real] == 1 { real.to_string() } else { format!("{real}_{count}") };
            let name = rename::fresh(&wish, |name| taken.contains(name));
            taken.insert(name.clone());
            names.insert(block.name.clone(), name);
        }
        names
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
            Step::Mark(index, ink) => match &self.marks[index].shape {
                Shape::Label(label) => text(self.label.into(), &label.text),
                Shape::Polygon(points) => fill(points, ink.color),
                _ => Stmt::BLANK,
            },
            Step::Enter(_) | Step::Leave => Stmt::BLANK,
        }
    }
}

/// Walks round the polygon, and back to its first point.
fn fill(points: &[Point], color: Color) -> Stmt {
    let corner = |point: &Point| {
        command(Motion::MoveTo, &[point.x, point.y].map(|coordinate| (coordinate * 100.0).round() / 100.0))
    };
    Stmt::new(
        StmtKind::Fill(
            Expr::color(color, Span::NONE),
            points.iter().skip(1).chain(points.first()).map(corner).collect(),
        ),
        Span::NONE,
    )
}
