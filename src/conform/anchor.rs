//! Makes a command work from any folder.

use std::path::Path;

use crate::shell;

/// The command's words, with the files that they name found from here.
pub(super) fn command(words: &[String]) -> Vec<String> {
    let anchor = |(index, word): (usize, &String)| {
        if shell::is_script(words, index) { anchored_script(word) } else { anchored(word, index == 0) }
    };
    words.iter().enumerate().map(anchor).collect()
}

/// A case runs in another folder, so a word that names a file here becomes its full path.
fn anchored(word: &str, is_command: bool) -> String {
    let could_be_path = word.contains(std::path::is_separator)
        || (!is_command && word.contains('.') && word.len() > 2)
        || (!is_command && Path::new(word).is_file());
    let full = (could_be_path && Path::new(word).is_relative() && Path::new(word).exists())
        .then(|| std::path::absolute(word).ok())
        .flatten();
    full.map_or_else(|| word.to_owned(), |path| path.to_string_lossy().into_owned())
}

/// Anchors the words of a script that a shell is given.
fn anchored_script(script: &str) -> String {
    const SEPARATORS: [char; 9] = [' ', '\t', '\n', ';', '|', '&', '(', ')', '<'];
    let anchor = |piece: &str| {
        let word = piece.trim_end_matches(SEPARATORS);
        let bare = word.trim_matches(['"', '\'']);
        match anchored(bare, !bare.contains('.')) {
            full if full == bare => piece.to_owned(),
            full if bare != word => piece.replacen(bare, &full, 1),
            full => shell::word(&full) + &piece[word.len()..],
        }
    };
    script.split_inclusive(SEPARATORS).map(anchor).collect()
}
