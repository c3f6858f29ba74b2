//! The files of one program, laid end to end so that a span can point into any of them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Files, Limit, Limits, Problem, Span, decode};

/// What naming a file or macro costs at least, so that empty ones cannot multiply for free.
const EXPANSION_COST: usize = 32;

/// One decoded file.
#[derive(Clone, Debug)]
pub(crate) struct File {
    pub name: Arc<str>,
    pub text: Arc<str>,
    /// Where the file starts in the program's address space.
    pub offset: usize,
}

impl File {
    /// Each line, with its offset in the program's address space.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.text.split_inclusive('\n').scan(self.offset, |next, line| {
            let offset = std::mem::replace(next, *next + line.len());
            Some((offset, line.trim_end_matches('\n')))
        })
    }

    /// The place of the file's first character.
    pub fn start(&self) -> Span {
        Span::new(self.offset, self.offset)
    }
}

#[derive(Clone)]
pub(crate) struct SourceMap {
    files: Vec<File>,
    by_path: HashMap<PathBuf, usize>,
    reader: Option<Arc<dyn Files>>,
    limits: Limits,
    spent: u64,
    /// A note for each file whose encoding had to be guessed.
    pub guesses: Vec<Problem>,
}

impl SourceMap {
    pub fn new(reader: Option<Arc<dyn Files>>, limits: Limits) -> SourceMap {
        SourceMap {
            files: Vec::new(),
            by_path: HashMap::new(),
            reader,
            limits,
            spent: 0,
            guesses: Vec::new(),
        }
    }

    /// A map without files that reads from the same place, for text of our own making.
    pub fn emptied(&self) -> SourceMap {
        SourceMap::new(
            self.reader.clone(),
            Limits { source_bytes: self.limits.source_bytes.max(1 << 30), ..self.limits },
        )
    }

    /// Decodes and adds a file.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<File, Problem> {
        let offset = self.files.last().map_or(0, |last| last.offset + last.text.len() + 1);
        let fits =
            bytes.len() as u64 <= self.limits.source_bytes && offset + 3 * bytes.len() < u32::MAX as usize;
        let text = if fits { decode(bytes) } else { None };
        let file = File { name: name.into(), text: text.as_deref().unwrap_or("").into(), offset };
        self.by_path.insert(tidy(Path::new(name)), self.files.len());
        self.files.push(file.clone());
        if let Some((at, letter)) = file.text.char_indices().find(|(_, letter)| !letter.is_ascii())
            && let Some(code_page) = decode::guessed_code_page(bytes)
        {
            let span = Span::new(offset + at, offset + at + letter.len_utf8());
            let note = Problem::note(span, format!("the file is not Unicode, and is read as {code_page}"));
            self.guesses.push(note.help("if its letters look wrong, save it as UTF-8"));
        }
        match text {
            Some(_) => self.charge(bytes.len(), file.start()).map(|()| file),
            None if fits => Err(Problem::error(file.start(), "this is a binary file, not a program's text")),
            None => Err(Limit::Source.exceeded(&self.limits, file.start())),
        }
    }

    /// Adds `text` to the end of the main file, for parsing as one; its places are reported under `name`.
    pub fn append(&mut self, name: &str, text: &str) -> Option<File> {
        let main = self.main()?.clone();
        let offset = main.offset + main.text.len() + 2;
        self.files.push(File { name: name.into(), text: text.into(), offset });
        Some(File { text: format!("{}\n\n{text}", main.text).into(), ..main })
    }

    /// The file that the program names as `path` at `span`. Each use counts against the size limit.
    pub fn include(&mut self, path: &str, span: Span) -> Result<File, Problem> {
        let path = self.resolve(path, span);
        if let Some(&known) = self.by_path.get(&path) {
            let file = self.files[known].clone();
            self.charge_expansion(file.text.len(), span)?;
            return Ok(file);
        }
        let bytes = self.read(&path, span)?;
        self.add(&path.to_string_lossy(), &bytes)
    }

    /// The text of a data file that the program names as `path` at `span`. The name is a value, which may
    /// have come from any of its files, so it is relative to the main one.
    pub fn read_data(&self, path: &str, span: Span) -> Result<String, Problem> {
        decode(&self.read_bytes(path, span)?)
            .ok_or_else(|| Problem::error(span, format!("`{path}` is a binary file")))
    }

    /// The bytes of such a file.
    pub fn read_bytes(&self, path: &str, span: Span) -> Result<Vec<u8>, Problem> {
        self.read(&self.resolve(path, Span::NONE), span)
    }

    fn resolve(&self, path: &str, span: Span) -> PathBuf {
        let naming = self.file_at(span).or(self.files.first());
        let folder = naming.and_then(|file| Path::new(&*file.name).parent());
        tidy(&folder.unwrap_or(Path::new("")).join(path))
    }

    fn read(&self, path: &Path, span: Span) -> Result<Vec<u8>, Problem> {
        let failure =
            |reason: String| Problem::error(span, format!("cannot read `{}`: {reason}", path.display()));
        let reader = self.reader.as_ref().ok_or_else(|| failure("no files are available here".into()))?;
        let bytes = reader.read(path, self.limits.source_bytes.saturating_add(1));
        let bytes = bytes.map_err(|error| failure(error.to_string()))?;
        if bytes.len() as u64 > self.limits.source_bytes {
            return Err(Limit::Source.exceeded(&self.limits, span));
        }
        Ok(bytes)
    }

    /// Counts `bytes` of text that is read again, as in a macro's expansion.
    pub fn charge_expansion(&mut self, bytes: usize, span: Span) -> Result<(), Problem> {
        self.charge(bytes + EXPANSION_COST, span)
    }

    fn charge(&mut self, bytes: usize, span: Span) -> Result<(), Problem> {
        self.spent += bytes as u64;
        if self.spent > self.limits.source_bytes {
            return Err(Limit::Source.exceeded(&self.limits, span));
        }
        Ok(())
    }

    /// A file's name as a path from the main file's folder.
    pub fn path_from_main<'a>(&self, file: &'a File) -> &'a str {
        let folder = self.resolve("", Span::NONE);
        Path::new(&*file.name).strip_prefix(folder).ok().and_then(Path::to_str).unwrap_or(&file.name)
    }

    #[cfg(feature = "cli")]
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| &*file.name)
    }

    pub fn main(&self) -> Option<&File> {
        self.files.first()
    }

    pub fn file_at(&self, span: Span) -> Option<&File> {
        let after = self.files.partition_point(|file| file.offset <= span.start as usize);
        self.files[..after].last().filter(|file| span.start as usize <= file.offset + file.text.len())
    }

    /// The offsets of the line on which `span` starts.
    pub fn line_around(&self, span: Span) -> std::ops::Range<usize> {
        let Some(file) = self.file_at(span) else { return 0..0 };
        let (before, after) =
            file.text.split_at_checked(span.start as usize - file.offset).unwrap_or_default();
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        file.offset + start..file.offset + before.len() + after.find('\n').unwrap_or(after.len()) + 1
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        let within = |file: &File, at: u32| (at as usize).saturating_sub(file.offset).min(file.text.len());
        let text = self.file_at(span).and_then(|f| f.text.get(within(f, span.start)..within(f, span.end)));
        text.unwrap_or("")
    }

    /// The command or operator with which `span` starts.
    pub fn word_at(&self, span: Span) -> &str {
        let text = self.text(span).trim_start_matches(['(', ' ']);
        text.split(|c: char| c.is_whitespace() || "([:\"".contains(c)).next().unwrap_or(text)
    }
}

/// Drops `.` parts, so that one file has one name.
fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != std::path::Component::CurDir).collect()
}
