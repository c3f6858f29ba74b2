//! Compiles conditions, as jumps.

use super::Compiler;
use crate::ast::*;
use crate::runtime::bytecode::Op;
use crate::runtime::value::Value;

impl Compiler<'_> {
    /// Emits jumps that are taken if `condition` is `when`, and gives them for aiming.
    pub(super) fn jumps_if(&mut self, condition: &Expr, when: bool) -> Vec<usize> {
        if let Some([inner]) = condition.inputs_of(Logic::Not) {
            return self.jumps_if(inner, !when);
        }
        if let ExprKind::Literal(Literal::Bool(truth)) = condition.kind {
            return (truth == when).then(|| self.emit(Op::Jump(0), condition.span)).into_iter().collect();
        }
        self.scoped(|compiler| {
            if let Some(jumps) = compiler.jumps_if_any(condition, when) {
                return jumps;
            }
            if let Some([test, first, second]) = condition.inputs_of(Logic::Choose) {
                let skips = compiler.jumps_if(test, false);
                let mut jumps = compiler.jumps_if(first, when);
                let end = compiler.emit(Op::Jump(0), condition.span);
                compiler.land_all(skips);
                jumps.extend(compiler.jumps_if(second, when));
                compiler.land(end);
                return jumps;
            }
            let op = match condition.as_binary() {
                Some((operator @ (Operator::AndThen | Operator::OrElse), left, right)) => {
                    let deciding = operator == Operator::OrElse;
                    let mut early = compiler.jumps_if(left, deciding);
                    let mut jumps = compiler.jumps_if(right, when);
                    if deciding == when {
                        jumps.append(&mut early);
                    } else {
                        compiler.land_all(early);
                    }
                    return jumps;
                }
                Some((operator, left, right)) if operator.is_comparison() || operator == Operator::Is => {
                    let (a, b) =
                        (compiler.steady_operand(left, std::slice::from_ref(right)), compiler.operand(right));
                    Op::Compare { operator, a, b, when, to: 0 }
                }
                _ => Op::JumpIf { condition: compiler.operand(condition), when, to: 0 },
            };
            vec![compiler.emit(op, condition.span)]
        })
    }

    /// Compiles a condition that any one of several tests decides, once all their inputs are worked out: an
    /// eager `and` or `or`, or a search among a few values that are listed on the spot.
    fn jumps_if_any(&mut self, condition: &Expr, when: bool) -> Option<Vec<usize>> {
        let (deciding, tests): (bool, Vec<Op>) = match condition.as_builtin()? {
            (Builtin::Logic(logic @ (Logic::And | Logic::Or)), inputs @ [_, _, ..]) => {
                let when = logic == Logic::Or;
                (
                    when,
                    inputs
                        .iter()
                        .map(|input| Op::JumpIf { condition: self.in_register(input).into(), when, to: 0 })
                        .collect(),
                )
            }
            (Builtin::Operator(Operator::In), [wanted, among]) => {
                let items = among
                    .inputs_of(Display::Tuple)
                    .or(among.inputs_of(Display::List))
                    .filter(|items| items.len() < 8 && items.iter().all(Expr::is_leaf))?;
                let (a, operator) = (self.operand(wanted), Operator::Equal);
                let test = |item| Op::Compare { operator, when: true, a, b: self.operand(item), to: 0 };
                (true, items.iter().map(test).collect())
            }
            (Builtin::Lists(Lists::IsMember), [wanted, among]) if self.context.is_lasting => {
                let DatumKind::List(data) = &among.as_data()?.kind else { return None };
                let is_word = |datum: &Datum| matches!(datum.kind, DatumKind::Word(_));
                ((1..8).contains(&data.len()) && data.iter().all(is_word)).then_some(())?;
                let (a, operator) = (self.operand(wanted), Operator::Equal);
                let items = Value::of_data(data, &[], self.numerals());
                let test = |item| Op::Compare { operator, when: true, a, b: self.constant(item), to: 0 };
                (true, items.into_iter().map(test).collect())
            }
            _ => return None,
        };
        let decided: Vec<usize> = tests.into_iter().map(|test| self.emit(test, condition.span)).collect();
        if deciding == when {
            return Some(decided);
        }
        let undecided = self.emit(Op::Jump(0), condition.span);
        self.land_all(decided);
        Some(vec![undecided])
    }
}
