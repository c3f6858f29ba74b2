//! Finds the logical lines of a file, with their indentation and their comments.

use crate::source::{File, Limit, MAX_NESTING, Problem, Span, never_closed};

pub(super) struct Line<'a> {
    /// Empty on a line with only a comment, or with nothing.
    pub code: &'a str,
    pub offset: usize,
    pub indent: Indent,
    /// Each with the offset of its `#`.
    pub comments: Vec<(usize, &'a str)>,
}

/// Its width with tab stops at every eighth column, and with a tab as one space. Python holds that both must
/// agree.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Indent(pub usize, pub usize);

impl Indent {
    fn of(margin: &str) -> Indent {
        margin.bytes().fold(Indent::default(), |Indent(columns, letters), byte| match byte {
            b'\t' => Indent((columns + 1).next_multiple_of(8), letters + 1),
            b' ' => Indent(columns + 1, letters + 1),
            _ => Indent::default(),
        })
    }
}

impl Line<'_> {
    pub fn span(&self) -> Span {
        if self.offset >= super::NOWHERE {
            return Span::NONE;
        }
        Span::new(self.offset, self.offset + self.code.find('\n').unwrap_or(self.code.len()))
    }

    pub fn comments(&self, trailing: bool) -> impl Iterator<Item = crate::ast::Stmt> {
        let span = |at, text: &str| {
            if at >= super::NOWHERE { Span::NONE } else { Span::new(at, at + 1 + text.len()) }
        };
        self.comments.iter().map(move |&(at, text)| crate::ast::Stmt::comment(text, trailing, span(at, text)))
    }

    pub fn first_word(&self) -> &str {
        first_word(self.code)
    }
}

pub(super) fn first_word(code: &str) -> &str {
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap_or("")
}

pub(super) fn lines(file: &File) -> Result<Vec<Line<'_>>, Problem> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < file.text.len() {
        let rest = &file.text[start..];
        let text = rest.trim_start_matches([' ', '\t', '\x0c']);
        let margin = &rest[..rest.len() - text.len()];
        let mut line = Line {
            code: "",
            offset: file.offset + start + margin.len(),
            indent: Indent::of(margin),
            comments: Vec::new(),
        };
        start += margin.len() + scan(text, &mut line)? + 1;
        lines.push(line);
    }
    Ok(lines)
}

/// Reads the line with which `text` starts, and gives its length.
pub(super) fn scan<'a>(text: &'a str, line: &mut Line<'a>) -> Result<usize, Problem> {
    let (bytes, offset, mut open) = (text.as_bytes(), line.offset, Vec::new());
    let here = |at: usize| Span::new(offset + at, offset + at + 1);
    let closer = |opener: u8| if opener == b'(' { b')' } else { opener + 2 };
    let unclosed = |at: usize| never_closed(here(at), bytes[at], closer(bytes[at]));
    let (mut at, mut end, mut lambdas) = (0, 0, 0);
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n' || !open.is_empty()) {
        match byte {
            b'#' => {
                let comment = text[at + 1..].split('\n').next().unwrap_or("");
                line.comments.push((offset + at, comment));
                at += comment.len();
            }
            b'"' | b'\'' => {
                let unmatched = || {
                    Problem::error(here(at), "the braces of this formatted string do not match")
                        .help("for a brace itself, write two")
                };
                let is_closed = || string_end(&bytes[at..], 0, 0).is_some();
                let end = string_end(bytes, at, open.len());
                at = end.ok_or_else(|| {
                    if is_closed() { unmatched() } else { never_closed(here(at), byte, byte) }
                })? - 1;
            }
            b'\\' if bytes.get(at + 1) == Some(&b'\n') => at += 1,
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => match open.pop() {
                Some(opener) if closer(bytes[opener]) != byte => return Err(unclosed(opener)),
                Some(_) => {}
                None => {
                    return Err(Problem::error(here(at), format!("this `{}` closes nothing", byte as char)));
                }
            },
            // The grammar recurses for the default of a lambda's parameter, as it does for a bracket.
            _ => {
                lambdas += usize::from(
                    bytes[at..].starts_with(b"lambda ")
                        || bytes[at..].starts_with(b"lambda*")
                        || bytes[at..].starts_with(b"lambda\t"),
                );
            }
        }
        if 2 * open.len() + lambdas > MAX_NESTING {
            return Err(Limit::Nesting.fixed(here(at)));
        }
        at += 1;
        if byte != b'#' && !byte.is_ascii_whitespace() {
            end = at;
        }
    }
    line.code = &text[..end];
    open.pop().map_or(Ok(at), |opener| Err(unclosed(opener)))
}

/// Where the string ends whose quote is at `start`, inside so many brackets and fields.
pub(super) fn string_end(text: &[u8], start: usize, depth: usize) -> Option<usize> {
    let prefix = text[..start].rsplit(|letter| !letter.is_ascii_alphanumeric() && *letter != b'_').next()?;
    let is_formatted = [&b"f"[..], b"fr", b"rf"].iter().any(|known| known.eq_ignore_ascii_case(prefix));
    let quote = &text[start..][..if text[start..].starts_with(&[text[start]; 3]) { 3 } else { 1 }];
    let mut at = start + quote.len();
    while !text.get(at..)?.starts_with(quote) {
        at = match text[at..] {
            [] => return None,
            [b'\\', b'{', ..] => at + 1,
            [b'\\', ..] => at + 2,
            [b'\n', ..] if quote.len() == 1 => return None,
            [b'{', b'{', ..] if is_formatted => at + 2,
            [b'{', ..] if is_formatted => field_end(text, at + 1, depth + 1)?,
            _ => at + 1,
        };
    }
    Some(at + quote.len())
}

/// Where the field of a formatted string ends whose expression starts at `start`.
fn field_end(text: &[u8], start: usize, depth: usize) -> Option<usize> {
    let mut at = expression_end(text, start, depth)?;
    loop {
        at = match text.get(at)? {
            b'}' => return Some(at + 1),
            b'{' => field_end(text, at + 1, depth + 1)?,
            _ => at + 1,
        };
    }
}

/// Where that expression ends.
pub(super) fn expression_end(text: &[u8], mut at: usize, depth: usize) -> Option<usize> {
    let mut brackets = 0;
    loop {
        (4 * (depth + brackets) < MAX_NESTING).then_some(())?;
        match text.get(at..)? {
            [] => return None,
            [b'"' | b'\'', ..] => at = string_end(text, at, depth + brackets)? - 1,
            [b'#', rest @ ..] => at += rest.iter().position(|&byte| byte == b'\n')?,
            [b'!', b'=', ..] => {}
            [b':' | b'}' | b'!', ..] if brackets == 0 => return Some(at),
            [b'(' | b'[' | b'{', ..] => brackets += 1,
            [b')' | b']' | b'}', ..] => brackets = brackets.checked_sub(1)?,
            _ => {}
        }
        at += 1;
    }
}
