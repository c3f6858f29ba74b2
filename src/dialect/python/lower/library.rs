//! Lowers calls of the built-in functions, of the modules' functions, and of the methods of lists and strings.

use super::{Lowering, Result, helper};
use crate::ast::*;
use crate::dialect::python::FUNCTIONS;
use crate::source::Span;

impl<'a> Lowering<'a> {
    /// `None` for a function that has no translation.
    pub(super) fn library_call(
        &mut self,
        module: &str,
        name: &str,
        arguments: &'a [Expr],
        span: Span,
    ) -> Result<Option<Expr>> {
        if arguments.iter().any(|argument| argument.is(Access::Keyword)) {
            return Ok(None);
        }
        let inputs = self.values(arguments)?;
        let own = match module {
            "builtins" => built_in(name, inputs.clone(), span),
            "math" => self.math(name, inputs.clone(), span),
            "random" | "_random" => self.random(name, inputs.clone(), span),
            "colorsys" if inputs.len() == 3 && name == "hsv_to_rgb" => {
                Some(helper(name, inputs.clone(), span))
            }
            "colorsys" if inputs.len() == 3 && name == "hls_to_rgb" => {
                Some(helper(name, inputs.clone(), span))
            }
            _ => None,
        };
        let path = if module == "builtins" { name.to_owned() } else { format!("{module}.{name}") };
        let shared = FUNCTIONS.iter().find(|row| row.0 == path).filter(|_| inputs.len() == 1);
        Ok(own.or_else(|| Some(Expr::builtin(shared?.1, inputs, span))))
    }

    fn math(&mut self, name: &str, mut inputs: Vec<Expr>, span: Span) -> Option<Expr> {
        let pi = || Expr::builtin(Math::Pi, vec![], span);
        let floor = |number| Expr::binary(Operator::FloorDivide, number, Expr::number(1.0, span));
        Some(match (name, &mut inputs[..]) {
            ("radians", [angle]) => {
                let turns = Expr::binary(Operator::Multiply, angle.take(), pi());
                Expr::binary(Operator::Divide, turns, Expr::number(180.0, span))
            }
            ("degrees", [angle]) => match angle.as_builtin() {
                Some((Builtin::Math(Math::Radians(inverse)), inputs)) if !is_forward(inverse) => {
                    Expr::builtin(Math::Degrees(inverse), inputs.to_vec(), span)
                }
                _ => Expr::binary(Operator::Divide, angle.take().times(180.0), pi()),
            },
            ("sin" | "cos" | "tan", [angle]) => {
                let function = [("sin", Trig::Sin), ("cos", Trig::Cos), ("tan", Trig::Tan)]
                    .into_iter()
                    .find(|row| row.0 == name)?
                    .1;
                Expr::builtin(Math::Degrees(function), vec![in_degrees(angle)?], span)
            }
            ("floor", [number]) => floor(number.take()),
            ("ceil", [number]) => floor(number.take().negated()).negated(),
            ("fabs", [_]) => Expr::builtin(Math::Abs, inputs, span),
            ("trunc", [_]) => Expr::builtin(Math::Truncate, inputs, span),
            ("pow", [_, _]) => Expr::builtin(Operator::Power, inputs, span),
            ("atan2", [_, _]) => Expr::builtin(Math::Radians(Trig::ArcTan2), inputs, span),
            ("hypot", [a, b]) => {
                let [a, b] =
                    [a, b].map(|side| Expr::binary(Operator::Power, side.take(), Expr::number(2.0, span)));
                Expr::builtin(Math::Sqrt, vec![Expr::binary(Operator::Add, a, b)], span)
            }
            _ => return None,
        })
    }

    fn random(&mut self, name: &str, mut inputs: Vec<Expr>, span: Span) -> Option<Expr> {
        let below = |count| Expr::builtin(Math::Random, vec![count], span);
        let parts = Expr::number(RANDOM_FRACTIONS as f64, span);
        let fraction = Expr::binary(Operator::Divide, below(parts.clone()), parts);
        Some(match (name, &mut inputs[..]) {
            ("random", []) => fraction,
            ("uniform", [low, high]) => {
                let low = self.kept("low", low.take());
                let width = high.take().minus(low.clone());
                fraction.times_value(width).plus_value(low)
            }
            ("randint", [_, _]) => Expr::builtin(Math::Random, inputs, span),
            ("randrange", [start, stop]) => {
                Expr::builtin(Math::Random, vec![start.take(), stop.take().plus(-1.0)], span)
            }
            ("randrange", [start, stop, step]) => {
                let (first, by) = (start.as_number()?, step.as_number()?);
                below(Expr::number(((stop.as_number()? - first) / by).ceil(), span)).times(by).plus(first)
            }
            _ => return None,
        })
    }

    /// `None` for a method that has no translation.
    pub(super) fn method_call(
        &mut self,
        object: &'a Expr,
        name: &str,
        arguments: &'a [Expr],
        span: Span,
    ) -> Result<Option<Expr>> {
        let builtin = match (name, arguments) {
            ("pop", []) => return self.popped(object, false, span).map(Some),
            ("pop", [index]) if index.as_number() == Some(0.0) => {
                return self.popped(object, true, span).map(Some);
            }
            ("copy", []) => return self.value(object).map(Some),
            ("replace", [_, _]) | ("join", [_]) => {
                let inputs = self.values(std::iter::once(object).chain(arguments))?;
                return Ok(Some(helper(if name == "join" { "joined" } else { "replaced" }, inputs, span)));
            }
            ("upper", []) => Text::Uppercase,
            ("lower", []) => Text::Lowercase,
            _ => return Ok(None),
        };
        Ok(Some(Expr::builtin(builtin, vec![self.value(object)?], span)))
    }
}

fn built_in(name: &str, mut inputs: Vec<Expr>, span: Span) -> Option<Expr> {
    let extreme = if name == "min" { "minimum" } else { "maximum" };
    Some(match (name, &mut inputs[..]) {
        ("float" | "list" | "tuple", [same]) => same.take(),
        ("list", []) => Expr::list(inputs, span),
        ("min" | "max", [list]) if !list.is(Lists::List) => {
            helper(if name == "min" { "least" } else { "greatest" }, inputs, span)
        }
        ("min" | "max", given) => {
            let numbers = if let [list] = given { list.inputs() } else { given };
            numbers.iter().cloned().reduce(|a, b| helper(extreme, vec![a, b], span))?
        }
        ("sum", [_]) => helper("total", inputs, span),
        ("range", [stop]) => helper("numbers", vec![Expr::number(0.0, span), stop.take()], span),
        ("range", [_, _]) => helper("numbers", inputs, span),
        ("reversed", [_]) => Expr::builtin(Lists::Reverse, inputs, span),
        ("abs", [Expr { kind: ExprKind::Method(Builtin::Locate(Locate::Position), turtle), .. }]) => {
            turtle.extend([0.0; 2].map(|origin| Expr::number(origin, span)));
            Expr::new(ExprKind::Method(Locate::Distance.into(), std::mem::take(turtle)), span)
        }
        ("str", [_]) => Expr::builtin(Text::Join, inputs, span),
        ("round", [_]) => helper("round_even", inputs, span),
        ("round", [number, digits]) => {
            let unit = 10_f64.powf(digits.as_number()?);
            helper("round_even", vec![number.take().times(unit)], span).times(unit.recip())
        }
        ("pow", [_, _]) => Expr::builtin(Operator::Power, inputs, span),
        ("input", [] | [_]) => Expr::builtin(Input::Ask, inputs, span),
        _ => return None,
    })
}

fn is_forward(function: Trig) -> bool {
    matches!(function, Trig::Sin | Trig::Cos | Trig::Tan)
}

/// The `angle` in `angle * pi / 180`.
fn in_degrees(radians: &Expr) -> Option<Expr> {
    let [turns, half_turn] = radians.inputs_of(Operator::Divide)? else { return None };
    let [angle, pi] = turns.inputs_of(Operator::Multiply)? else { return None };
    (pi.is(Math::Pi) && half_turn.as_number() == Some(180.0)).then(|| angle.clone())
}
