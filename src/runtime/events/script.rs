//! The keys and clicks that are to be delivered, and the file that lists them.

use std::sync::Arc;

use crate::drawing::Point;
use crate::source::{Diagnostic, Limits, Problem, SourceMap, Span, did_you_mean};

/// How many seconds a click or a drag holds the button, so that a program which polls can see it.
const CLICK: f64 = 0.1;

/// Tk's names for the keys that have no single letter or digit, with the characters that they type and their codes in Windows.
const KEYS: [(&str, Option<char>, u8); 47] = [
    ("space", Some(' '), 32),
    ("Return", Some('\r'), 13),
    ("Escape", Some('\x1b'), 27),
    ("Tab", Some('\t'), 9),
    ("BackSpace", Some('\x08'), 8),
    ("Delete", None, 46),
    ("Insert", None, 45),
    ("Left", None, 37),
    ("Up", None, 38),
    ("Right", None, 39),
    ("Down", None, 40),
    ("Home", None, 36),
    ("End", None, 35),
    ("Prior", None, 33),
    ("Next", None, 34),
    ("Shift_L", None, 16),
    ("Shift_R", None, 16),
    ("Control_L", None, 17),
    ("Control_R", None, 17),
    ("Alt_L", None, 18),
    ("plus", Some('+'), 187),
    ("equal", Some('='), 187),
    ("minus", Some('-'), 189),
    ("comma", Some(','), 188),
    ("less", Some('<'), 188),
    ("period", Some('.'), 190),
    ("greater", Some('>'), 190),
    ("slash", Some('/'), 191),
    ("question", Some('?'), 191),
    ("asterisk", Some('*'), 106),
    ("semicolon", Some(';'), 186),
    ("colon", Some(':'), 186),
    ("bracketleft", Some('['), 219),
    ("bracketright", Some(']'), 221),
    ("numbersign", Some('#'), 51),
    ("F1", None, 112),
    ("F2", None, 113),
    ("F3", None, 114),
    ("F4", None, 115),
    ("F5", None, 116),
    ("F6", None, 117),
    ("F7", None, 118),
    ("F8", None, 119),
    ("F9", None, 120),
    ("F10", None, 121),
    ("F11", None, 122),
    ("F12", None, 123),
];

/// Keys and clicks to deliver to a program, each at a time of its own clock.
///
/// ```
/// use turtlekit::{Events, Program, RunOptions, Source};
///
/// let game = "from turtle import *\nonkey(lambda: print('jump'), 'Up')\nlisten()\ndone()";
/// let mut options = RunOptions::default();
/// options.events = Events::parse("moves.txt", "0.5 key Up")?;
/// assert_eq!(Program::parse(Source::new("a.py", game))?.run(&options, "").output, "jump\n");
/// # Ok::<(), turtlekit::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Events(pub(crate) Arc<[(f64, Event)]>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    KeyDown(Key),
    KeyUp(Key),
    /// Of the left button. Places are in the program's coordinates.
    Press(Point),
    Drag(Point),
    Release(Point),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Key {
    /// What it types.
    pub letter: Option<char>,
    /// Which key of the keyboard it is.
    pub code: u32,
}

impl Key {
    /// By Tk's name for it, or by the character that it types.
    pub fn named(name: &str) -> Option<Key> {
        let letter = name.parse::<char>().ok();
        let row = KEYS.iter().find(|row| row.0 == name || (letter.is_some() && row.1 == letter));
        let typing = || letter.map(|typed| Key { letter, code: typed.to_ascii_uppercase().into() });
        row.map(|&(_, letter, code)| Key { letter, code: code.into() }).or_else(typing)
    }

    #[cfg(feature = "workbench")]
    pub fn name(self) -> String {
        let row = KEYS.iter().find(|row| (row.1, row.2.into()) == (self.letter, self.code));
        row.map_or_else(|| self.letter.into_iter().collect(), |row| row.0.into())
    }
}

impl Events {
    /// Reads an events file, which has lines such as `0.5 key Up`, `2 click 10 -40` and `3 drag 10 -40 90 0`. There are
    /// also `keydown` and `keyup`, and `#` starts a comment. The `name` appears in an error.
    pub fn parse(name: &str, text: &str) -> Result<Events, Diagnostic> {
        let mut sources = SourceMap::new(None, Limits::default());
        let file = sources.add(name, text.as_bytes()).map_err(|problem| sources.diagnose(problem))?;
        let mut events = Vec::new();
        for (offset, line) in file.lines() {
            let place = |word: &str| offset + (word.as_ptr().addr() - line.as_ptr().addr());
            let words = line.split('#').next().unwrap_or("").split_whitespace();
            let words: Vec<_> =
                words.map(|word| (word, Span::new(place(word), place(word) + word.len()))).collect();
            read_line(&words, &mut events).map_err(|problem| sources.diagnose(problem))?;
        }
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Events(events.into()))
    }
}

type Word<'a> = (&'a str, Span);

fn number(&(word, span): &Word) -> Result<f64, Problem> {
    let finite = word.parse().ok().filter(|number: &f64| number.is_finite());
    finite.ok_or_else(|| Problem::error(span, format!("expected a number, not `{word}`")))
}

fn key(&(word, span): &Word) -> Result<Key, Problem> {
    let help = || did_you_mean(word, KEYS.map(|row| row.0));
    Key::named(word)
        .ok_or_else(|| Problem::error(span, format!("there is no key `{word}`")).maybe_help(help()))
}

fn read_line(words: &[Word], events: &mut Vec<(f64, Event)>) -> Result<(), Problem> {
    let Some((first, rest)) = words.split_first() else { return Ok(()) };
    let (time, point) = (number(first)?, |x, y| Ok::<_, Problem>(Point::new(number(x)?, number(y)?)));
    match rest {
        _ if time < 0.0 => return Err(Problem::error(first.1, "a time cannot be negative")),
        [("key", _), name] => {
            events.extend([Event::KeyDown(key(name)?), Event::KeyUp(key(name)?)].map(|event| (time, event)));
        }
        [("keydown", _), name] => events.push((time, Event::KeyDown(key(name)?))),
        [("keyup", _), name] => events.push((time, Event::KeyUp(key(name)?))),
        [("click", _), x, y] => {
            events.extend([(time, Event::Press(point(x, y)?)), (time + CLICK, Event::Release(point(x, y)?))]);
        }
        [("drag", _), x, y, to_x, to_y] => {
            let (from, to) = (point(x, y)?, point(to_x, to_y)?);
            events.extend([
                (time, Event::Press(from)),
                (time + CLICK / 2.0, Event::Drag(to)),
                (time + CLICK, Event::Release(to)),
            ]);
        }
        _ => {
            let help = "after its time, write `key NAME`, `keydown NAME`, `keyup NAME`, `click X Y` or `drag X Y X Y`";
            return Err(Problem::error(rest.first().unwrap_or(first).1, "this is no event").help(help));
        }
    }
    Ok(())
}
