//! Turns values into code, through the dialect's reader.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Origin;
use crate::ast::{
    Arity, Category, Datum, DatumKind, Definitions, Held, Name, Procedure, Reader, Template, mask,
};
use crate::runtime::bytecode::Code;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;
use crate::source::{Limit, MAX_COMPUTED_WORDS, Span};

/// What reading and compiling one word costs.
const WORD_STEPS: usize = 100;

impl World {
    /// Compiles a line of the program that could not be read before it ran.
    pub fn compile_line(&mut self, data: &[Datum], held: &[Value]) -> Result<Rc<Code>> {
        let (body, origin) = self.read(held, |reading| {
            reading.count(data.len().min(MAX_COMPUTED_WORDS / 2));
            Ok(reading.reader.instructions(data, reading)?)
        })?;
        let origin = Origin { is_computed: !held.is_empty(), ..origin };
        Ok(super::template(&Template { parameters: None, body }, self, &origin))
    }

    pub fn compile_instructions(&mut self, list: &Value) -> Result<Rc<Code>> {
        let (body, origin) =
            self.read(&[], |reading| Ok(reading.reader.instructions(&reading.code(list)?, reading)?))?;
        Ok(super::template(&Template { parameters: None, body }, self, &origin))
    }

    /// Compiles a call of whatever `name` names.
    pub fn compile_call(&mut self, name: &str, inputs: Vec<Value>) -> Result<Rc<Code>> {
        let (body, origin) = self.read(&[], |reading| {
            let word = |text| Datum::word(text, reading.world.span);
            let mut call = vec![word("("), word(name)];
            call.extend(inputs.into_iter().map(|input| reading.hold(input)));
            call.push(word(")"));
            Ok(reading.reader.instructions(&call, reading)?)
        })?;
        Ok(super::template(&Template { parameters: None, body }, self, &origin))
    }

    pub fn compile_template(&mut self, list: &Value) -> Result<Rc<Code>> {
        let items = self.items(list)?;
        if items.len() > 1 && items.iter().all(|item| matches!(item, Value::List(_))) {
            return self.compile_procedure("the template".into(), list, false);
        }
        let (template, origin) =
            self.read(&[], |reading| Ok(reading.reader.template(&reading.code(list)?, reading)?))?;
        Ok(super::template(&template, self, &origin))
    }

    /// Compiles a procedure from a list of its inputs and a list for each line.
    pub fn compile_procedure(&mut self, name: Name, text: &Value, is_macro: bool) -> Result<Rc<Code>> {
        let lines = text.list_or_fault()?;
        let (procedure, origin) = self.read(&[], |reading| {
            Ok(reading.reader.procedure(name, &reading.data(lines, reading.world.span), reading)?)
        })?;
        Ok(super::procedure(&Procedure { is_macro, ..procedure }, self, &origin))
    }

    /// Splits the words of a list at operators and parentheses.
    pub fn tokenize(&mut self, value: &Value) -> Result {
        let (tokens, origin) = self.read(&[], |reading| Ok(reading.reader.tokens(&reading.code(value)?)))?;
        self.new_list(Value::of_data(&tokens, &origin.held, &self.profile.notation), List::EMPTY)
    }

    /// Lets `read` use the reader, and charges for what it looked at, whether or not it succeeds.
    fn read<T>(&mut self, held: &[Value], read: impl FnOnce(&Reading) -> Result<T>) -> Result<(T, Origin)> {
        let words = Cell::new(held.len() + 4);
        let reading =
            Reading { world: self, reader: self.reader()?, held: RefCell::new(held.to_vec()), words };
        let result = read(&reading);
        let Reading { held, words, .. } = reading;
        if words.get() > MAX_COMPUTED_WORDS {
            return Err(Limit::CodeSize.into());
        }
        self.meter.steps(words.get() * WORD_STEPS)?;
        Ok((result?, Origin { held: held.into_inner().into(), is_computed: true }))
    }
}

/// Shows a reader the program's definitions and values. A list is opened only if the reader takes
/// it as code, so data inside code is neither copied nor walked.
struct Reading<'w> {
    world: &'w World,
    reader: &'static dyn Reader,
    held: RefCell<Vec<Value>>,
    words: Cell<usize>,
}

impl Reading<'_> {
    fn count(&self, words: usize) {
        self.words.set(self.words.get() + words);
    }

    /// A datum that stands for `value` as it is.
    fn hold(&self, value: Value) -> Datum {
        self.count(1);
        self.held.borrow_mut().push(value);
        Datum { kind: DatumKind::Held(self.held.borrow().len() - 1), span: self.world.span }
    }

    fn data(&self, list: &List, span: Span) -> Vec<Datum> {
        let datum = |item: Value| match &item {
            Value::Text(word) => {
                self.count(1 + word.len() / 16);
                // It is one word already, whatever it holds.
                let spelt: String =
                    word.chars().map(|c| if " \t\n\\|[]{}".contains(c) { mask(c) } else { c }).collect();
                Datum::word(&spelt, span)
            }
            _ => Datum { span, ..self.hold(item) },
        };
        list.iter().take_while(|_| self.words.get() <= MAX_COMPUTED_WORDS).map(datum).collect()
    }

    /// The contents of a list, or those of the list that a word spells.
    fn code(&self, value: &Value) -> Result<Vec<Datum>> {
        match value {
            Value::List(list) => Ok(self.data(list, self.world.span)),
            Value::Text(text) if text.len() > MAX_COMPUTED_WORDS => Err(Limit::CodeSize.into()),
            Value::Text(text) => {
                self.count(text.len());
                Ok(self.reader.data(text, self.world.span)?)
            }
            _ if value.is_word() => Ok(vec![self.hold(value.clone())]),
            _ => Err(bad_input("a list of instructions", value)),
        }
    }
}

impl Definitions for Reading<'_> {
    fn arity(&self, name: &str) -> Option<Arity> {
        self.world.symbols.procedure(name).map(|code| code.signature.arity)
    }

    fn has_variable(&self, name: &str) -> bool {
        self.world.symbols.find(name).is_some_and(|slot| self.world.symbols.has(Category::Variables, slot))
    }

    fn procedure_names(&self) -> Vec<Name> {
        // The reader asks in order to compare a misspelt name with every other.
        self.count(500 + self.world.symbols.values.len().min(MAX_COMPUTED_WORDS / 2));
        self.world.symbols.names_of(Category::Procedures)
    }

    fn open(&self, held: usize, span: Span) -> Held {
        let value = self.held.borrow().get(held).cloned();
        match value {
            Some(Value::List(list)) => Held::List(self.data(&list, span)),
            Some(Value::Text(word)) => Held::Word(word.to_string()),
            Some(Value::Number(number)) => Held::Word(number.to_string()),
            _ => Held::Other,
        }
    }
}
