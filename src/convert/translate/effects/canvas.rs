//! Commands about the window and the turtle as a whole: those that the target lacks are spelt out,
//! or dropped if they change nothing or are a declared loss.

use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::edits::inputs_of;
use crate::convert::translate::{Result, Rewrite, refuse};
use crate::dialect::Feature;
use crate::drawing::Frame;
use crate::runtime::Quirk;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn adapt_canvas(&mut self) -> Result {
        if self.is_tidying {
            return Ok(());
        }
        if !self.can(Motion::Forward) {
            let asks =
                |expr: &Expr| matches!(expr.operation(), Some(Builtin::Pen(Pen::IsDown | Pen::Describe)));
            refuse("questions about the turtle", self.place_of(asks))?;
        }
        self.supply_helper(Screen::Pixel);
        if !self.can(Pen::LabelAlong) {
            self.substitute(Pen::LabelAlong, Pen::Label);
        }
        let height = self.from.lettering.height;
        if self.can(Pen::SetLabelHeight)
            && (height - self.to.lettering.height).abs() > 2.0
            && (self.uses(Pen::Label) || self.uses(Pen::LabelAlong))
        {
            self.prepend(vec![Stmt::numeric(Pen::SetLabelHeight, &[height], Span::NONE)]);
        }
        refuse(
            "a label of several things",
            self.place_of(|expr| expr.inputs_of(Pen::Label).is_some_and(|inputs| inputs.len() > 1)),
        )?;
        drop_opening_clears(&mut self.body);
        if self.uses(Screen::Open) || self.uses(Screen::OpenPixels) || self.uses(Screen::Repaint) {
            refuse("changing what is already drawn", self.quirk(Quirk::Redrawn))?;
        }
        if !self.has(Feature::Fills) {
            self.statements(Rewrite::drop_fill);
        }
        let resets_width = self.uses(Pen::SetWidth) && self.can(Pen::SetWidth);
        self.statements(|rewrite, stmt, out| rewrite.adapt_command(stmt, resets_width, out));
        self.start_alike();
        Ok(())
    }

    fn drop_fill(&mut self, stmt: Stmt, out: &mut Block) {
        let StmtKind::Fill(color, body) = stmt.kind else { return out.push(stmt) };
        self.drop_command(Stmt::command(Pen::BeginFill, vec![color], stmt.span), Some(Loss::Fills), out);
        out.extend(body);
    }

    fn adapt_command(&mut self, stmt: Stmt, resets_width: bool, out: &mut Block) {
        let Some((builtin, _)) = stmt.as_command() else { return out.push(stmt) };
        let is_native = self.can(builtin) && self.to.frame == self.from.frame;
        let loss = match builtin {
            Builtin::Motion(_) | Builtin::Pen(_) | Builtin::Screen(_) if !self.can(Motion::Forward) => None,
            Builtin::Screen(Screen::Clear) | Builtin::Motion(Motion::HomeAndFace) if is_native => {
                return out.push(stmt);
            }
            Builtin::Motion(Motion::HomeAndFace) => return out.extend(self.home(Motion::MoveTo, stmt.span)),
            Builtin::Motion(Motion::Reset) => return self.reset(resets_width, stmt.span, out),
            Builtin::Screen(screen @ (Screen::Clear | Screen::Clean)) => {
                return self.clear(screen, stmt.span, out);
            }
            Builtin::Pen(Pen::SetWidth) => return self.adapt_width(stmt, out),
            Builtin::Screen(screen) if shapes_window(screen) => None,
            // Fonts are named in ways that have nothing in common.
            Builtin::Pen(Pen::SetLabelFont) if self.can(builtin) => Some(Loss::LabelStyle),
            Builtin::Inert(Inert::Show | Inert::SetTextColor) => None,
            _ if self.can(builtin) => return out.push(stmt),
            Builtin::Pen(Pen::Label) if self.can(Pen::LabelAlong) => return out.push(stmt),
            Builtin::Pen(Pen::Label) => Some(Loss::Labels),
            Builtin::Pen(Pen::SetLabelHeight) => self.target.writer().has_labels().then_some(Loss::LabelSize),
            Builtin::Pen(Pen::SetLabelFont) if !self.can(Pen::SetLabelHeight) => None,
            Builtin::Pen(Pen::Flood | Pen::FloodApart | Pen::SetFloodColor | Pen::Block)
                if !self.has(Feature::Fills) =>
            {
                Some(Loss::Fills)
            }
            Builtin::Inert(_)
            | Builtin::Screen(Screen::SetLayout(_))
            | Builtin::Pen(Pen::Show | Pen::Hide)
            | Builtin::Math(Math::Randomize) => None,
            _ => return out.push(stmt),
        };
        self.drop_command(stmt, loss, out);
    }

    /// Goes to the start by `motion`, and takes the starting heading.
    fn home(&self, motion: Motion, span: Span) -> [Stmt; 2] {
        let Frame { start, start_heading, .. } = self.from.frame;
        [
            Stmt::numeric(motion, &[start.x, start.y], span),
            Stmt::numeric(Motion::SetHeading, &[start_heading], span),
        ]
    }

    fn reset(&self, resets_width: bool, span: Span, out: &mut Block) {
        out.extend(self.home(Motion::JumpTo, span));
        out.push(Stmt::command(Pen::Down, vec![], span));
        out.push(Stmt::command(Pen::SetColor, vec![Expr::color(self.from.pen, span)], span));
        if resets_width {
            out.push(Stmt::numeric(Pen::SetWidth, &[1.0], span));
        }
    }

    /// As much of a clearing as the run shows to matter.
    fn clear(&self, screen: Screen, span: Span, out: &mut Block) {
        if self.may_rely_on(Quirk::Redrawn) {
            out.push(Stmt::command(Screen::Clean, vec![], span));
        }
        if screen == Screen::Clear && self.may_rely_on(Quirk::Rehomed) {
            out.extend(self.home(Motion::JumpTo, span));
        }
    }

    fn adapt_width(&mut self, mut stmt: Stmt, out: &mut Block) {
        let span = stmt.span;
        let Some([width]) = inputs_of(&mut stmt, Pen::SetWidth) else { return };
        let listed = width.as_data().and_then(|list| list.as_list()?.first()?.as_number());
        let constant = listed.or(width.as_number());
        if let Some(constant) = constant {
            let shown = self.ink_map.width(constant as f32, &mut |loss| self.losses.add(loss, span));
            *width = Expr::number(if shown == constant as f32 { constant } else { shown.into() }, span);
        } else if let Some([first, _]) = width.inputs_of(Lists::List) {
            *width = first.clone();
        }
        if self.can(Pen::SetWidth) {
            out.push(stmt);
        } else {
            self.drop_command(stmt, constant.is_none().then_some(Loss::Width), out);
        }
    }
}

/// Whether it only concerns the source's own window. The target's is opened to fit the picture.
fn shapes_window(screen: Screen) -> bool {
    use Screen::{Close, ClosePixels, Fence, Open, OpenPixels, Unbounded, Wrap};
    matches!(screen, Open | Close | Wrap | Unbounded | Fence | OpenPixels | ClosePixels)
}

/// There is nothing to clear before the turtle has done anything.
fn drop_opening_clears(body: &mut Block) {
    let is_opening = |stmt: &&Stmt| match stmt.as_command() {
        Some((builtin, _)) => {
            matches!(builtin, Builtin::Screen(_) | Builtin::Inert(_) | Builtin::Pen(Pen::Hide))
        }
        None => !stmt.is_action(),
    };
    let mut rest = body.split_off(body.iter().take_while(is_opening).count());
    body.retain(|stmt| {
        ![Screen::Clean, Screen::Clear, Screen::Open].iter().any(|&screen| stmt.is_command(screen))
    });
    body.append(&mut rest);
}
