//! Each module uses only those that `docs/architecture.md` allows it.

use std::fs;

use crate::support::*;

/// A folder of `src`, and the others that it may name.
const LAYERS: [(&str, &str); 9] = [
    ("source", ""),
    ("drawing", "source"),
    ("ast", "source drawing"),
    ("render", "source drawing"),
    ("scene", "source drawing ast"),
    ("runtime", "source drawing ast scene"),
    ("dialect", "source drawing ast"),
    ("program", "source drawing ast render runtime dialect"),
    ("convert", "source drawing ast runtime dialect program workers"),
];

/// A folder of `src/runtime`, and the parts of the runtime that it must not name.
const RUNTIME: [(&str, &str); 3] = [
    ("value", "vm compiler classic python world"),
    ("classic/turtle", "value vm compiler python"),
    ("meter", "vm compiler classic python world"),
];

/// Each word that follows `prefix` in the code under `folder`, with its file.
fn named_after(prefix: &str, folder: &str) -> Vec<(String, String)> {
    let files = files_under(&format!("src/{folder}"), "rs");
    assert!(!files.is_empty());
    let mut named = Vec::new();
    for path in files {
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("mod tests {").next().unwrap().lines();
        for line in code.filter(|line| !line.trim_start().starts_with("//")) {
            for rest in line.split(prefix).skip(1) {
                let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                named.push((word.to_owned(), path.display().to_string()));
            }
        }
    }
    named
}

#[test]
fn a_module_uses_only_the_layers_below_it() {
    for (folder, allowed) in LAYERS {
        let mut used = named_after("crate::", folder);
        used.retain(|(word, _)| word != folder && !allowed.split_whitespace().any(|layer| layer == word));
        assert_eq!(used, []);
    }
}

#[test]
fn values_and_the_classic_turtle_know_nothing_of_the_machine() {
    for (folder, barred) in RUNTIME {
        let mut used = named_after("runtime::", &format!("runtime/{folder}"));
        used.retain(|(word, _)| barred.split(' ').any(|part| part == word));
        assert_eq!(used, []);
    }
}
