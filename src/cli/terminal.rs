//! The console of a program that is run from the command line.

use std::io::{self, BufRead, BufReader, Read, Stdin, Write};
use std::process::Stdio;

use crate::Console;

/// Input without line ends, such as `/dev/zero`, is cut into lines of this many bytes.
const LONGEST_LINE: u64 = 16 << 20;

pub(super) struct Terminal<W: Write> {
    pub out: W,
    /// Whether someone is watching, so that text must not wait in a buffer.
    pub is_live: bool,
    pub input: Option<BufReader<Stdin>>,
    pub allows_shell: bool,
}

impl<W: Write> Console for Terminal<W> {
    fn write(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())?;
        if self.is_live { self.out.flush() } else { Ok(()) }
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        // The prompt must be seen before the wait.
        self.out.flush().ok();
        let mut line = Vec::new();
        if let Some(input) = &mut self.input {
            input.take(LONGEST_LINE).read_until(b'\n', &mut line)?;
        }
        Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
    }

    fn waiting_lines(&mut self) -> Vec<String> {
        let Some(input) = &mut self.input else { return Vec::new() };
        let end = input.buffer().iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let lines =
            String::from_utf8_lossy(&input.buffer()[..end]).split_inclusive('\n').map(String::from).collect();
        input.consume(end);
        lines
    }

    fn shell(&mut self, command: &str) -> io::Result<()> {
        if !self.allows_shell {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        self.out.flush()?;
        let mut child =
            crate::shell::command(command).stdout(Stdio::piped()).spawn().map_err(io::Error::other)?;
        child.stdout.take().map(|mut output| io::copy(&mut output, &mut self.out)).transpose()?;
        child.wait().map(drop)
    }
}
