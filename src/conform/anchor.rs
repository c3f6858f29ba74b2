//! Makes a command work from any folder.

use std::path::Path;

/// The command's words, with the files that they name found from here.
pub(super) fn command(words: &[String]) -> Vec<String> {
    let is_script =
        |index: usize| index > 0 && words[index - 1].starts_with('-') && words[index - 1].ends_with('c');
    let anchor = |(index, word): (usize, &String)| {
        if is_script(index) { anchored_script(word) } else { anchored(word, index == 0) }
    };
    words.iter().enumerate().map(anchor).collect()
}

/// A word as a shell reads it, in quotes if it needs them.
pub(crate) fn shell_word(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./{}=:".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// A case runs in another folder, so a word that names a file here becomes its full path.
fn anchored(word: &str, is_command: bool) -> String {
    let could_be_path = word.contains('/')
        || (!is_command && word.contains('.') && word.len() > 2)
        || (!is_command && Path::new(word).is_file());
    let full = (could_be_path && Path::new(word).is_relative() && Path::new(word).exists())
        .then(|| std::path::absolute(word).ok())
        .flatten();
    full.map_or_else(|| word.to_owned(), |path| path.to_string_lossy().into_owned())
}

/// Anchors the words of a script that a shell is given with `-c`.
fn anchored_script(script: &str) -> String {
    const SEPARATORS: [char; 9] = [' ', '\t', '\n', ';', '|', '&', '(', ')', '<'];
    let anchor = |piece: &str| {
        let word = piece.trim_end_matches(SEPARATORS);
        let bare = word.trim_matches(['"', '\'']);
        match anchored(bare, !bare.contains('.')) {
            full if full == bare => piece.to_owned(),
            full if bare != word => piece.replacen(bare, &full, 1),
            full => shell_word(&full) + &piece[word.len()..],
        }
    };
    script.split_inclusive(SEPARATORS).map(anchor).collect()
}
