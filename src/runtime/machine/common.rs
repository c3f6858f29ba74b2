//! The common cases of the instructions that need only the registers and the world.

use super::banks::{Banks, compare, slow_steps};

use super::inline;
use crate::ast::{self, Builtin, Control, Display, Lists, Operator, Properties, Typing};
use crate::runtime::code::{Address, Code, Inputs, Op, Operand, Outcomes, Register, Sum, Want};

use crate::runtime::objects::Stride;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Key, List, Other, Text, Value};

/// What an instruction costs here, besides its own step.
const COMMON_STEPS: i64 = 4;

/// What making a small value costs.
const MAKING_STEPS: i64 = 12;

/// What finding a small key costs.
const LOOKUP_STEPS: i64 = 10;

/// Texts and displays up to this long are small.
const SMALL: usize = 64;

/// Where an instruction that is done goes on: at an address, or else at the next.
type Done = Option<Address>;

#[inline(always)]
fn next(done: Option<()>) -> Option<Done> {
    done.map(|()| None)
}

#[inline(always)]
fn jump(is_taken: Option<bool>, to: Address) -> Option<Done> {
    is_taken.map(|is_taken| is_taken.then_some(to))
}

impl Banks<'_, '_> {
    /// Kept out of line, so that the quick instructions have the processor's registers to themselves.
    #[inline(never)]
    pub fn common_case(mut self, code: &Code, pc: usize) -> Option<Done> {
        self.world.meter.steps_left -= COMMON_STEPS;
        match code.ops[pc] {
            Op::Move { to, from } => next(self.assign(to, from)),
            Op::Load(to, constant) => next(self.put(to, code.constants.get(constant as usize).cloned())),
            Op::Transfer { to, from } => {
                let value = self.place(from).take();
                next(self.put(to, Some(value)))
            }
            Op::Clear(place) => next(self.put(place, Some(Value::Nothing))),
            Op::Add(sum) | Op::Update(Operator::Add, sum) => next(
                self.arithmetic(Operator::Add, sum)
                    .or_else(|| (self.rules.typing != Typing::Words).then(|| self.join(sum))?),
            ),
            Op::Subtract(sum) => next(self.arithmetic(Operator::Subtract, sum)),
            Op::Multiply(sum) => next(self.arithmetic(Operator::Multiply, sum)),
            Op::Binary(operator, sum) | Op::Update(operator, sum) => next(
                self.arithmetic(operator, sum)
                    .or_else(|| self.put(sum.to, self.truth_of(operator, sum).map(Value::Bool))),
            ),
            Op::Jump(to) => Some(Some(to)),
            Op::JumpIf { when, condition, to } => {
                jump(inline::truth(self.get(condition), self.rules.typing).map(|truth| truth == when), to)
            }
            Op::Compare { operator, jumps_on, a, b, to, .. } => {
                jump(self.comparison(operator, jumps_on, a, b), to)
            }
            Op::BeginCount(count) => {
                let is_whole =
                    matches!(*self.get(count), Value::Number(count) if count == count as i64 as f64);
                next(self.put(count.plus(1), is_whole.then_some(0.0.into())))
            }
            Op::NextCount { count, body } => jump(Some(self.next_count(count.at(0))), body),
            Op::BeginRange { range, variable, exit } => {
                jump(self.begin_range(range, variable).map(|has_round| !has_round), exit)
            }
            Op::NextRange { range, variable, body } => jump(self.next_range(range.at(0), variable), body),
            Op::BeginEach(state) => next(self.begin_each(state)),
            Op::NextEach { state, to, body } => jump(self.next_each(state.at(0), to), body),
            Op::NextPair { state, to, body } => jump(self.next_pair(state, to), body),
            Op::Expect(register, want) => next(want.allows(self.get(register)).then_some(())),
            Op::Unpack { from, first, count, rest } if rest == count => next(self.unpack(from, first, count)),
            Op::GetCell { to, cell, .. } => next(self.put(to, inline::cell(self.get(cell)))),
            Op::Unary { builtin, to, a, want: Want::Value } => next(self.unary(builtin, to, a)),
            Op::Dyadic(builtin, sum) => next(self.dyadic(builtin, sum)),
            Op::SetItem { index, of, value, .. } => next(self.set_entry(of, index, value)),
            Op::GetAttribute { name, to, of } => next(self.put(to, inline::field(self.get(of), name))),
            Op::SetAttribute { name, of, value } => {
                next(inline::set_field(self.get(of), name, self.get(value)))
            }
            Op::Push(list, value) => next(self.push(list, value)),
            Op::Builtin(builtin, inputs) => next(self.builtin(builtin, inputs)),
            _ => None,
        }
    }

    /// Pays for a small value that is about to be made.
    #[inline(always)]
    fn afford(&mut self) -> Option<()> {
        self.world.meter.steps_left -= MAKING_STEPS;
        self.world.meter.reserve(0).ok()
    }

    #[inline(always)]
    fn arithmetic(&mut self, operator: Operator, Sum { to, a, b }: Sum) -> Option<()> {
        let is_minded = self.rules.minds_integers && matches!(self.get(a), Value::Integer(_));
        match (self.get(a), self.get(b)) {
            _ if is_minded => None,
            // Among objects, a truth value counts as 0 or 1.
            (&Value::Bool(truth), &Value::Integer(count)) | (&Value::Integer(count), &Value::Bool(truth))
                if operator == Operator::Add && self.rules.typing == Typing::Objects =>
            {
                self.put(to, count.checked_add(truth.into()).map(Value::Integer))
            }
            _ => self.operate(operator, to, a, Ok(b)),
        }
    }

    #[inline(always)]
    fn comparison(&self, operator: Operator, outcomes: Outcomes, a: Operand, b: Operand) -> Option<bool> {
        let asks_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
        match (self.get(a), self.get(b)) {
            (Value::Text(_), _) if asks_equality => self.compare_texts(outcomes, a, b),
            (Value::Tuple(a), Value::Tuple(b)) if asks_equality => {
                Some(outcomes.includes(inline::same_integers(&a.items.borrow(), &b.items.borrow())?, true))
            }
            (a, b) => compare(outcomes, a, b),
        }
    }

    /// The result of a test that is kept.
    fn truth_of(&self, operator: Operator, Sum { a, b, .. }: Sum) -> Option<bool> {
        match (operator, self.get(a), self.get(b)) {
            _ if operator.is_comparison() => self.comparison(operator, Outcomes::new(operator, true), a, b),
            (Operator::Is, a, Value::Null) if !a.is_nothing() => Some(matches!(a, Value::Null)),
            (Operator::In, key, Value::Dictionary(dictionary)) => {
                Some(dictionary.with_entry(Key::hash_if_small(key)?, key, |found| found.is_some()))
            }
            (Operator::In, Value::Text(part), Value::Text(whole)) if whole.len() <= SMALL => {
                match *part.as_bytes() {
                    [letter] => Some(whole.as_bytes().contains(&letter)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Adds to a text in place where it has the room, or makes a small one.
    fn join(&mut self, Sum { to, a, b }: Sum) -> Option<()> {
        self.afford()?;
        if let (true, Value::Text(more)) = (to == a, self.get(b))
            && more.len() <= SMALL
            && let (more, Value::Text(text)) = (more.clone(), self.place(to))
            && text.has_room_for(&more)
            && text.grow(&more)
        {
            return Some(());
        }
        let (mut first, mut second) = (itoa::Buffer::new(), itoa::Buffer::new());
        let has_words = self.rules.typing == Typing::Words;
        let parts = [
            inline::spelling(self.get(a), has_words, &mut first)?,
            inline::spelling(self.get(b), has_words, &mut second)?,
        ];
        self.put(
            to,
            (parts[0].len() + parts[1].len() <= Text::SHORT).then(|| Value::Text(Text::joined(&parts))),
        )
    }

    #[inline(always)]
    fn unary(&mut self, builtin: Builtin, to: Operand, a: Operand) -> Option<()> {
        // Other languages cannot take a number apart, and the primitives note where this one does.
        let start = |word: &Text| {
            word.chars().next().filter(|first| !first.is_ascii_digit() && !"+-.".contains(*first))
        };
        let result = match (builtin, self.get(a)) {
            (Builtin::Lists(Lists::First), Value::Text(word)) => {
                start(word).map(|first| self.world.letters.get(first))
            }
            (Builtin::Lists(Lists::ButFirst), Value::Text(word)) => {
                let rest = word.part(start(word)?.len_utf8()..word.len());
                self.afford().map(|()| Value::Text(rest))
            }
            (Builtin::Lists(Lists::Count), Value::Text(word)) if word.is_plain() => Some(word.len().into()),
            (Builtin::Math(ast::Math::Degrees(_)), &Value::Number(angle)) => {
                self.world.meter.steps_left -= slow_steps(angle);
                inline::unary(builtin, &angle.into(), self.rules.typing)
            }
            (_, input) => inline::unary(builtin, input, self.rules.typing),
        };
        self.put(to, result)
    }

    #[inline(always)]
    fn dyadic(&mut self, builtin: Builtin, sum @ Sum { to, a, b }: Sum) -> Option<()> {
        match (builtin, self.get(a), self.get(b)) {
            (Builtin::Text(ast::Text::Join), ..) => self.join(sum),
            (Builtin::Lists(Lists::Prepend), first, Value::List(rest)) if !first.is_nothing() => {
                let list = List::prepend(first.clone(), rest.clone());
                self.afford().and_then(|()| self.put_list(to, Some(list)))
            }
            (Builtin::Access(ast::Access::Item), Value::Text(text), &Value::Integer(index))
                if text.is_plain() =>
            {
                let letter = *text.as_bytes().get(inline::from_either_end(index, text.len()))?;
                let letter = self.world.letters.get(letter.into());
                self.put(to, Some(letter))
            }
            (Builtin::Access(ast::Access::Item), Value::Dictionary(dictionary), key)
                if !dictionary.is_set =>
            {
                let found =
                    dictionary.with_entry(Key::hash_if_small(key)?, key, |found| Some(found?.clone()));
                self.world.meter.steps_left -= LOOKUP_STEPS;
                self.put(to, found)
            }
            (_, a, b) => self.put(to, inline::dyadic(builtin, a, b)),
        }
    }

    fn builtin(&mut self, builtin: Builtin, Inputs { first, count, want }: Inputs) -> Option<()> {
        let inputs = first.at(0)..first.at(count as usize);
        let result = match (builtin, &self.registers[inputs.clone()]) {
            (Builtin::Properties(Properties::Put), [Value::Text(list), Value::Text(name), value])
                if want != Want::Value =>
            {
                self.world.meter.steps_left -= LOOKUP_STEPS;
                self.world.symbols.property(list, name)?.set(value.clone());
                Value::Nothing
            }
            _ if want != Want::Value => return None,
            (Builtin::Properties(Properties::Get), [Value::Text(list), Value::Text(name)]) => {
                self.world.meter.steps_left -= LOOKUP_STEPS;
                self.world.symbols.property(list, name)?.clone()
            }
            (Builtin::Access(ast::Access::Item), [of, start, stop, step]) => {
                let part = slice(of, [start, stop, step])?;
                self.afford().and_then(|()| self.afford()).map(|()| part)?
            }
            (Builtin::Control(Control::Slot), [] | [Value::Number(1.0)]) => {
                return self.assign(first.into(), Slot::FIRST_INPUT.into());
            }
            (Builtin::Control(Control::Slot), [Value::Number(2.0)]) => {
                return self.assign(first.into(), Slot::SECOND_INPUT.into());
            }
            (Builtin::Control(Control::Round), []) => return self.assign(first.into(), Slot::ROUND.into()),
            (Builtin::Display(display @ (Display::List | Display::Tuple)), items) if items.len() <= SMALL => {
                self.afford().and_then(|()| self.afford())?;
                let items: Vec<Value> = self.registers[inputs].iter_mut().map(Value::take).collect();
                if display == Display::List { Value::array(items) } else { Value::tuple(items) }
            }
            _ => return None,
        };
        self.put(first, Some(result))
    }

    /// Replaces a dictionary's value, or adds one where there is room.
    fn set_entry(&mut self, of: Operand, key: Operand, value: Operand) -> Option<()> {
        self.world.meter.steps_left -= LOOKUP_STEPS;
        let (Value::Dictionary(dictionary), key) = (self.get(of), self.get(key)) else { return None };
        let (hash, value) = (Key::hash_if_small(key).filter(|_| !dictionary.is_set)?, self.get(value));
        let replace =
            |found: Option<&mut Value>| found.zip(inline::simple(value)).map(|(old, new)| old.set(new));
        if dictionary.with_entry(hash, key, replace).is_some() {
            return Some(());
        }
        let is_simple = |value: &Value| !value.may_nest();
        let is_flat = is_simple(key) || key.as_items()?.items.borrow().iter().all(is_simple);
        let mut entries = dictionary.entries.borrow_mut();
        let key = Key::of(key).ok().filter(|_| is_flat && entries.len() < entries.capacity())?;
        entries.insert(key, inline::simple(value)?);
        Some(())
    }

    fn unpack(&mut self, from: Operand, first: Register, count: u32) -> Option<()> {
        let items = self.get(from).as_items().filter(|items| items.len() == count as usize)?.clone();
        for (offset, item) in (0..).zip(&*items.items.borrow()) {
            self.place(first.plus(offset)).set(item.clone());
        }
        Some(())
    }

    /// Whether there is a round.
    fn begin_range(&mut self, range: Register, variable: Operand) -> Option<bool> {
        let [Value::Number(from), Value::Number(to), step, ..] = self.registers.get_mut(range.at(0)..)?
        else {
            return None;
        };
        let is_whole = |number: f64| number == f64::from(number as i32);
        let (from, to) = (*from, *to);
        if step.is_nothing() && from <= to {
            step.set_number(1.0);
        }
        let &mut Value::Number(step) = step else { return None };
        let has_round = [from, to, step].into_iter().all(is_whole).then_some(if step < 0.0 {
            from >= to
        } else {
            from <= to
        })?;
        self.put(variable, has_round.then_some(from.into()));
        Some(has_round)
    }

    fn begin_each(&mut self, state: Register) -> Option<()> {
        let [source, second, third, ..] = self.registers.get_mut(state.at(0)..)? else { return None };
        match (&*source, source.as_other()) {
            (Value::List(_), _) => second.set(Value::Null),
            (Value::Array(_) | Value::Tuple(_) | Value::Text(_), _)
                if self.rules.typing == Typing::Objects =>
            {
                second.set_integer(0);
                third.set(Value::Null);
            }
            (_, Some(&Other::Range { start, stop, step })) => {
                source.set_integer(start);
                second.set_integer(stop);
                third.set_integer(step);
            }
            _ => return None,
        }
        Some(())
    }

    /// Whether there is another round. The state is a sequence, a position, and what its members are paired with:
    /// the number that the first one has, another sequence, or nothing if they are pairs themselves.
    fn next_pair(&mut self, state: Register, to: [Operand; 2]) -> Option<bool> {
        let [source, Value::Integer(position), other, ..] = self.registers.get_mut(state.at(0)..)? else {
            return None;
        };
        let at = *position as usize;
        let pair = match (&*source, &*other) {
            (Value::Dictionary(dictionary), &Value::Integer(size)) if dictionary.len() == size as usize => {
                dictionary
                    .entries
                    .borrow()
                    .get_index(at)
                    .map(|(key, value)| (key.value.clone(), value.clone()))
            }
            (_, Value::Null) => match source.as_items()?.items.borrow().get(at) {
                Some(pair) => match &pair.as_items()?.items.borrow()[..] {
                    [a, b] => Some((a.clone(), b.clone())),
                    _ => return None,
                },
                None => None,
            },
            (_, &Value::Integer(first)) => {
                source.as_items()?.get(at).map(|member| (Value::Integer(first + *position), member))
            }
            _ => source.as_items()?.get(at).zip(other.as_items()?.get(at)),
        };
        *position += 1;
        let Some((a, b)) = pair else { return Some(false) };
        self.put(to[0], Some(a)).and(self.put(to[1], Some(b))).map(|()| true)
    }
}

/// A part of a plain text, or a small one of a list.
fn slice(of: &Value, bounds: [&Value; 3]) -> Option<Value> {
    let range = |length| {
        let Stride { start, step: 1, count } = Stride::new(bounds, length).ok()? else { return None };
        Some(start as usize..start as usize + count)
    };
    match of {
        Value::Text(text) if text.is_plain() => Some(Value::Text(text.part(range(text.len())?))),
        Value::Array(list) => {
            let range = range(list.len()).filter(|range| range.len() <= 8)?;
            Some(Value::array(list.items.borrow()[range].to_vec()))
        }
        _ => None,
    }
}
