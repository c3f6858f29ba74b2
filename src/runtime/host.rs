//! The only way in which a running program reaches text, input and the shell.

use std::io;

/// A running program's text input and output.
pub trait Console {
    /// Shows text that the program prints.
    fn write(&mut self, text: &str) -> io::Result<()>;

    /// Reads a line with its line end, or gives `None` at the end of the input.
    fn read_line(&mut self) -> io::Result<Option<String>>;

    /// Runs a shell command. Unless this is overridden, the shell is refused.
    fn shell(&mut self, command: &str) -> io::Result<()> {
        let _ = command;
        Err(io::ErrorKind::PermissionDenied.into())
    }
}

/// Keeps the output, and reads from a fixed text. Without one, reading fails with `WouldBlock`.
pub(crate) struct Captured<'a> {
    pub output: String,
    input: Option<std::str::SplitInclusive<'a, char>>,
}

impl Captured<'_> {
    pub fn new(input: Option<&str>) -> Captured<'_> {
        Captured { output: String::new(), input: input.map(|text| text.split_inclusive('\n')) }
    }
}

impl Console for Captured<'_> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let lines = self.input.as_mut().ok_or(io::ErrorKind::WouldBlock)?;
        Ok(lines.next().map(String::from))
    }
}
