//! Lowers assignments, and the changing of lists. A list that changes becomes a variable that gets a new one.

use super::{Lowering, Result, helper, inert, lacking, untranslated};
use crate::ast::*;
use crate::dialect::python::bindings::Meaning;
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub(super) fn assignment(
        &mut self,
        name: &Name,
        value: &'a Expr,
        span: Span,
        out: &mut Block,
    ) -> Result<()> {
        let is_alias = match self.meaning(value) {
            Meaning::Member(module, _) => self.own_module(module).is_none(),
            meaning => matches!(meaning, Meaning::Module(_) | Meaning::Screen),
        };
        if is_alias || self.function_named(value).is_some() {
            out.push(inert(vec![], span));
        } else if let Some([callee, arguments @ ..]) = value.inputs_of(Access::Call)
            && self.function_named(callee).is_none()
            && self.turtle_command(callee, arguments, value.span, out)?
        {
            // It gives nothing, or the number of a stamp.
        } else {
            let (start, mut value) = (self.before.len(), self.value(value)?);
            // A comprehension fills its variable directly.
            if let Some(made) =
                value.as_variable().filter(|made| lexical::plain_name(made) == "comprehension").cloned()
                && !scope::reads(&self.before[start..], name)
            {
                let mut filling = self.before.split_off(start);
                rename::rename_variables(&mut filling, &mut |old| (*old == made).then(|| name.clone()));
                out.extend(filling);
            } else if value.as_variable() != Some(name) {
                out.push(Stmt::new(StmtKind::Assign(name.clone(), value.take()), span));
            }
        }
        Ok(())
    }

    /// `a = b = 0`, `a, b = b, a` or `a[0] = 1`.
    pub(super) fn store(&mut self, targets: &'a [Expr], value: &'a Expr, out: &mut Block) -> Result<()> {
        if matches!(self.meaning(value), Meaning::Module(_)) {
            return Ok(());
        }
        let mut value = self.value(value)?;
        for target in targets {
            let next = if target.as_variable().is_some() {
                target.clone()
            } else {
                value = if targets.len() > 1 { self.kept("value", value) } else { value };
                value.clone()
            };
            self.put(target, std::mem::replace(&mut value, next), out)?;
        }
        Ok(())
    }

    /// Like `put`, at the start of a loop's body.
    pub(super) fn put_in_block(&mut self, target: &'a Expr, value: Expr, out: &mut Block) -> Result<()> {
        let (outer, mut assignments) = (std::mem::take(&mut self.before), Block::new());
        self.put(target, value, &mut assignments)?;
        out.extend(std::mem::replace(&mut self.before, outer).into_iter().chain(assignments));
        Ok(())
    }

    /// Assigns a lowered value to a target.
    pub(super) fn put(&mut self, target: &'a Expr, value: Expr, out: &mut Block) -> Result<()> {
        let span = target.span;
        match (target.as_variable(), target.as_builtin()) {
            (Some(name), _) => out.push(Stmt::assign(name.clone(), value)),
            (_, Some((Builtin::Display(_), parts))) if !parts.iter().any(|part| part.is(Access::Spread)) => {
                let values = self.unpacked(value, parts.len());
                for (part, value) in parts.iter().zip(self.set_aside(parts, values)) {
                    self.put(part, value, out)?;
                }
            }
            (_, Some((Builtin::Access(Access::Item), [list, index]))) if !index.is(Display::Slice) => {
                let (name, whole) = self.changed_list(list)?;
                let position = self.position(index, &whole)?;
                out.push(Stmt::assign(name, helper("with_item", vec![whole, position, value], span)));
            }
            (_, Some((Builtin::Access(Access::Attribute), _))) => {
                return lacking("objects with attributes of their own", span);
            }
            _ => return untranslated("this assignment", span),
        }
        Ok(())
    }

    /// The `count` members of a value.
    pub(super) fn unpacked(&mut self, mut value: Expr, count: usize) -> Vec<Expr> {
        let span = value.span;
        match &mut value.kind {
            ExprKind::Builtin(Builtin::Lists(Lists::List), members) if members.len() == count => {
                std::mem::take(members)
            }
            ExprKind::Method(Builtin::Locate(Locate::Position), turtle) if count == 2 => {
                [Locate::X, Locate::Y]
                    .map(|axis| Expr::new(ExprKind::Method(axis.into(), turtle.clone()), span))
                    .into()
            }
            ExprKind::Call(name, inputs) if &**name == "%hsv_to_rgb" && count == 3 => {
                let inputs = ["hue", "saturation", "value"].into_iter().zip(std::mem::take(inputs));
                let inputs: Vec<Expr> = inputs.map(|(wish, input)| self.kept(wish, input)).collect();
                super::colors::hsv_parts(&inputs, span)
            }
            _ => {
                let whole = self.kept("parts", value);
                let item =
                    |at| Expr::builtin(Lists::Item, vec![Expr::number(at as f64, span), whole.clone()], span);
                (1..=count).map(item).collect()
            }
        }
    }

    /// Works out beforehand each value that reads a target before its own.
    fn set_aside(&mut self, targets: &[Expr], values: Vec<Expr>) -> Vec<Expr> {
        let set_aside = |(at, value): (usize, Expr)| {
            let earlier: Block = targets[..at].iter().map(|target| target.clone().into()).collect();
            if !value.contains(&|part| part.as_variable().is_some_and(|name| scope::reads(&earlier, name))) {
                return value;
            }
            let name =
                self.fresh(&targets[at].as_variable().map_or("value".into(), |name| format!("next_{name}")));
            let read = Expr::variable(name.clone(), value.span);
            self.before.push(Stmt::assign(name, value));
            read
        };
        values.into_iter().enumerate().map(set_aside).collect()
    }

    /// The variable of a list that is about to change. No other variable may hold that list.
    fn changed_list(&mut self, list: &'a Expr) -> Result<(Name, Expr)> {
        let shared = || untranslated("a change to a list that several variables may share", list.span);
        let Some(name) = list.as_variable() else { return shared() };
        let is_copy = |stmt: &Stmt| {
            stmt.as_assignment()
                .and_then(|(to, from)| Some([to, from.as_variable()?]))
                .is_some_and(|names| names.contains(&name))
        };
        match &self.function {
            Some((function, _)) if function.parameter_names().any(|parameter| parameter == name) => {
                return shared();
            }
            Some((_, own)) if !own.contains(name) && lexical::plain_name(name) == &**name => {
                self.globals.push(name.clone());
            }
            _ => {}
        }
        if walk::any_statement(&self.script.body, is_copy) {
            shared()
        } else {
            Ok((name.clone(), list.clone()))
        }
    }

    /// Says whether it was a method that changes a list.
    pub(super) fn list_command(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [Expr],
        span: Span,
        out: &mut Block,
    ) -> Result<bool> {
        let Some((list, method)) = self.method_of_value(callee) else { return Ok(false) };
        let operation = match (method, arguments) {
            ("append", [_]) => Lists::Append,
            ("extend", [_]) => Lists::Sentence,
            ("insert", [index, _]) if index.as_number() == Some(0.0) => Lists::Prepend,
            ("reverse", []) => Lists::Reverse,
            ("pop", []) => Lists::ButLast,
            _ => return Ok(false),
        };
        let (mut inputs, (name, whole)) = (self.values(arguments.last())?, self.changed_list(list)?);
        inputs.insert(if operation == Lists::Sentence { 0 } else { inputs.len() }, whole);
        out.push(Stmt::assign(name, Expr::builtin(operation, inputs, span)));
        Ok(true)
    }

    /// The value of `list.pop()`, or with `is_first` of `list.pop(0)`.
    pub(super) fn popped(&mut self, list: &'a Expr, is_first: bool, span: Span) -> Result {
        let (name, whole) = self.changed_list(list)?;
        let [end, rest] =
            if is_first { [Lists::First, Lists::ButFirst] } else { [Lists::Last, Lists::ButLast] };
        let taken = self.kept("popped", Expr::builtin(end, vec![whole.clone()], span));
        self.before.push(Stmt::assign(name, Expr::builtin(rest, vec![whole], span)));
        Ok(taken)
    }

    /// The object and the method's name, where the object is no module, turtle or screen that is known.
    pub(super) fn method_of_value(&self, callee: &'a Expr) -> Option<(&'a Expr, &'a str)> {
        let [object, name] = callee.inputs_of(Access::Attribute)? else { return None };
        (self.meaning(object) == Meaning::Unknown).then_some((object, &**name.as_text()?))
    }
}
