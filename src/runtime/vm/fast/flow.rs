//! Handlers of moves, jumps, loops, bindings and returns.

use std::rc::Rc;

use super::operands::{Form, Near, Numeric, Operands, Place, Wide, WithInteger, WithNumber};
use super::threading::Reason;
use super::{Handler, Rules, Then, Threaded};
use crate::ast::{Typing, small_natural};
use crate::runtime::bytecode::{Holding, Op};
use crate::runtime::value::Value;
use crate::runtime::vm::loop_state;

/// For the next round of a loop among objects.
const NEXT_MEMBER: Handler = adapting!(|it| match it.get(it.threaded.to) {
    Value::Integer(_) => fitting!(it.threaded, next_integer, NEXT_MEMBER),
    Value::Array(_) | Value::Tuple(_) => fitting!(it.threaded, next_item, NEXT_MEMBER),
    Value::Text(_) => handler!(Wide, next_each, NEXT_MEMBER),
    source if source.is_generator() => handler!(Near, resume, NEXT_MEMBER),
    source if it.threaded.is_near() && source.is_enumeration() => {
        handler!(Near, next_numbered, handler!(Wide, next_of_other, NEXT_MEMBER))
    }
    _ => handler!(Wide, next_of_other, NEXT_MEMBER),
});

const RETURN: Handler = handler!(Wide, |it| leave(it, it.copy(it.threaded.a)?));

pub(super) fn handler(
    op: Op,
    threaded: &mut Threaded,
    constant: Option<&Value>,
    rules: Rules,
) -> Option<Handler> {
    Some(match op {
        Op::Move { .. } | Op::Load(..) => match constant.filter(|_| threaded.to.slot().is_none()) {
            Some(number @ Value::Number(_)) => {
                threaded.hold(number);
                handler!(WithNumber, copy_number)
            }
            Some(integer @ Value::Integer(_)) => {
                threaded.hold(integer);
                handler!(WithInteger, copy_number)
            }
            Some(Value::Null) => handler!(Near, |it| it.put(Value::Null)),
            _ if matches!(op, Op::Load(..)) => return None,
            _ if threaded.holding == Holding::Result => fitting!(threaded, hand_over),
            _ => fitting!(threaded, copy),
        },
        Op::Transfer { .. } => handler!(Near, |it| {
            let result = it.place(it.threaded.a).take_fresh();
            it.put(result)
        }),
        Op::Clear(_) => handler!(Wide, |it| it.put(Value::Nothing)),
        Op::Expect(..) => handler!(Near, |it| it.threaded.want.allows(it.a()).then_some(Then::Next)),
        Op::Jump(_) => handler!(Near, |_| Some(Then::Jump)),
        Op::JumpIf { .. } if rules.typing == Typing::Objects => {
            fitting!(threaded, |it| it.branch(it.a().try_truth_fast()?))
        }
        Op::JumpIf { .. } => {
            fitting!(threaded, |it| if let Value::Bool(truth) = *it.a() { it.branch(truth) } else { None })
        }
        Op::JumpIfSet { .. } => handler!(Wide, |it| it.branch(!it.a().is_nothing())),
        Op::BeginCount(_) => handler!(Near, begin_count),
        Op::NextCount { .. } => handler!(Near, |it| loop_state::next_count(it.state()).map(Then::jump_if)),
        Op::BeginCascade { .. } => handler!(Near, |it| {
            let &Value::Number(count) = it.a() else { return None };
            small_natural(count).and_then(|_| it.put(count))
        }),
        Op::BeginRange { .. } => handler!(Wide, begin_range),
        Op::NextRange { .. } => fitting!(threaded, next_range),
        Op::BeginEach(_) if rules.typing == Typing::Objects => {
            handler!(Near, begin_members)
        }
        Op::BeginEach(_) => handler!(Near, begin_list),
        Op::NextEach { .. } if rules.typing == Typing::Objects => NEXT_MEMBER,
        Op::NextEach { .. } => handler!(Wide, next_each),
        Op::Bind(_) => handler!(Near, |it| it.attempt(|it| it.world.bind(it.threaded.name()))),
        Op::Unbind(_) => handler!(Near, |it| {
            it.world.symbols.unbind(it.threaded.name());
            Some(Then::Next)
        }),
        Op::Local(_) => handler!(Near, |it| {
            it.attempt(|it| {
                it.world.make_local(it.threaded.name(), Value::Nothing, it.world.vm.running.scope())
            })
        }),
        Op::Return(_) if threaded.a == Place::FIRST => {
            handler!(Near, |it| (!it.a().is_nothing()).then_some(Then::Exit(Reason::Leave)))
        }
        Op::Return(_) if threaded.is_near() && threaded.holding == Holding::Result => {
            handler!(Near, return_number, handler!(Near, hand_back, RETURN))
        }
        Op::Return(_) => handler!(Wide, return_copy, RETURN),
        Op::Stop => handler!(Near, |it| leave(it, Value::Nothing)),
        Op::End => exit!(End),
        Op::Yield(_) => exit!(Yield),

        _ => return None,
    })
}

#[inline(always)]
pub(super) fn copy(it: &mut Operands<impl Form>) -> Option<Then> {
    if let Value::Number(number) = *it.a() {
        return it.put(number);
    }
    it.put_copy(it.copy(it.threaded.a)?)
}

/// For a result that nothing reads again where it is.
#[inline(always)]
fn hand_over(it: &mut Operands<impl Form>) -> Option<Then> {
    if let Some(number) = Numeric::of(it.a()) {
        return it.put_numeric(number);
    }
    (!it.a().is_nothing()).then_some(())?;
    let result = it.place(it.threaded.a).take_fresh();
    it.put_copy(result)
}

#[inline(always)]
fn copy_number(it: &mut Operands<impl Form>) -> Option<Then> {
    it.put_numeric(it.numeric()?)
}

#[inline(always)]
fn return_number(it: &mut Operands<Near>) -> Option<Then> {
    let number = it.numeric()?;
    it.registers[0].vacate().then_some(())?;
    let is_done = match number {
        Numeric::Number(number) => it.registers[0].set_if_plain(number.into()),
        Numeric::Integer(integer) => it.registers[0].set_if_plain(Value::Integer(integer)),
    };
    is_done.then_some(Then::Exit(Reason::Leave))
}

/// The procedure's registers are not read again, so its result need not be copied.
#[inline(always)]
fn hand_back(it: &mut Operands<Near>) -> Option<Then> {
    (!it.a().is_nothing() && it.registers[0].vacate()).then_some(())?;
    let result = it.place(it.threaded.a).take_fresh();
    it.registers[0].set_if_plain(result).then_some(Then::Exit(Reason::Leave))
}

#[inline(always)]
fn return_copy(it: &mut Operands<Wide>) -> Option<Then> {
    (!it.a().is_nothing() && it.registers[0].vacate()).then_some(())?;
    let result = it.a().clone();
    it.registers[0].set_if_plain(result).then_some(Then::Exit(Reason::Leave))
}

#[inline(always)]
fn leave(it: &mut Operands<impl Form>, result: Value) -> Option<Then> {
    it.registers[0].set(result);
    Some(Then::Exit(Reason::Leave))
}

#[inline(always)]
fn begin_count(it: &mut Operands<Near>) -> Option<Then> {
    let [Value::Number(count), round, ..] = it.state() else { return None };
    (*count == *count as i64 as f64).then(|| round.set_number(0.0)).map(|()| Then::Next)
}

#[inline(always)]
fn begin_range(it: &mut Operands<Wide>) -> Option<Then> {
    let &mut [Value::Number(from), Value::Number(to), ref mut step, ..] = it.state() else { return None };
    if step.is_nothing() && from <= to {
        step.set_number(1.0);
    }
    let Value::Number(step) = *step else { return None };
    [from, to, step].iter().all(|&number| number == f64::from(number as i32)).then_some(())?;
    let has_round = loop_state::is_within(from, to, step);
    if has_round {
        it.place(it.threaded.a).set_number(from);
    }
    it.branch(has_round)
}

#[inline(always)]
fn next_range(it: &mut Operands<impl Form>) -> Option<Then> {
    let Some(next) = loop_state::next_in_range(it.state())? else { return Some(Then::Next) };
    it.begin_round(Value::Number(next))
}

#[inline(always)]
fn begin_members(it: &mut Operands<impl Form>) -> Option<Then> {
    loop_state::begin_members(&mut it.registers[it.threaded.to.register()..], &mut it.world.meter)
        .map(|()| Then::Next)
}

#[inline(always)]
fn begin_list(it: &mut Operands<Near>) -> Option<Then> {
    let [Value::List(_), second, ..] = it.state() else { return None };
    second.set(Value::Null);
    Some(Then::Next)
}

#[inline(always)]
fn next_integer(it: &mut Operands<impl Form>) -> Option<Then> {
    let Some(next) = loop_state::next_integer(it.state())? else { return Some(Then::Next) };
    it.begin_round(Value::Integer(next))
}

#[inline(always)]
fn next_item(it: &mut Operands<impl Form>) -> Option<Then> {
    let [Value::Array(items) | Value::Tuple(items), Value::Integer(position), ..] = it.state() else {
        return None;
    };
    let items = items.items.try_borrow_mut().ok()?;
    let Some(item) = items.get(*position as usize) else { return Some(Then::Next) };
    *position += 1;
    let item = item.clone();
    drop(items);
    it.begin_round(item)
}

#[inline(always)]
fn next_each(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(3);
    let state = &mut it.registers[it.threaded.to.register()..];
    let Some(member) = loop_state::next_member(state, &mut it.world.symbols.letters)? else {
        return Some(Then::Next);
    };
    it.place(it.threaded.a).set(member);
    Some(Then::Jump)
}

#[inline(always)]
fn resume(it: &mut Operands<Near>) -> Option<Then> {
    it.state()[0].is_generator().then_some(Then::Exit(Reason::Resume))
}

/// Fills the last round's pair anew, if nothing else has kept it.
#[inline(always)]
fn next_numbered(it: &mut Operands<Near>) -> Option<Then> {
    it.pay_for_value();
    let places = [it.threaded.to.register(), it.threaded.a.register()];
    let [state, Value::Tuple(pair)] = it.registers.get_disjoint_mut(places).ok()? else { return None };
    let [number, member] = &mut Rc::get_mut(pair)?.items.get_mut()[..] else { return None };
    let mut cursor = state.as_iterator()?.try_borrow_mut().ok()?;
    let next = cursor.try_next_numbered(&mut it.world.symbols.letters, &mut it.world.meter)?;
    drop(cursor);
    let Some(next) = next else { return Some(Then::Next) };
    number.set(next.0);
    member.set(next.1);
    Some(Then::Jump)
}

#[inline(always)]
fn next_of_other(it: &mut Operands<Wide>) -> Option<Then> {
    it.pay_for_value();
    let state = &mut it.registers[it.threaded.to.register()..];
    let Some(member) = loop_state::next_of_other(state, &mut it.world.symbols.letters, &mut it.world.meter)?
    else {
        return Some(Then::Next);
    };

    it.place(it.threaded.a).set(member);
    Some(Then::Jump)
}
