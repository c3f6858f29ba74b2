//! Definitions that a converted program gets when it uses them.

use std::sync::LazyLock;

/// Each has imports, and then definitions with two blank lines between them.
const FILES: [&str; 7] = [
    include_str!("show.py"),
    include_str!("words.py"),
    include_str!("arithmetic.py"),
    include_str!("arrays.py"),
    include_str!("workspace.py"),
    include_str!("ask.py"),
    include_str!("arc.py"),
];

/// Each name with its definition, which has no type annotations, as the program around it has none.
static DEFINITIONS: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let definition = |text: &str| {
        let lines = text.lines().skip_while(|line| line.is_empty() || line.contains("import "));
        let text = lines.map(unannotated).collect::<Vec<_>>().join("\n");
        let name = names_in(&text).find(|word| !["def", "class"].contains(word))?;
        Some((name.to_owned(), text))
    };
    FILES.iter().flat_map(|file| file.split("\n\n\n")).filter_map(definition).collect()
});

/// In the order in which they are written.
pub(super) fn definitions() -> impl Iterator<Item = (&'static str, &'static str)> {
    DEFINITIONS.iter().map(|(name, text)| (name.as_str(), text.as_str()))
}

pub(super) fn definition_of(name: &str) -> Option<&'static str> {
    definitions().find(|row| row.0 == name).map(|row| row.1)
}

/// The words in some code, its documentation aside.
pub(super) fn names_in(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().filter(|line| !line.contains("\"\"\""));
    lines
        .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
        .filter(|word| !word.is_empty())
}

fn unannotated(line: &str) -> String {
    let bare = |declaration: &str, equals: &str| match declaration.split_once(": ") {
        Some((name, rest)) if !name.trim_start().contains([' ', '"']) => {
            rest.split_once(" = ").map_or(name.to_owned(), |(_, value)| format!("{name}{equals}{value}"))
        }
        _ => declaration.to_owned(),
    };
    match line.split_once(") -> ").and_then(|(signature, _)| signature.split_once('(')) {
        Some((head, parameters)) => {
            format!(
                "{head}({}):",
                parameters.split(", ").map(|each| bare(each, "=")).collect::<Vec<_>>().join(", ")
            )
        }
        None => bare(line, " = "),
    }
}
