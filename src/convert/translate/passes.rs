//! The table of passes, in their order, with what each needs and what holds after it.

use When::{Always, Converting, ConvertingWords, Words};

use super::{Context, Result, Tree, adapt, expand, helpers, invariants, legalize, normalize};
use crate::ast::Stmt;

struct Phase {
    name: &'static str,
    passes: &'static [Pass],
    /// Finds what must not be left after this phase.
    fault: fn(&[Stmt], &Context) -> Option<&'static str>,
}

struct Pass {
    /// The path of its function.
    path: &'static str,
    when: When,
    run: fn(&mut Tree, &Context) -> Result,
}

#[derive(Clone, Copy)]
enum When {
    Always,
    /// Unless the program is only tidied.
    Converting,
    /// If the source is a language of words.
    Words,
    ConvertingWords,
}

/// A row of the table. A pass that may give up has a `?`.
macro_rules! pass {
    ($when:expr, $function:path) => {
        Pass {
            path: stringify!($function),
            when: $when,
            run: |tree, context| {
                $function(tree, context);
                Ok(())
            },
        }
    };
    ($when:expr, ?$function:path) => {
        Pass { path: stringify!($function), when: $when, run: $function }
    };
}

static PHASES: [Phase; 4] = [
    Phase { name: "expand", passes: EXPAND, fault: invariants::after_expand },
    Phase { name: "normalize", passes: NORMALIZE, fault: invariants::after_normalize },
    Phase { name: "adapt", passes: ADAPT, fault: invariants::after_adapt },
    Phase { name: "legalize", passes: LEGALIZE, fault: invariants::after_legalize },
];

/// What only a language of words can say is said in ways that others have too.
static EXPAND: &[Pass] = &[
    // On the tree as parsed. Afterwards, what the run relied on is something that the passes can keep.
    pass!(Converting, ?expand::refusals::refuse_quirks),
    pass!(Words, ?expand::refusals::refuse_introspection),
    // Afterwards the helpers of an earlier conversion are operations again.
    pass!(Converting, expand::own_helpers::recognize_helpers),
    // Needs the author's statements all to be there. The last phase drops the comments whose subject has gone.
    pass!(Converting, legalize::comments::note_subjects),
    // Afterwards names can be compared as they are spelt.
    pass!(Words, expand::letter_case::unify_spellings),
    // Afterwards each procedure has one definition, and nothing asks whether there is one.
    pass!(ConvertingWords, ?expand::definitions::define_once),
    // Needs those definitions. Afterwards all that is run is in the tree, and templates name their inputs.
    pass!(ConvertingWords, ?expand::code::read_code),
    pass!(ConvertingWords, expand::letter_case::unify_spellings),
    // Needs all code in the tree. Afterwards choices, arithmetic, tests and truth values have their usual forms.
    pass!(ConvertingWords, ?expand::idioms::plain_idioms),
    // Afterwards a stack is changed in place or assigned, as the target has it.
    pass!(ConvertingWords, expand::stacks::name_stacks),
    // Needs the stacks' names. Afterwards, without words, a variable has a written name or is found by a key.
    pass!(ConvertingWords, expand::variables::key_variables),
    // Afterwards what takes only a list in the target is given only lists.
    pass!(ConvertingWords, expand::sequences::spell_words_as_lists),
    // Needs those lists. Afterwards the target has each iteration.
    pass!(ConvertingWords, expand::iterations::spell_iterations),
    // Afterwards, without words, an expression holds no statements, but for the body of a `foreach` or a `catch`.
    pass!(ConvertingWords, expand::lifting::lift_statements),
    // Needs every call to be there. Afterwards the target can write each procedure's inputs.
    pass!(ConvertingWords, ?expand::definitions::adapt_optional_inputs),
];

/// The source's own ways of saying things become common ones.
static NORMALIZE: &[Pass] = &[
    // Afterwards there are jumps only if the target has them.
    pass!(Always, normalize::jumps::recover_structure),
    // Afterwards a constant arc has an angle and a radius, and is of the target's kind if it can be.
    pass!(Converting, normalize::empty_arcs::drop_empty_arcs),
    // Afterwards a turtle has no fields, and is an object only if there are several and the target has such.
    pass!(Converting, ?normalize::objects::dissolve_objects),
    // Afterwards a loop's variable lasts as long as the loop, and the target has each loop over a list.
    pass!(Converting, normalize::loop_variables::confine_loop_variables),
    // Needs those loops. Afterwards a target without lists has a function for each that never changes.
    pass!(Converting, normalize::tables::tabulate_lists),
    // Needs all code in the tree. Afterwards a loop's round is a variable, unless the target can ask for it.
    pass!(Always, normalize::repcount::name_repcounts),
    // Needs every variable to be there. Afterwards the tree means the same under either rule of scope.
    pass!(Always, ?normalize::scopes::settle_scopes),
    // Needs those scopes, for its types. Afterwards no word stands for a number, nor a number for a word.
    pass!(Always, normalize::coercions::spell_coercions),
    // Needs those types. Afterwards only what may have a fraction is rounded for a loop or a remainder.
    pass!(Converting, normalize::rounding::drop_idle_rounding),
];

/// What the program draws, prints and reads is put in the target's terms.
static ADAPT: &[Pass] = &[
    // Afterwards each stamp is a call, which has a fill.
    pass!(Converting, ?adapt::stamps::draw_stamps),
    // Needs those fills, and the turtle's moves as the author wrote them. Afterwards the target has each fill.
    pass!(Converting, adapt::fills::adapt_fills),
    // Afterwards the target takes each width and height, and has a pen's width only if it can set one.
    pass!(Converting, adapt::widths::adapt_widths),
    // Afterwards the turtle starts as the source's does, and nothing concerns the source's window.
    pass!(Converting, ?adapt::canvas::adapt_canvas),
    // Needs the needless commands gone. Afterwards each procedure that is called is defined.
    pass!(Converting, helpers::link_helpers),
    // Needs the resets spelt out. Afterwards each colour is the one that the target is to show.
    pass!(Always, ?adapt::colors::adapt_colors),
    // Afterwards the target has each reading operation. A prompt may have become printing.
    pass!(Converting, ?adapt::input::adapt_input),
    // Needs those prompts. Afterwards what is printed is text that the target spells alike.
    pass!(Converting, ?adapt::printing::adapt_printing),
    // Afterwards, for a target without expressions, each constant is one number.
    pass!(Always, adapt::constants::fold_constants),
    // Needs those numbers. Afterwards a constant circle is an arc, where that needs no helper.
    pass!(Converting, adapt::arcs::adapt_circles),
    // Afterwards the target takes each arc's radius.
    pass!(Converting, ?adapt::arcs::turn_to_arcs_behind),
    // Needs those numbers, in the source's frame. Afterwards such a target has no arcs left.
    pass!(Always, adapt::arcs::write_arcs_as_chords),
    // Afterwards there are calls only if the target has procedures.
    pass!(Always, ?adapt::inline::inline_calls),
    // Afterwards a heading that the program looks at is what it was in the source.
    pass!(Converting, ?adapt::headings::wrap_headings),
    // Needs every motion to be there. Afterwards all measures are in the target's frame.
    pass!(Always, ?adapt::reframe::reframe),
    // Needs the target's frame and colours. Afterwards all set-up matters.
    pass!(Converting, adapt::settings::drop_idle_settings),
    // Afterwards moves, jumps and labels have the pen where the target needs it.
    pass!(Converting, ?adapt::pen::adapt_pen),
    // Needs the lost commands gone. Afterwards a look-up in a table is made only for its value.
    pass!(Converting, normalize::tables::drop_idle_lookups),
];

/// What the target lacks is built from what it has, and the result is put in order.
static LEGALIZE: &[Pass] = &[
    // Afterwards `and` and `or` have two inputs, and are eager only where that shows, if the target's are not.
    pass!(Always, legalize::connectives::adapt_connectives),
    // Afterwards each random number has inputs that the target takes.
    pass!(Converting, legalize::random::adapt_random),
    // Afterwards a division is of the target's kind wherever the kinds agree.
    pass!(Converting, legalize::division::use_known_signs),
    pass!(Converting, legalize::division::keep_fractions),
    // Needs arrays to have been printed. Afterwards a target without them finds their items by helpers.
    pass!(Always, legalize::arrays::store_arrays_as_properties),
    // Needs those, which spare or call helpers. Afterwards each operation is the target's, or has no helper.
    pass!(Always, legalize::supply::supply_helpers),
    // These need the helpers in the tree. Afterwards the pen and turns are spelt as the target has them.
    pass!(Always, legalize::pen::spell_pen_operations),
    pass!(Converting, legalize::pen::spell_arcs),
    pass!(Converting, legalize::pen::spell_turns),
    // Afterwards a procedure gives a value always or never, if the target wants that.
    pass!(Always, legalize::results::adapt_results),
    // Needs the helpers' loops. Afterwards the target has each loop's form; a choice may have been added.
    pass!(Always, legalize::loops::adapt_loops),
    // Afterwards a lazy `and` or `or` is the target's, or eager, or a choice.
    pass!(Always, legalize::connectives::make_connectives_eager),
    // Needs every choice to be there. Afterwards they are statements, unless the target has them.
    pass!(Always, legalize::choices::adapt_choices),
    // Needs every variable to be there. Afterwards no assignment reaches the top level's variable by mistake.
    pass!(Always, legalize::globals::separate_globals),
    // Needs every command that goes to have gone.
    pass!(Converting, legalize::comments::drop_orphans),
    // Needs every procedure to be there. Afterwards each is defined before its use.
    pass!(Always, legalize::order::arrange),
    // Needs every name to be there. Afterwards the target allows each, and tells them apart.
    pass!(Always, legalize::names::legalize_names),
];

impl Pass {
    fn name(&self) -> &'static str {
        self.path.rsplit([':', ' ']).next().unwrap_or(self.path)
    }

    fn applies(&self, context: &Context) -> bool {
        let (is_converting, has_words) = (!context.is_tidying, context.from.reader.is_some());
        match self.when {
            Always => true,
            Converting => is_converting,
            Words => has_words,
            ConvertingWords => is_converting && has_words,
        }
    }
}

/// The names after which a translation can be stopped: its start, each pass and each phase.
#[cfg(feature = "cli")]
pub(crate) fn pass_names() -> indexmap::IndexSet<&'static str> {
    let of_phase = |phase: &'static Phase| phase.passes.iter().map(Pass::name).chain([phase.name]);
    std::iter::once(START).chain(PHASES.iter().flat_map(of_phase)).collect()
}

const START: &str = "start";

/// Runs all the passes, or those up to and including `last`.
pub(super) fn run(tree: &mut Tree, context: &Context, last: Option<&str>) -> Result {
    for phase in PHASES.iter().filter(|_| last != Some(START)) {
        for pass in phase.passes {
            if pass.applies(context) {
                (pass.run)(tree, context)?;
            }
            if last == Some(pass.name()) {
                return Ok(());
            }
        }
        if last == Some(phase.name) {
            break;
        }
        debug_assert_eq!((phase.fault)(&tree.body, context), None, "this is left after `{}`", phase.name);
    }
    Ok(())
}
