//! Commands about the window and the turtle as a whole: those that the target lacks are spelt out,
//! or dropped if they change nothing or are a declared loss.

use super::start::start_alike;
use crate::ast::*;
use crate::convert::loss::{Loss, Losses};
use crate::convert::translate::edits::{drop_command, for_its_turtle};
use crate::convert::translate::helpers::supply;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::drawing::{Frame, Rect};
use crate::runtime::Quirk;
use crate::source::Span;

pub fn adapt_canvas(tree: &mut Tree, context: &Context) -> Result {
    if !context.can(Motion::Forward) {
        let asks = |expr: &Expr| matches!(expr.operation(), Some(Builtin::Pen(Pen::IsDown | Pen::Describe)));
        refuse(Cause::Lacks("turtle to ask"), tree.place_of(asks))?;
    }
    // These helpers are in the source's terms, so the later passes must see them.
    supply(tree, context, |builtin| {
        matches!(
            builtin,
            Builtin::Screen(Screen::Pixel)
                | Builtin::Motion(Motion::ArcBetween)
                | Builtin::Pen(Pen::DotAt)
                | Builtin::Math(Math::RandomFraction | Math::Uniform)
        )
    });
    name_the_center(tree, context)?;
    turn_labels(tree, context);
    tree.substitute(Screen::Restart, Screen::Open);
    let height = context.from.lettering.height;
    if context.can(Pen::SetLabelHeight)
        && (height - context.to.lettering.height).abs() > 2.0
        && (tree.uses(Pen::Label) || tree.uses(Pen::LabelAlong))
    {
        tree.prepend(vec![Stmt::numeric(Pen::SetLabelHeight, &[height.round()], Span::NONE)]);
    }
    refuse(
        Cause::Untranslated("a label of several things"),
        tree.place_of(|expr| expr.inputs_of(Pen::Label).is_some_and(|inputs| inputs.len() > 1)),
    )?;
    drop_opening_clears(&mut tree.body);
    let clears = |screen| screen != Screen::Resize || context.from.background_clears;
    if [Screen::Open, Screen::OpenPixels, Screen::Repaint, Screen::Resize]
        .into_iter()
        .any(|each| clears(each) && tree.uses(each))
    {
        refuse(Cause::Lacks("way to change what is already drawn"), context.quirk(Quirk::Redrawn))?;
    }

    let resets_width = tree.uses(Pen::SetWidth) && context.can(Pen::SetWidth);
    tree.statements(|tree, stmt, out| {
        for_its_turtle(stmt, out, |stmt, out| {
            adapt_command(context, &mut tree.losses, stmt, resets_width, out);
        });
    });
    start_alike(tree, context);
    Ok(())
}

/// The middle of the source's canvas is one point, unless the canvas changes its size later.
fn name_the_center(tree: &mut Tree, context: &Context) -> Result {
    refuse(Cause::Lacks("canvas that changes its size"), context.quirk(Quirk::Recentered))?;
    let canvas = context.run.and_then(|run| run.execution.drawing.canvas);
    let center = canvas.map_or(context.from.frame.start, Rect::center);
    tree.statements(|_, stmt, out| {
        let is_it = stmt.is_command(Motion::JumpToCenter);
        out.push(if is_it { Stmt::numeric(Motion::JumpTo, &[center.x, center.y], stmt.span) } else { stmt });
    });
    Ok(())
}

/// Some turtles write ahead of them, and some to their right.
fn turn_labels(tree: &mut Tree, context: &Context) {
    let level = |profile: &Profile| profile.frame.bearing(profile.label_heading);
    let angle = level(context.to) - level(context.from);
    if !context.can(Pen::LabelAlong) {
        tree.substitute(Pen::LabelAlong, Pen::Label);
    } else if angle != 0.0 {
        tree.statements(|_, stmt, out| {
            let (span, is_label) = (stmt.span, stmt.is_command(Pen::LabelAlong));
            let turn = |way| is_label.then(|| Stmt::numeric(way, &[angle], span));
            out.extend(turn(Motion::Right).into_iter().chain([stmt]).chain(turn(Motion::Left)));
        });
    }
}

fn adapt_command(context: &Context, losses: &mut Losses, stmt: Stmt, resets_width: bool, out: &mut Block) {
    let Some((builtin, _)) = stmt.as_command() else { return out.push(stmt) };
    let is_native = context.can(builtin) && context.to.frame == context.from.frame;
    let loss = match builtin {
        Builtin::Motion(_) | Builtin::Pen(_) | Builtin::Screen(_) | Builtin::Figure(_)
            if !context.can(Motion::Forward) =>
        {
            None
        }
        Builtin::Screen(Screen::Clear) | Builtin::Motion(Motion::HomeAndFace) if is_native => {
            return out.push(stmt);
        }
        Builtin::Motion(Motion::HomeAndFace) => return out.extend(home(context, Motion::MoveTo, stmt.span)),
        Builtin::Motion(Motion::Reset) => return reset(context, resets_width, stmt.span, out),
        Builtin::Screen(screen @ (Screen::Clear | Screen::Clean)) => {
            return clear(context, screen, stmt.span, out);
        }
        Builtin::Device(Device::KeyboardOn | Device::MouseOn | Device::SetTimer) if !context.can(builtin) => {
            Some(Loss::Events)
        }
        Builtin::Device(Device::KeyboardOff | Device::MouseOff | Device::ClearTimer | Device::Message)
            if !context.can(builtin) =>
        {
            None
        }
        Builtin::Inert(Inert::Listen) => Some(Loss::Events),
        Builtin::Screen(screen) if shapes_window(screen) => None,
        // Fonts are named in ways that have nothing in common.
        Builtin::Pen(Pen::SetLabelFont) if context.can(builtin) => Some(Loss::LabelStyle),
        Builtin::Inert(Inert::Show | Inert::SetTextColor) => None,
        _ if context.can(builtin) => return out.push(stmt),
        Builtin::Pen(Pen::Label) if context.can(Pen::LabelAlong) => return out.push(stmt),
        Builtin::Pen(Pen::Label) => Some(Loss::Labels),
        Builtin::Pen(Pen::SetLabelHeight) => context.target.writer().has_labels().then_some(Loss::LabelSize),
        Builtin::Pen(Pen::SetLabelFont) if !context.can(Pen::SetLabelHeight) => None,
        Builtin::Pen(Pen::SetLabelAlignment) => {
            context.target.writer().has_labels().then_some(Loss::LabelStyle)
        }
        Builtin::Pen(Pen::Flood | Pen::FloodApart | Pen::FloodZone | Pen::SetFloodColor | Pen::Block)
            if !context.can(Pen::BeginFill) =>
        {
            Some(Loss::Fills)
        }
        Builtin::Inert(_)
        | Builtin::Screen(Screen::SetLayout(_))
        | Builtin::Pen(Pen::Show | Pen::Hide)
        | Builtin::Math(Math::Randomize) => None,
        _ => return out.push(stmt),
    };
    drop_with_loss(context, losses, stmt, loss, out);
}

/// Goes to the start by `motion`, and takes the starting heading.
fn home(context: &Context, motion: Motion, span: Span) -> [Stmt; 2] {
    let Frame { start, start_heading, .. } = context.from.frame;
    [
        Stmt::numeric(motion, &[start.x, start.y], span),
        Stmt::numeric(Motion::SetHeading, &[start_heading], span),
    ]
}

fn reset(context: &Context, resets_width: bool, span: Span, out: &mut Block) {
    out.extend(home(context, Motion::JumpTo, span));
    out.push(Stmt::command(Pen::Down, vec![], span));
    out.push(Stmt::command(Pen::SetColor, vec![Expr::color(context.from.pen, span)], span));
    if resets_width {
        out.push(Stmt::numeric(Pen::SetWidth, &[1.0], span));
    }
}

/// As much of a clearing as the run shows to matter.
fn clear(context: &Context, screen: Screen, span: Span, out: &mut Block) {
    if context.may_rely_on(Quirk::Redrawn) {
        out.push(Stmt::command(Screen::Clean, vec![], span));
    }
    if screen == Screen::Clear && context.may_rely_on(Quirk::Rehomed) {
        out.extend(home(context, Motion::JumpTo, span));
    }
}

fn drop_with_loss(context: &Context, losses: &mut Losses, stmt: Stmt, loss: Option<Loss>, out: &mut Block) {
    if let Some(loss) = loss {
        losses.add(loss, stmt.span);
    }
    drop_command(context, stmt, out);
}

/// Whether it only concerns the source's own window. The target's is opened to fit the picture.
fn shapes_window(screen: Screen) -> bool {
    use Screen::{Close, ClosePixels, Fence, Open, OpenPixels, Resize, Unbounded, Wrap};
    matches!(screen, Open | Resize | Close | Wrap | Unbounded | Fence | OpenPixels | ClosePixels)
}

/// There is nothing to clear before the turtle has done anything.
fn drop_opening_clears(body: &mut Block) {
    let is_opening = |stmt: &&Stmt| match stmt.as_command() {
        Some((builtin, _)) => {
            matches!(builtin, Builtin::Screen(_) | Builtin::Inert(_) | Builtin::Pen(Pen::Hide))
        }
        None => !stmt.is_action(),
    };
    let opening = body.iter().take_while(is_opening).count();
    let clears = |stmt: &mut Stmt| {
        [Screen::Clean, Screen::Clear, Screen::Open].iter().any(|&screen| stmt.is_command(screen))
    };
    body.extract_if(..opening, clears).for_each(drop);
}
