//! Gives up on programs whose meaning no rewriting can keep.

use crate::ast::*;
use crate::convert::translate::analysis::sets_letter_case;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Unsupported};
use crate::runtime::Quirk;

/// Those whose run relied on something that the target does otherwise.
pub fn refuse_quirks(tree: &mut Tree, context: &Context) -> Result {
    refuse(Cause::Untranslated("a trace"), tree.place_of(|expr| expr.is(Screen::Replay)))?;
    if let Some((what, span)) = context.run.and_then(|run| run.execution.journal.first_unportable()) {
        return Err(Unsupported::new(Cause::Differs(what), span));
    }
    let types_differ = context.from.has_words() != context.to.has_words();
    // Where everything is a word or a list, the end of input reads as the empty list.
    let ends_differ = types_differ || !context.from.has_words();
    let spells_coercions = context.leaves_words() && context.can(Implicit::Number);
    let lacks_setting = sets_letter_case(&tree.body) && context.to.presets.is_empty();
    let counts_truths = context.to.counts_truths();
    let quirks = [
        (Quirk::Wrapped, true, "wrapping at the window's edge"),
        (Quirk::Coerced, types_differ && !spells_coercions, "this mixing of words and numbers"),
        (Quirk::TruthIsNoNumber, counts_truths, "this comparison of a truth value and a number"),
        (
            Quirk::LateBackground,
            context.from.background_clears
                || (context.to.background_clears && context.quirk(Quirk::Erased).is_some()),
            "setting the background after drawing",
        ),
        (
            Quirk::LetterCase,
            !spells_coercions
                && (types_differ || context.from.manners != context.to.manners || lacks_setting),
            "this comparison of upper and lower case",
        ),
        (Quirk::ArrayOrigin, !context.to.has_words() || !context.can(Arrays::New), "the first of an array"),
        (Quirk::EndOfInput, ends_differ, "reading past the end of the input"),
    ];
    if context.from.notation.shows_origins != context.to.notation.shows_origins {
        let run = context.run.filter(|run| run.output.contains('}'));
        refuse(
            Cause::Differs("the printing of an array"),
            run.map(|run| run.execution.journal.printer_of(run.output.find('}').unwrap_or(0))),
        )?;
    }
    let asks_setting = |expr: &Expr| {
        matches!(
            expr.operation(),
            Some(
                Builtin::Pen(Pen::Color | Pen::Mode | Pen::State | Pen::LabelSize | Pen::Flood)
                    | Builtin::Screen(Screen::Background | Screen::Edge)
                    | Builtin::Inert(Inert::TextSize)
                    | Builtin::Text(Text::Unique)
                    | Builtin::Turtles(_)
                    | Builtin::Lists(Lists::IsSame)
            )
        )
    };
    if context.from.reader.is_some()
        && context.from.palette != context.to.palette
        && context.to.scope == Scope::Dynamic
    {
        // Each Logo has its own answers to these.
        tree.place_of(asks_setting)
            .map_or(Ok(()), |span| Err(Unsupported::new(Cause::Differs("this command"), span)))?;
    }
    quirks
        .into_iter()
        .filter(|row| row.1)
        .try_for_each(|(quirk, _, what)| refuse(Cause::Differs(what), context.quirk(quirk)))
}

/// Tidying changes a procedure's text, which such a program looks at.
pub fn refuse_introspection(tree: &mut Tree, context: &Context) -> Result {
    let looks = |expr: &Expr| {
        expr.is(Reflect::Text)
            || expr.is(Reflect::FullText)
            || matches!(
                expr.operation(),
                Some(Builtin::Workspace(Workspace::Manage(WorkspaceAction::Print, _)))
            )
    };
    refuse(
        Cause::Untranslated("a tidy program that reads its own text"),
        tree.place_of(looks).filter(|_| context.is_tidying),
    )
}
