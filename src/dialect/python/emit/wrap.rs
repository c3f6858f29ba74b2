//! Breaks long lines of Python inside brackets: at commas, or else before the loosest operators.

use unicode_width::UnicodeWidthStr;

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Pieces up to this wide share their lines.
const SHORT: usize = 30;
/// The loosest first.
const OPERATORS: [&[&str]; 7] = [
    &[" if ", " else "],
    &[" or "],
    &[" and "],
    &[" == ", " != ", " < ", " <= ", " > ", " >= ", " not in "],
    &[" | ", " ^ ", " & "],
    &[" + ", " - "],
    &[" * ", " / ", " // ", " % "],
];

pub(super) fn wrapped(program: &str) -> String {
    let mut out = Wrapper(String::with_capacity(program.len()));
    for line in program.lines() {
        let code = line.trim_start_matches(' ');
        out.statement(code, line.len() - code.len());
    }
    out.0
}

/// Each character that is outside strings, with its offset and the number of brackets that it is inside.
fn syntax(code: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut is_quoted, mut is_escaped, mut depth) = (false, false, 0_usize);
    code.char_indices().filter_map(move |(at, character)| {
        if is_quoted || character == '"' {
            is_quoted ^= character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            return None;
        }
        depth = depth.saturating_sub(usize::from(")]}".contains(character)));
        let found = (at, character, depth);
        depth += usize::from("([{".contains(character));
        Some(found)
    })
}

/// Where any of `symbols` starts, outside all brackets.
fn places(code: &str, symbols: &[&str]) -> Vec<usize> {
    let starts = |at: usize| symbols.iter().any(|symbol| code[at..].starts_with(symbol));
    syntax(code).filter(|&(at, _, depth)| depth == 0 && starts(at)).map(|found| found.0).collect()
}

/// Where the pieces of an expression after its first start.
fn breaks(code: &str) -> Vec<usize> {
    let clauses = places(code, &[" for "]);
    if let Some(&first) = clauses.first() {
        return places(code, &[" for ", " if "]).into_iter().filter(|&at| at >= first).collect();
    }
    let mut commas: Vec<usize> = places(code, &[", "]).into_iter().map(|at| at + 1).collect();
    commas.retain(|_| !code.starts_with("lambda"));
    let operators = OPERATORS.iter().map(|symbols| places(code, symbols));
    [commas].into_iter().chain(operators).find(|found| !found.is_empty()).unwrap_or_default()
}

/// What comes before the opening quote, and what is between the quotes, if the code ends in its only string.
fn as_string(code: &str) -> Option<(&str, &str)> {
    let (head, inside) = code.strip_suffix('"')?.split_once('"')?;
    syntax(code).all(|(at, character, _)| at < head.len() && character != '(').then_some((head, inside))
}

struct Wrapper(String);

impl Wrapper {
    fn line(&mut self, text: &str, indent: usize) {
        self.0.extend(std::iter::repeat_n(' ', indent));
        for letter in text.chars() {
            // It can only be in a string or a comment, and Python reads no file with a NUL.
            if letter.is_ascii_control() && letter != '\t' {
                self.0 += &format!("\\x{:02x}", letter as u8);
            } else {
                self.0.push(letter);
            }
        }
        self.0.push('\n');
    }

    fn statement(&mut self, code: &str, indent: usize) {
        if indent + code.width() <= WIDTH {
            return self.line(code, indent);
        }
        if let Some((at, ..)) = syntax(code).find(|found| found.1 == '#') {
            self.comment(&code[at + 1..], indent);
            return code[..at].trim_end().lines().for_each(|code| self.statement(code, indent));
        }
        let (code, tail) = code.strip_suffix(':').map_or((code, ""), |header| (header, ":"));
        let keyword =
            ["return ", "if ", "elif ", "while "].into_iter().find(|keyword| code.starts_with(keyword));
        let signs: &[&str] =
            if code.starts_with("for ") { &[" in "] } else { &[" = ", " += ", " -= ", " *= "] };
        let sign = places(code, signs).first().and_then(|&at| Some(at + 2 + code[at + 1..].find(' ')?));
        let (head, value) = code.split_at(keyword.map(str::len).or(sign).unwrap_or(0));
        if let Some(names) = code.strip_prefix("global ") {
            names.split(", ").for_each(|name| self.line(&format!("global {name}"), indent));
        } else if head.is_empty() || (breaks(value).is_empty() && as_string(value).is_none()) {
            self.brackets(code, tail, indent);
        } else {
            self.line(&format!("{head}("), indent);
            self.expression(value, "", indent + INDENT);
            self.line(&format!("){tail}"), indent);
        }
    }

    fn comment(&mut self, text: &str, indent: usize) {
        for line in packed(text.split_whitespace(), WIDTH.saturating_sub(indent + 2)) {
            self.line(&format!("# {line}"), indent);
        }
    }

    fn expression(&mut self, code: &str, tail: &str, indent: usize) {
        if indent + code.width() + tail.len() <= WIDTH || indent > WIDTH - SHORT {
            return self.line(&format!("{code}{tail}"), indent);
        }
        let breaks = breaks(code);
        if breaks.is_empty() {
            return match as_string(code) {
                Some((head, inside)) => self.string(head, inside, tail, indent),
                None => self.brackets(code, tail, indent),
            };
        }
        let whole = format!("{code}{tail}");
        let (starts, ends) =
            ([0].into_iter().chain(breaks.iter().copied()), breaks.iter().copied().chain([whole.len()]));
        let pieces: Vec<&str> = starts.zip(ends).map(|(start, end)| whole[start..end].trim_start()).collect();
        if pieces.iter().all(|piece| piece.width() <= SHORT) {
            return packed(pieces.into_iter(), WIDTH - indent)
                .iter()
                .for_each(|line| self.line(line, indent));
        }
        for piece in pieces {
            let (piece, comma) = piece.strip_suffix(',').map_or((piece, ""), |piece| (piece, ","));
            self.expression(piece, comma, indent);
        }
    }

    /// Puts what the fullest pair of brackets holds on lines of its own.
    fn brackets(&mut self, code: &str, tail: &str, indent: usize) {
        let outer: Vec<usize> = syntax(code)
            .filter(|&(_, sign, depth)| depth == 0 && "([{)]}".contains(sign))
            .map(|found| found.0)
            .collect();
        let Some(&[open, close]) =
            outer.chunks_exact(2).filter(|pair| pair[1] > pair[0] + 1).max_by_key(|pair| pair[1] - pair[0])
        else {
            return self.line(&format!("{code}{tail}"), indent);
        };
        self.line(&code[..=open], indent);
        self.expression(&code[open + 1..close], "", indent + INDENT);
        self.line(&format!("{}{tail}", &code[close..]), indent);
    }

    /// Writes a string as several that follow each other, which Python joins.
    fn string(&mut self, head: &str, inside: &str, tail: &str, indent: usize) {
        let (mut head, is_formatted) = head.strip_suffix('f').map_or((head, false), |head| (head, true));
        let mut units = &units(inside, is_formatted)[..];
        while !units.is_empty() {
            let mut room = WIDTH.saturating_sub(indent + head.len() + tail.len() + 3);
            let fitting = units
                .iter()
                .take_while(|unit| room.checked_sub(unit.width()).map(|left| room = left).is_some())
                .count();
            let spaced =
                units[..fitting].iter().rposition(|&unit| unit == " ").filter(|_| fitting < units.len());
            let (line, rest) = units.split_at(spaced.map_or(fitting.max(1), |space| space + 1));
            let text = match line.concat() {
                text if !is_formatted => format!("\"{text}\""),
                text if line.iter().any(|unit| unit.len() > 2 && unit.starts_with('{')) => {
                    format!("f\"{text}\"")
                }
                text => format!("\"{}\"", text.replace("{{", "{").replace("}}", "}")),
            };
            self.line(&format!("{head}{text}{}", if rest.is_empty() { tail } else { "" }), indent);
            (head, units) = ("", rest);
        }
    }
}

/// The parts of a string that cannot be split: characters, escapes and fields.
fn units(mut inside: &str, is_formatted: bool) -> Vec<&str> {
    let mut units = Vec::new();
    while let Some(first) = inside.chars().next() {
        let length = match first {
            '\\' => 2,
            '{' | '}' if is_formatted && inside[1..].starts_with(first) => 2,
            '{' if is_formatted => inside.find('}').map_or(1, |end| end + 1),
            _ => first.len_utf8(),
        };
        let (unit, rest) = inside.split_at_checked(length).unwrap_or((inside, ""));
        units.push(unit);
        inside = rest;
    }
    units
}

/// Lines of as many pieces as fit, with spaces between them.
fn packed<'a>(pieces: impl Iterator<Item = &'a str>, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + piece.width() <= room => line.extend([" ", piece]),
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}
