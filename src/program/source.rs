//! What a program is read from.

use std::sync::Arc;

use crate::dialect::Dialect;
use crate::source::{Files, Limits};

/// A program's text, and how to read it.
#[derive(Clone)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    pub(super) dialect: Option<Dialect>,
    pub(crate) files: Option<Arc<dyn Files>>,
    pub(crate) limits: Limits,
    pub(super) entry: Option<String>,
    /// Whether what the file's own top level does is set aside for that.
    pub(super) sets_aside: bool,
}

impl Source {
    /// What the code that is added with `entry` is called in a diagnostic.
    pub(crate) const ENTRY: &str = "--entry";

    /// The `name` appears in diagnostics, and its extension tells the dialect. The bytes may be in
    /// UTF-8, UTF-16 or a Windows code page.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Source {
        Source {
            name: name.into(),
            bytes: bytes.into(),
            dialect: None,
            files: None,
            limits: Limits::default(),
            entry: None,
            sets_aside: false,
        }
    }

    /// Reads it in this dialect, whatever its name and content.
    pub fn dialect(self, dialect: Dialect) -> Source {
        Source { dialect: Some(dialect), ..self }
    }

    /// Lets it read other files. Without this it can read none.
    pub fn files(self, files: impl Files + 'static) -> Source {
        Source { files: Some(Arc::new(files)), ..self }
    }

    /// Sets the limit on its size.
    pub fn limits(self, limits: Limits) -> Source {
        Source { limits, ..self }
    }

    /// Adds code to run after the file's own, such as a call of a procedure that it defines.
    pub fn entry(self, code: impl Into<String>) -> Source {
        Source { entry: Some(code.into()), ..self }
    }

    /// Like `entry`, but the file gives only its definitions and variables.
    #[cfg(feature = "cli")]
    pub(crate) fn call(self, code: impl Into<String>) -> Source {
        Source { sets_aside: true, ..self.entry(code) }
    }
}
