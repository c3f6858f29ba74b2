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
                at += string_length(&bytes[at..]).ok_or_else(|| never_closed(here(at), byte, byte))? - 1;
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

fn string_length(text: &[u8]) -> Option<usize> {
    let quote = &text[..if text.starts_with(&[text[0]; 3]) { 3 } else { 1 }];
    let mut at = quote.len();
    while !text.get(at..)?.starts_with(quote) {
        at += match text.get(at)? {
            b'\\' => 2,
            b'\n' if quote.len() == 1 => return None,
            _ => 1,
        };
    }
    Some(at + quote.len())
}
