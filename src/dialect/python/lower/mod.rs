//! Restates a script of functions, loops, numbers, lists and turtle calls with the operations that all dialects
//! share, so that it can be translated. What is left of Python's objects stops it.

mod assignment;
mod colors;
mod expression;
mod functions;
mod library;
mod names;
mod statement;
mod turtle;
mod typed;

use rustc_hash::FxHashSet;

use crate::ast::*;
use crate::dialect::{Cause, Lowered, Unsupported};
use crate::source::Span;
use names::Namespace;

type Result<T = Expr> = std::result::Result<T, Unsupported>;

pub(super) fn lower(script: &Script) -> Result<Lowered> {
    let bodies = script.modules.iter().map(|module| &module.1).chain([&script.body]);
    let mut lowering = Lowering {
        script,
        names: Namespace::default(),
        module: Namespace::default(),
        function: None,
        taken: bodies.flat_map(|body| scope::all_names(body)).collect(),
        imported: Vec::new(),
        is_importing: false,
        defined: Vec::new(),
        definitions: Block::new(),
        before: Block::new(),
        globals: Vec::new(),
        anonymous: None,
        color_scales: Vec::new(),
        left_out: Vec::new(),
        sets_fonts: turtle::sets_fonts(&script.body),
    };
    let mut body = lowering.file(&script.body)?;
    lowering.drop_unused_imports(&mut body)?;
    if let Some(name) = lowering.anonymous.clone() {
        let made = Stmt::assign(name, Expr::builtin(Object::New(Class::Turtle), vec![], Span::NONE));
        body.insert(header_length(&body), made);
    }
    lowering.name_temporaries(&mut body);
    lowering.color_scales.dedup();
    let scale = (lowering.color_scales.len() < 2).then(|| lowering.color_scales.pop().unwrap_or(255.0));
    colors::find_colors(&mut body, &lowering.globals, scale)?;
    typed::spell_by_types(&mut body)?;
    Ok(Lowered { body, globals: lowering.globals })
}

struct Lowering<'a> {
    script: &'a Script,
    /// What the names mean at the statement that is being lowered, and at the end of its file.
    names: Namespace<'a>,
    module: Namespace<'a>,
    /// The function that is being lowered, with its own variables.
    function: Option<(&'a Procedure, Vec<Name>)>,
    taken: FxHashSet<Name>,
    /// The script's own modules that have been lowered.
    imported: Vec<(&'a str, Namespace<'a>)>,
    is_importing: bool,
    /// The names that functions have been given.
    defined: Vec<(&'a Procedure, Name)>,
    /// The functions from inside the current statement of the top level, which go before it.
    definitions: Block,
    /// What must be done before the current statement, as its expressions cannot do it.
    before: Block,
    globals: Vec<Name>,
    /// The variable for the turtle that the module's functions command.
    anonymous: Option<Name>,
    /// For each `colormode`, what multiplies a colour's part to give one from 0 to 255.
    color_scales: Vec<f64>,
    /// The functions of the script's own modules that cannot be lowered, which matters only if they are called.
    left_out: Vec<(Name, Unsupported)>,
    sets_fonts: bool,
}

impl Lowering<'_> {
    fn fresh(&mut self, wish: &str) -> Name {
        let name = rename::fresh(wish, |name| self.taken.contains(name));
        self.taken.insert(name.clone());
        name
    }

    /// A variable that is given `value` before the current statement, unless that is simple enough to repeat.
    fn kept(&mut self, wish: &str, value: Expr) -> Expr {
        if value.is_leaf() {
            return value;
        }
        let (name, span) = (self.fresh(wish), value.span);
        self.before.push(Stmt::assign(name.clone(), value));
        Expr::variable(name, span)
    }

    /// The parser's own variables have names that no dialect allows.
    fn name_temporaries(&mut self, body: &mut Block) {
        let mut names = rustc_hash::FxHashMap::<Name, Name>::default();
        rename::rename_variables(body, &mut |name| {
            let plain = Some(lexical::plain_name(name)).filter(|plain| *plain != &**name)?;
            let wish = if plain == "comprehension" { "items" } else { plain };
            Some(names.entry(name.clone()).or_insert_with(|| self.fresh(wish)).clone())
        });
    }
}

fn untranslated<T>(what: &'static str, span: Span) -> Result<T> {
    Err(Unsupported::new(Cause::Untranslated(what), span))
}

fn lacking<T>(what: &'static str, span: Span) -> Result<T> {
    Err(Unsupported::new(Cause::Lacks(what), span))
}

/// A call of one of the procedures in `dialect::library`.
fn helper(name: &str, inputs: Vec<Expr>, span: Span) -> Expr {
    Expr::call(format!("%{name}").into(), inputs, span)
}

/// A statement that a conversion leaves out, and the comments about it too.
fn inert(inputs: Vec<Expr>, span: Span) -> Stmt {
    Stmt::command(Inert::Show, inputs, span)
}
