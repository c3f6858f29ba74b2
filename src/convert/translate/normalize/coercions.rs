//! Says where a word is taken for a number or the reverse, and where letter case does not count, for a target in
//! which neither goes without saying.

use crate::ast::types::{Type, Types, Within};
use crate::ast::*;
use crate::convert::translate::analysis::sets_letter_case;
use crate::convert::translate::{Context, Manner, Tree};
use crate::runtime::Quirk;

pub fn spell_coercions(tree: &mut Tree, context: &Context) {
    if !context.can(Implicit::Number) {
        return;
    }

    let ignores_case = context.quirk(Quirk::LetterCase).is_some()
        && context.from.manners == Manners::Berkeley
        && !sets_letter_case(&tree.body);
    let (types, mixes) = (context.types(tree), context.quirk(Quirk::Coerced).is_some());
    tree.scopes(&mut |_, block, within| {
        let coercer = Coercer { types: &types, within, mixes, ignores_case };
        if context.leaves_words() {
            walk::rewrite_expressions(block, &mut |expr| coercer.operation(expr));
            walk::rewrite_blocks(block, &mut |block| block.iter_mut().for_each(|stmt| coercer.bounds(stmt)));
        }
        if context.manner == Manner::Literal {
            walk::rewrite_expressions(block, &mut |expr| coercer.imitate(expr));
        }
    });
}

struct Coercer<'a> {
    types: &'a Types,
    within: Within<'a>,
    /// Whether the run mixed words and numbers, and whether it compared words that differ only in letter case.
    mixes: bool,
    ignores_case: bool,
}

impl Coercer<'_> {
    fn may_be(&self, expr: &Expr, kind: Type) -> bool {
        self.types.of(expr, self.within).may_be(kind)
    }

    fn operation(&self, expr: &mut Expr) {
        let ExprKind::Builtin(builtin, inputs) = &mut expr.kind else { return };
        match (*builtin, &mut inputs[..]) {
            (Builtin::Operator(Operator::Equal | Operator::NotEqual), [a, b]) => self.compare(a, b),
            (Builtin::Lists(Lists::IsMember), [a, b]) if self.may_be(b, Type::LIST | Type::ARRAY) => {
                self.compare(a, b);
            }
            (Builtin::Lists(Lists::IsMember), both) => {
                for word in both {
                    self.word(word);
                    self.caseless(word);
                }
            }
            (Builtin::Operator(Operator::AndThen | Operator::OrElse | Operator::Is), _) => {}
            (Builtin::Math(Math::Format), [number, ..])
            | (Builtin::Arrays(Arrays::SetItem), [number, ..]) => self.number(number),
            (
                Builtin::Operator(_)
                | Builtin::Math(_)
                | Builtin::Motion(_)
                | Builtin::Locate(_)
                | Builtin::Text(Text::Character)
                | Builtin::Pen(Pen::SetWidth)
                | Builtin::Arrays(Arrays::New | Arrays::NewNested),
                all,
            ) => {
                for input in all {
                    self.number(input);
                }
            }
            (
                Builtin::Text(
                    Text::Code
                    | Text::Uppercase
                    | Text::Lowercase
                    | Text::IsBefore
                    | Text::IsSubstring
                    | Text::Parse,
                ),
                all,
            ) => {
                for input in all {
                    self.word(input);
                }
            }
            (
                Builtin::Lists(
                    Lists::List
                    | Lists::Sentence
                    | Lists::IsList
                    | Lists::IsEmpty
                    | Lists::IsSame
                    | Lists::SetFirst
                    | Lists::Assemble,
                ),
                _,
            ) => {}
            (Builtin::Lists(Lists::Item), [index, whole]) => {
                self.number(index);
                self.sequence(whole);
            }
            (Builtin::Iterate(Iterate::ForEach), [whole, ..])
            | (Builtin::Iterate(_), [_, whole, ..])
            | (Builtin::Lists(_), [.., whole]) => self.sequence(whole),
            _ => {}
        }
    }

    fn bounds(&self, stmt: &mut Stmt) {
        let StmtKind::Loop(kind, _) = &mut stmt.kind else { return };
        match &mut **kind {
            Loop::Count(count) => self.number(count),
            Loop::Range { from, to, step, .. } => {
                [from, to].into_iter().chain(step).for_each(|bound| self.number(bound));
            }
            _ => {}
        }
    }

    fn number(&self, expr: &mut Expr) {
        if let Some(number) = expr.as_text().and_then(|text| parse_number(text)) {
            *expr = Expr::number(number, expr.span);
        } else if self.mixes && self.may_hold(expr, Type::TEXT) {
            wrap(if expr.is(Access::Spread) { &mut expr.inputs_mut()[0] } else { expr }, Implicit::Number);
        }
    }

    fn word(&self, expr: &mut Expr) {
        if self.may_be(expr, Type::NUMBER | Type::INPUT) {
            wrap(expr, Implicit::Word);
        }
    }

    fn sequence(&self, expr: &mut Expr) {
        if self.mixes {
            self.word(expr);
        }
    }

    /// Whether it may be of a kind, or be a list with something of that kind in it.
    fn may_hold(&self, expr: &Expr, kind: Type) -> bool {
        self.may_be(expr, kind)
            || (self.may_be(expr, Type::LIST)
                && self.types.member_of(expr, self.within).may_be(kind | Type::LIST))
    }

    fn compare(&self, a: &mut Expr, b: &mut Expr) {
        let is_no_number = |expr: &Expr| expr.as_text().is_some_and(|text| parse_number(text).is_none());
        let is_empty = |expr: &Expr| expr.as_data().and_then(Datum::as_list).is_some_and(<[Datum]>::is_empty);
        if is_empty(a) || is_empty(b) {
            return;
        }
        let is_numeric = !is_no_number(a)
            && !is_no_number(b)
            && (self.may_hold(a, Type::NUMBER) || self.may_hold(b, Type::NUMBER));
        let is_textual = self.may_hold(a, Type::TEXT) && self.may_hold(b, Type::TEXT);
        for side in [a, b] {
            if is_textual {
                self.caseless(side);
            }
            if is_numeric {
                self.number(side);
            }
        }
    }

    fn caseless(&self, expr: &mut Expr) {
        match expr.as_text() {
            _ if !self.ignores_case => {}
            Some(text) => *expr = Expr::text(&text.to_lowercase(), expr.span),
            None => wrap(expr, Implicit::Caseless),
        }
    }

    /// Works in floating point wherever whole numbers can grow quickly, and keeps the sines of round angles exact.
    fn imitate(&self, expr: &mut Expr) {
        if let Some(Builtin::Math(Math::Degrees(Trig::Sin | Trig::Cos | Trig::Tan))) = expr.operation() {
            return wrap(expr, Implicit::Exact);
        }
        let grows = match expr.as_binary() {
            Some((Operator::Add, a, b)) => a.as_number().or(b.as_number()).is_none(),
            Some((operator, ..)) => matches!(operator, Operator::Multiply | Operator::Power),
            None => false,
        };
        let is_whole = |input: &Expr| {
            self.may_be(input, Type::WHOLE) && !input.contains(&|part| part.is(Implicit::Float))
        };
        if grows && expr.inputs().iter().all(is_whole) {
            wrap(&mut expr.inputs_mut()[0], Implicit::Float);
        }
    }
}

fn wrap(expr: &mut Expr, operation: Implicit) {
    *expr = Expr::builtin(operation, vec![expr.take()], expr.span);
}
