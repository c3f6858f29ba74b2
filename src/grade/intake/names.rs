//! Whose a file is, by the names that schools' systems give their exports.

use crate::grade::submission::unnumbered;

/// What an entry at the top of a class's folder says.
#[derive(Debug, PartialEq)]
pub(super) struct Owner {
    pub name: String,
    /// The system's number for the student, which tells two of one name apart.
    pub id: Option<String>,
    /// What the student called the file. It is empty for a folder.
    pub file: String,
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Ann Lee_1234_assignsubmission_file_`, with or without a file's name after it.
fn moodle(entry: &str) -> Option<Owner> {
    let (student, rest) = entry.split_once("_assignsubmission_")?;
    let (name, id) = student.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    Some(Owner {
        name: name.into(),
        id: Some(id.into()),
        file: rest.split_once('_').map_or("", |parts| parts.1).into(),
    })
}

/// `leeann_1234_5678_koch.py`, with `LATE` after the name if it was. A file that is handed in again gets `-1`.
fn canvas(entry: &str) -> Option<Owner> {
    let (name, rest) = entry.split_once('_')?;
    let rest = ["LATE_", "late_"].iter().find_map(|late| rest.strip_prefix(late)).unwrap_or(rest);
    let [id, attachment, file] = rest.splitn(3, '_').collect::<Vec<_>>().try_into().ok()?;
    (is_number(id) && is_number(attachment) && attachment.len() > 2).then_some(())?;
    let renumbered = file.rsplit_once('.').and_then(|(stem, end)| Some((stem.rsplit_once('-')?, end)));
    let file = renumbered
        .filter(|((_, count), _)| is_number(count))
        .map_or(file.into(), |((stem, _), end)| format!("{stem}.{end}"));
    Some(Owner { name: name.into(), id: Some(id.into()), file })
}

pub(super) fn owner(entry: &str, is_folder: bool) -> Owner {
    let exported = moodle(entry).or_else(|| canvas(entry).filter(|_| !is_folder));
    exported.unwrap_or_else(|| {
        let plain = unnumbered(entry);
        let stem =
            plain.rsplit_once('.').filter(|(_, end)| !is_folder && end.len() <= 6 && !end.contains(' '));
        Owner {
            name: stem.map_or(&*plain, |(stem, _)| stem).into(),
            id: None,
            file: if is_folder { "" } else { entry }.into(),
        }
    })
}

/// What tools leave behind, and no one hands in on purpose.
pub(super) fn is_litter(name: &str) -> bool {
    const LITTER: [&str; 8] = [
        "__MACOSX",
        "__pycache__",
        "venv",
        "node_modules",
        "site-packages",
        "Thumbs.db",
        "desktop.ini",
        "pyvenv.cfg",
    ];
    (name.starts_with('.') && name != "..") || LITTER.contains(&name)
}
