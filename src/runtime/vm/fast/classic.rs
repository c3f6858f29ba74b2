//! Handlers of the classic built-ins: words, lists, arrays and the turtle.

use std::rc::Rc;

use super::numbers::slow_steps;
use super::operands::{Form, Near, Operands, Place, Wide};
use super::{Handler, Rules, Then, Threaded, displays, flow, in_place, properties, words};
use crate::ast;
use crate::ast::{
    Builtin, Control, Field, Inert, Lists, Logic, Motion, Object, Operator, Properties, Typing, Variables,
    small_natural,
};
use crate::runtime::bytecode::{BinaryOperands, Holding, Inputs, Op, Want};
use crate::runtime::classic::builtins;
use crate::runtime::meter::BUILT_IN_STEPS;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{CELL_BYTES, List, Value};

/// What finding a small key costs.
pub(super) const LOOKUP_STEPS: i64 = 8;

pub(super) const IS_EMPTY: Handler = handler!(Wide, is_empty, handler!(Wide, unary));

pub(super) const ITEM: Handler = handler!(Wide, copied_item, handler!(Wide, near_item, words::ITEM));

pub(super) const VARIADIC: Handler = handler!(Near, variadic);

pub(super) fn handler(op: Op, threaded: &mut Threaded, rules: Rules) -> Option<Handler> {
    Some(match op {
        Op::Push(..) | Op::Builtin(Builtin::Display(_), _) => return displays::handler(op, threaded, None),
        Op::CallBuiltin1 { builtin, want, .. } => match builtin {
            Builtin::Motion(Motion::Forward | Motion::Back) if want != Want::Value => handler!(Wide, walk),
            Builtin::Motion(Motion::Right | Motion::Left) if want != Want::Value => handler!(Wide, turn),
            Builtin::Lists(Lists::First) => {
                fitting!(threaded, first, words::PART)
            }
            Builtin::Lists(Lists::ButFirst) if threaded.to == threaded.a => {
                handler!(Wide, advance, words::PART)
            }
            Builtin::Object(Object::Get(_)) => handler!(Wide, field, handler!(Wide, unary)),
            Builtin::Lists(Lists::ButFirst) => {
                fitting!(threaded, but_first, words::PART)
            }
            Builtin::Lists(Lists::ButLast) if threaded.spends_input() && !rules.is_observed => {
                handler!(Wide, in_place::shrink_list, handler!(Wide, end, words::PART))
            }
            Builtin::Lists(Lists::Last | Lists::ButLast) if !rules.is_observed => {
                handler!(Wide, end, words::PART)
            }
            Builtin::Lists(Lists::IsEmpty) => IS_EMPTY,
            Builtin::Lists(Lists::Count) => handler!(Wide, query, words::PART),
            Builtin::Lists(Lists::IsList)
            | Builtin::Logic(Logic::Not)
            | Builtin::Text(
                ast::Text::Code | ast::Text::Character | ast::Text::IsWord | ast::Text::IsNumber,
            ) => {
                handler!(Wide, query, handler!(Wide, unary))
            }
            _ => handler!(Wide, unary),
        },
        Op::CallBuiltin2(builtin, BinaryOperands { to, b, .. }) => match builtin {
            Builtin::Properties(Properties::Get) => properties::FIRST_GET,
            Builtin::Lists(Lists::Prepend) => fitting!(threaded, prepend, handler!(Wide, dyadic)),
            Builtin::Lists(Lists::Assemble) => handler!(Wide, assemble, handler!(Wide, dyadic)),
            Builtin::Lists(Lists::List) => handler!(Wide, |it| {
                it.pay_for_value();
                let last = List::prepend(it.copy(it.threaded.b)?, List::EMPTY);
                it.put(Value::List(List::prepend(it.copy(it.threaded.a)?, last)))
            }),
            Builtin::Logic(Logic::And | Logic::Or) => handler!(Wide, connect),
            Builtin::Text(ast::Text::Join) => joining(threaded),
            Builtin::Text(ast::Text::IsBefore) => words::IS_BEFORE,
            Builtin::Lists(Lists::Append) if b == to || threaded.holding == Holding::Result => growing_list(),
            Builtin::Lists(Lists::Sentence) if threaded.spends_input() => growing_list(),
            _ => handler!(Wide, dyadic),
        },
        Op::Builtin(Builtin::Control(Control::Round), Inputs { count: 0, want: Want::Value, .. }) => {
            threaded.a = Place::of(Slot::ROUND)?;
            handler!(Wide, flow::copy)
        }
        Op::Builtin(Builtin::Control(Control::SlotIndex), Inputs { want: Want::Value, .. }) => {
            threaded.a = Place::of(Slot::TEMPLATE_INDEX)?;
            handler!(Wide, flow::copy, VARIADIC)
        }
        Op::Builtin(Builtin::Control(Control::Tested), Inputs { want: Want::Value, .. }) => {
            threaded.a = Place::of(Slot::TESTED)?;
            handler!(Wide, flow::copy)
        }
        Op::Builtin(Builtin::Control(Control::Test), Inputs { want: Want::Nothing, .. }) => {
            handler!(Near, test, VARIADIC)
        }
        Op::Builtin(Builtin::Object(Object::Set(_)), Inputs { want, .. }) if want != Want::Value => {
            handler!(Near, set_field, VARIADIC)
        }
        Op::Builtin(Builtin::Lists(Lists::List), Inputs { count: ..16, want: Want::Value, .. }) => {
            handler!(Near, |it| {
                it.pay_for_value();
                it.spend(3 * it.threaded.count() as i64);
                let list = Value::list(it.inputs()?.iter_mut().map(Value::take_fresh));
                it.put(list)
            })
        }
        Op::Builtin(Builtin::Variables(Variables::Thing), Inputs { want: Want::Value, .. }) => {
            properties::THING
        }
        Op::Builtin(Builtin::Variables(Variables::Make), Inputs { want: Want::Nothing, .. }) => {
            properties::MAKE
        }
        Op::SetItem { builtin: Builtin::Properties(_), .. } => properties::FIRST_PUT,
        Op::Builtin(builtin, _) if builtin.runs_code() || builtin == Inert::Wait.into() => return None,
        Op::Builtin(..) => VARIADIC,
        _ => return None,
    })
}

pub(super) const OPERATE: Handler =
    handler!(Wide, |it| if it.world.profile.typing == Typing::Objects { calculate(it) } else { dyadic(it) });

/// Python's arithmetic on any two numbers. Where that fails, the machine tries again and raises the error.
#[inline(never)]
fn calculate(it: &mut Operands<Wide>) -> Option<Then> {
    let operator = it.operator().filter(|operator| {
        !operator.is_comparison()
            && !matches!(operator, Operator::BitAnd | Operator::BitOr | Operator::BitXor)
    })?;
    (it.a().is_plain() && it.b().is_plain()).then_some(())?;
    let (a, b) = (it.copy(it.threaded.a)?, it.copy(it.threaded.b)?);
    it.world.span = it.threaded.span.or(it.world.span);
    let result = it.world.calculate(operator, &a, &b).ok()??;
    it.put(result)
}

fn growing_list() -> Handler {
    handler!(Wide, in_place::grow_list, handler!(Wide, dyadic))
}

/// Applies any built-in to inputs that are wherever they are.
#[inline(always)]
fn apply<const N: usize>(it: &mut Operands<Wide>, mut inputs: [Value; N]) -> Option<Then> {
    it.attempt(|it| {
        let outcome =
            builtins::apply_in_place(it.world, it.threaded.builtin, &mut inputs, N, it.threaded.want);
        outcome.map(|()| it.place(it.threaded.to).set(inputs[0].take()))
    })
}

#[inline(always)]
pub(super) fn unary(it: &mut Operands<Wide>) -> Option<Then> {
    apply(it, [it.copy(it.threaded.a)?])
}

#[inline(always)]
pub(super) fn dyadic(it: &mut Operands<Wide>) -> Option<Then> {
    apply(it, [it.copy(it.threaded.a)?, it.copy(it.threaded.b)?])
}

/// Jumps on a comparison of any two values.
#[inline(always)]
pub(super) fn compare(it: &mut Operands<Wide>) -> Option<Then> {
    (it.world.profile.typing != Typing::Objects).then_some(())?;
    let inputs = [it.copy(it.threaded.a)?, it.copy(it.threaded.b)?];
    it.spend(BUILT_IN_STEPS as i64);
    it.world.span = it.threaded.span.or(it.world.span);
    match builtins::apply(it.world, it.threaded.builtin, &inputs) {
        Ok(outcome) => it.branch(matches!(outcome, Value::Bool(true))),
        Err(fault) => it.conclude(Err(fault)),
    }
}

#[inline(always)]
fn variadic(it: &mut Operands<Near>) -> Option<Then> {
    let count = it.inputs()?.len();
    it.attempt(|it| {
        let registers = &mut it.registers[it.threaded.to.register()..];
        builtins::apply_in_place(it.world, it.threaded.builtin, registers, count, it.threaded.want)
    })
}

/// The amount of a walk or a turn, which is then paid for and has its result.
#[inline(always)]
fn begin_motion(it: &mut Operands<Wide>) -> Option<f64> {
    let &Value::Number(amount) = it.a() else { return None };
    amount.is_finite().then_some(())?;
    it.spend(BUILT_IN_STEPS as i64 + if amount.abs() < 1e15 { 0 } else { slow_steps(amount) });
    it.place(it.threaded.to).set(Value::Nothing);
    Some(if matches!(it.threaded.builtin, Builtin::Motion(Motion::Back | Motion::Left)) {
        -amount
    } else {
        amount
    })
}

#[inline(always)]
pub(super) fn walk(it: &mut Operands<Wide>) -> Option<Then> {
    let distance = begin_motion(it)?;
    it.attempt(|it| it.world.graphics().forward(distance))
}

#[inline(always)]
fn turn(it: &mut Operands<Wide>) -> Option<Then> {
    let angle = begin_motion(it)?;
    it.world.graphics().turn(angle);
    Some(Then::Next)
}

#[inline(always)]
fn first(it: &mut Operands<impl Form>) -> Option<Then> {
    let Value::List(list) = it.a() else { return None };
    it.put_copy(list.first()?)
}

#[inline(always)]
fn but_first(it: &mut Operands<impl Form>) -> Option<Then> {
    let Value::List(list) = it.a() else { return None };
    it.put_copy(Value::List(list.rest()?))
}

#[inline(always)]
fn advance(it: &mut Operands<Wide>) -> Option<Then> {
    let Value::List(list) = it.place(it.threaded.to) else { return None };
    list.advance().map(|()| Then::Next)
}

#[inline(always)]
fn prepend(it: &mut Operands<impl Form>) -> Option<Then> {
    it.pay_for_value();
    let Value::List(rest) = it.b() else { return None };
    it.put(Value::List(List::prepend(it.copy(it.threaded.a)?, rest.clone())))
}

/// Moves what a loop has gathered into a list.
#[inline(always)]
fn assemble(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Array(gathered), Value::List(_), meter) = it.metered() else { return None };
    (Rc::strong_count(gathered) == 1 && meter.has_room(gathered.len() * CELL_BYTES)).then_some(())?;
    meter.spend(10 + 6 * gathered.len());
    let list = Value::list(gathered.items.borrow_mut().drain(..));
    it.put(list)
}

/// The last item of a list, or of a number the last digit or all the others.
#[inline(always)]
fn end(it: &mut Operands<Wide>) -> Option<Then> {
    if let (Builtin::Lists(Lists::Last), Value::List(list)) = (it.threaded.builtin, it.a()) {
        let last = list.try_item_fast(list.try_count_fast()?.checked_sub(1)?)?;
        it.spend(6);
        return it.put(last);
    }
    let &Value::Number(number) = it.a() else { return None };
    match small_natural(number)? {
        whole if matches!(it.threaded.builtin, Builtin::Lists(Lists::Last)) => it.put(f64::from(whole % 10)),
        whole @ 10.. => it.put(f64::from(whole / 10)),
        _ => None,
    }
}

#[inline(always)]
fn is_empty(it: &mut Operands<impl Form>) -> Option<Then> {
    it.put(match it.a() {
        Value::List(list) => list.is_empty(),
        Value::Text(text) => text.is_empty(),
        Value::Number(_) => false,
        _ => return None,
    })
}

#[inline(always)]
fn query(it: &mut Operands<Wide>) -> Option<Then> {
    let answer: Value = match (it.threaded.builtin, it.a()) {
        (_, Value::Nothing) => return None,
        (Builtin::Lists(Lists::IsList), input) => matches!(input, Value::List(_)).into(),
        (Builtin::Text(ast::Text::IsWord), input) => input.is_word().into(),
        (Builtin::Text(ast::Text::IsNumber), Value::Number(_)) => true.into(),
        (Builtin::Text(ast::Text::IsNumber), Value::List(_)) => false.into(),
        (Builtin::Lists(Lists::Count), Value::Array(array)) => array.len().into(),
        (Builtin::Lists(Lists::Count), Value::List(list)) => {
            let count = list.try_count_fast()?;
            it.spend(3);
            count.into()
        }
        (Builtin::Lists(Lists::Count), Value::Text(word)) if word.is_plain() => word.len().into(),
        (Builtin::Logic(Logic::Not), Value::Bool(truth)) => (!truth).into(),
        (Builtin::Text(ast::Text::Code), Value::Text(word)) if word.len() == 1 => {
            f64::from(word.as_bytes()[0]).into()
        }
        (Builtin::Text(ast::Text::Character), &Value::Number(code)) => {
            let letter = char::from_u32(small_natural(code)?)
                .filter(|letter| letter.is_ascii() && !letter.is_ascii_digit())?;
            it.world.symbols.letters.get(letter)
        }
        _ => return None,
    };
    it.put(answer)
}

#[inline(always)]
fn connect(it: &mut Operands<Wide>) -> Option<Then> {
    let (&Value::Bool(a), &Value::Bool(b)) = (it.a(), it.b()) else { return None };
    it.put(if matches!(it.threaded.builtin, Builtin::Logic(Logic::And)) { a && b } else { a || b })
}

/// One of a list whose items have been copied out.
#[inline(always)]
fn copied_item(it: &mut Operands<impl Form>) -> Option<Then> {
    let (&Value::Number(index), Value::List(list)) = (it.a(), it.b()) else { return None };
    it.put(list.copied_item((small_natural(index)? as usize).wrapping_sub(1))?)
}

#[inline(always)]
fn near_item(it: &mut Operands<Wide>) -> Option<Then> {
    let (&Value::Number(index), Value::List(list)) = (it.a(), it.b()) else { return None };
    let member = list.try_item_fast(small_natural(index)?.checked_sub(1)? as usize)?;
    it.spend(6);
    it.put(member)
}

pub(super) fn joining(threaded: &Threaded) -> Handler {
    if threaded.spends_input() {
        fitting!(threaded, in_place::grow_text, handler!(Wide, in_place::join))
    } else {
        handler!(Wide, in_place::join)
    }
}

#[inline(always)]
fn test(it: &mut Operands<Near>) -> Option<Then> {
    let &Value::Bool(truth) = it.get(it.threaded.to) else { return None };
    it.spend(2 + (it.world.symbols.hidden.len() - it.world.vm.running.scope()) as i64);
    it.world.symbols.rebind(Slot::TESTED, truth.into(), it.world.vm.running.scope());
    it.put(Value::Nothing)
}

#[inline(always)]
fn field(it: &mut Operands<Wide>) -> Option<Then> {
    let (Builtin::Object(Object::Get(field)), Value::Record(record)) = (it.threaded.builtin, it.a()) else {
        return None;
    };
    it.put(record.get(field)?)
}

/// For a value that the field takes as it is.
#[inline(always)]
fn set_field(it: &mut Operands<Near>) -> Option<Then> {
    let (Builtin::Object(Object::Set(field)), Value::Record(record)) =
        (it.threaded.builtin, it.get(it.threaded.to))
    else {
        return None;
    };
    let value = match (field, it.a()) {
        (Field::X | Field::Y, &Value::Number(number)) if number.is_finite() => number.into(),
        (Field::Angle, &Value::Number(angle)) if angle > 0.0 && angle < 360.0 => angle.into(),
        (Field::Red | Field::Green | Field::Blue, &Value::Number(part @ 0.0..=255.0)) => part.into(),
        (Field::Enabled, &Value::Bool(truth)) => truth.into(),
        _ => return None,
    };
    record.has(field).then(|| record.set(field, value))?;
    it.spend(2);
    it.put(Value::Nothing)
}
