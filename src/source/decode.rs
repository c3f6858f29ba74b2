//! Turns a file as people save it into clean text with `\n` line ends.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How much of a file decides whether it is UTF-16 or binary.
const SAMPLE: usize = 4096;

/// The static site gets its text from the browser and reads no files, so its download needs no code pages.
const IS_ALL_UTF8: bool = cfg!(static_site);

/// Decodes `bytes`, or gives `None` for a binary file.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let text = if IS_ALL_UTF8 {
        String::from_utf8_lossy(bytes)
    } else {
        encoding_of(bytes).decode_with_bom_removal(bytes).0
    };
    // DOS editors end a file with Ctrl-Z.
    let text = match text.trim_end().strip_suffix('\u{1a}') {
        Some(before) => before.trim_end_matches('\u{1a}'),
        None => &text,
    };
    if looks_binary(text) {
        return None;
    }
    let mut text = plain_white_space(text).into_owned();
    if text.starts_with("#!") {
        text.replace_range(..text.find('\n').unwrap_or(text.len()), "");
    }
    Some(text)
}

/// The name of the code page that `bytes` are taken to be in, unless they are Unicode.
pub(super) fn guessed_code_page(bytes: &[u8]) -> Option<&'static str> {
    (!IS_ALL_UTF8)
        .then(|| encoding_of(bytes))
        .filter(|encoding| {
            ![UTF_8, UTF_16LE, UTF_16BE].contains(encoding) && declared(bytes) != Some(encoding)
        })
        .map(Encoding::name)
}

fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return encoding;
    }
    // Programs are mostly ASCII, so UTF-16 without a mark has a zero in most pairs of bytes.
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let mostly_zero = |side| sample.chunks_exact(2).filter(|pair| pair[side] == 0).count() * 3 > sample.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => declared(bytes)
            .unwrap_or_else(|| if str::from_utf8(bytes).is_ok() { UTF_8 } else { code_page_of(bytes) }),
    }
}

/// The encoding that a comment such as `# coding: gbk` names on one of the first two lines, if the file can be in it.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut lines =
        bytes[..bytes.len().min(SAMPLE)].split(|&byte| byte == b'\n').take(2).map(String::from_utf8_lossy);
    let label = lines.find_map(|line| {
        let (_, rest) = line.trim_start().strip_prefix('#')?.split_once("coding")?;
        let name = rest
            .strip_prefix([':', '='])?
            .trim_start()
            .split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c));
        name.map(|name| name.to_lowercase().replace('_', "-")).next()
    })?;
    // Python has some names that the web lacks.
    let label = match &*label {
        "cp932" => "shift-jis".into(),
        "cp936" => "gbk".into(),
        "cp949" => "euc-kr".into(),
        "cp950" => "big5".into(),
        _ => label.replace("latin-", "latin"),
    };
    let encoding =
        Encoding::for_label_no_replacement(label.as_bytes()).filter(|it| it.is_ascii_compatible())?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(|_| encoding)
}

fn code_page_of(bytes: &[u8]) -> &'static Encoding {
    // A lone byte A0 is a non-breaking space in every Windows code page, and misleads the detector.
    let lines = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let evidence = lines.flatten().map(|&byte| if byte == 0xA0 { b' ' } else { byte });
    let evidence: Vec<u8> = evidence.take(16 * SAMPLE).chain(*b" \n").collect();
    if evidence.is_ascii() {
        return encoding_rs::WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence, true);
    detector.guess(None, Utf8Detection::Deny)
}

fn looks_binary(text: &str) -> bool {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let controls = sample.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
    text.contains('\0') || (controls > 2 && controls * 20 > sample.len())
}

fn plain_white_space(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains(['\r', '\u{c}']) {
        return Cow::Borrowed(text);
    }
    let plain = |character| match character {
        '\u{c}' | '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{200b}' | '\u{feff}' => None,
        other => Some(other),
    };
    let (text, mut result) =
        (text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), String::new());
    let mut rest = &*text;
    while !rest.is_empty() {
        // A page break before a line is no part of its indentation.
        rest = rest.trim_start_matches('\u{c}');
        let line = rest.split_inclusive('\n').next().unwrap_or(rest);
        let string = long_string(line, rest).or_else(|| first_string(line)).unwrap_or(line.len()..line.len());
        result.extend(rest[..string.start].chars().filter_map(plain));
        result += &rest[string.clone()];
        rest = &rest[string.end..];
    }
    result.into()
}

/// Where a string in triple quotes is, if the first quote on the first `line` of `text` opens one.
fn long_string(line: &str, text: &str) -> Option<std::ops::Range<usize>> {
    let open = line.find(['"', '\'', '#'])?;
    let quotes = ["\"\"\"", "'''"].into_iter().find(|quotes| line[open..].starts_with(quotes))?;
    Some(open..open + text[open + 3..].find(quotes)? + 6)
}

/// Where the inside of a line's first string is, in which odd spaces are meant. The dialect is not known yet,
/// so this goes by what strings look like: Logo's `"a "b` is none, as a letter follows its second quote.
fn first_string(line: &str) -> Option<std::ops::Range<usize>> {
    if let Some((name, value)) = line.split_once(":str:").filter(|(name, _)| !name.contains(['"', '\''])) {
        return Some(name.len() + 5..name.len() + 5 + value.len());
    }
    let open = line.find(['"', '\'', '|'])?;
    let (quote, inside) = line[open..].split_at(1);
    let is_escaped =
        |at: usize| inside[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    let length = inside.match_indices(quote).map(|(at, _)| at).find(|&at| !is_escaped(at))?;
    let is_closed = quote == "|"
        || inside[length + 1..].chars().next().is_none_or(|next| !next.is_alphanumeric() && next != '|');
    is_closed.then_some(open + 1..open + length + 2)
}
