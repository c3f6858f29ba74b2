//! Writes C-like Turtle, in the spellings of its first manual.

use super::OPERATORS;
use crate::ast::{
    Branch, Builtin, Class, Colors, Expr, ExprKind, Field, Io, Literal, Locate, Logic, Loop, Math, Motion,
    Name, Object, Operator, Pen, Procedure, Scope, Stmt, StmtKind, Text, header_length, scope, walk,
};
use crate::dialect::definition::{Emission, Unsupported};
use crate::dialect::layout::{Lines, Phrase, Precedence, listed, quoted};

type Result<T = ()> = std::result::Result<T, Unsupported>;

pub(super) fn emit(emission: &Emission) -> Result<String> {
    let body = emission.body;
    let taken = scope::all_names(body);
    let free = |wish: &str| scope::fresh(wish, |name| taken.contains(name));
    let makers = MADE.map(|class| free(&format!("new_{}", class.name().to_lowercase())));
    let mut emitter = Emitter { out: Lines::new("    "), turtle: free("turtle"), makers, locals: None };

    let (header, rest) = body.split_at(header_length(body));
    emitter.block(header)?;
    let is_implicit = |expr: &Expr| {
        matches!(expr.as_builtin(), Some((Builtin::Motion(_) | Builtin::Locate(_) | Builtin::Pen(_), _)))
    };
    if walk::find(body, &is_implicit).is_some() {
        emitter.out.line(format!("{} = Turtle();", emitter.turtle));
        if rest.first().is_some_and(|first| !first.is_action()) {
            emitter.out.blank();
        }
    }
    for (index, class) in MADE.into_iter().enumerate() {
        if walk::find(body, &|expr| {
            expr.inputs_of(Object::New(class)).is_some_and(|inputs| !inputs.is_empty())
        })
        .is_some()
        {
            emitter.maker(index);
        }
    }
    emitter.block(rest)?;
    Ok(emitter.out.finish())
}

struct Emitter {
    out: Lines,
    /// The variable that holds the turtle of a program that has no turtle objects.
    turtle: Name,
    /// The first manual has no constructor with arguments but `Color`'s, so functions stand in for the others.
    makers: [Name; 3],
    /// Those of the function that is being written.
    locals: Option<Vec<Name>>,
}

const MADE: [Class; 3] = [Class::Turtle, Class::Pen, Class::Position];

impl Emitter {
    fn maker(&mut self, index: usize) {
        let fields: Vec<&str> = MADE[index].fields().iter().map(|field| field.name()).collect();
        self.out.line(format!("fun {}({}) {{", self.makers[index], fields.join(", ")));
        self.out.indent();
        self.out.line("owner = Turtle();");
        let made = ["owner", "owner.pen", "owner.position"][index];
        fields.iter().for_each(|field| self.out.line(format!("{made}.{field} = {field};")));
        self.out.line(format!("return {made};"));
        self.out.dedent();
        self.out.line("}");
        self.out.blank();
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

    fn statement(&mut self, stmt: &Stmt) -> Result {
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
                return Err(Unsupported::new("a function that assigns to a top-level variable", stmt.span));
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
    fn actor<'e>(&mut self, expr: &'e Expr) -> Result<(String, &'e [Expr])> {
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

    fn field(&mut self, object: &Expr, field: Field) -> Result<Phrase> {
        Ok(Phrase::atom(format!("{}.{}", self.value(object)?.within(Precedence::Atom), field.name())))
    }

    fn values(&mut self, inputs: &[Expr]) -> Result<Vec<Phrase>> {
        inputs.iter().map(|input| self.value(input)).collect()
    }

    fn value(&mut self, expr: &Expr) -> Result<Phrase> {
        match &expr.kind {
            ExprKind::Literal(literal) => constant(literal).ok_or_else(|| expr.into()),
            ExprKind::Variable(name) => Ok(Phrase::atom(&**name)),
            ExprKind::Call(name, inputs) => Ok(Phrase::call(name, self.values(inputs)?)),
            ExprKind::Builtin(builtin, inputs) => self.builtin(*builtin, inputs, expr),
            ExprKind::Method(..) => Err(Unsupported::new("a method's value", expr.span)),
            _ => Err(expr.into()),
        }
    }

    fn builtin(&mut self, builtin: Builtin, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        let own = |path: &str| Phrase::atom(format!("{}.{path}", self.turtle));
        Ok(match (builtin, inputs) {
            (Builtin::Locate(Locate::X), _) => own("position.x"),
            (Builtin::Locate(Locate::Y), _) => own("position.y"),
            (Builtin::Locate(Locate::Heading), _) => own("angle"),
            (Builtin::Pen(Pen::IsDown), _) => own("pen.enabled"),
            (Builtin::Operator(operator), [left, right]) => {
                infix(operator, self.value(left)?, self.value(right)?).ok_or(expr)?
            }
            (Builtin::Text(Text::Join), _) => {
                let joined = self
                    .values(inputs)?
                    .into_iter()
                    .reduce(|left, right| Phrase::infix(left, "+", Precedence::Sum, right));
                joined.unwrap_or(Phrase::atom("\"\""))
            }
            (Builtin::Math(Math::Negate), [value]) => self.value(value)?.negated(),
            (Builtin::Logic(Logic::Not), [value]) => {
                Phrase::new(format!("!{}", self.value(value)?.within(Precedence::Atom)), Precedence::Sign)
            }
            (Builtin::Io(Io::Print), [_]) => Phrase::call("print", self.values(inputs)?),
            (Builtin::Io(Io::Ask | Io::ReadInteger | Io::ReadRawLine), []) => Phrase::atom("input(\"\")"),
            (Builtin::Io(Io::Ask | Io::ReadInteger | Io::ReadRawLine), _) => {
                Phrase::call("input", self.values(inputs)?)
            }
            (Builtin::Colors(Colors::Rgb), _) => {
                Phrase::call("Color", [Phrase::atom("100")].into_iter().chain(self.values(inputs)?))
            }
            (Builtin::Object(Object::Get(field)), [object]) => self.field(object, field)?,
            (Builtin::Object(Object::New(class)), _) => self.new_object(class, inputs)?,
            _ => return Err(expr.into()),
        })
    }

    fn new_object(&mut self, class: Class, inputs: &[Expr]) -> Result<Phrase> {
        let inputs = self.values(inputs)?;
        Ok(match (class, MADE.iter().position(|&made| made == class)) {
            (Class::Turtle, _) if inputs.is_empty() => Phrase::atom("Turtle()"),
            (Class::Pen, _) if inputs.is_empty() => Phrase::atom("Turtle().pen"),
            (Class::Position, _) if inputs.is_empty() => Phrase::atom("Turtle().position"),
            (Class::Color, _) if inputs.is_empty() => Phrase::atom("Color(100, 0, 0, 0)"),
            (_, None) => Phrase::call("Color", inputs),
            (_, Some(maker)) => Phrase::call(&self.makers[maker], inputs),
        })
    }
}

fn infix(operator: Operator, left: Phrase, right: Phrase) -> Option<Phrase> {
    let &(symbol, _, precedence) = OPERATORS.iter().find(|row| row.1 == operator)?;
    Some(Phrase::infix(left, symbol, precedence, right))
}

fn constant(literal: &Literal) -> Option<Phrase> {
    Some(match literal {
        Literal::Null => Phrase::atom("null"),
        Literal::Bool(truth) => Phrase::atom(if *truth { "True" } else { "False" }),
        Literal::Number(number) => Phrase::number(*number),
        Literal::Integer(integer) => Phrase::number(*integer as f64),
        Literal::Text(text) => Phrase::atom(quoted(text)),
        Literal::Color(color) => {
            let [red, green, blue] = color.rgb.map(f64::from);
            Phrase::call(
                "Color",
                [(f64::from(color.alpha) / 2.55).round(), red, green, blue].map(Phrase::number),
            )
        }
        Literal::Data(_) => return None,
    })
}
