//! `turtle dialects`

use crate::Dialect;
use crate::ast::{Class, Lists, Motion, Object, Output, Pen, Screen};
use crate::dialect::Feature;

/// All dialects, or the commands of one.
pub(super) fn describe(dialect: Option<Dialect>) -> String {
    let Some(dialect) = dialect else { return Dialect::all().map(summary).collect::<Vec<_>>().join("\n") };
    let commands = dialect.commands();
    let section = |title: &str, entries: &[&str]| match entries {
        [] => String::new(),
        _ => format!("\n{title}:\n  {}\n", entries.join("\n  ")),
    };
    summary(dialect) + &section("commands", &commands.supported) + &section("refused", &commands.refused)
}

fn summary(dialect: Dialect) -> String {
    let writer = dialect.writer();
    let has_turtle = writer.can(Motion::Forward);
    let abilities = [
        ("turtle", has_turtle),
        ("several turtles", writer.can(Object::New(Class::Turtle))),
        ("pixels", writer.can(Screen::Pixel)),
        (if writer.has(Feature::Hues) { "colour" } else { "grey levels" }, has_turtle),
        ("opacity", writer.has(Feature::Opacity)),
        ("pen width", writer.can(Pen::SetWidth)),
        ("background", writer.can(Screen::SetBackground)),
        ("arcs", writer.can(Motion::Arc) || writer.can(Motion::ArcAround)),
        ("fills", writer.can(Pen::BeginFill)),
        ("labels", writer.has_labels()),
        (if writer.has(Feature::Goto) { "jumps" } else { "loops" }, true),
        (
            if writer.has(Feature::Expressions) { "procedures" } else { "named blocks" },
            writer.has(Feature::Procedures) && has_turtle,
        ),
        ("variables", writer.has(Feature::Expressions)),
        ("lists", writer.can(Lists::List)),
        ("text and input", writer.can(Output::Print) || writer.can(Output::Write)),
    ];
    let abilities: Vec<&str> =
        abilities.into_iter().filter(|ability| ability.1).map(|ability| ability.0).collect();
    let extensions: Vec<String> =
        dialect.0.extensions.iter().map(|extension| format!(".{extension}")).collect();
    let languages: Vec<&str> = dialect.languages().iter().map(|language| language.code).collect();
    let languages =
        (!languages.is_empty()).then(|| format!("{:8} keywords in en, {}\n", "", languages.join(", ")));
    format!(
        "{dialect:8} {} ({})\n{:8} {}\n{}",
        dialect.0.title,
        extensions.join(", "),
        "",
        abilities.join(", "),
        languages.unwrap_or_default()
    )
}
