//! The system's shell.

use std::process::Command;

/// A command that has the shell run `script`.
pub(crate) fn command(script: &str) -> Command {
    let words = if cfg!(windows) { ["cmd", "/C", script] } else { ["/bin/sh", "-c", script] };
    with_words(&words.map(String::from))
}

/// Whether the word at `index` is a script for a shell: what follows `-c`, or `/C` for `cmd`.
pub(crate) fn is_script(words: &[String], index: usize) -> bool {
    let before = words[..index].last().map_or("", |word| word);
    (before.starts_with('-') && before.ends_with('c')) || is_for_cmd(words, index)
}

fn is_for_cmd(words: &[String], index: usize) -> bool {
    let is_cmd = |word: &String| {
        std::path::Path::new(word).file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("cmd"))
    };
    cfg!(windows) && index > 1 && is_cmd(&words[0]) && words[index - 1].eq_ignore_ascii_case("/c")
}

/// A command of a program's name and its arguments.
pub(crate) fn with_words(words: &[String]) -> Command {
    let mut command = Command::new(words.first().map_or("", |word| word));
    // `cmd` knows no backslash before a quote, and takes off just the outer pair.
    #[cfg(windows)]
    if let [_, flags @ .., script] = words
        && is_for_cmd(words, words.len() - 1)
    {
        std::os::windows::process::CommandExt::raw_arg(
            command.arg("/S").args(flags),
            format!("\"{script}\""),
        );
        return command;
    }
    command.args(words.iter().skip(1));
    command
}

/// A word as the shell reads it, in quotes if it needs them.
pub(crate) fn word(word: &str) -> String {
    let plain = if cfg!(windows) { r"-_./{}:\~" } else { "-_./{}=:" };
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || plain.contains(c)) {
        word.to_owned()
    } else if cfg!(windows) {
        format!("\"{}\"", word.replace('"', "\"\""))
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
