//! The functions that a case's call needs, and what is said of an answer that lacks them.

use super::Remark;
use crate::ast::{Access, Expr, Name, Procedure, Typing, python_names, walk};
use crate::source::{Span, did_you_mean, plural};
use crate::{Program, Source};

/// One of the model's functions that a call names.
pub(super) struct Signature {
    name: Name,
    parameters: Vec<Name>,
    /// How many arguments the call gives it, if that can be told.
    count: Option<usize>,
}

/// Those of the main file come last, so that the last of a name is the one that counts.
fn functions(program: &Program) -> Vec<(&Procedure, Span)> {
    let script = &program.script;
    let own =
        script.modules.iter().filter(|module| !python_names::is_provided(&module.0)).map(|module| &module.1);
    let mut found = Vec::new();
    for body in own.chain([&script.body]) {
        let mut inner: Vec<*const Procedure> = Vec::new();
        walk::statements(body, |stmt| {
            if let Some(function) =
                stmt.as_procedure().filter(|&function| !inner.contains(&std::ptr::from_ref(function)))
            {
                walk::statements(&function.body, |stmt| {
                    inner.extend(stmt.as_procedure().map(std::ptr::from_ref));
                });
                found.push((function, stmt.span));
            }
        });
    }
    found.retain(|(function, _)| !function.is_class);
    found
}

fn find<'a>(program: &'a Program, name: &str) -> Option<(&'a Procedure, Span)> {
    let ignores_case = program.dialect.profile().ignores_case;
    let is_named = |own: &str| {
        let own = crate::ast::lexical::plain_name(own);
        own == name || (ignores_case && own.to_lowercase() == name.to_lowercase())
    };
    functions(program).into_iter().rfind(|(function, _)| is_named(&function.name))
}

/// The name that an expression calls, and its arguments.
fn called(expr: &Expr) -> Option<(&Name, &[Expr])> {
    match expr.inputs_of(Access::Call) {
        Some([callee, arguments @ ..]) => Some((callee.as_variable()?, arguments)),
        _ => Some((expr.callee()?, expr.inputs())),
    }
}

fn listed(parameters: &[Name]) -> String {
    let names: Vec<&str> = parameters.iter().map(|name| crate::ast::lexical::plain_name(name)).collect();
    let count = plural(names.len(), "parameter");
    if names.is_empty() { count } else { format!("{count} (`{}`)", names.join(", ")) }
}

impl Signature {
    pub fn needed_by(call: &str, source: &Source, model: &Program) -> Vec<Signature> {
        let Ok(caller) = Program::parse(source.clone().dialect(model.dialect).entry(call)) else {
            return Vec::new();
        };
        let (end, mut needed) =
            (model.sources.main().map_or(0, |main| main.offset + main.text.len()), Vec::new());
        walk::expressions(&caller.script.body, |expr| {
            if let Some((name, arguments)) = called(expr).filter(|_| expr.span.start as usize > end)
                && let Some((function, _)) = find(model, name)
            {
                let is_spread =
                    |argument: &Expr| argument.is(Access::Spread) || argument.is(Access::SpreadNamed);
                let count = (!arguments.iter().any(is_spread)).then_some(arguments.len());
                needed.push(Signature {
                    name: name.clone(),
                    parameters: function.parameter_names().cloned().collect(),
                    count,
                });
            }
        });
        needed
    }

    /// In Python, the lines that give a call the names of the `turtle` module that it uses.
    pub fn imports_for(call: &str, needed: &[Signature], program: &Program) -> String {
        let Some((known, _)) = python_names::members_of("turtle") else { return String::new() };
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '.';
        let words = call.split(|letter| !is_word(letter)).filter_map(|word| word.split('.').next());
        let import = |word: &str| match word {
            "turtle" => Some("import turtle\n".into()),
            _ if needed.iter().any(|signature| *signature.name == *word) => None,
            _ => known.contains(&word).then(|| format!("from turtle import {word}\n")),
        };
        words.filter(|_| program.dialect.profile().typing == Typing::Objects).filter_map(import).collect()
    }

    /// Why an answer cannot take the call.
    pub fn complaint(&self, answer: &Program) -> Option<Remark> {
        let (name, noun) =
            (&self.name, if answer.dialect.profile().reader.is_some() { "procedure" } else { "function" });
        let Some((function, span)) = find(answer, name) else {
            let is_assigned = answer.script.body.iter().any(|stmt| stmt.assigned() == Some(name));
            let others = functions(answer).into_iter().map(|(function, _)| function.name.clone());
            let help = did_you_mean(name, others)
                .map_or(String::new(), |help| help.replace("did you mean", "; is it"));
            return (!is_assigned).then(|| Remark::new(None, format!("there is no {noun} `{name}`{help}")));
        };
        self.count.filter(|&count| !function.arity().allows(count))?;
        let own: Vec<Name> = function.parameter_names().cloned().collect();
        let text = format!("`{name}` has {}, and should have {}", listed(&own), listed(&self.parameters));
        Some(Remark::new(answer.sources.line_in_main(span), text))
    }

    /// What may explain a wrong picture: the model's parameters, in another order.
    pub fn disorder(&self, answer: &Program) -> Option<Remark> {
        let (function, span) = find(answer, &self.name)?;
        let own: Vec<&Name> = function.parameter_names().collect();
        let is_misplaced = |(own, wanted): (&&Name, &Name)| *own != wanted && self.parameters.contains(own);
        let text = format!(
            "`{}` has its parameters in another order than `{}`",
            self.name,
            self.parameters.join(", ")
        );
        own.iter()
            .zip(&self.parameters)
            .any(is_misplaced)
            .then(|| Remark::new(answer.sources.line_in_main(span), text))
    }
}
