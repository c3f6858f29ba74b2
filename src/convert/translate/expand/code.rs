//! Reads the words and lists that a program runs. Each is followed back from where it is run, through variables,
//! inputs, results and lists, to where it is written, and becomes a template there.

use rustc_hash::FxHashMap;

use super::forms::computed_forms;
use super::templates::{Titles, name_inputs, name_inputs_within, template_of};
use crate::ast::types::{Owners, Within};
use crate::ast::*;
use crate::convert::translate::analysis::asks_round;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::source::Span;

/// How a value is run.
#[derive(Clone, Copy)]
struct Usage {
    /// With how many inputs, if that is known.
    inputs: Option<usize>,
    /// Whether it is its items that are run.
    is_listed: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Holder {
    Variable((Option<Name>, Name)),
    Result(Name),
}

struct Follower<'a> {
    context: &'a Context<'a>,
    reader: &'a dyn Reader,
    titles: Titles,
    owners: Owners,
    usages: FxHashMap<Holder, Usage>,
    has_changed: bool,
    /// Where code is computed.
    obstacle: Option<Span>,
}

pub fn read_code(tree: &mut Tree, context: &Context) -> Result {
    let Some(reader) = context.from.reader else { return Ok(()) };
    let reflects = |expr: &Expr| {
        matches!(
            expr.operation(),
            Some(Builtin::Reflect(_) | Builtin::Workspace(_) | Builtin::Evaluate(Evaluate::ExpandMacro))
        )
    };
    refuse(
        Cause::Untranslated("a program that changes or looks at its own definitions"),
        tree.place_of(reflects),
    )?;
    if let Some(unread) = walk::find_statement(&tree.body, |stmt| matches!(stmt.kind, StmtKind::Unread(_))) {
        return Err(unread.into());
    }
    computed_forms(tree, context);
    tree.expressions(|tree, expr, _| name_inputs_within(tree, context, expr));
    let (titles, owners) = (Titles::of(&tree.body), Owners::of(&tree.body));
    let mut follower = Follower {
        context,
        reader,
        titles,
        owners,
        usages: FxHashMap::default(),
        has_changed: true,
        obstacle: None,
    };
    while std::mem::take(&mut follower.has_changed) {
        tree.scopes(&mut |tree, block, within| {
            walk::rewrite_expressions(block, &mut |expr| follower.expression(tree, expr, within));
            walk::rewrite_blocks(block, &mut |block| {
                for stmt in block {
                    follower.statement(tree, stmt, within);
                }
            });
        });
    }
    refuse(Cause::Untranslated("instructions that are built while the program runs"), follower.obstacle)?;
    refuse(Cause::Untranslated("a list that is both run and counted"), follower.counted_code(tree))?;
    refuse_stray_templates(tree, context)
}

fn refuse_stray_templates(tree: &Tree, context: &Context) -> Result {
    let is_list =
        |stmt: &Stmt| stmt.as_expr().and_then(Expr::as_data).is_some_and(|data| data.as_list().is_some());
    let is_procedure_text =
        |expr: &Expr| expr.is_template() && expr.block().is_some_and(|body| body.iter().any(is_list));
    let text = tree.place_of(is_procedure_text).filter(|_| !context.to.has_words());
    refuse(Cause::Untranslated("a template that is written as a procedure's text"), text)?;
    let keeps_question = |stmt: &Stmt| {
        stmt.as_assignment().is_some_and(|(_, value)| {
            value.is_template() && value.block().is_some_and(|body| asks_round(body))
        })
    };
    let kept = walk::find_statement(&tree.body, keeps_question).filter(|_| !context.can(Control::Round));
    refuse(
        Cause::Lacks("`repcount` for instructions that are kept in a variable"),
        kept.map(|stmt| stmt.span),
    )
}

/// Which inputs of an operation with `count` of them are code, and with how many inputs that is run.
pub(super) fn code_inputs(builtin: Builtin, count: usize) -> Vec<(usize, Option<usize>)> {
    use Evaluate::{Apply, ApplyResult, Invoke, InvokeResult, Run, RunResult};
    match builtin {
        Builtin::Evaluate(Run | RunResult) => vec![(0, Some(0))],
        Builtin::Evaluate(Apply | ApplyResult) => vec![(0, None)],
        Builtin::Evaluate(Invoke | InvokeResult) => vec![(0, Some(count - 1))],
        Builtin::Evaluate(Evaluate::Ask) => vec![(1, Some(0))],
        Builtin::Iterate(Iterate::ForEach) => vec![(count - 1, Some(count - 1))],
        Builtin::Iterate(Iterate::Reduce | Iterate::Fold) => vec![(0, Some(2))],
        Builtin::Iterate(Iterate::Sort) => (1..count).map(|index| (index, Some(2))).collect(),
        Builtin::Iterate(Iterate::Transfer) => vec![(0, Some(2)), (1, Some(2))],
        Builtin::Iterate(Iterate::CrossMap) if count == 2 => vec![(0, None)],
        Builtin::Iterate(Iterate::Cascade | Iterate::CascadePair) => {
            let is_code = |index: &usize| *index == 0 || index % 2 == 1;
            (0..count).filter(is_code).map(|index| (index, Some((count - 1) / 2))).collect()
        }
        Builtin::Iterate(_) => vec![(0, Some(count - 1))],
        _ => Vec::new(),
    }
}

impl Follower<'_> {
    fn usage_of(&self, variable: &Name, within: Within) -> Option<Usage> {
        self.usages.get(&Holder::Variable(self.owners.key(variable, within))).copied()
    }

    /// Where a list is counted whose words have been respelt as code.
    fn counted_code(&self, tree: &Tree) -> Option<Span> {
        tree.body.iter().find_map(|stmt| {
            let within = stmt.as_procedure().map(|procedure| &procedure.name);
            let is_code = |list: &Expr| {
                list.as_variable()
                    .and_then(|name| self.usage_of(name, within))
                    .is_some_and(|usage| !usage.is_listed)
            };
            let counts = |expr: &Expr| expr.is(Lists::Count) && expr.inputs().iter().any(is_code);
            Some(walk::find(stmt.alone(), &counts)?.span)
        })
    }

    fn statement(&mut self, tree: &mut Tree, stmt: &mut Stmt, within: Within) {
        let (usage, value) = match &mut stmt.kind {
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                (self.usage_of(name, within), value)
            }
            StmtKind::Return(Some(value)) => {
                (within.and_then(|name| self.usages.get(&Holder::Result(name.clone())).copied()), value)
            }
            StmtKind::Define(procedure) => {
                for Parameter { name, default } in &mut procedure.parameters {
                    if let Some((usage, default)) = self.usage_of(name, within).zip(default.as_mut()) {
                        self.follow(tree, default, usage, within);
                    }
                }
                return;
            }
            _ => return,
        };
        if let Some(usage) = usage {
            self.follow(tree, value, usage, within);
        }
    }

    fn expression(&mut self, tree: &mut Tree, expr: &mut Expr, within: Within) {
        if let Some(spread) = self.applied(expr) {
            *expr = spread;
        }
        for (index, usage) in self.usages_of_inputs(expr, within) {
            if let Some(input) = expr.inputs_mut().get_mut(index) {
                self.follow(tree, input, usage, within);
            }
        }
    }

    fn usages_of_inputs(&self, expr: &Expr, within: Within) -> Vec<(usize, Usage)> {
        if let Some(callee) = expr.callee() {
            let usages = self.titles.parameters(callee).iter().map(|name| self.usage_of(name, Some(callee)));
            return usages.enumerate().filter_map(|(index, usage)| Some((index, usage?))).collect();
        }
        let Some((builtin, inputs)) = expr.as_builtin().filter(|found| found.0.runs_code()) else {
            return Vec::new();
        };
        let is_cascade = matches!(builtin, Builtin::Iterate(Iterate::Cascade | Iterate::CascadePair));
        let is_test = |input: &Expr| input.is_template() || input.as_text().is_some();
        let mut usages: Vec<_> = code_inputs(builtin, inputs.len())
            .into_iter()
            .filter(|&(index, _)| !is_cascade || index > 0 || is_test(&inputs[0]))
            .map(|(index, inputs)| (index, Usage { inputs, is_listed: false }))
            .collect();
        // A template that runs its own input has a list of code for its data.
        if let ([(template, _)], Builtin::Iterate(_)) = (&usages[..], builtin) {
            let (names, data) = (walk::Node::Expr(&inputs[*template]).binds(), usize::from(*template == 0));
            for (index, name) in (data..).zip(names) {
                usages.extend(
                    self.usage_of(name, within).map(|usage| (index, Usage { is_listed: true, ..usage })),
                );
            }
        }
        usages
    }

    /// `apply "sum list` as one operation or call on the spread list.
    fn applied(&self, expr: &Expr) -> Option<Expr> {
        let [name, list] = expr.inputs_of(Evaluate::Apply)? else { return None };
        let (name, span) = (name.as_text()?.to_lowercase(), expr.span);
        if let Some(procedure) = self.titles.find(&name) {
            return Some(Expr::call(procedure.clone(), vec![list.clone().spread()], span));
        }
        match self.reader.primitive(&name)?.builtin? {
            Builtin::Lists(Lists::List) => Some(list.clone()),
            Builtin::Output(Output::Print) => Some(Expr::builtin(Output::Print, vec![list.clone()], span)),
            Builtin::Output(Output::Write) => Some(Expr::builtin(
                Output::Write,
                vec![Expr::builtin(Text::Join, vec![list.clone().spread()], span)],
                span,
            )),
            Builtin::Logic(Logic::And | Logic::Or)
            | Builtin::Math(Math::BitAnd | Math::BitOr | Math::BitXor) => {
                Some(Expr::builtin(Iterate::Reduce, expr.inputs().to_vec(), span))
            }
            variadic @ (Builtin::Operator(Operator::Add | Operator::Multiply)
            | Builtin::Text(Text::Join)
            | Builtin::Lists(Lists::Sentence)) => {
                Some(Expr::builtin(variadic, vec![list.clone().spread()], span))
            }
            _ => None,
        }
    }

    fn hold(&mut self, holder: Holder, usage: Usage) {
        self.usages.entry(holder).or_insert_with(|| {
            self.has_changed = true;
            usage
        });
    }

    /// Makes `expr` give code, or notes where its value comes from.
    fn follow(&mut self, tree: &mut Tree, expr: &mut Expr, usage: Usage, within: Within) {
        let (listed, single) = (Usage { is_listed: true, ..usage }, Usage { is_listed: false, ..usage });
        let count = expr.inputs().len();
        let (first, usage) = match &mut expr.kind {
            ExprKind::Template(_) => return,
            ExprKind::Variable(name) => {
                return self.hold(Holder::Variable(self.owners.key(name, within)), usage);
            }
            ExprKind::Call(name, _) => return self.hold(Holder::Result(name.clone()), usage),
            ExprKind::Literal(_) => return self.read(tree, expr, usage),
            ExprKind::Builtin(Builtin::Logic(Logic::Choose), _) => (1, usage),
            ExprKind::Builtin(Builtin::Lists(Lists::List), _) if usage.is_listed => (0, single),
            ExprKind::Builtin(Builtin::Lists(Lists::ButFirst | Lists::ButLast | Lists::Reverse), _)
                if usage.is_listed =>
            {
                (0, listed)
            }
            ExprKind::Builtin(Builtin::Lists(Lists::First | Lists::Last | Lists::Item | Lists::Pick), _)
                if !usage.is_listed =>
            {
                (count - 1, listed)
            }
            _ => return self.obstacle = self.obstacle.or(Some(expr.span)),
        };
        for input in &mut expr.inputs_mut()[first..] {
            self.follow(tree, input, usage, within);
        }
    }

    fn read(&mut self, tree: &mut Tree, literal: &mut Expr, usage: Usage) {
        let span = literal.span;
        let read = match literal.as_data().and_then(Datum::as_list) {
            Some([]) if usage.inputs != Some(0) || usage.is_listed => return,
            Some(items) if usage.is_listed => {
                let item = |item: &Datum| match item.as_word() {
                    Some(word) => Expr::text(word, item.span),
                    None => Expr::literal(Literal::Data(item.clone().into()), item.span),
                };
                Some(Expr::builtin(
                    Lists::List,
                    items.iter().filter(|item| !item.is_comment()).map(item).collect(),
                    span,
                ))
            }
            _ => template_of(literal, usage.inputs, self.reader, &self.titles).map(|mut template| {
                tree.take_names_in(template.block().map_or(&[], |body| body));
                walk::rewrite_expression(&mut template, &mut |inner| {
                    name_inputs_within(tree, self.context, inner);
                });
                name_inputs(tree, &mut template, usage.inputs, &["each"]);
                template
            }),
        };
        match read {
            Some(read) => (*literal, self.has_changed) = (read, true),
            None => self.obstacle = self.obstacle.or(Some(span)),
        }
    }
}
