//! Turns the setting and getting of a turtle object's fields into its commands and questions.

use crate::ast::*;

use crate::drawing::Color;
use crate::source::Span;

/// The variables for the red, green and blue of the pen's colour, if the program uses them one by one.
pub(super) type Parts<'a> = Option<&'a [Name; 3]>;

/// The turtle that has `field` in `object`, as in `turtle.pen.color` for a colour's part.
fn owner(object: &Expr, field: Field) -> Option<&Expr> {
    let path: &[Field] = match field {
        Field::Pen | Field::Position | Field::Angle => &[],
        Field::Enabled | Field::Color => &[Field::Pen],
        Field::X | Field::Y => &[Field::Position],
        Field::Opacity | Field::Red | Field::Green | Field::Blue => &[Field::Color, Field::Pen],
    };
    let turtle = path.iter().try_fold(object, |expr, &field| expr.inputs_of(Object::Get(field))?.first());
    turtle.filter(|turtle| turtle.is_leaf())
}

fn part(parts: Parts, field: Field) -> Option<Name> {
    Some(parts?[Field::RGB.iter().position(|&part| part == field)?].clone())
}

/// Adds the plain form of a statement to `out`.
pub(super) fn dissolve_statement(stmt: Stmt, parts: Parts, out: &mut Block) {
    let span = stmt.span;
    if let StmtKind::Assign(name, made) = &stmt.kind
        && let Some(values @ [_, ..]) = made.inputs_of(Object::New(Class::Turtle))
    {
        out.push(Stmt::assign(name.clone(), Expr::builtin(Object::New(Class::Turtle), vec![], span)));
        out.extend(set_all(&Expr::variable(name.clone(), span), Class::Turtle, values, parts));
    } else if let Some((Builtin::Object(Object::Set(field)), [object, value])) = stmt.as_command()
        && let Some(plain) = owner(object, field).and_then(|turtle| set(turtle, field, value, parts, span))
    {
        out.extend(plain);
    } else {
        out.push(stmt);
    }
}

fn set_all(object: &Expr, class: Class, values: &[Expr], parts: Parts) -> Block {
    let mut out = Vec::new();
    for (&field, value) in class.fields().iter().zip(values) {
        let stmt = Stmt::command(Object::Set(field), vec![object.clone(), value.clone()], object.span);
        dissolve_statement(stmt, parts, &mut out);
    }
    out
}

fn set(turtle: &Expr, field: Field, value: &Expr, parts: Parts, span: Span) -> Option<Block> {
    let act = |builtin: Builtin, inputs: &[Expr]| {
        vec![Stmt::from(Expr::method(turtle, builtin, inputs.to_vec(), span))]
    };
    let mix = |names: &[Name; 3]| {
        let variables = names.iter().map(|name| Expr::variable(name.clone(), span));
        act(Pen::SetColor.into(), &[Expr::builtin(Colors::Rgb, variables.collect(), span)])
    };
    let one = std::slice::from_ref(value);
    let made = field.class().and_then(|class| value.inputs_of(Object::New(class)));
    Some(match (field, made, parts) {
        (Field::Angle, ..) => act(Motion::SetHeading.into(), one),
        (Field::X, ..) => act(Motion::JumpX.into(), one),
        (Field::Y, ..) => act(Motion::JumpY.into(), one),
        (Field::Position, Some(point @ [_, _]), _) => act(Motion::JumpTo.into(), point),
        (Field::Enabled, ..) => match value.as_literal() {
            Some(Literal::Bool(is_down)) => act(if *is_down { Pen::Down } else { Pen::Up }.into(), &[]),
            _ => vec![Stmt::branch(value.clone(), act(Pen::Down.into(), &[]), act(Pen::Up.into(), &[]))],
        },
        (Field::Pen, Some(values @ [_, _]), _) => set_all(
            &Expr::builtin(Object::Get(Field::Pen), vec![turtle.clone()], span),
            Class::Pen,
            values,
            parts,
        ),
        (Field::Color, _, None) => act(Pen::SetColor.into(), one),
        (Field::Color, Some([opacity, values @ ..]), Some(names))
            if opacity.as_number() == Some(100.0) && values.iter().all(Expr::is_leaf) =>
        {
            let assignments =
                names.iter().zip(values).map(|(name, value)| Stmt::assign(name.clone(), value.clone()));
            assignments.chain(mix(names)).collect()
        }
        _ => [vec![Stmt::assign(part(parts, field)?, value.clone())], mix(parts?)].concat(),
    })
}

/// The plain form of a question about a turtle, or of a new colour.
pub(super) fn dissolve_value(expr: &Expr, parts: Parts) -> Option<Expr> {
    let span = expr.span;
    match expr.as_builtin()? {
        (Builtin::Object(Object::Get(field)), [object]) => {
            let turtle = owner(object, field)?;
            let question: Builtin = match field {
                Field::Angle => Locate::Heading.into(),
                Field::X => Locate::X.into(),
                Field::Y => Locate::Y.into(),
                Field::Enabled => Pen::IsDown.into(),
                _ => return Some(Expr::variable(part(parts, field)?, span)),
            };
            Some(Expr::method(turtle, question, vec![], span))
        }
        (Builtin::Object(Object::New(Class::Color)), []) => Some(Expr::color(Color::BLACK, span)),
        (Builtin::Object(Object::New(Class::Color)), [opacity, red, green, blue]) => {
            match [opacity, red, green, blue].map(Expr::as_number) {
                [Some(opacity), Some(red), Some(green), Some(blue)] => {
                    Some(Expr::color(Color::rounded([red, green, blue]).with_opacity(opacity), span))
                }
                [Some(100.0), ..] => Some(Expr::builtin(Colors::Rgb, expr.inputs()[1..].to_vec(), span)),
                _ => None,
            }
        }
        _ => None,
    }
}
