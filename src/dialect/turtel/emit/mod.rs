//! Writes Turtel: conditions and loops become jumps, expressions become one step a line, and each
//! call becomes a copy of its procedure.

mod indentation;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{COMPARISONS, Kind, Meaning, NEWLINE, keyword_for};
use crate::ast::types::{Type, Types};
use crate::ast::{
    Branch, Builtin, Expr, ExprKind, Io, Literal, Logic, Loop, Name, Operator, Procedure, Scope, Stmt,
    StmtKind, Text, procedures, scope, walk,
};
use crate::dialect::definition::{Emission, Unsupported};
use crate::dialect::layout::Lines;

type Result<T = ()> = std::result::Result<T, Unsupported>;

/// Copies of procedures can multiply, so they are given up past this many bytes or this deep.
const LONGEST: usize = 1 << 20;
const DEEPEST: usize = 32;

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let mut emitter = Emitter {
        out: Lines::new(""),
        types: emission.types,
        procedures: procedures(emission.body).map(|procedure| (&procedure.name, procedure)).collect(),
        taken: scope::all_names(emission.body),
        counts: FxHashMap::default(),
        calls: Vec::new(),
        loops: Vec::new(),
        used_tags: FxHashSet::default(),
        temporaries: Vec::new(),
        in_use: 0,
    };
    emitter.block(emission.body)?;
    Ok(indentation::indented(&emitter.out.finish()))
}

struct Emitter<'a> {
    out: Lines,
    types: &'a Types,
    procedures: FxHashMap<&'a Name, &'a Procedure>,
    taken: FxHashSet<Name>,
    counts: FxHashMap<String, usize>,
    calls: Vec<Call<'a>>,
    /// The tags that `continue` and `break` go to in each open loop.
    loops: Vec<(Name, Name)>,
    used_tags: FxHashSet<Name>,
    temporaries: Vec<Name>,
    in_use: usize,
}

/// A procedure that is being copied.
struct Call<'a> {
    name: &'a Name,
    locals: FxHashMap<Name, Name>,
    result: Option<Name>,
    end: Name,
}

fn word(kind: Kind) -> &'static str {
    if kind == Kind::Str { "str" } else { "num" }
}

impl<'a> Emitter<'a> {
    fn fresh(&mut self, wish: &str) -> Name {
        let count = self.counts.entry(wish.to_owned()).and_modify(|count| *count += 1).or_insert(1);
        let name =
            scope::fresh(&if *count == 1 { wish.to_owned() } else { format!("{wish}{count}") }, |name| {
                self.taken.contains(name)
            });
        self.taken.insert(name.clone());
        name
    }

    fn temporary(&mut self) -> Name {
        if self.in_use == self.temporaries.len() {
            let name = self.fresh("temp");
            self.temporaries.push(name);
        }
        self.in_use += 1;
        self.temporaries[self.in_use - 1].clone()
    }

    fn variable(&self, name: &Name) -> Name {
        self.calls.last().and_then(|call| call.locals.get(name)).unwrap_or(name).clone()
    }

    fn kind(&self, expr: &Expr) -> Result<Kind> {
        match self.types.of(expr, self.calls.last().map(|call| call.name)) {
            whole if whole.is(Type::WHOLE) || whole.is(Type::TRUTH) => Ok(Kind::Num),
            text if text.is(Type::TEXT) => Ok(Kind::Str),
            _ => Err(Unsupported::new("values that are not always integers or always strings", expr.span)),
        }
    }

    fn goto(&mut self, tag: &Name) {
        self.used_tags.insert(tag.clone());
        self.out.line(format!("goto:{tag}:"));
    }

    /// Places a tag that only earlier lines jump to, if any do.
    fn land(&mut self, tag: &Name) {
        if self.used_tags.contains(tag) {
            self.out.line(format!("gototag:{tag}:"));
        }
    }

    fn block(&mut self, body: &'a [Stmt]) -> Result {
        for stmt in body {
            let in_use = self.in_use;
            self.statement(stmt)?;
            self.in_use = in_use;
        }
        Ok(())
    }

    fn statement(&mut self, stmt: &'a Stmt) -> Result {
        match &stmt.kind {
            // A remark after the last colon cannot hold one.
            StmtKind::Comment { text, trailing } => {
                self.out.comment("#", text, *trailing && !text.contains(':'))
            }
            StmtKind::Blank => self.out.blank(),
            StmtKind::Define(_) | StmtKind::Local(_, None) => {}
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                self.assign(&self.variable(name), value)?
            }
            StmtKind::Do(expr) => self.command(expr)?,
            StmtKind::If(branches, otherwise) => self.conditional(branches, otherwise)?,
            StmtKind::Loop(kind, body) => self.looping(kind, body, stmt)?,
            StmtKind::Label(tag) => self.out.line(format!("gototag:{tag}:")),
            StmtKind::Exit => self.out.line("exit:"),
            StmtKind::Return(value) => {
                let (result, end) =
                    self.calls.last().map(|call| (call.result.clone(), call.end.clone())).ok_or(stmt)?;
                value.iter().try_for_each(|value| self.deliver(result.as_ref(), value))?;
                self.goto(&end);
            }
            _ => self.goto(&self.destination(stmt).ok_or(stmt)?),
        }
        Ok(())
    }

    /// The tag that `stmt` goes to, if it does nothing else.
    fn destination(&self, stmt: &Stmt) -> Option<Name> {
        match &stmt.kind {
            StmtKind::Goto(tag) => Some(tag.clone()),
            StmtKind::Continue => self.loops.last().map(|tags| tags.0.clone()),
            StmtKind::Break => self.loops.last().map(|tags| tags.1.clone()),
            _ => None,
        }
    }

    fn conditional(&mut self, branches: &'a [Branch], otherwise: &'a [Stmt]) -> Result {
        let mut end = None;
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            if let Some(tag) =
                body.first().filter(|_| body.len() == 1).and_then(|only| self.destination(only))
            {
                self.jump(condition, true, &tag)?;
                continue;
            }
            let is_last = index + 1 == branches.len() && otherwise.is_empty();
            let end = end.get_or_insert_with(|| self.fresh("endif")).clone();
            let next = if is_last { end.clone() } else { self.fresh("else") };
            self.jump(condition, false, &next)?;
            self.block(body)?;
            if !is_last {
                self.goto(&end);
                self.land(&next);
            }
        }
        let Some(end) = end else { return self.block(otherwise) };
        self.block(otherwise)?;
        self.land(&end);
        Ok(())
    }

    fn looping(&mut self, kind: &'a Loop, body: &'a [Stmt], stmt: &Stmt) -> Result {
        let (start, condition, step): (&[Stmt], _, &[Stmt]) = match kind {
            Loop::While(condition) | Loop::DoWhile(condition) => (&[], condition, &[]),
            Loop::Stepped { start, condition, step } => (start, condition, step),
            _ => return Err(stmt.into()),
        };
        let tests_last = matches!(kind, Loop::DoWhile(_));
        self.block(start)?;
        let [top, next, done] = ["loop", "next", "done"].map(|wish| self.fresh(wish));
        self.out.line(format!("gototag:{top}:"));
        if !tests_last {
            self.jump(condition, false, &done)?;
        }
        self.loops.push((next.clone(), done.clone()));
        self.block(body)?;
        self.loops.pop();
        self.land(&next);
        self.block(step)?;
        if tests_last {
            self.jump(condition, true, &top)?
        } else {
            self.goto(&top)
        }
        self.land(&done);
        Ok(())
    }

    /// Goes to `tag` if the condition's value is `when`.
    fn jump(&mut self, condition: &'a Expr, when: bool, tag: &Name) -> Result {
        if let Some([inner]) = condition.inputs_of(Logic::Not) {
            return self.jump(inner, !when, tag);
        }
        let (operator, left, right) = match (condition.as_binary(), condition.as_literal()) {
            (_, Some(Literal::Bool(truth))) => {
                if *truth == when {
                    self.goto(tag);
                }
                return Ok(());
            }
            (Some((operator @ (Operator::AndThen | Operator::OrElse), left, right)), _) => {
                let deciding = operator == Operator::OrElse;
                let skip = if deciding == when { tag.clone() } else { self.fresh("skip") };
                self.jump(left, deciding, &skip)?;
                self.jump(right, when, tag)?;
                if skip != *tag {
                    self.land(&skip);
                }
                return Ok(());
            }
            (Some((operator, left, right)), _) if operator.is_comparison() => {
                (operator, self.number(left)?, self.number(right)?)
            }
            _ => (Operator::NotEqual, self.number(condition)?, "0".into()),
        };
        let name = |operator| COMPARISONS.iter().find(|row| Some(row.1) == operator).map(|row| row.0);
        let wanted = if when { Some(operator) } else { operator.opposite() };
        self.used_tags.insert(tag.clone());
        self.out.line(match name(wanted) {
            Some(comparison) => format!("if:{left}:{comparison}:{right}:{tag}::"),
            None => format!(
                "if:{left}:{}:{right}::{tag}:",
                name(wanted.and_then(Operator::opposite)).ok_or(condition)?
            ),
        });
        Ok(())
    }

    fn command(&mut self, expr: &'a Expr) -> Result {
        match (expr.as_builtin(), &expr.kind) {
            (Some((Builtin::Io(Io::Write), pieces)), _) => {
                pieces.iter().try_for_each(|piece| self.print(piece))?
            }
            (Some((Builtin::Io(Io::Shell), [command])), _) => {
                self.operand(command).map(|command| self.out.line(format!("srun:{command}:")))?
            }
            (Some((Builtin::Screen(screen), inputs)), _) => {
                let fields: String =
                    inputs.iter().map(|input| Ok(self.number(input)? + ":")).collect::<Result<_>>()?;
                self.out.line(format!("{}:{fields}", keyword_for(Meaning::Window(screen)).ok_or(expr)?));
            }
            (_, ExprKind::Call(name, inputs)) => self.call(name, inputs, None, expr)?,
            _ => drop(self.operand(expr)?),
        }
        Ok(())
    }

    fn print(&mut self, piece: &'a Expr) -> Result {
        if let Some(pieces) = piece.inputs_of(Text::Join) {
            return pieces.iter().try_for_each(|piece| self.print(piece));
        }
        let Some(text) = piece.as_text() else {
            let (kind, name) = (word(self.kind(piece)?), self.operand(piece)?);
            self.out.line(format!("print:{kind}:{name}:"));
            return Ok(());
        };
        let holder = self.temporary();
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.out.line(format!("print:str:{NEWLINE}:"));
            }
            if !line.is_empty() {
                self.declare(&holder, line, piece)?;
                self.out.line(format!("print:str:{holder}:"));
            }
        }
        self.in_use -= 1;
        Ok(())
    }

    fn declare(&mut self, target: &Name, text: &str, expr: &Expr) -> Result {
        if text != "\n" && text.contains([':', '\n', '\r']) {
            return Err(Unsupported::new("a string that holds a colon or a line end", expr.span));
        }
        self.out.line(match text {
            "\n" => format!("nowequ:str:{target}:str:{NEWLINE}:"),
            _ => format!("{target}:str:{text}:"),
        });
        Ok(())
    }

    fn call(&mut self, name: &'a Name, inputs: &'a [Expr], result: Option<Name>, expr: &Expr) -> Result {
        let procedure = *self.procedures.get(name).ok_or(expr)?;
        if self.calls.iter().any(|call| call.name == name)
            || self.calls.len() > DEEPEST
            || self.counts.len() + self.out.len() > LONGEST
        {
            return Err(Unsupported::new("recursion, or so many calls", expr.span));
        }
        let gives_value = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Return(Some(_)));
        if result.is_some() && walk::find_statement(&procedure.body, gives_value).is_none() {
            return Err(Unsupported::new("the result of a function that gives none", expr.span));
        }
        let own = scope::locals(procedure, Scope::Dynamic).into_iter();
        let locals: FxHashMap<Name, Name> =
            own.map(|local| (local.clone(), self.fresh(&format!("{name}_{local}")))).collect();
        self.out.comment("#", &format!(" {name}"), false);
        procedure
            .parameter_names()
            .zip(inputs)
            .try_for_each(|(parameter, input)| self.assign(&locals[parameter], input))?;
        let end = self.fresh(&format!("{name}_end"));
        // A last `return` needs no jump.
        let (body, last) = match procedure.body.split_last() {
            Some((Stmt { kind: StmtKind::Return(Some(value)), .. }, body)) => (body, Some(value)),
            _ => (&procedure.body[..], None),
        };
        self.calls.push(Call { name, locals, result: result.clone(), end: end.clone() });
        self.block(body)?;
        last.into_iter().try_for_each(|value| self.deliver(result.as_ref(), value))?;
        self.calls.pop();
        self.land(&end);
        Ok(())
    }
}
