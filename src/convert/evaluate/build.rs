//! Makes a tree of folded steps. Each step knows the pen that it needs, and the commands that set
//! the pen are added here, outside a loop or a block wherever that is enough.

use rustc_hash::FxHashMap;

use super::fold::{Folder, Id, Node};
use super::steps::Step;
use crate::ast::{Block, Builtin, Expr, Io, Loop, Motion, Name, Pen, Procedure, Stmt, StmtKind};
use crate::convert::expectation::Expectation;
use crate::dialect::{Dialect, Feature};
use crate::drawing::{Color, Ink, LABEL_HEIGHT, Mark, Point, Shape};
use crate::source::Span;

pub(super) fn program(folder: &Folder, expected: &Expectation, target: Dialect) -> Block {
    let marks = &expected.drawing.marks;
    let mut builder = Builder {
        folder,
        marks,
        has_blocks: target.0.writer.has(Feature::Procedures),
        needs: vec![],
        names: FxHashMap::default(),
        blocks: vec![],
    };
    // A node comes after those inside it.
    for node in &folder.nodes {
        builder.needs.push(builder.needs_of(node));
    }
    let start = [
        Setting::Down(true),
        Setting::Color(target.0.profile.pen),
        Setting::Width(1.0),
        Setting::LabelHeight(LABEL_HEIGHT),
    ];
    let mut body = Vec::new();
    builder.sequence(&folder.program, &mut start.map(Some), &mut body);
    let mut program = builder.definitions(&mut body);
    program.append(&mut body);
    program
}

#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Down(bool),
    Color(Color),
    Width(f32),
    LabelHeight(f64),
}

/// One of each kind of setting, in the order above, where it is known or needed.
type Settings = [Option<Setting>; 4];

/// The first and the last setting of each kind that a node needs.
#[derive(Clone, Copy, Default)]
struct Needs {
    first: Settings,
    last: Settings,
}

impl Needs {
    /// Those that the node leaves as it wants to find them, so that they can be set once before it.
    fn steady(&self) -> Settings {
        std::array::from_fn(|kind| self.first[kind].filter(|_| self.first[kind] == self.last[kind]))
    }
}

fn or(preferred: Settings, fallback: Settings) -> Settings {
    std::array::from_fn(|kind| preferred[kind].or(fallback[kind]))
}

struct Builder<'a> {
    folder: &'a Folder,
    marks: &'a [Mark],
    has_blocks: bool,
    needs: Vec<Needs>,
    /// Each block has a name of its own, which is replaced when it is known how many share the real one.
    names: FxHashMap<Id, Name>,
    blocks: Vec<(Name, Procedure)>,
}

fn command(builtin: impl Into<Builtin>, numbers: &[f64]) -> Stmt {
    Stmt::numeric(builtin, numbers, Span::NONE)
}

impl Builder<'_> {
    fn needs_of(&self, node: &Node) -> Needs {
        let pen = |is_down, ink: &Ink| {
            [
                Some(Setting::Down(is_down)),
                Some(Setting::Color(ink.color)),
                Some(Setting::Width(ink.width)),
                None,
            ]
        };
        let settings = match node {
            Node::Repeat(_, body) | Node::Call(_, body) => {
                let inner = body.iter().map(|&id| self.needs[id as usize]);
                return inner.fold(Needs::default(), |all, next| Needs {
                    first: or(all.first, next.first),
                    last: or(next.last, all.last),
                });
            }
            Node::Step(Step::Walk(_, Some(ink)) | Step::Arc { ink, .. }) => pen(true, ink),
            Node::Step(Step::Walk(_, None)) => [Some(Setting::Down(false)), None, None, None],
            Node::Step(Step::Mark(index, ink)) => match &self.marks[*index].shape {
                Shape::Label(label) => [
                    Some(Setting::Down(true)),
                    Some(Setting::Color(ink.color)),
                    None,
                    Some(Setting::LabelHeight(label.height)),
                ],
                // Where a fill gets an outline, it is a hairline in the fill's own colour.
                _ => pen(false, ink),
            },
            Node::Step(_) => Settings::default(),
        };
        Needs { first: settings, last: settings }
    }

    fn sequence(&mut self, items: &[Id], pen: &mut Settings, out: &mut Block) {
        for &id in items {
            let (needs, node) = (self.needs[id as usize], &self.folder.nodes[id as usize]);
            if let (Node::Call(_, body), false) = (node, self.has_blocks) {
                self.sequence(body, pen, out);
                continue;
            }
            let steady = needs.steady();
            // The pen goes down last, so that it leaves nothing in the colour before.
            out.extend(
                [1, 2, 3, 0]
                    .into_iter()
                    .filter(|&kind| steady[kind] != pen[kind])
                    .filter_map(|kind| steady[kind])
                    .map(set),
            );
            match node {
                Node::Step(step) => out.push(self.step(step)),
                Node::Repeat(count, body) => {
                    let body = self.body(body, steady);
                    out.push(Stmt::looping(
                        Loop::Count(Expr::number(*count as f64, Span::NONE)),
                        body,
                        Span::NONE,
                    ));
                }
                Node::Call(name, body) => {
                    out.push(Expr::call(self.block(id, name, body, steady), vec![], Span::NONE).into())
                }
            }
            *pen = or(needs.last, *pen);
        }
    }

    fn body(&mut self, items: &[Id], mut pen: Settings) -> Block {
        let mut body = Vec::new();
        self.sequence(items, &mut pen, &mut body);
        body
    }

    fn block(&mut self, id: Id, real_name: &Name, items: &[Id], pen: Settings) -> Name {
        if !self.names.contains_key(&id) {
            let (name, body) = (Name::from(id.to_string()), self.body(items, pen));
            self.blocks.push((real_name.clone(), Procedure::new(name.clone(), [], body)));
            self.names.insert(id, name);
        }
        self.names[&id].clone()
    }

    /// The blocks, named after their procedures and numbered where one procedure gave several.
    fn definitions(self, body: &mut Block) -> Block {
        let mut totals: FxHashMap<&Name, usize> = FxHashMap::default();
        self.blocks.iter().for_each(|(real, _)| *totals.entry(real).or_default() += 1);
        let (mut counts, mut names, mut taken) =
            (FxHashMap::default(), FxHashMap::default(), rustc_hash::FxHashSet::default());
        for (real, block) in &self.blocks {
            let count: &mut usize = counts.entry(real).and_modify(|count| *count += 1).or_insert(1);
            let wish = if totals[real] == 1 { real.to_string() } else { format!("{real}_{count}") };
            let name = crate::ast::scope::fresh(&wish, |name| taken.contains(name));
            taken.insert(name.clone());
            names.insert(block.name.clone(), name);
        }
        let mut definitions: Block =
            self.blocks.into_iter().map(|(_, block)| Stmt::define(block, Span::NONE)).collect();
        [&mut definitions, body].into_iter().for_each(|block| {
            crate::ast::scope::rename_procedures(block, &mut |name| names.get(name).cloned())
        });
        definitions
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
                .map_or_else(|| text(Io::Write.into(), line), |line| text(Io::Print.into(), line)),
            Step::Mark(index, ink) => match &self.marks[index].shape {
                Shape::Label(label) => text(Pen::Label.into(), &label.text),
                Shape::Polygon(points) => fill(points, ink.color),
                _ => Stmt::new(StmtKind::Blank, Span::NONE),
            },
            Step::Enter(_) | Step::Leave => Stmt::new(StmtKind::Blank, Span::NONE),
        }
    }
}

fn set(setting: Setting) -> Stmt {
    match setting {
        Setting::Down(is_down) => command(if is_down { Pen::Down } else { Pen::Up }, &[]),
        Setting::Color(color) => {
            Stmt::command(Pen::SetColor, vec![Expr::color(color, Span::NONE)], Span::NONE)
        }
        Setting::Width(width) => command(Pen::SetWidth, &[width.to_string().parse().unwrap_or(1.0)]),
        Setting::LabelHeight(height) => command(Pen::SetLabelHeight, &[height]),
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
