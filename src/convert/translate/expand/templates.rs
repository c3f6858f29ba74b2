//! Makes templates of words and lists, and gives them named inputs.

use rustc_hash::FxHashMap;

use super::code::code_inputs;
use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

/// The program's procedures, by their names in lower case.
pub(super) struct Titles(FxHashMap<String, Title>);

struct Title {
    name: Name,
    parameters: Vec<Name>,
    arity: Arity,
}

impl Titles {
    pub fn of(body: &[Stmt]) -> Titles {
        let title = |each: &Procedure| {
            let parameters = each.parameters.iter().map(|parameter| parameter.name.clone()).collect();
            (each.name.to_lowercase(), Title { name: each.name.clone(), parameters, arity: each.arity() })
        };
        Titles(procedures(body).map(title).collect())
    }

    /// The name of a procedure as it is defined.
    pub fn find(&self, name: &str) -> Option<&Name> {
        self.0.get(&name.to_lowercase()).map(|title| &title.name)
    }

    pub fn parameters(&self, name: &str) -> &[Name] {
        self.0.get(&name.to_lowercase()).map_or(&[], |title| &title.parameters)
    }
}

impl Definitions for Titles {
    fn arity(&self, name: &str) -> Option<Arity> {
        self.0.get(name).map(|title| title.arity)
    }

    fn has_variable(&self, _: &str) -> bool {
        false
    }

    fn procedure_names(&self) -> Vec<Name> {
        self.0.values().map(|title| title.name.clone()).collect()
    }

    fn open(&self, _: usize, _: Span) -> Held {
        Held::Other
    }
}

/// The template that a literal is when it is run with `count` inputs.
pub(super) fn template_of(
    literal: &Expr,
    count: Option<usize>,
    reader: &dyn Reader,
    titles: &Titles,
) -> Option<Expr> {
    let span = literal.span;
    let mut template = match (literal.as_text(), literal.as_data()) {
        (Some(text), _) if count == Some(0) => Template {
            parameters: None,
            body: reader.instructions(&reader.data(&unmasked(text), span).ok()?, titles).ok()?,
        },
        (Some(name), _) => {
            Template { parameters: None, body: vec![application(name, count, reader, titles, span)?.into()] }
        }
        (_, Some(list)) if count == Some(0) => {
            Template { parameters: None, body: reader.instructions(list.as_list()?, titles).ok()? }
        }
        (_, Some(list)) => reader.template(list.as_list()?, titles).ok()?,
        _ => Template { parameters: None, body: vec![literal.clone().into()] },
    };
    rename::rename_procedures(&mut template.body, &mut |name| titles.find(name).cloned());
    let is_read = !walk::any_statement(&template.body, |stmt| matches!(stmt.kind, StmtKind::Unread(_)));
    is_read.then(|| Expr::new(ExprKind::Template(Box::new(template)), span))
}

/// A call of the procedure or primitive `name` with a template's slots.
fn application(
    name: &str,
    count: Option<usize>,
    reader: &dyn Reader,
    titles: &Titles,
    span: Span,
) -> Option<Expr> {
    let name = unmasked(name).to_lowercase();
    let slots = |arity: Arity| {
        let slot = |slot: usize| Expr::builtin(Control::Slot, vec![Expr::number(slot as f64, span)], span);
        Some(count.unwrap_or(arity.usual))
            .filter(|&count| arity.allows(count))
            .map(|count| (1..=count).map(slot).collect())
    };
    if let Some(title) = titles.0.get(&name) {
        return Some(Expr::call(title.name.clone(), slots(title.arity)?, span));
    }
    let primitive = reader.primitive(&name)?;
    Some(Expr::builtin(primitive.builtin?, slots(primitive.arity)?, span))
}

/// Names the inputs of the templates that `expr` itself runs. Where the target has no `#` and no `?rest`, they
/// become further inputs, with data of their own.
pub fn name_inputs_within(tree: &mut Tree, context: &Context, expr: &mut Expr) {
    use Iterate::{Cascade, CascadePair, Filter, Find, ForEach, Map, MapSentence, Reduce};
    let ExprKind::Builtin(builtin, inputs) = &mut expr.kind else { return };
    let wishes: &[&str] = match builtin {
        Builtin::Iterate(Reduce) => &["each", "result"],
        Builtin::Iterate(Cascade | CascadePair) => &["value"],
        _ => &["each"],
    };
    for (index, count) in code_inputs(*builtin, inputs.len()) {
        name_inputs(tree, &mut inputs[index], count, wishes);
    }
    let Builtin::Iterate(walk @ (ForEach | Map | MapSentence | Filter | Find)) = *builtin else { return };
    for (asked, given, wish) in
        [(Control::SlotIndex, Implicit::Positions, "position"), (Control::SlotRest, Implicit::Rests, "rest")]
    {
        let (template, data) = if walk == ForEach { (inputs.len() - 1, 0) } else { (0, 1) };
        let is_asked = |expr: &Expr| expr.inputs_of(asked).is_some_and(<[Expr]>::is_empty);
        if let ExprKind::Template(template) = &mut inputs[template].kind
            && let Template { parameters: Some(names), body } = &mut **template
            && !context.can(asked)
            && walk::any(body, is_asked)
        {
            let name = tree.reusable(wish, body);
            replace_in(body, |expr| is_asked(expr).then_some(&name));
            names.push(name);
            let more = Expr::builtin(given, vec![inputs[data].clone()], expr.span);
            inputs.insert(inputs.len() - usize::from(walk == ForEach), more);
        }
    }
}

/// Makes `[? * 2]` into a template that names its inputs, of which there are `count`, or as many as it uses.
pub(super) fn name_inputs(tree: &mut Tree, template: &mut Expr, count: Option<usize>, wishes: &[&str]) {
    let ExprKind::Template(template) = &mut template.kind else { return };
    let Template { parameters: parameters @ None, body } = &mut **template else { return };
    let mut highest = 0;
    walk::expressions(body, |expr| highest = highest.max(slot_of(expr).unwrap_or(0)));
    let wish = |slot: usize| {
        wishes.get(slot).map_or_else(|| format!("{}_{}", wishes[0], slot + 1), |&wish| wish.into())
    };
    // The inputs of a list that is only run are those of the template around it.
    let names: Vec<Name> =
        (0..count.unwrap_or(highest.min(64))).map(|slot| tree.reusable(&wish(slot), body)).collect();
    replace_in(body, |expr| names.get(slot_of(expr)?.checked_sub(1)?));
    *parameters = Some(names);
}

fn slot_of(expr: &Expr) -> Option<usize> {
    expr.inputs_of(Control::Slot)?.first().map_or(Some(1.0), Expr::as_number).map(|slot| slot as usize)
}

/// Replaces each expression for which `variable` gives a name with that variable.
pub(super) fn replace_in<'n>(body: &mut Block, variable: impl Fn(&Expr) -> Option<&'n Name>) {
    walk::rewrite_expressions(body, &mut |expr| {
        if let Some(name) = variable(expr) {
            *expr = Expr::variable(name.clone(), expr.span);
        }
    });
}
