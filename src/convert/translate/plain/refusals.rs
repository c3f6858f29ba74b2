//! Gives up on programs whose meaning no rewriting can keep.

use rustc_hash::FxHashSet;

use crate::ast::*;
use crate::convert::translate::{Result, Rewrite, refuse};
use crate::dialect::Limitation;
use crate::dialect::{Feature, Unsupported};
use crate::runtime::Quirk;

impl Rewrite<'_> {
    /// Those whose run relied on something that the target does otherwise.
    pub(super) fn refuse_quirks(&self) -> Result {
        if self.is_tidying {
            return Ok(());
        }
        let types_differ = self.from.has_words() != self.to.has_words();
        // Where everything is a word or a list, the end of input reads as the empty list.
        let ends_differ = types_differ || !self.from.has_words();
        let counts_truths = self.target.writer().is_limited_by(Limitation::NumericTruths);
        let quirks = [
            (Quirk::Wrapped, true, "wrapping at the window's edge"),
            (Quirk::Coerced, types_differ, "this mixing of words and numbers"),
            (Quirk::Digits, types_differ, "this use of a number's digits"),
            (Quirk::TruthLetters, true, "this use of a truth value"),
            (Quirk::TruthIsNoNumber, counts_truths, "this comparison of a truth value and a number"),
            (Quirk::Lenient, true, "this input, which its operation takes in only some Logos"),
            (
                Quirk::LateBackground,
                self.from.background_clears || self.to.background_clears,
                "setting the background after drawing",
            ),
            (
                Quirk::LetterCase,
                types_differ || self.from.manners != self.to.manners,
                "this comparison of upper and lower case",
            ),
            (Quirk::WideInteger, true, "integers of 64 bits"),
            (Quirk::EndOfInput, ends_differ, "reading past the end of the input"),
            (Quirk::TowardsItself, true, "the heading to the turtle's own place"),
            (Quirk::Outlined, true, "the outline of this fill"),
            (Quirk::Clamped, true, "a colour that is out of range"),
        ];
        if self.from.notation.shows_origins != self.to.notation.shows_origins {
            let run = self.run.filter(|run| run.output.contains('}'));
            refuse(
                "printing an array",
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
                        | Builtin::Lists(Lists::RemoveDuplicates | Lists::IsSame)
                )
            )
        };
        if self.from.reader.is_some()
            && self.from.palette != self.to.palette
            && self.has(Feature::DynamicScope)
        {
            // Each Logo has its own answers to these.
            self.place_of(asks_setting).map_or(Ok(()), |span| Err(Unsupported { what: None, span }))?;
        }
        quirks
            .into_iter()
            .filter(|row| row.1)
            .try_for_each(|(quirk, _, what)| refuse(what, self.quirk(quirk)))
    }

    /// Tidying changes a procedure's text, which such a program looks at.
    pub(super) fn refuse_introspection(&self) -> Result {
        let looks = |expr: &Expr| {
            expr.is(Reflect::Text)
                || expr.is(Reflect::FullText)
                || matches!(
                    expr.operation(),
                    Some(Builtin::Workspace(Workspace::Manage(WorkspaceAction::Print, _)))
                )
        };
        refuse("a tidy program that reads its own text", self.place_of(looks))
    }

    pub(super) fn refuse_computed_code(&self) -> Result {
        refuse("this program's computed instructions", self.place_of(Expr::has_computed_code))?;
        if let Some(unread) =
            walk::find_statement(&self.body, |stmt| matches!(stmt.kind, StmtKind::Unread(_)))
        {
            return Err(unread.into());
        }
        let mut defined = FxHashSet::default();
        let redefined = self.body.iter().find(|stmt| {
            stmt.as_procedure()
                .is_some_and(|procedure| procedure.is_macro || !defined.insert(&procedure.name))
        });
        refuse("macros, or a second definition", redefined.map(|stmt| stmt.span))
    }
}
