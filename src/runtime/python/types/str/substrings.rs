//! Finds one text in another. The standard library's search takes longer to start than most texts take to search.

use memchr::memmem;
use memchr::memmem::Finder;

/// A text of up to this many bytes is searched place by place.
const SHORT: usize = 48;

/// From this many on, it pays to keep what a search has prepared for the next.
const LONG: usize = 512;

/// Where `part` starts in `text`, in bytes, each time that it does not overlap the last.
#[inline(always)]
pub fn occurrences<'t>(text: &'t str, part: &'t str) -> impl Iterator<Item = usize> {
    let finder = (text.len() >= LONG && part.len() > 1).then(|| Box::new(Finder::new(part)));
    let mut from = 0;
    std::iter::from_fn(move || {
        let rest = text.as_bytes().get(from..)?;
        let at = from
            + match (&finder, part.as_bytes()) {
                (Some(finder), _) => finder.find(rest)?,
                (_, []) => (0..).find(|at| text.is_char_boundary(from + at))?,
                (_, &[letter]) if rest.len() < 16 => rest.iter().position(|&own| own == letter)?,
                (_, &[letter]) => memchr::memchr(letter, rest)?,
                (_, part) if rest.len() > SHORT => memmem::find(rest, part)?,
                (_, part) => rest.windows(part.len()).position(|own| own[0] == part[0] && own == part)?,
            };
        from = at + part.len().max(1);
        Some(at)
    })
}
