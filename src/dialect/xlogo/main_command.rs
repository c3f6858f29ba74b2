//! An XLogo file has only definitions, and names the instruction that starts it in a comment on its first line.

use crate::ast::{Block, Expr, Procedure, Stmt, header_length, rename, scope, walk};
use crate::dialect::logo_family::Vocabulary;
use crate::dialect::{Emission, Unsupported};
use crate::source::Span;

/// By language: what the comment says before the instruction, and a name for a main procedure.
static WORDING: [(&str, &str, &str); 6] = [
    ("en", "Main Command:", "main"),
    ("fr", "Commande principale:", "principal"),
    ("es", "Comando de Inicio:", "empezar"),
    ("pt", "Comando principal:", "principal"),
    ("de", "Hauptkommando", "start"),
    ("it", "Comando principale:", "principale"),
];

/// The instruction that `line` names, if it is that comment. It is the end of the line.
pub(super) fn in_comment(line: &str) -> Option<&str> {
    let comment = line.strip_prefix('#')?.trim_start();
    WORDING.iter().find_map(|(_, label, _)| {
        let (start, rest) = comment.split_at_checked(label.len())?;
        start.eq_ignore_ascii_case(label).then(|| rest.trim_start_matches([':', ' ']))
    })
}

/// Writes the definitions, with what the top level does as one more of them unless it is a single call.
pub(super) fn emit(vocabulary: &Vocabulary, emission: &Emission) -> Result<String, Unsupported> {
    let text_of = |body: &[Stmt]| vocabulary.emit(&Emission { body, ..*emission });
    let &(_, label, wish) = WORDING.iter().find(|row| row.0 == vocabulary.language()).unwrap_or(&WORDING[0]);
    let (mut definitions, mut actions) = split(emission.body);
    let is_call = |stmt: &Stmt| {
        let call = stmt.as_expr().filter(|expr| expr.callee().is_some());
        call.is_some_and(|call| call.inputs().iter().all(|input| input.as_number().is_some()))
    };
    match &actions[..] {
        [] => return text_of(&definitions),
        // An example of a call, for a message.
        [only] if is_call(only) && definitions.is_empty() => return text_of(&actions),
        [only] if is_call(only) => {}
        _ => {
            let taken = scope::all_names(emission.body);
            let name = rename::fresh(wish, |name| taken.iter().any(|other| other.eq_ignore_ascii_case(name)));
            let main = Procedure::new(name.clone(), [], actions);
            definitions.extend([Stmt::BLANK, Stmt::define(main, Span::NONE)]);
            actions = vec![Expr::call(name, vec![], Span::NONE).into()];
        }
    }
    Ok(format!("# {label} {}{}", text_of(&actions)?, text_of(&definitions)?))
}

/// The header and the definitions, and the rest. Comments stay with what follows them.
fn split(body: &[Stmt]) -> (Block, Block) {
    let (header, rest) = body.split_at(header_length(body));
    let (mut definitions, mut actions) = (header.to_vec(), Block::new());
    for stretch in rest.split_inclusive(Stmt::is_code) {
        let defines = stretch.iter().any(|stmt| stmt.as_procedure().is_some());
        let is_action = !defines && (!actions.is_empty() || walk::any_statement(stretch, Stmt::is_code));
        if is_action { &mut actions } else { &mut definitions }.extend_from_slice(stretch);
    }
    actions.drain(..actions.iter().take_while(|stmt| stmt.is_blank()).count());
    actions.truncate(actions.iter().rposition(|stmt| !stmt.is_blank()).map_or(0, |last| last + 1));
    (definitions, actions)
}
