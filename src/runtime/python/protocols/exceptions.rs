//! Raises exceptions, and turns faults into exceptions and back.

use std::rc::Rc;

use super::repr::type_name;
use crate::ast::Category;
use crate::ast::lexical::plain_name;
use crate::ast::python_names::BUILTINS;
use crate::runtime::fault::{Cause, Fault, Result, fatal};
use crate::runtime::python::native::kinds::{Kind, lacks};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Array, Instance, Value};
use crate::runtime::vm::Machine;
use crate::source::{DiagnosticKind, Limit, MAX_NESTING, Problem, Span, did_you_mean};

#[cold]
pub fn exception(class: &'static str, message: impl Into<String>) -> Fault {
    Cause::Exception(class, Problem::error(Span::NONE, message)).into()
}

pub fn type_error(message: impl Into<String>) -> Fault {
    exception("TypeError", message)
}

/// A `TypeError` for a value that is not of the kind that is `wanted`.
#[cold]
pub fn needed(wanted: &str, got: &Value) -> Fault {
    type_error(format!("{wanted} is needed here, not `{}`", type_name(got)))
}

pub fn value_error(message: impl Into<String>) -> Fault {
    exception("ValueError", message)
}

/// For what Python can do and this machine cannot. It cannot be caught, as the program would then go another
/// way.
#[cold]
pub fn unsupported(what: &str) -> Fault {
    fatal(DiagnosticKind::Program, format!("{what} is not supported"))
}

impl Machine {
    /// Does something that may come back here, and so bounds our own recursion.
    #[inline]
    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Limit::Nesting.into());
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    #[cold]
    pub fn too_deep(&self) -> Fault {
        if self.deepest >= self.world.meter.limits.call_depth {
            return Limit::CallDepth.into();
        }
        exception("RecursionError", "maximum recursion depth exceeded")
            .help(Some("if the recursion does end, raise the limit with `sys.setrecursionlimit`".into()))
    }

    #[cold]
    pub fn unbound_local(&self, slot: Slot) -> Fault {
        let name = plain_name(self.world.symbols.name(slot));
        let has_global = !self.world.symbols.value(slot).is_nothing();
        exception("UnboundLocalError", format!("the local variable `{name}` has no value yet")).help(
            has_global.then(|| {
                format!("to use the one outside the function, start the function with `global {name}`")
            }),
        )
    }

    #[cold]
    pub fn undefined(&self, slot: Slot) -> Fault {
        let (symbols, name) = (&self.world.symbols, plain_name(self.world.symbols.name(slot)));
        if lacks(Kind::Builtins, name) {
            return unsupported(&format!("`{name}`"));
        }
        let known = symbols
            .all(Category::Variables)
            .chain(self.promoted_variables())
            .map(|slot| plain_name(symbols.name(slot)))
            .chain(BUILTINS.supported().map(|name| -> &str { name }));
        // Advice takes time, and an exception that is caught needs none.
        let help = match name {
            _ if self.handler(0).0.is_some() => None,
            "turtle" | "math" | "random" | "time" => Some(format!("start the script with `import {name}`")),
            _ => did_you_mean(name, known),
        };
        exception("NameError", format!("name '{name}' is not defined")).help(help)
    }

    pub fn missing_key(&mut self, key: &Value) -> Fault {
        let error = self.new_exception("KeyError", Some(key.clone()));
        self.raise(&Value::Instance(error)).unwrap_or_else(|fault| fault)
    }

    fn new_exception(&mut self, class: &'static str, argument: Option<Value>) -> Rc<Instance> {
        let instance = Instance::new(self.exception_class(class));
        let arguments = Array::filled(1, |items| items.extend(argument));
        instance.set_field(self.world.symbols.intern_static("args"), Value::Tuple(arguments));
        instance
    }

    pub fn is_exception(&self, value: &Value) -> bool {
        let Value::Instance(instance) = value else { return false };
        instance.class.mro().any(|class| Kind::of(class) == Some(Kind::BaseException))
    }

    pub fn set_arguments(&mut self, exception: &Value, arguments: Vec<Value>) -> Result<()> {
        let slot = self.world.symbols.intern_static("args");
        self.set_attribute(exception, slot, Value::tuple(arguments))
    }

    pub fn arguments_of(&mut self, exception: &Value) -> Result<Vec<Value>> {
        let slot = self.world.symbols.intern_static("args");
        self.attribute(exception, slot).and_then(|arguments| self.members(&arguments))
    }

    pub fn raise(&mut self, raised: &Value) -> Result<Fault> {
        let raised = if let Value::Class(_) = raised {
            self.call_value(raised, Vec::new(), Vec::new())?
        } else {
            raised.clone()
        };
        match &raised {
            Value::Instance(instance) if self.is_exception(&raised) => {
                let origin = instance.origin.take();
                instance.origin.set(origin.or_else(|| Some(self.located(Problem::error(Span::NONE, "")))));
            }
            other => {
                return Err(type_error(format!(
                    "only an exception can be raised, not `{}`",
                    type_name(other)
                )));
            }
        }
        Ok(Cause::Raised(raised).into())
    }

    pub fn exception_of(&mut self, cause: Cause) -> Value {
        let class = match cause {
            Cause::Raised(exception) => return exception,
            Cause::Exception(class, _) => class,
            Cause::Unset(_) => "NameError",
            _ => "RuntimeError",
        };
        let problem = self.explain(cause);
        let instance = self.new_exception(
            class,
            Some(&*problem.message).filter(|message| !message.is_empty()).map(Value::text),
        );
        instance.origin.set(Some(self.located(problem)));
        Value::Instance(instance)
    }

    /// What `work` gives, or `None` if it raises this class of exception.
    pub fn unless_raised(
        &mut self,
        class: &'static str,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result<Option<Value>> {
        let fault = match work(self) {
            Ok(value) => return Ok(Some(value)),
            Err(fault) => fault,
        };
        let is_expected = match &*fault.0 {
            Cause::Exception(raised, _) => *raised == class,
            Cause::Raised(Value::Instance(raised)) => raised.class.is_a(&self.exception_class(class)),
            _ => false,
        };
        if is_expected { Ok(None) } else { Err(fault) }
    }

    /// The error for an exception that nothing caught, unless it is an exit in good order.
    pub fn uncaught(&mut self, cause: Cause) -> Option<Problem> {
        let raised = self.exception_of(cause);
        let Value::Instance(instance) = &raised else { return None };
        let mut problem = instance.origin.take()?;
        self.unwind_to(0);
        let (class, text) =
            (&instance.class.name, self.str(&raised).map(|text| text.to_string()).unwrap_or_default());
        if &**class == "SystemExit" && ["", "0", "None"].contains(&&*text) {
            return None;
        }
        problem.message = if text.is_empty() { class.to_string() } else { format!("{class}: {text}") };
        Some(problem)
    }
}
