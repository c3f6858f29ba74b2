//! Writes C-like Turtle, in the spellings of its first manual.

mod expression;

use rustc_hash::FxHashMap;

use crate::ast::{
    Branch, Builtin, Class, Expr, ExprKind, Logic, Loop, Motion, Name, Object, Operator, Pen, Procedure,
    Scope, Stmt, StmtKind, header_length, leading_definitions, rename, scope, walk,
};
use crate::dialect::layout::Lines;
use crate::dialect::phrase::{Phrase, Precedence, listed};
use crate::dialect::{Cause, Emission, Unsupported};

type Result<T = ()> = std::result::Result<T, Unsupported>;

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let body = emission.body;
    let taken = scope::all_names(body);
    let free = |wish: &str| rename::fresh(wish, |name| taken.contains(name));
    let makers = FxHashMap::default();
    let mut emitter = Emitter {
        out: Lines::new("    "),
        turtle: emission.turtle.cloned().unwrap_or_else(|| free("turtle")),
        makers,
        locals: None,
    };

    let (header, rest) = body.split_at(header_length(body));
    emitter.block(header)?;
    let is_implicit = |expr: &Expr| expr.as_builtin().is_some_and(|(builtin, _)| builtin.needs_turtle());

    for (class, path) in MADE {
        if walk::any(body, |expr| expr.is(Object::New(class)) && !expr.inputs().is_empty()) {
            emitter.maker(class, path, free(&format!("new_{}", class.name().to_lowercase())));
        }
    }
    let (definitions, rest) = rest.split_at(leading_definitions(rest));
    emitter.block(definitions)?;
    if walk::any(body, is_implicit) {
        if !definitions.is_empty() {
            emitter.out.blank();
        }
        emitter.out.line(format!("{} = Turtle();", emitter.turtle));
    }
    emitter.block(rest)?;
    Ok(emitter.out.finish())
}

struct Emitter {
    out: Lines,
    /// The variable that holds the turtle of a program that has no turtle objects.
    turtle: Name,
    /// The first manual has no constructor with arguments but `Color`'s, so functions stand in for the
    /// others.
    makers: FxHashMap<Class, Name>,
    /// Those of the function that is being written.
    locals: Option<Vec<Name>>,
}

/// Those other classes, each with the path to its object in a new turtle.
const MADE: [(Class, &str); 3] = [(Class::Turtle, ""), (Class::Pen, ".pen"), (Class::Position, ".position")];

impl Emitter {
    fn maker(&mut self, class: Class, path: &str, name: Name) {
        let fields: Vec<&str> = class.fields().iter().map(|field| field.name()).collect();
        self.out.line(format!("fun {name}({}) {{", fields.join(", ")));
        self.out.indent();
        self.out.line("owner = Turtle();");
        for field in fields {
            self.out.line(format!("owner{path}.{field} = {field};"));
        }
        self.out.line(format!("return owner{path};"));
        self.out.dedent();
        self.out.line("}");
        self.out.blank();
        self.makers.insert(class, name);
    }

    fn block(&mut self, body: &[Stmt]) -> Result {
        body.iter().try_for_each(|stmt| self.statement(stmt))
    }

    /// Writes a header and its body, and leaves the closing brace to the caller.
    fn open(&mut self, header: String, body: &[Stmt]) -> Result {
        self.out.line(header + " {");
        self.out.indent();
        self.block(body)?;
        self.out.dedent();
        Ok(())
    }

    /// A case of a table, which reads best on one line.
    fn case(&mut self, stmt: &Stmt) -> Result<Option<String>> {
        let Some(Branch { condition, body }) = stmt.as_guarded() else { return Ok(None) };
        let is_case =
            condition.inputs_of(Operator::Equal).is_some_and(|sides| sides.iter().all(Expr::is_leaf));
        match &body[..] {
            [result @ Stmt { kind: StmtKind::Return(Some(value)), .. }]
                if is_case && value.as_literal().is_some() =>
            {
                Ok(Some(format!("if ({}) {{ {}; }}", self.value(condition)?.text, self.action(result)?)))
            }
            _ => Ok(None),
        }
    }

    fn statement(&mut self, stmt: &Stmt) -> Result {
        if let Some(line) = self.case(stmt)? {
            self.out.line(line);
            return Ok(());
        }
        match &stmt.kind {
            _ if self.out.trivia(stmt, "#") => return Ok(()),
            StmtKind::Local(_, None) => return Ok(()),

            StmtKind::If(branches, otherwise) => self.conditional(branches, otherwise)?,
            StmtKind::Define(function) => self.function(function)?,
            StmtKind::Loop(kind, body) => {
                let header = match &**kind {
                    Loop::While(condition) => format!("while ({})", self.value(condition)?.text),
                    Loop::Stepped { start, condition, step } => {
                        format!(
                            "for ({}; {}; {})",
                            self.clause(start)?,
                            self.value(condition)?.text,
                            self.clause(step)?
                        )
                    }
                    _ => return Err(stmt.into()),
                };
                self.open(header, body)?;
            }
            _ => {
                let action = self.action(stmt)?;
                self.out.line(action + ";");
                return Ok(());
            }
        }
        self.out.line("}");
        Ok(())
    }

    fn function(&mut self, function: &Procedure) -> Result {
        self.locals = Some(scope::locals(function, Scope::Dynamic));
        let parameters = function.parameter_names().map(|name| Phrase::atom(&**name));
        self.open(format!("fun {}({})", function.name, listed(parameters)), &function.body)?;
        self.locals = None;
        Ok(())
    }

    fn conditional(&mut self, branches: &[Branch], otherwise: &[Stmt]) -> Result {
        for (index, Branch { condition, body }) in branches.iter().enumerate() {
            let (word, condition) =
                condition.inputs_of(Logic::Not).map_or(("if", condition), |inner| ("unless", &inner[0]));
            let header =
                format!("{}{word} ({})", if index > 0 { "} else " } else { "" }, self.value(condition)?.text);
            self.open(header, body)?;
        }
        if otherwise.is_empty() { Ok(()) } else { self.open("} else".into(), otherwise) }
    }

    fn clause(&mut self, block: &[Stmt]) -> Result<String> {
        match block {
            [] => Ok(String::new()),
            [only] => self.action(only),
            [_, second, ..] => Err(second.into()),
        }
    }

    /// A statement that fits on a line, without its semicolon.
    fn action(&mut self, stmt: &Stmt) -> Result<String> {
        Ok(match &stmt.kind {
            StmtKind::Assign(name, _)
                if self.locals.as_ref().is_some_and(|locals| !locals.contains(name)) =>
            {
                return Err(Unsupported::new(
                    Cause::Lacks("way for a function to assign to a top-level variable"),
                    stmt.span,
                ));
            }
            StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) => {
                self.assignment(name.to_string(), value)?
            }
            StmtKind::Return(_) if self.locals.is_none() => return Err(stmt.into()),
            StmtKind::Return(Some(value)) => format!("return {}", self.value(value)?.text),
            StmtKind::Return(None) => "return".into(),
            StmtKind::Break => "break".into(),
            StmtKind::Continue => "continue".into(),
            StmtKind::Do(expr) => self.command(expr)?,
            _ => return Err(stmt.into()),
        })
    }

    fn assignment(&mut self, target: String, value: &Expr) -> Result<String> {
        let value = self.value(value)?.text;
        Ok(match value.strip_prefix(&target) {
            Some(" + 1") => target + "++",
            Some(" - 1") => target + "--",
            _ => format!("{target} = {value}"),
        })
    }

    /// The turtle that carries out `expr`, and the rest of its inputs.
    pub(super) fn actor<'e>(&mut self, expr: &'e Expr) -> Result<(String, &'e [Expr])> {
        match (&expr.kind, expr.inputs()) {
            (ExprKind::Method(..), [turtle, inputs @ ..]) => {
                Ok((self.value(turtle)?.within(Precedence::Atom), inputs))
            }
            (_, inputs) => Ok((self.turtle.to_string(), inputs)),
        }
    }

    fn command(&mut self, expr: &Expr) -> Result<String> {
        let (turtle, inputs) = self.actor(expr)?;
        let (method, amount) = match (expr.operation(), inputs) {
            (Some(Builtin::Motion(Motion::Forward)), [distance]) => ("forward", distance.clone()),
            (Some(Builtin::Motion(Motion::Back)), [distance]) => ("forward", distance.clone().negated()),
            (Some(Builtin::Motion(Motion::Right)), [angle]) => ("rotate", angle.clone()),
            (Some(Builtin::Motion(Motion::Left)), [angle]) => ("rotate", angle.clone().negated()),
            (Some(Builtin::Motion(Motion::SetHeading)), [angle]) => {
                return self.assignment(turtle + ".angle", angle);
            }
            (Some(Builtin::Motion(Motion::JumpX)), [x]) => return self.assignment(turtle + ".position.x", x),
            (Some(Builtin::Motion(Motion::JumpY)), [y]) => return self.assignment(turtle + ".position.y", y),
            (Some(Builtin::Pen(Pen::SetColor)), [color]) => {
                return self.assignment(turtle + ".pen.color", color);
            }
            (Some(Builtin::Pen(Pen::Up)), _) => return Ok(turtle + ".pen.enabled = False"),
            (Some(Builtin::Pen(Pen::Down)), _) => return Ok(turtle + ".pen.enabled = True"),
            (Some(Builtin::Object(Object::Set(field))), [object, value]) => {
                let target = self.field(object, field)?.text;
                return self.assignment(target, value);
            }
            _ if expr.is_pure() => return Err(expr.into()),
            _ => return Ok(self.value(expr)?.text),
        };
        Ok(match (method, amount.as_number()) {
            ("rotate", Some(90.0)) => turtle + ".right()",
            ("rotate", Some(-90.0)) => turtle + ".left()",
            _ => format!("{turtle}.{method}({})", self.value(&amount)?.text),
        })
    }
}
