//! What the playground's page asks, and the answers. The server and the static site only carry them.

mod answer;
mod origins;
mod question;
mod session;
mod tokens;

pub use session::Player;

use std::path::Path;

use include_dir::{Dir, include_dir};
use serde_json::{Value, json};

use crate::dialect::Dialect;

/// In bytes.
pub(crate) const LARGEST_PROGRAM: usize = 1 << 20;

static GALLERY: Dir = include_dir!("$CARGO_MANIFEST_DIR/gallery");
static LESSONS: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/workbench/lessons");

/// An HTTP status, a line end, and the answer to a question in JSON. Only the `followed` file can read other
/// files.
pub fn reply(task: &str, question: &str, followed: Option<&Path>) -> Vec<u8> {
    let (status, body) = match serde_json::from_str(question) {
        _ if task == "setup" => (200, setup().to_string().into()),
        Ok(question) => answer::answer(task, &question, followed)
            .map_or_else(|error| (422, error.message().into()), |body| (200, body)),
        Err(error) => (400, error.to_string().into()),
    };
    [format!("{status}\n").into_bytes(), body].concat()
}

fn programs(folder: &Dir) -> Value {
    let mut files: Vec<_> = folder.files().filter(|file| Dialect::knows_extension(file.path())).collect();
    files.sort_by_key(|file| file.path());
    files.iter().map(|file| json!({"name": file.path(), "text": file.contents_utf8()})).collect()
}

/// The dialects and the examples.
pub(crate) fn setup() -> Value {
    let dialects = Dialect::all().map(
        |each| json!({"name": each.name(), "extension": each.extension(),  "readable": each.is_readable()}),
    );
    json!({
        "dialects": Value::from_iter(dialects),
        "lessons": programs(&LESSONS),
        "examples": programs(&GALLERY),
        "from": null,
        "follows": false,
    })
}
