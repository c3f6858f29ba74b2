//! Built-in operations defined by other ones, for targets that lack them. They are written once, in
//! Logo with a few more words, and a conversion translates them like the program's own procedures.

use std::sync::LazyLock;

use super::logo_family::{COMMON, Form, Primitive, Syntax, Vocabulary, between, fixed, form};
use super::{Dialect, kturtle, ucblogo};
use crate::ast::{Builtin as B, *};
use crate::drawing::Frame;
use crate::source::{File, Limits, SourceMap};

/// When a helper is the right one for its operation.
#[derive(Clone, Copy)]
enum Condition {
    Always,
    /// The target has this operation of its own.
    Has(Builtin),
    In(Frame),
    /// The target's fills are of this kind.
    Fills(crate::ast::Fills),
    /// Its labels follow the turtle, and are level at heading 0.
    LevelAtZero,
    /// A pass asks for it by name.
    Named,
}

use Condition::{Always, Has, In, LevelAtZero, Named};

/// The first row for an operation whose condition holds is the one that is used.
static DEFINITIONS: &[(Builtin, Condition, &str)] = &[
    (B::Motion(Motion::Arc), Has(B::Motion(Motion::ArcRight)), "veer"),
    (B::Motion(Motion::Arc), Has(B::Motion(Motion::ArcAround)), "curve"),
    (B::Motion(Motion::ArcRight), Always, "arc_right"),
    (B::Motion(Motion::ArcBetween), Always, "arc_between"),
    (B::Pen(Pen::DotAt), Has(B::Lists(Lists::List)), "dot_at"),
    (B::Math(Math::RandomFraction), Always, "random_fraction"),
    (B::Math(Math::Uniform), Always, "uniform"),
    (B::Text(Text::IsInteger), Always, "is_whole"),
    (B::Lists(Lists::Replace), Always, "with_item"),
    (B::Lists(Lists::Insert), Always, "with_extra_item"),
    (B::Pen(Pen::Label), LevelAtZero, "level_label.2"),
    (B::Pen(Pen::Label), Has(B::Pen(Pen::LabelAlong)), "level_label"),
    (B::Math(Math::Sign), Always, "sign"),
    (B::Control(Control::Ignore), Has(B::Lists(Lists::List)), "ignore"),
    (B::Motion(Motion::Arc), Always, "arc"),
    (B::Motion(Motion::ArcAround), Always, "arc_around"),
    (B::Motion(Motion::MoveTo), Always, "move_to"),
    (B::Motion(Motion::MoveX), Always, "move_x"),
    (B::Motion(Motion::MoveY), Always, "move_y"),
    (B::Motion(Motion::JumpTo), Has(B::Motion(Motion::JumpX)), "place"),
    (B::Motion(Motion::JumpTo), Always, "jump_to"),
    (B::Motion(Motion::JumpX), Always, "jump_x"),
    (B::Motion(Motion::JumpY), Always, "jump_y"),
    (B::Motion(Motion::WalkTo), Always, "walk_to"),
    (B::Locate(Locate::Towards), Has(B::Locate(Locate::TowardsPoint)), "towards_point"),
    (B::Locate(Locate::Towards), In(Frame::SCREEN), "towards"),
    (B::Locate(Locate::Towards), In(kturtle::FRAME), "towards.2"),
    (B::Locate(Locate::Distance), Always, "distance_to"),
    (B::Pen(Pen::Dot), Always, "point"),
    (B::Figure(Figure::Circle), Always, "circle"),
    (B::Figure(Figure::CircleArc), Always, "circle_arc"),
    (B::Figure(Figure::Polygon), Always, "circle_steps"),
    (B::Figure(Figure::SmallSine), Has(B::Math(Math::Degrees(Trig::Sin))), "sine"),
    (B::Figure(Figure::SmallSine), Always, "small_sine"),
    (B::Figure(Figure::Disc), Always, "dot"),
    (B::Figure(Figure::ColoredDisc), Always, "colored_dot"),
    (B::Figure(Figure::DiscSize), Always, "dot_size"),
    (B::Figure(Figure::PenColor), Has(B::Pen(Pen::Color)), "pen_color"),
    (B::Figure(Figure::PenColor), Has(B::Pen(Pen::Rgb)), "pen_color.2"),
    (B::Figure(Figure::Label), Always, "label_anyway"),
    (B::Figure(Figure::TraceOnly), Condition::Fills(Fills::Winding), "trace_only.2"),
    (B::Figure(Figure::TraceOnly), Always, "trace_only"),
    (B::Figure(Figure::FillPath), Always, "fill_path"),
    (B::Figure(Figure::FirstCorner), Always, "begin_fill"),
    (B::Figure(Figure::Corner), Always, "corner"),
    (B::Figure(Figure::FillCorners), Always, "end_fill"),
    (B::Figure(Figure::UseTurtle), Has(B::Turtles(Turtles::HasOwnPen)), "use_turtle.3"),
    (B::Figure(Figure::UseTurtle), Has(B::Turtles(Turtles::Select)), "use_turtle.2"),
    (B::Figure(Figure::UseTurtle), Always, "use_turtle"),
    (B::Figure(Figure::NewTurtle), Always, "new_turtle"),
    (B::Turtles(Turtles::Selected), Has(B::Properties(Properties::Get)), "active_turtle"),
    (B::Math(Math::Radians(Trig::Sin)), Always, "radsin"),
    (B::Math(Math::Radians(Trig::Cos)), Always, "radcos"),
    (B::Math(Math::Radians(Trig::Tan)), Always, "radtan"),
    (B::Math(Math::Radians(Trig::ArcSin)), Always, "radarcsin"),
    (B::Math(Math::Radians(Trig::ArcCos)), Always, "radarccos"),
    (B::Math(Math::Radians(Trig::ArcTan)), Always, "radarctan"),
    (B::Math(Math::Radians(Trig::ArcTan2)), Always, "radarctan2"),
    (B::Operator(Operator::Remainder), Named, "fractional_remainder"),
    (B::Operator(Operator::Modulo), Named, "fractional_modulo"),
    (B::Screen(Screen::Pixel), Always, "pixel"),
    (B::Operator(Operator::FloorDivide), Always, "floor_divide"),
    (B::Operator(Operator::Quotient), Has(B::Math(Math::Truncate)), "truncated_quotient"),
    (B::Operator(Operator::Quotient), Has(B::Math(Math::Round)), "truncated_quotient"),
    (B::Operator(Operator::Quotient), Always, "quotient"),
    (B::Operator(Operator::Remainder), Always, "remainder"),
    (B::Operator(Operator::Modulo), Always, "modulo"),
    (B::Logic(Logic::And), Always, "both"),
    (B::Logic(Logic::Or), Always, "either"),
    (B::Math(Math::Abs), Always, "absolute"),
    (B::Math(Math::Truncate), Has(B::Math(Math::Round)), "whole.2"),
    (B::Math(Math::Truncate), Always, "whole"),
    (B::Math(Math::Round), Always, "round_away"),
    (B::Math(Math::RoundUp), Always, "round_up"),
    (B::Math(Math::Sqrt), Always, "root"),
    (B::Math(Math::Pi), Always, "pi"),
    (B::Math(Math::Exp), Always, "exp"),
    (B::Math(Math::Ln), Always, "ln"),
    (B::Math(Math::Log10), Always, "log10"),
    (B::Math(Math::Degrees(Trig::Sin)), Always, "sin"),
    (B::Math(Math::Degrees(Trig::Cos)), Always, "cos"),
    (B::Math(Math::Degrees(Trig::Tan)), Always, "tangent"),
    (B::Math(Math::Degrees(Trig::ArcSin)), Always, "arcsin"),
    (B::Math(Math::Degrees(Trig::ArcCos)), Always, "arccos"),
    (B::Math(Math::Degrees(Trig::ArcTan)), Always, "arctan"),
    // Where there is an arctangent in radians, both take a second input.
    (B::Math(Math::Degrees(Trig::ArcTan2)), Has(B::Math(Math::Radians(Trig::ArcTan))), "arctan_of_two"),
    (B::Math(Math::Degrees(Trig::ArcTan2)), Always, "arctan2"),
    (B::Math(Math::Integers), Always, "iseq"),
    (B::Lists(Lists::Reverse), Always, "reverse"),
    (B::Math(Math::Spaced), Always, "rseq"),
    (B::Math(Math::Format), Has(B::Text(Text::Character)), "form"),
    (B::Implicit(Implicit::Members), Always, "letters"),
    (B::Implicit(Implicit::Positions), Always, "positions"),
    (B::Implicit(Implicit::Rests), Always, "rests"),
    (B::Lists(Lists::Assemble), Always, "assembled"),
    (B::Lists(Lists::Combine), Always, "combine"),
    (B::Lists(Lists::Firsts), Always, "firsts"),
    (B::Lists(Lists::ButFirsts), Always, "butfirsts"),
    (B::Lists(Lists::Remove), Always, "remove"),
    (B::Lists(Lists::RemoveDuplicates), Always, "remdup"),
    (B::Lists(Lists::Member), Always, "member"),
    (B::Text(Text::IsSubstring), Always, "has_within"),
    (B::Variables(Variables::Push), Always, "push"),
    (B::Variables(Variables::Queue), Always, "queue"),
    (B::Variables(Variables::Pop), Always, "pop"),
    (B::Arrays(Arrays::New), Always, "array"),
    (B::Arrays(Arrays::IsArray), Always, "is_array"),
    (B::Arrays(Arrays::FromList), Always, "listtoarray"),
    (B::Arrays(Arrays::ToList), Always, "array_items"),
    (B::Arrays(Arrays::SetItem), Always, "setitem"),
    (B::Arrays(Arrays::SetItemUnchecked), Always, "setitem"),
    (B::Arrays(Arrays::NewNested), Always, "mdarray"),
    (B::Arrays(Arrays::NestedItem), Always, "mditem"),
    (B::Arrays(Arrays::SetNestedItem), Always, "mdsetitem"),
    (B::Properties(Properties::All), Always, "plist"),
    (B::Properties(Properties::HasAny), Always, "has_properties"),
    (B::Input(Input::ReadWord), Always, "read_word"),
    (B::Input(Input::Ask), Always, "read_line"),
    (B::Input(Input::ReadInteger), Always, "read_line"),
    (B::Input(Input::ReadRawLine), Always, "read_line"),
    (B::Text(Text::LeadingInteger), Always, "leading_number"),
    (B::Text(Text::FirstCode), Always, "first_code"),
    (B::Text(Text::Spaced), Always, "spaced"),
    (B::Text(Text::Bracketed), Always, "bracketed"),
];

static WORDS: &[Primitive] = &[
    fixed("pd", 0, B::Pen(Pen::Down)),
    fixed("pendownp", 0, B::Pen(Pen::IsDown)),
    fixed("dot", 0, B::Pen(Pen::Dot)),
    fixed("arc", 2, B::Motion(Motion::ArcAround)),
    fixed("arc2", 2, B::Motion(Motion::ArcRight)),
    fixed("arcbetween", 3, B::Motion(Motion::ArcBetween)),
    fixed("roundaway", 1, B::Math(Math::Round)),
    fixed("walkarc", 2, B::Motion(Motion::Arc)),
    fixed("labelalong", 1, B::Pen(Pen::LabelAlong)),
    fixed("jumpxy", 2, B::Motion(Motion::JumpTo)),
    fixed("jumpx", 1, B::Motion(Motion::JumpX)),
    fixed("jumpy", 1, B::Motion(Motion::JumpY)),
    fixed("towardsxy", 2, B::Locate(Locate::Towards)),
    fixed("distancexy", 2, B::Locate(Locate::Distance)),
    fixed("rgb", 3, B::Colors(Colors::Rgb)),
    fixed("intquotient", 2, B::Operator(Operator::Quotient)),
    fixed("floorquotient", 2, B::Operator(Operator::FloorDivide)),
    fixed("modulo", 2, B::Operator(Operator::Modulo)),
    fixed("plist", 1, B::Properties(Properties::All)),
    fixed("count", 1, B::Lists(Lists::Count)),
    fixed("abs", 1, B::Math(Math::Abs)),
    fixed("int", 1, B::Math(Math::Truncate)),
    fixed("ln", 1, B::Math(Math::Ln)),
    between("arctan", [1, 1, 2], B::Math(Math::Degrees(Trig::ArcTan))),
    fixed("arctan2", 2, B::Math(Math::Degrees(Trig::ArcTan2))),
    fixed("ask", 0, B::Input(Input::Ask)),
    fixed("tan", 1, B::Math(Math::Degrees(Trig::Tan))),
    fixed("arcsin", 1, B::Math(Math::Degrees(Trig::ArcSin))),
    fixed("arccos", 1, B::Math(Math::Degrees(Trig::ArcCos))),
    fixed("round", 1, B::Math(Math::RoundUp)),
    fixed("random", 1, B::Math(Math::Random)),
    fixed("reverse", 1, B::Lists(Lists::Reverse)),
    fixed("setpensize", 1, B::Pen(Pen::SetWidth)),
    fixed("pensize", 0, B::Pen(Pen::Width)),
    fixed("pencolor", 0, B::Pen(Pen::Color)),
    fixed("penparts", 0, B::Pen(Pen::Rgb)),
    fixed("inkcolor", 0, B::Figure(Figure::PenColor)),
    fixed("sides", 0, B::Figure(Figure::Sides)),
    fixed("smallsin", 1, B::Figure(Figure::SmallSine)),
    fixed("corner", 0, B::Figure(Figure::Corner)),
    fixed("traceonly", 0, B::Figure(Figure::TraceOnly)),
    fixed("activeturtle", 0, B::Turtles(Turtles::Selected)),
    between("setturtle", [1, 1, 2], B::Turtles(Turtles::Select)),
    form("filled", 2, Form::Filled),
];

static VOCABULARY: Vocabulary = Vocabulary::new(&[COMMON, WORDS], Syntax::Berkeley, &ucblogo::PROFILE);

static LIBRARY: LazyLock<Block> = LazyLock::new(|| {
    let text = concat!(
        include_str!("helpers.lg"),
        include_str!("data.lg"),
        include_str!("figures.lg"),
        include_str!("sequences.lg")
    );
    // Beyond any program's files, so that its spans point nowhere.
    let file = File { name: "".into(), text: text.into(), offset: u32::MAX as usize - 2 * text.len() };
    VOCABULARY
        .parse(&file, &mut SourceMap::new(None, Limits::default()))
        .map(|script| script.body)
        .unwrap_or_default()
});

/// The name of the helper that does `builtin` in `target`.
pub(crate) fn helper_for(builtin: Builtin, target: Dialect) -> Option<&'static str> {
    let applies = |condition| match condition {
        Always => true,
        Has(other) => target.writer().can(other),
        In(frame) => target.profile().frame == frame,
        Condition::Fills(fills) => target.profile().fills == fills,
        LevelAtZero => target.profile().label_heading == 0.0,
        Named => false,
    };
    // What the helpers for data are written with.
    let needs_lists =
        matches!(builtin, B::Implicit(_) | B::Lists(_) | B::Variables(_) | B::Arrays(_) | B::Properties(_));
    if needs_lists && !target.writer().can(Lists::List) {
        return None;
    }
    DEFINITIONS.iter().find(|row| row.0 == builtin && applies(row.1)).map(|row| row.2)
}

/// The operation that a program's `procedure` does, if it is a helper of ours for a sum or a motion. It is known by
/// its comment.
pub(crate) fn operation_of(procedure: &Procedure) -> Option<Builtin> {
    let title = |procedure: &Procedure| match &procedure.body.first()?.kind {
        StmtKind::Comment { text, .. } => Some((text.clone(), procedure.parameters.len())),
        _ => None,
    };
    let title_given = title(procedure)?;
    let is_plain = |builtin: Builtin| match builtin {
        B::Figure(figure) => {
            matches!(figure, Figure::Circle | Figure::CircleArc | Figure::Polygon | Figure::SmallSine)
        }
        // Its headings are those of the program that it was first written for.
        B::Motion(Motion::ArcBetween) => false,
        _ => matches!(builtin, B::Motion(_) | B::Locate(_) | B::Operator(_) | B::Math(_)),
    };
    let is_it = |name: &str| named(name).and_then(title).is_some_and(|own| own == title_given);
    DEFINITIONS.iter().find(|row| is_plain(row.0) && is_it(row.2)).map(|row| row.0)
}

/// The helper with this name. In the library each name, and each call of one, starts with `%`.
pub(crate) fn named(name: &str) -> Option<&'static Procedure> {
    procedures(&LIBRARY).find(|helper| helper.name.strip_prefix('%') == Some(name.trim_start_matches('%')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_names_a_helper_that_was_read_in_full() {
        assert!(DEFINITIONS.iter().all(|row| named(row.2).is_some()));
        assert!(!walk::any_statement(&LIBRARY, |stmt| matches!(stmt.kind, StmtKind::Unread(_))));
    }

    #[test]
    fn no_helper_is_hidden_by_another_of_its_name() {
        for helper in procedures(&LIBRARY) {
            assert!(named(&helper.name).is_some_and(|found| std::ptr::eq(found, helper)), "{}", helper.name);
        }
    }
}
