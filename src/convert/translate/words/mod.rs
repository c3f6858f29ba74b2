//! The first phase: what only a language of words can say, with its lists that are code and its names that are
//! data, is said in ways that others have too.

mod code;
mod definitions;
mod forms;
mod idioms;
mod iterations;
mod letter_case;
mod lifting;
mod refusals;
mod sequences;
mod stacks;
mod templates;
mod variables;

use super::{Context, Result, Tree};

pub(super) fn passes(tree: &mut Tree, context: &Context) -> Result {
    // On the tree as parsed. Afterwards, what the run relied on is something that the passes can keep.
    refusals::refuse_quirks(tree, context)?;
    let Some(reader) = context.from.reader else { return Ok(()) };
    // Afterwards names can be compared as they are spelt.
    letter_case::unify_spellings(tree);
    if context.is_tidying {
        return refusals::refuse_introspection(tree);
    }
    // Afterwards each procedure has one definition, and nothing asks whether there is one.
    definitions::define_once(tree, reader)?;
    // Needs those definitions. Afterwards all that is run is in the tree, and templates name their inputs.
    code::read_code(tree, context, reader)?;
    letter_case::unify_spellings(tree);
    // Needs all code in the tree. Afterwards choices, arithmetic, tests and truth values have their usual forms.
    idioms::plain_idioms(tree, context)?;
    // Afterwards a stack is changed in place or assigned, as the target has it.
    stacks::name_stacks(tree, context);
    // Needs the stacks' names. Afterwards, without words, a variable has a written name or is found by a key.
    variables::key_variables(tree, context);
    // Afterwards what takes only a list in the target is given only lists.
    sequences::spell_words_as_lists(tree, context);
    // Needs those lists. Afterwards the target has each iteration.
    iterations::spell_iterations(tree, context);
    // Afterwards, without words, an expression holds no statements, but for the body of a `foreach` or a `catch`.
    lifting::lift_statements(tree, context);
    // Needs every call to be there. Afterwards the target can write each procedure's inputs.
    definitions::adapt_optional_inputs(tree, context)
}
