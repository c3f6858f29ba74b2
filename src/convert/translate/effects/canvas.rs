//! Commands about the window and the turtle as a whole: those that the target lacks are spelt out,
//! or dropped if they change nothing or are a declared loss.

use super::{Result, Rewrite, inputs_of};
use crate::ast::*;
use crate::convert::loss::Loss;
use crate::dialect::{Feature, Unsupported};
use crate::drawing::{Point, Rect};
use crate::runtime::Quirk;
use crate::source::Span;

/// Room around the picture in a window, in pixels.
const MARGIN: f64 = 10.0;

/// Half the side of the window when the picture's size is not known, or of one that fits any screen.
const USUAL_HALF_SIDE: f64 = 300.0;

/// Half the side of the largest window that is asked for.
const LARGEST_HALF_SIDE: f64 = 1e6;

impl Rewrite<'_> {
    pub(super) fn adapt_canvas(&mut self) -> Result {
        if self.is_tidying {
            return Ok(());
        }
        let asks_turtle =
            |expr: &Expr| matches!(expr.operation(), Some(Builtin::Pen(Pen::IsDown | Pen::Describe)));
        if let Some(question) = walk::find(&self.body, &asks_turtle).filter(|_| !self.can(Motion::Forward)) {
            return Err(Unsupported::new("questions about the turtle", question.span));
        }
        self.supply_helper(Screen::Pixel);
        let is_opening = |stmt: &Stmt| {
            matches!(
                stmt.as_command(),
                Some((Builtin::Screen(_) | Builtin::Inert(_) | Builtin::Pen(Pen::Hide), _))
            )
        };
        let opening = self.body.iter().take_while(|stmt| !stmt.is_action() || is_opening(stmt)).count();
        let mut index = 0..;
        let clears = |stmt: &Stmt| {
            [Screen::Clean, Screen::Clear, Screen::Open].iter().any(|&screen| stmt.is_command(screen))
        };
        self.body.retain(|stmt| index.next() >= Some(opening) || !clears(stmt));
        let must_be_kept = |expr: &Expr| {
            matches!(
                expr.operation(),
                Some(Builtin::Screen(Screen::Open | Screen::OpenPixels | Screen::Repaint))
            )
        };
        if let (Some(span), Some(_)) = (self.quirk(Quirk::Redrawn), walk::find(&self.body, &must_be_kept)) {
            return Err(Unsupported::new("changing what is already drawn", span));
        }
        let sets_width = self.uses(Pen::SetWidth);
        self.statements(|rewrite, stmt, out| rewrite.adapt_command(stmt, sets_width, out));
        self.start_alike();
        Ok(())
    }

    fn adapt_command(&mut self, mut stmt: Stmt, sets_width: bool, out: &mut Block) {
        let span = stmt.span;
        if let StmtKind::Fill(color, body) = &mut stmt.kind
            && !self.has(Feature::Fills)
        {
            self.losses.add(Loss::Fills, span);
            out.extend((!color.is_pure()).then(|| color.take().into()));
            return out.append(body);
        }
        let Some((builtin, _)) = stmt.as_command() else { return out.push(stmt) };
        let frame = self.from.frame;
        let command = |builtin: Builtin, numbers: &[f64]| Stmt::numeric(builtin, numbers, span);
        let home = |motion: Motion| {
            [
                command(motion.into(), &[frame.start.x, frame.start.y]),
                command(Motion::SetHeading.into(), &[frame.start_heading]),
            ]
        };
        let is_native = self.can(builtin) && self.to.frame == frame;
        match builtin {
            Builtin::Motion(_) | Builtin::Pen(_) | Builtin::Screen(_) if !self.can(Motion::Forward) => {
                self.drop_command(stmt, None, out)
            }
            Builtin::Screen(Screen::Clear) | Builtin::Motion(Motion::HomeAndFace) if is_native => {
                out.push(stmt)
            }
            Builtin::Motion(Motion::HomeAndFace) => out.extend(home(Motion::MoveTo)),
            Builtin::Motion(Motion::Reset) => {
                out.extend(home(Motion::JumpTo));
                out.extend([
                    command(Pen::Down.into(), &[]),
                    Stmt::command(Pen::SetColor, vec![Expr::color(self.from.pen, span)], span),
                ]);
                out.extend(
                    (sets_width && self.can(Pen::SetWidth)).then(|| command(Pen::SetWidth.into(), &[1.0])),
                );
            }
            Builtin::Screen(Screen::Clear | Screen::Clean) => {
                out.extend(self.may_rely_on(Quirk::Redrawn).then(|| command(Screen::Clean.into(), &[])));
                out.extend(
                    home(Motion::JumpTo)
                        .into_iter()
                        .filter(|_| builtin == Screen::Clear.into() && self.may_rely_on(Quirk::Rehomed)),
                );
            }
            Builtin::Screen(
                Screen::Open
                | Screen::Close
                | Screen::Wrap
                | Screen::Unbounded
                | Screen::Fence
                | Screen::OpenPixels
                | Screen::ClosePixels,
            ) => {
                self.drop_command(stmt, None, out);
            }
            Builtin::Pen(Pen::SetWidth) => self.adapt_width(stmt, out),
            _ if self.can(builtin) => out.push(stmt),
            Builtin::Pen(Pen::Label) => self.drop_command(stmt, Some(Loss::Labels), out),
            Builtin::Pen(Pen::SetLabelHeight) => {
                self.drop_command(stmt, self.can(Pen::Label).then_some(Loss::LabelSize), out)
            }
            Builtin::Pen(Pen::Flood) if !self.has(Feature::Fills) => {
                self.drop_command(stmt, Some(Loss::Fills), out)
            }
            Builtin::Inert(_)
            | Builtin::Screen(Screen::SetLayout(_))
            | Builtin::Pen(Pen::Show | Pen::Hide)
            | Builtin::Math(Math::Randomize) => {
                self.drop_command(stmt, None, out);
            }
            _ => out.push(stmt),
        }
    }

    /// Leaves a command out, but not what its inputs do.
    pub(super) fn drop_command(&mut self, stmt: Stmt, loss: Option<Loss>, out: &mut Block) {
        loss.into_iter().for_each(|loss| self.losses.add(loss, stmt.span));
        let inputs = stmt
            .as_command()
            .map(|(_, inputs)| inputs)
            .unwrap_or_default()
            .iter()
            .filter(|input| !input.is_pure());
        out.extend(inputs.map(|input| {
            if self.can(Control::Ignore) {
                Stmt::command(Control::Ignore, vec![input.clone()], stmt.span)
            } else {
                input.clone().into()
            }
        }));
    }

    fn adapt_width(&mut self, mut stmt: Stmt, out: &mut Block) {
        let span = stmt.span;
        let Some([width]) = inputs_of(&mut stmt, Pen::SetWidth) else { return };
        let listed = if let Some(Literal::Data(list)) = width.as_literal() {
            list.as_list().and_then(|items| parse_number(items.first()?.as_word()?))
        } else {
            None
        };
        let constant = listed.or(width.as_number());
        if let Some(constant) = constant {
            let shown = self.look.width(constant as f32, &mut |loss| self.losses.add(loss, span));
            *width = Expr::number(if shown == constant as f32 { constant } else { shown.into() }, span);
        } else if let Some([first, _]) = width.inputs_of(Lists::List) {
            *width = first.clone();
        }
        if self.can(Pen::SetWidth) {
            out.push(stmt)
        } else {
            self.drop_command(stmt, constant.is_none().then_some(Loss::Width), out)
        }
    }

    /// Starts the target's turtle where the source's starts, and facing the same way.
    fn start_alike(&mut self) {
        let (from, to) = (self.from.frame, self.to.frame);
        let is_motion =
            |expr: &Expr| matches!(expr.operation(), Some(Builtin::Motion(_) | Builtin::Locate(_)));
        let Some(first) =
            walk::find(&self.body, &is_motion).filter(|first| first.as_builtin().is_some()).cloned()
        else {
            return;
        };
        // The motions with which the top level starts may make a set-up needless.
        let leading = self
            .body
            .iter()
            .filter(|stmt| stmt.is_action())
            .map_while(|stmt| stmt.as_command().filter(|(_, inputs)| inputs.iter().all(Expr::is_leaf)));
        let leading: Vec<Builtin> =
            leading.map(|(builtin, _)| builtin).take_while(|builtin| is_absolute(*builtin)).collect();
        let sets = |motion: Motion| leading.contains(&motion.into());
        let mut set_up = Vec::new();
        if self.placement.apply(from.to_screen(from.start)) != to.to_screen(to.start) && !sets(Motion::JumpTo)
        {
            set_up.push(Stmt::command(
                Motion::JumpTo,
                [from.start.x, from.start.y].map(|at| Expr::number(at, first.span)).into(),
                first.span,
            ));
        }
        let minds_heading = |expr: &Expr| {
            is_motion(expr)
                && !matches!(
                    expr.operation(),
                    Some(Builtin::Motion(Motion::JumpTo | Motion::JumpX | Motion::JumpY))
                )
        };
        if (from.bearing(from.start_heading) - to.bearing(to.start_heading)) % 360.0 != 0.0
            && !sets(Motion::SetHeading)
            && walk::find(&self.body, &minds_heading).is_some()
        {
            set_up.push(Stmt::command(
                Motion::SetHeading,
                vec![Expr::number(from.start_heading, first.span)],
                first.span,
            ));
        }
        self.prepend(set_up);
    }

    /// Makes the target's window show the whole picture. It comes last, as it goes before everything.
    pub(super) fn open_canvas(&mut self) {
        let span = Span::NONE;
        let first_action = self.body.iter().find(|stmt| stmt.is_action());
        let bounds = self.expected.drawing.ink_bounds().unwrap_or(Rect::at(Point::ORIGIN)).grown(MARGIN);
        let half = |min: f64, max: f64| (min.abs().max(max.abs()) / 10.0).ceil() * 10.0;
        let half = Point::new(half(bounds.min.x, bounds.max.x), half(bounds.min.y, bounds.max.y));
        let open = |least: Point| {
            Stmt::command(
                Screen::Open,
                [half.x.max(least.x), half.y.max(least.y)]
                    .map(|side| Expr::number(side.min(LARGEST_HALF_SIDE), span))
                    .into(),
                span,
            )
        };
        let (plain_open, unbounded) =
            (Stmt::command(Screen::Open, vec![], span), Stmt::command(Screen::Unbounded, vec![], span));
        let usual = Point::new(USUAL_HALF_SIDE, USUAL_HALF_SIDE);
        let moves =
            || walk::find(&self.body, &|expr| matches!(expr.operation(), Some(Builtin::Motion(_)))).is_some();
        let set_up = match self.to.canvas {
            Canvas::Window { .. } if self.is_tidying => Vec::from_iter(
                (!first_action.is_some_and(|first| first.is_command(Screen::Open))).then_some(plain_open),
            ),
            _ if self.is_tidying => vec![],
            Canvas::Window { .. } if !moves() => vec![plain_open],
            Canvas::Window { .. } if !self.is_fully_known() => vec![open(usual), unbounded],
            Canvas::Window { size } => {
                let fits = half.x <= size.x / 2.0 && half.y <= size.y / 2.0;
                // With its pen up, the turtle may go beyond the picture.
                let may_stray = self.uses(Pen::Up) || half.x.max(half.y) > LARGEST_HALF_SIDE;
                [if fits { plain_open } else { open(size * 0.5) }]
                    .into_iter()
                    .chain(may_stray.then_some(unbounded))
                    .collect()
            }
            Canvas::WindowOnRequest { .. } if moves() => vec![unbounded],
            Canvas::Fitted if self.can(Screen::Open) && half.x.max(half.y) > USUAL_HALF_SIDE => {
                vec![open(usual)]
            }
            _ => vec![],
        };
        self.prepend(set_up);
    }
}

/// Whether a command does the same wherever the turtle is and whichever way it faces.
fn is_absolute(builtin: Builtin) -> bool {
    matches!(
        builtin,
        Builtin::Motion(Motion::JumpTo | Motion::JumpX | Motion::JumpY | Motion::SetHeading)
            | Builtin::Screen(_)
    ) || matches!(builtin, Builtin::Pen(pen) if !matches!(pen, Pen::Dot | Pen::Label | Pen::Flood))
}
