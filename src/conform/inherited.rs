//! The cases that a built-in suite takes from the suite of the dialect that it descends from.

use std::collections::BTreeMap;

use crate::dialect::Dialect;

/// Names a case on each line, as `DIALECT/NAME`. It may have comments after `#`.
const LIST: &str = "inherited.txt";

type Files = BTreeMap<String, Vec<u8>>;

/// Replaces the list among a suite's `files` with the cases that it names, and the files that those may include.
pub(super) fn add(heir: Dialect, files: &mut Files, files_of: impl Fn(Dialect) -> Files) {
    let list = String::from_utf8_lossy(&files.remove(LIST).unwrap_or_default()).into_owned();
    let mut suites = BTreeMap::new();
    for (parent, name) in
        list.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('/'))
    {
        let Ok(parent) = parent.parse::<Dialect>() else { continue };
        let theirs = suites.entry(parent.name()).or_insert_with(|| files_of(parent));
        for (from, to) in [
            (parent.extension(), heir.extension()),
            ("stdin", "stdin"),
            ("events", "events"),
            ("json", "json"),
        ] {
            if let Some(bytes) = theirs.remove(&format!("{name}.{from}")) {
                let bytes = if from == "json" { recolored(&bytes, parent, heir) } else { bytes };
                files.insert(format!("{name}.{to}"), bytes);
            }
        }
    }
    files.extend(suites.into_values().flatten().filter(|(path, _)| path.contains('/')));
}

/// An expected trace with the heir's name, and its first pen and background in place of the parent's.
fn recolored(json: &[u8], parent: Dialect, heir: Dialect) -> Vec<u8> {
    let [theirs, ours] = [parent, heir].map(|dialect| {
        let profile = dialect.profile();
        [
            format!("\"dialect\": \"{dialect}\""),
            format!("\"color\": \"{}\"", profile.pen),
            format!("\"background\": \"{}\"", profile.background),
        ]
    });
    let json = String::from_utf8_lossy(json).into_owned();
    theirs.iter().zip(&ours).fold(json, |json, (old, new)| json.replace(old, new)).into_bytes()
}
