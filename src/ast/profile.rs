//! What a dialect means beyond its tree. The runtime and the converter consult this, and never
//! ask which dialect a program came from.

use super::{Palette, Reader, parse_number};
use crate::drawing::{Color, Frame, Lettering, Point};

pub(crate) struct Profile {
    pub frame: Frame,
    pub canvas: Canvas,
    pub background: Color,
    pub pen: Color,
    pub palette: Palette,
    pub scope: Scope,
    pub typing: Typing,
    /// Whether names that differ only in letter case are the same.
    pub ignores_case: bool,
    /// Whether names that have one compatibility form in Unicode are the same, as `nº` and `no` do.
    pub normalizes_names: bool,
    /// Whether the original forgets a `TEST` at the end of a line of the top level.
    pub forgets_tests: bool,
    /// Whether a function gives null if it gives nothing else, and a value may be left unused.
    pub gives_null: bool,
    pub notation: Notation,
    /// How many decimals of its position the turtle reports, if not all.
    pub position_decimals: Option<i32>,
    /// Whether the turtle writes labels while its pen is up.
    pub labels_with_pen_up: bool,
    /// Whether it draws arcs around itself while its pen is up.
    pub arcs_with_pen_up: bool,
    /// Whether it reports its heading between 0 and 360, and not as the sum of its turns.
    pub wraps_heading: bool,
    /// A thinner pen draws lines of this many pixels.
    pub least_width: f64,
    /// What the original rejects, though its manual or its relatives allow it.
    pub refusals: &'static [Refusal],
    /// How labels are set until the program says otherwise.
    pub lettering: Lettering,
    /// The heading at which a label that follows the turtle runs from left to right.
    pub label_heading: f64,
    pub fills: Fills,
    /// Whether setting the background also removes the marks.
    pub background_clears: bool,
    /// The number of the first turtle, where turtles are selected by number.
    pub first_turtle: usize,
    /// Whether each of those has a pen of its own without asking.
    pub has_own_pens: bool,
    /// Whether, under strict typing, `+` also joins a text and a number, a text is true, and values of two types are
    /// in no order.
    pub mixes_types: bool,
    /// Whether a question is a dialog, which the end of the input cancels.
    pub asks_in_dialogs: bool,
    pub manners: Manners,
    pub turtles: TurtleSupply,
    /// Reads the text that `eval` is given.
    pub expression_reader: Option<ExpressionReader>,
    /// Whether a variable that is made local in the body of a `for` ends with that loop.
    pub for_has_scope: bool,
    /// Whether a range loop takes only whole numbers.
    pub whole_ranges: bool,
    /// Whether the original's remainders take only whole numbers of 32 bits.
    pub whole_remainders: bool,
    /// Whether a counting loop drops its count's fraction.
    pub fractional_counts: bool,
    /// Variables that are set when a program starts.
    pub presets: &'static [(&'static str, &'static str)],
    /// Reads computed data as code, in dialects that can run it.
    pub reader: Option<&'static dyn Reader>,
}

impl Profile {
    /// Black on white in screen coordinates, with strict types. Dialects state how they differ.
    pub const PLAIN: Profile = Profile {
        frame: Frame::SCREEN,
        canvas: Canvas::Fitted,
        background: Color::WHITE,
        pen: Color::BLACK,
        palette: Palette::NONE,
        scope: Scope::Function,
        typing: Typing::Strict,
        ignores_case: false,
        normalizes_names: false,
        forgets_tests: false,
        gives_null: true,
        notation: Notation {
            truth: ["False", "True"],
            padded_lists: false,
            shows_origins: false,
            digits: None,
        },
        position_decimals: None,
        labels_with_pen_up: true,
        arcs_with_pen_up: false,
        wraps_heading: true,
        least_width: 0.0,
        refusals: &[],
        lettering: Lettering::PLAIN,
        label_heading: 90.0,
        fills: Fills::Beneath,
        background_clears: false,
        first_turtle: 0,
        has_own_pens: false,
        mixes_types: false,
        asks_in_dialogs: false,
        manners: Manners::Berkeley,
        turtles: TurtleSupply::Given,
        expression_reader: None,
        for_has_scope: false,
        whole_ranges: false,
        whole_remainders: false,
        fractional_counts: false,
        presets: &[],
        reader: None,
    };

    /// Whether true equals 1, and false equals 0.
    pub fn counts_truths(&self) -> bool {
        self.typing == Typing::Objects || self.manners == Manners::JavaScript
    }

    pub fn has_words(&self) -> bool {
        self.typing == Typing::Words
    }

    pub fn refuses(&self, refusal: Refusal) -> bool {
        self.refusals.contains(&refusal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    FractionalLabelHeight,
    /// A negative bound for a random number.
    NegativeRandom,
    /// A negative radius for an arc around the turtle.
    NegativeRadius,
    NestedFill,
    /// One without a backslash, anywhere but at the line's end.
    TildeInComment,
}

/// What the outline that a turtle walks becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fills {
    /// A fill beneath what was drawn on the way.
    Beneath,
    /// A fill over that, and then an outline.
    Outlined,
    /// Only what is walked with the pen down counts, and is not drawn on the way. Whatever that winds around is
    /// filled, however many times, and is outlined if the pen is down at the end.
    Winding,
}

type ExpressionReader = fn(&str) -> Result<super::Expr, crate::source::Problem>;

/// Where a program's turtles come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TurtleSupply {
    None,
    /// It starts with one.
    Given,
    /// It makes them, as objects.
    Made,
}

/// How a language of words treats the cases on which Logos disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Manners {
    /// Truth values are words, equality ignores letter case, and positions are whole.
    Berkeley,
    /// Truth values are the numbers 1 and 0, letter case counts, and bits come 32 at a time. A position may
    /// have a fraction, which is dropped.
    JavaScript,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Canvas {
    /// As large as the drawing.
    Fitted,
    /// The unit square, stretched over the picture.
    UnitSquare,
    /// A window of whole pixels around the origin, in which the turtle wraps.
    Window { size: Point },
    /// Unbounded until the program asks for an edge.
    WindowOnRequest { size: Point },
    /// With its top left corner at the origin. The turtle may leave it.
    Sheet { size: Point },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// A variable belongs to the function that assigns it, which can also read top-level ones.
    Function,
    /// A procedure sees the variables of those that called it, and assigns to the nearest.
    Dynamic,
    /// A function sees the variables of those that it is written in, and is itself a value.
    Lexical,
}

/// What operators make of their inputs' types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typing {
    /// Types do not mix.
    Strict,
    /// Numbers and truth values are words.
    Words,
    /// Every value is an object, whose class decides what operators mean. Integers have no bound.
    Objects,
}

/// How values print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    /// False, then true.
    pub truth: [&'static str; 2],
    /// `[ a b ]` and not `[a b]`.
    pub padded_lists: bool,
    /// `{a b}@0` for an array that is not counted from 1.
    pub shows_origins: bool,
    /// Significant digits, as C's `%g` prints them; without, the fewest that read back the same.
    pub digits: Option<usize>,
}

impl Notation {
    /// The number that prints as `word`, if one does.
    pub fn number_printed_as(&self, word: &str) -> Option<f64> {
        parse_number(word).filter(|&number| self.number(number) == word)
    }

    /// Whether it shortens even everyday numbers, to six digits.
    pub fn has_few_digits(&self) -> bool {
        self.digits == Some(6)
    }

    pub fn number(&self, number: f64) -> String {
        let whole_below = if self.has_few_digits() { 1e6 } else { 1e15 };
        if number.abs() < whole_below && number == (number as i64) as f64 {
            return itoa::Buffer::new().format(number as i64).to_owned();
        }
        match self.digits.filter(|_| number.is_finite()) {
            Some(digits) => significant(number, digits),
            None => number.to_string(),
        }
    }
}

/// As C's `%g` writes it, with so many digits.
pub(crate) fn significant(number: f64, digits: usize) -> String {
    // The shortest form is far quicker to find, and is the same if it fits in digits that a number always keeps.
    let shortest = format!("{:e}", number.abs());
    let fits = digits <= f64::DIGITS as usize && number.is_normal() && shortest.find('e') <= Some(digits + 1);
    let scientific = if fits { shortest } else { format!("{:.*e}", digits - 1, number.abs()) };
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let (first, others) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (sign, others) = (if number < 0.0 { "-" } else { "" }, others.trim_end_matches('0'));
    let point = |fraction: &str| if fraction.is_empty() { "" } else { "." };
    match exponent.parse::<isize>().unwrap_or(0) {
        exponent @ -4..0 => [sign, &"0.000"[..=exponent.unsigned_abs()], first, others].concat(),
        exponent if (0..digits as isize).contains(&exponent) => {
            let (whole, fraction) = others.split_at(others.len().min(exponent as usize));
            [sign, first, whole, &"0".repeat(exponent as usize - whole.len()), point(fraction), fraction]
                .concat()
        }
        exponent => format!("{sign}{first}{}{others}e{exponent:+03}", point(others)),
    }
}
