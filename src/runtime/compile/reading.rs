//! Turns values into code, through the dialect's reader.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::ast::{Arity, Category, Datum, DatumKind, Definitions, Held, Name, Procedure, Template, mask};
use crate::runtime::code::Code;
use crate::runtime::compile::{self, Origin};
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;
use crate::source::{Limit, MAX_COMPUTED_WORDS, Span};

/// What reading and compiling one word costs.
const WORD_STEPS: usize = 100;

/// Shows a reader the program's definitions and values. A list is opened only if the reader takes
/// it as code, so data inside code is neither copied nor walked.
pub(in crate::runtime) struct Reading<'w, 'a> {
    world: &'w World<'a>,
    held: RefCell<Vec<Value>>,
    words: Cell<usize>,
}

/// What a finished reading leaves.
pub(in crate::runtime) struct Bill {
    origin: Origin,
    words: usize,
}

impl<'w, 'a> Reading<'w, 'a> {
    pub fn new(world: &'w World<'a>, held: &[Value]) -> Reading<'w, 'a> {
        Reading { world, held: RefCell::new(held.to_vec()), words: Cell::new(held.len() + 4) }
    }

    /// A datum that stands for `value` as it is.
    pub fn hold(&self, value: Value) -> Datum {
        self.words.set(self.words.get() + 1);
        self.held.borrow_mut().push(value);
        Datum { kind: DatumKind::Held(self.held.borrow().len() - 1), span: self.world.span }
    }

    fn data(&self, list: &List, span: Span) -> Vec<Datum> {
        let datum = |item: Value| match &item {
            Value::Text(word) => {
                self.words.set(self.words.get() + 1 + word.len() / 16);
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
            Value::Text(text) => {
                self.words.set(self.words.get() + text.len());
                if text.len() > MAX_COMPUTED_WORDS {
                    Ok(vec![])
                } else {
                    Ok(self.world.reader(value)?.data(text, self.world.span)?)
                }
            }
            _ if value.is_word() => Ok(vec![self.hold(value.clone())]),
            _ => Err(bad_input("a list of instructions", value)),
        }
    }

    pub fn finish(self) -> Bill {
        Bill {
            origin: Origin { held: self.held.into_inner().into(), is_computed: true },
            words: self.words.get(),
        }
    }
}

impl Bill {
    pub fn charge(self, world: &mut World) -> Result<Origin> {
        if self.words > MAX_COMPUTED_WORDS {
            return Err(Limit::CodeSize.into());
        }
        world.meter.steps(self.words * WORD_STEPS).map(|()| self.origin)
    }
}

impl Definitions for Reading<'_, '_> {
    fn arity(&self, name: &str) -> Option<Arity> {
        self.world.symbols.procedure(name).map(|code| code.signature.arity)
    }

    fn has_variable(&self, name: &str) -> bool {
        self.world.symbols.find(name).is_some_and(|slot| self.world.symbols.has(Category::Variables, slot))
    }

    fn procedure_names(&self) -> Vec<Name> {
        // The reader asks in order to compare a misspelt name with every other.
        self.words.set(self.words.get() + 500 + self.world.symbols.values.len().min(MAX_COMPUTED_WORDS / 2));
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

impl World<'_> {
    /// Compiles a line of the program that could not be read before it ran.
    pub fn compile_line(&mut self, data: &[Datum], held: &[Value]) -> Result<Rc<Code>> {
        let reading = Reading::new(self, held);
        reading.words.set(reading.words.get() + data.len().min(MAX_COMPUTED_WORDS / 2));
        let body = self.reader(&Value::Null)?.instructions(data, &reading);
        let origin = Origin { is_computed: !held.is_empty(), ..reading.finish().charge(self)? };
        Ok(compile::template(&Template { parameters: None, body: body? }, self, &origin))
    }

    pub fn compile_instructions(&mut self, list: &Value) -> Result<Rc<Code>> {
        let reading = Reading::new(self, &[]);
        let body = self.reader(list)?.instructions(&reading.code(list)?, &reading);
        let origin = reading.finish().charge(self)?;
        Ok(compile::template(&Template { parameters: None, body: body? }, self, &origin))
    }

    pub fn compile_template(&mut self, list: &Value) -> Result<Rc<Code>> {
        let items = self.items(list)?;
        if items.len() > 1 && items.iter().all(|item| matches!(item, Value::List(_))) {
            return self.compile_procedure("the template".into(), list, false);
        }
        let reading = Reading::new(self, &[]);
        let template = self.reader(list)?.template(&reading.code(list)?, &reading);
        let origin = reading.finish().charge(self)?;
        Ok(compile::template(&template?, self, &origin))
    }

    /// Compiles a procedure from a list of its inputs and a list for each line.
    pub fn compile_procedure(&mut self, name: Name, text: &Value, is_macro: bool) -> Result<Rc<Code>> {
        let reading = Reading::new(self, &[]);
        let procedure =
            self.reader(text)?.procedure(name, &reading.data(&self.list(text)?, self.span), &reading);
        let origin = reading.finish().charge(self)?;
        Ok(compile::procedure(&Procedure { is_macro, ..procedure? }, self, &origin))
    }

    /// Splits the words of a list at operators and parentheses.
    pub fn tokenize(&mut self, value: &Value) -> Result {
        let reading = Reading::new(self, &[]);
        let tokens = self.reader(value)?.tokens(&reading.code(value)?);
        let origin = reading.finish().charge(self)?;
        self.new_list(Value::of_data(&tokens, &origin.held, &self.profile.notation), List::EMPTY)
    }
}
