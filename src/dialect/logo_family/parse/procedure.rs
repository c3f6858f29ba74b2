//! A procedure's inputs and lines, from a file or from a list.

use std::borrow::Cow;

use super::data::Line;
use super::{Parser, Result, error, name_of};
use crate::ast::*;
use crate::source::{Problem, Span};

/// The inputs of a procedure with these data after its name.
pub(super) fn arity_of(inputs: &[Datum]) -> Arity {
    let number = |input: &Datum| input.as_word()?.parse().ok();
    let min = inputs.iter().filter(|input| input.as_word().is_some() && number(input).is_none()).count();
    let has_rest = inputs.iter().filter_map(Datum::as_list).any(|list| list.len() == 1);
    let max = if has_rest { usize::MAX } else { min + inputs.iter().filter_map(Datum::as_list).count() };
    Arity { min, usual: inputs.iter().find_map(number).unwrap_or(min), max }
}

impl<'a> Parser<'a> {
    pub fn procedure(&mut self, name: Name, inputs: &[Datum], lines: &[Line]) -> Result<Procedure> {
        let mut procedure = Procedure::new(name, [], Vec::new());
        let inputs = inputs.iter().map(|input| self.input(input, &mut procedure)).collect::<Result<_>>()?;
        self.parameters = procedure.parameter_names().map(|name| name.to_lowercase()).collect();
        self.lines(lines, &mut procedure.body)?;
        self.parameters.clear();
        let code = lines.iter().filter(|line| !line.iter().all(Datum::is_comment));
        let code = code.map(|line| Datum::list(line.clone(), line[0].span.to(line[line.len() - 1].span)));
        procedure.text = Some([Datum::list(inputs, Span::NONE)].into_iter().chain(code).collect());
        Ok(procedure)
    }

    /// Adds `:name`, `[:name default]`, `[:rest]` or the usual count to a procedure. Gives it without
    /// its colon, as the procedure's text has it.
    fn input(&mut self, input: &Datum, procedure: &mut Procedure) -> Result<Datum> {
        let items = input.as_list().unwrap_or(std::slice::from_ref(input));
        let word = items.first().and_then(Datum::as_word).map(|word| word.trim_start_matches([':', '"']));
        let Some(word) = word.filter(|word| !word.is_empty()) else {
            return error(input.span, "expected an input's name");
        };
        let (name, bare, default) = (name_of(word), Datum::word(word, input.span), &items[1..]);
        if input.as_list().is_some() {
            if default.is_empty() {
                procedure.rest = Some(name);
            } else {
                procedure
                    .parameters
                    .push(Parameter { name, default: Some(self.value_of(default, input.span)?) });
            }
            return Ok(Datum::list([&[bare], default].concat(), input.span));
        }
        if let Ok(count) = word.parse() {
            procedure.usual_inputs = Some(count);
            if !procedure.arity().allows(count) {
                return error(
                    input.span,
                    "the usual number of inputs must be one that the procedure can take",
                );
            }
        } else if procedure.rest.is_some()
            || procedure.parameters.last().is_some_and(|last| last.default.is_some())
        {
            return error(input.span, "a required input must come before the optional ones");
        } else {
            procedure.parameters.push(Parameter { name, default: None });
        }
        Ok(bare)
    }

    pub fn procedure_from_text(&mut self, name: Name, text: &[Datum]) -> Result<Procedure> {
        let wrong = || {
            Problem::error(
                Span::NONE,
                "a procedure's text is a list of its inputs, and then a list for each line",
            )
        };
        let lists: Vec<Line> = text
            .iter()
            .map(|list| self.items(list).map(Cow::into_owned))
            .collect::<Option<_>>()
            .ok_or_else(wrong)?;
        let (inputs, lines) = lists.split_first().ok_or_else(wrong)?;
        let spelt = |input: &Datum| match (self.items(input), &input.kind) {
            (Some(items), _) => Datum::list(items.into_owned(), input.span),
            (None, DatumKind::Held(held)) => match self.definitions.open(*held, input.span) {
                Held::Word(word) => Datum::word(&word, input.span),
                _ => input.clone(),
            },
            _ => input.clone(),
        };
        let inputs: Vec<Datum> = inputs.iter().map(spelt).collect();
        self.procedure(name, &inputs, lines)
    }
}
