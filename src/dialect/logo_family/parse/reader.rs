//! Reads the data that a running program takes as code.

use super::{Parser, data, token};
use crate::ast::{
    Block, Builtin, Datum, Definitions, Misreading, Name, PrimitiveInfo, Procedure, Reader, Template,
};
use crate::dialect::logo_family::Vocabulary;
use crate::dialect::logo_family::primitive::{Meaning, Standing};
use crate::source::Span;

impl Reader for Vocabulary {
    fn instructions(&self, data: &[Datum], definitions: &dyn Definitions) -> Result<Block, Misreading> {
        Parser::running(self, definitions).instructions(data)
    }

    fn template(&self, data: &[Datum], definitions: &dyn Definitions) -> Result<Template, Misreading> {
        Parser::running(self, definitions).template(data)
    }

    fn procedure(
        &self,
        name: Name,
        text: &[Datum],
        definitions: &dyn Definitions,
    ) -> Result<Procedure, Misreading> {
        Parser::running(self, definitions).procedure_from_text(name, text)
    }

    fn data(&self, text: &str, span: Span) -> Result<Vec<Datum>, Misreading> {
        Ok(data::of_text(self.syntax, text, span)?)
    }

    fn tokens(&self, data: &[Datum]) -> Vec<Datum> {
        token::as_data(data, self.syntax)
    }

    fn primitive(&self, name: &str) -> Option<PrimitiveInfo> {
        let primitive = self.read(&name.to_lowercase())?;
        let builtin = if let Meaning::Builtin(builtin) = primitive.meaning { Some(builtin) } else { None };
        Some(PrimitiveInfo {
            arity: primitive.arity,
            builtin,
            is_core: self.standing(primitive) == Standing::Core,
        })
    }

    fn primitive_names(&self) -> Vec<&'static str> {
        let core = self.primitives().filter(|primitive| self.standing(primitive) == Standing::Core);
        let mut names: Vec<&str> = core.flat_map(|primitive| self.names_of(primitive)).collect();
        names.sort_unstable();
        names
    }

    fn spelling(&self, builtin: Builtin) -> Option<&'static str> {
        self.written(builtin).map(|primitive| self.spelt(primitive.name()))
    }
}
