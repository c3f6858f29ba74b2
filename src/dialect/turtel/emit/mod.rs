//! Writes Turtel, which has neither blocks, nor expressions, nor procedures.

mod calls;
mod indentation;
mod jumps;
mod values;

use calls::Call;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Meaning, NEWLINE, keyword_for};
use crate::ast::types::{Type, Types};
use crate::ast::{
    Builtin, Expr, ExprKind, Name, Output, Procedure, Shell, Stmt, StmtKind, Text, procedures, rename, scope,
};
use crate::dialect::layout::Lines;
use crate::dialect::{Cause, Emission, Unsupported};

type Result<T = ()> = std::result::Result<T, Unsupported>;

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let mut emitter = Emitter {
        out: Lines::new(""),
        types: emission.types,
        procedures: procedures(emission.body).map(|procedure| (&procedure.name, procedure)).collect(),
        taken: scope::all_names(emission.body),
        counts: FxHashMap::default(),
        calls: Vec::new(),
        is_tidying: emission.is_tidying,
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
    is_tidying: bool,
}

impl<'a> Emitter<'a> {
    fn fresh(&mut self, wish: &str) -> Name {
        let count = self.counts.entry(wish.to_owned()).and_modify(|count| *count += 1).or_insert(1);
        let name =
            rename::fresh(&if *count == 1 { wish.to_owned() } else { format!("{wish}{count}") }, |name| {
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

    fn type_of(&self, expr: &Expr) -> Type {
        self.types.of(expr, self.calls.last().map(|call| call.name))
    }

    fn kind(&self, expr: &Expr) -> Result<Kind> {
        match self.type_of(expr) {
            whole if whole.is(Type::WHOLE) || whole.is(Type::TRUTH) => Ok(Kind::Num),
            text if text.is(Type::TEXT) => Ok(Kind::Str),
            _ => Err(Unsupported::new(
                Cause::Lacks("variables but those that always hold integers or always strings"),
                expr.span,
            )),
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
                self.out.comment("#", text, *trailing && !text.contains(':'));
            }
            StmtKind::Blank => self.out.blank(),
            StmtKind::Define(_) | StmtKind::Local(_, None) => {}
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                self.assign(&self.variable(name), value)?;
            }
            StmtKind::Do(expr) => self.command(expr)?,
            StmtKind::If(branches, otherwise) => self.conditional(branches, otherwise)?,
            StmtKind::Loop(kind, body) => self.looping(kind, body, stmt)?,
            StmtKind::Label(tag) => self.out.line(format!("gototag:{tag}:")),
            StmtKind::Exit => self.out.line("exit:"),
            StmtKind::Return(value) => {
                let (result, end) =
                    self.calls.last().map(|call| (call.result.clone(), call.end.clone())).ok_or(stmt)?;
                if let Some(value) = value {
                    self.deliver(result.as_ref(), value)?;
                }
                self.goto(&end);
            }
            _ => self.goto(&self.destination(stmt).ok_or(stmt)?),
        }
        Ok(())
    }

    fn command(&mut self, expr: &'a Expr) -> Result {
        match (expr.as_builtin(), &expr.kind) {
            (Some((Builtin::Output(Output::Write), pieces)), _) => {
                pieces.iter().try_for_each(|piece| self.print(piece))?;
            }
            (Some((Builtin::Shell(Shell::Run), [command])), _) => {
                let command = self.operand(command)?;
                self.out.line(format!("srun:{command}:"));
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
            let (kind, name) = (self.kind(piece)?.name(), self.operand(piece)?);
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
            return Err(Unsupported::new(Cause::Lacks("strings that hold a colon or a line end"), expr.span));
        }
        self.out.line(match text {
            "\n" => format!("nowequ:str:{target}:str:{NEWLINE}:"),
            _ => format!("{target}:str:{text}:"),
        });
        Ok(())
    }
}
