//! Superinstructions: handlers that do the work of two instructions in a row, and so spare the value that would pass between them. Each is
//! the first one's, and jumps over the second. If the name that it goes by means something else, both run as usual.

use super::operands::{Near, Operands, Place, Wide};
use super::{Handler, Then, Threaded, classic, displays, flow, functions, words};
use crate::ast::{Builtin, Lists};
use crate::runtime::bytecode::{Address, Code, Holding, Inputs, Op, Operand, Want};
use crate::runtime::python::builtins::{LENGTH, try_length_fast};
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::{Cycles, List, Value};

pub(super) fn handler(
    code: &Code,
    address: Address,
    threaded: &mut Threaded,
    symbols: &Symbols,
) -> Option<Handler> {
    let name = |callee: Operand| Some(&**symbols.name(Place::of(callee)?.slot()?));
    let hands_on_result = || {
        let join = code.joins.binary_search_by_key(&(address + 1), |join| join.address);
        join.is_ok_and(|at| code.joins[at].input == Holding::Result)
    };
    let handler = match code.ops[address as usize..] {
        [
            Op::CallBuiltin1 { builtin: Builtin::Lists(Lists::ButFirst), to: rest, .. },
            Op::CallBuiltin1 {
                builtin: Builtin::Lists(look @ (Lists::First | Lists::IsEmpty)), to, a, ..
            },
            ..,
        ] if a == rest && hands_on_result() => {
            threaded.b = Place::of(to)?;
            match look {
                Lists::First => handler!(Wide, |it| look_at_rest(it, List::first), words::PART),
                _ => {
                    handler!(Wide, |it| look_at_rest(it, |rest| Some(rest.is_empty().into())), words::PART)
                }
            }
        }
        [Op::Move { to, .. }, Op::CallValue(callee, Inputs { first, count: 1, .. }), ..]
            if to == first.into() && name(callee) == Some("len") =>
        {
            threaded.b = Place::of(callee)?;
            handler!(Wide, length, handler!(Wide, flow::copy))
        }
        [
            Op::Move { to, .. },
            Op::CallAttribute(Slot::APPEND, Inputs { first, count: 2, want: Want::Null }),
            ..,
        ] if to == first.into() => {
            threaded.b = Place::of(first.plus(1))?;
            const APPEND: Handler = handler!(Wide, append, handler!(Wide, flow::copy));
            if threaded.a.slot().is_none() { handler!(Near, append_in_room, APPEND) } else { APPEND }
        }
        [Op::CallValue(callee, inputs), Op::BeginEach(state), ..]
            if state == inputs.first && name(callee) == Some("range") =>
        {
            handler!(Near, begin_range, functions::OF_VALUE)
        }

        [
            Op::CallBuiltin1 { builtin: Builtin::Lists(Lists::IsEmpty), to, .. },
            Op::JumpIf { condition, when, to: target },
            ..,
        ] if condition == to && threaded.is_near() => {
            (threaded.skip, threaded.when) = (target as i32 - address as i32 - 1, when);
            return Some(handler!(Near, jump_if_empty, classic::IS_EMPTY));
        }
        _ => return None,
    };
    threaded.skip = 1;
    Some(handler)
}

#[inline(always)]
fn length(it: &mut Operands<Wide>) -> Option<Then> {
    let Value::Native(LENGTH) = it.b() else { return None };
    let length = try_length_fast(it.a())?;
    it.registers[it.threaded.to.register()].set(length);
    Some(Then::Jump)
}

/// The rest is not handed out, so a queue still knows that nothing shares its end.
#[inline(always)]
fn look_at_rest(it: &mut Operands<Wide>, look: impl FnOnce(&List) -> Option<Value>) -> Option<Then> {
    let Value::List(list) = it.a() else { return None };
    let seen = list.with_rest(look)??;
    it.place(it.threaded.b).set(seen);
    Some(Then::Jump)
}

/// It makes the second one's jump, and otherwise leaves that to find that it has none to make.
#[inline(always)]
fn jump_if_empty(it: &mut Operands<Near>) -> Option<Then> {
    let Value::List(list) = it.a() else { return None };
    let (is_empty, result) = (list.is_empty(), it.place(it.threaded.to));
    (result.vacate() && result.set_if_plain(is_empty.into())).then(|| it.branch(is_empty))?
}

/// The item is in the register after the list's, here and below.
#[inline(always)]
fn append_in_room(it: &mut Operands<Near>) -> Option<Then> {
    let [Value::Array(list), item] =
        it.registers.get_disjoint_mut([it.threaded.a.register(), it.threaded.b.register()]).ok()?
    else {
        return None;
    };
    (!item.may_nest() || Cycles::is_suspect(list)).then_some(())?;
    list.push_if_room(item).map(|()| Then::Jump)
}
#[inline(always)]
fn append(it: &mut Operands<Wide>) -> Option<Then> {
    displays::has_room_for_item(it.a(), &it.world.meter).then_some(())?;
    it.world.cycles.suspect(it.a(), it.b());
    let item = it.place(it.threaded.b).take_fresh();
    it.a().as_items()?.push(item);
    Some(Then::Jump)
}

#[inline(always)]
fn begin_range(it: &mut Operands<Near>) -> Option<Then> {
    use Value::Integer;
    let Value::Class(class) = it.world.symbols.value(it.threaded.callee_name()) else { return None };
    (Kind::of(class) == Some(Kind::Range)).then_some(())?;
    let range = match *it.inputs()? {
        [Integer(stop)] => [0, stop, 1],
        [Integer(start), Integer(stop)] => [start, stop, 1],
        [Integer(start), Integer(stop), Integer(step)] if step != 0 => [start, stop, step],
        _ => return None,
    };
    for (register, part) in it.state().iter_mut().zip(range) {
        register.set_integer(part);
    }
    Some(Then::Jump)
}
