//! Finds the strings and tuples that are colours. Each is followed back from where a pen takes it, through
//! variables, arguments, results and lists, to where it is written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Result, helper, untranslated};
use crate::ast::types::{Type, Types};
use crate::ast::walk::Part;
use crate::ast::*;
use crate::drawing::Color;
use crate::source::Span;

/// How a colour is reached inside a value: at each level of lists, the position if it is always the same.
type Path = Vec<Option<usize>>;
const DEEPEST: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Holder {
    /// With the function that it belongs to.
    Variable(Option<Name>, Name),
    Result(Name),
    /// A call of `colorsys`.
    Mixture(Span),
}

struct Finder<'t> {
    /// If the script works with a colour's parts, its lists stay lists until a pen takes them. These tell which they are.
    types: Option<&'t Types>,
    /// For each function, its parameters and all its own variables.
    scopes: FxHashMap<Name, (usize, Vec<Name>)>,
    paths: FxHashMap<Holder, FxHashSet<Path>>,
    within: Option<Name>,
    scale: Option<f64>,
    has_changed: bool,
    outcome: Result<()>,
}

/// `scale` multiplies a part to give one from 0 to 255. There is none if the script changes it.
pub(super) fn find_colors(body: &mut Block, globals: &[Name], scale: Option<f64>) -> Result<()> {
    let original = body.clone();
    find(body, globals, scale, None).or_else(|_| {
        *body = original;
        find(body, globals, scale, Some(&Types::infer(body, &Profile::PLAIN)))
    })
}

fn find(body: &mut Block, globals: &[Name], scale: Option<f64>, types: Option<&Types>) -> Result<()> {
    let scope = |function: &Procedure| {
        let mut own = scope::locals(function, Scope::Function);
        own.retain(|name| {
            !globals.contains(name) || function.parameter_names().any(|parameter| parameter == name)
        });
        (function.name.clone(), (function.parameters.len(), own))
    };
    let scopes = procedures(body).map(scope).collect();
    let mut finder = Finder {
        types,
        scopes,
        paths: FxHashMap::default(),
        within: None,
        scale,
        has_changed: true,
        outcome: Ok(()),
    };
    while std::mem::take(&mut finder.has_changed) {
        for stmt in &mut *body {
            finder.within = stmt.as_procedure().map(|function| function.name.clone());
            finder.statement(stmt);
        }
    }
    // Those that are left give their parts as numbers.
    walk::rewrite_expressions(body, &mut |expr| match expr.callee().map(|name| &**name) {
        Some("%hsv_to_rgb" | "%hls_to_rgb") if !finder.is_found(expr.span) => {
            if expr.callee().is_some_and(|name| &**name == "%hsv_to_rgb")
                && expr.inputs().iter().all(Expr::is_pure)
            {
                *expr = Expr::list(hsv_parts(expr.inputs(), expr.span), expr.span);
            } else {
                finder.outcome = untranslated("the parts of this colour", expr.span);
            }
        }
        _ => {}
    });
    finder.outcome
}

/// The red, green and blue, from 0 to 1, of a hue, a saturation and a value.
pub(super) fn hsv_parts(inputs: &[Expr], span: Span) -> Vec<Expr> {
    let part = |thirds: f64| {
        let turn = Expr::binary(Operator::Divide, Expr::number(thirds, span), Expr::number(3.0, span));
        let hue = if thirds == 0.0 { inputs[0].clone() } else { inputs[0].clone().plus_value(turn) };
        helper("color_part", [&[hue], &inputs[1..]].concat(), span)
    };
    [0.0, 2.0, 1.0].map(part).into()
}

impl Finder<'_> {
    fn is_found(&self, mixture: Span) -> bool {
        self.paths.contains_key(&Holder::Mixture(mixture))
    }

    fn variable(&self, name: &Name) -> Holder {
        let owner = self.within.clone().filter(|function| self.scopes[function].1.contains(name));
        Holder::Variable(owner, name.clone())
    }

    fn hold(&mut self, holder: Holder, path: &[Option<usize>]) {
        self.has_changed |=
            path.len() <= DEEPEST && self.paths.entry(holder).or_default().insert(path.to_vec());
    }

    /// Follows `value` in each way in which `holder` is known to hold colours, after `prefix`.
    fn flow(&mut self, value: &mut Expr, holder: &Holder, prefix: &[Option<usize>]) {
        for path in self.paths.get(holder).cloned().unwrap_or_default() {
            self.follow(value, &[prefix, &path].concat());
        }
    }

    fn statement(&mut self, stmt: &mut Stmt) {
        match (&mut stmt.kind, self.within.clone()) {
            (StmtKind::Assign(name, value), _) => self.flow(value, &self.variable(name), &[]),
            (StmtKind::Return(Some(value)), Some(function)) => {
                self.flow(value, &Holder::Result(function), &[]);
            }
            (StmtKind::Loop(kind, _), _) => {
                if let Loop::Each { target: Expr { kind: ExprKind::Variable(name), .. }, source } =
                    &mut **kind
                {
                    self.flow(source, &self.variable(name), &[None]);
                }
            }
            _ => {}
        }
        walk::parts_mut(stmt, &mut |part| match part {
            Part::Expr(expr) => walk::rewrite_expression(expr, &mut |expr| self.expression(expr)),
            Part::Block(block) => block.iter_mut().for_each(|inner| self.statement(inner)),
        });
    }

    fn expression(&mut self, expr: &mut Expr) {
        if let Some((callee, (count, own))) = expr.callee().and_then(|name| self.scopes.get_key_value(name)) {
            let holders: Vec<Holder> = own[..*count]
                .iter()
                .map(|name| Holder::Variable(Some(callee.clone()), name.clone()))
                .collect();
            expr.inputs_mut()
                .iter_mut()
                .zip(holders)
                .for_each(|(input, holder)| self.flow(input, &holder, &[]));
        }
        let span = expr.span;
        match (expr.operation(), expr.inputs_mut()) {
            (Some(builtin), [.., color]) if builtin.takes_color() => {
                let is_list = |types: &Types| types.of(color, self.within.as_ref()) == Type::LIST;
                match self.scale.filter(|_| !color.is(Lists::List) && self.types.is_some_and(is_list)) {
                    Some(scale) => {
                        *color = helper("mixed_color", vec![color.take(), Expr::number(scale, span)], span);
                    }
                    None => self.follow(color, &[]),
                }
            }
            (Some(Builtin::Operator(Operator::Equal | Operator::NotEqual)), [a, b]) => {
                for holder in [&*a, &*b]
                    .map(|side| side.as_variable().map(|name| self.variable(name)))
                    .into_iter()
                    .flatten()
                {
                    self.flow(a, &holder, &[]);
                    self.flow(b, &holder, &[]);
                }
            }
            (Some(Builtin::Lists(Lists::Item)), [_, Expr { kind: ExprKind::Variable(name), .. }])
                if self
                    .paths
                    .get(&self.variable(name))
                    .is_some_and(|paths| paths.len() == 1 && paths.contains(&Path::new())) =>
            {
                self.outcome = untranslated("the parts of this colour", span);
            }
            _ => {}
        }
    }

    /// Makes a colour of what `path` leads to in `expr`, or notes where that comes from.
    fn follow(&mut self, expr: &mut Expr, path: &[Option<usize>]) {
        let (span, deeper) = (expr.span, |position| [&[position], path].concat());
        match (&mut expr.kind, path) {
            (ExprKind::Variable(name), _) => self.hold(self.variable(name), path),
            (ExprKind::Call(name, _), _) if self.scopes.contains_key(name) => {
                self.hold(Holder::Result(name.clone()), path);
            }
            (ExprKind::Call(name, _), []) if &**name == "%with_item" => {
                self.outcome = untranslated("the parts of this colour", span);
            }
            (ExprKind::Builtin(Builtin::Lists(Lists::Append | Lists::Prepend), _), []) => {
                self.outcome = untranslated("the parts of this colour", span);
            }
            (ExprKind::Call(..), []) => self.hold(Holder::Mixture(span), path),
            (ExprKind::Call(name, inputs), [_, within @ ..]) => {
                // The helpers that give a list take one, and `with_item` a member for it.
                let is_change = &**name == "%with_item";
                self.follow(&mut inputs[0], path);
                inputs
                    .last_mut()
                    .filter(|_| is_change)
                    .into_iter()
                    .for_each(|member| self.follow(member, within));
            }
            (ExprKind::Literal(Literal::Text(name)), []) => match Color::from_tk(name) {
                Some(color) => *expr = Expr::color(color, span),
                None if name.is_empty() => self.outcome = untranslated("a pen without a colour", span),
                None => {}
            },
            (ExprKind::Builtin(Builtin::Lists(Lists::List), parts), [])
                if parts.len() == 3 && parts[0].as_text().is_none() =>
            {
                let is_large = |part: &Expr| part.as_number().is_some_and(|number| number > 1.0);
                match self.scale.or(parts.iter().any(is_large).then_some(1.0)) {
                    Some(scale) => *expr = mixed(std::mem::take(parts), scale, span),
                    None => self.outcome = untranslated("a `colormode` that changes", span),
                }
            }
            (ExprKind::Builtin(Builtin::Lists(Lists::List), items), [position, within @ ..]) => {
                let wanted = items
                    .iter_mut()
                    .enumerate()
                    .filter(|(at, _)| position.is_none_or(|position| position == at + 1));
                wanted.for_each(|(_, item)| self.follow(item, within));
            }
            (ExprKind::Builtin(builtin, inputs), _) => match (*builtin, &mut inputs[..], path) {
                (Builtin::Lists(Lists::Item), [index, whole], _) => {
                    self.follow(whole, &deeper(index.as_number().map(|position| position as usize)));
                }
                (Builtin::Lists(Lists::First | Lists::Last | Lists::Pick), [whole], _) => {
                    self.follow(whole, &deeper(None));
                }
                (Builtin::Lists(Lists::Append | Lists::Prepend), [member, whole], [_, within @ ..]) => {
                    self.follow(member, within);
                    self.follow(whole, path);
                }
                (Builtin::Logic(Logic::Choose), [_, arms @ ..], _)
                | (Builtin::Lists(_) | Builtin::Operator(_), arms, [_, ..]) => {
                    for arm in arms.iter_mut() {
                        self.follow(arm, path);
                    }
                }
                (Builtin::Text(_) | Builtin::Input(_), _, []) => {
                    self.outcome = untranslated("a colour whose name is computed", span);
                }
                (Builtin::Operator(_), inputs, [])
                    if inputs.iter().any(|input| input.contains(&|part| part.as_text().is_some())) =>
                {
                    self.outcome = untranslated("a colour whose name is computed", span);
                }
                _ => {}
            },
            _ => {}
        }
    }
}

fn mixed(parts: Vec<Expr>, scale: f64, span: Span) -> Expr {
    let parts: Vec<Expr> = parts.into_iter().map(|part| part.times(scale)).collect();
    match parts.iter().map(Expr::as_number).collect::<Vec<_>>()[..] {
        [Some(red), Some(green), Some(blue)] => {
            Expr::color(Color::rounded([red, green, blue].map(f64::round_ties_even)), span)
        }
        _ => Expr::builtin(Colors::Rgb, parts, span),
    }
}
