//! An expression's text, which takes parentheses by its precedence.

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    /// Takes in whatever follows it, as a Logo call does.
    Open,
    Or,
    And,
    Not,
    Comparison,
    Bits,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// An expression's text.
pub(super) struct Phrase {
    pub text: String,
    pub precedence: Precedence,
}

impl Phrase {
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Phrase {
        Phrase { text: text.into(), precedence }
    }

    pub fn atom(text: impl Into<String>) -> Phrase {
        Phrase::new(text, Precedence::Atom)
    }

    pub fn number(number: f64) -> Phrase {
        Phrase::new(number_text(number), if number < 0.0 { Precedence::Sign } else { Precedence::Atom })
    }

    /// `name(a, b)`
    pub fn call(name: &str, inputs: impl IntoIterator<Item = Phrase>) -> Phrase {
        Phrase::atom(format!("{name}({})", listed(inputs)))
    }

    /// The text, in parentheses unless it holds together at least as tightly as `needed`.
    pub fn within(self, needed: Precedence) -> String {
        if self.precedence >= needed { self.text } else { format!("({})", self.text) }
    }

    /// The text, in parentheses unless it holds together more tightly than `beaten`.
    pub fn above(self, beaten: Precedence) -> String {
        if self.precedence > beaten { self.text } else { format!("({})", self.text) }
    }

    /// Powers group from the right, comparisons not at all, and the rest from the left.
    pub fn infix(left: Phrase, symbol: &str, precedence: Precedence, right: Phrase) -> Phrase {
        let (left, right) = match precedence {
            Precedence::Power => (left.above(precedence), right.within(precedence)),
            // Few readers know how the operators on bits rank.
            Precedence::Bits => (left.above(Precedence::Product), right.above(Precedence::Product)),
            Precedence::Comparison => (left.above(precedence), right.above(precedence)),
            _ => (left.within(precedence), right.above(precedence)),
        };
        Phrase::new(format!("{left} {symbol} {right}"), precedence)
    }

    /// `a + b + c` of texts, or `""` for none.
    pub fn concatenation(texts: Vec<Phrase>) -> Phrase {
        let sum = texts.into_iter().reduce(|left, right| Phrase::infix(left, "+", Precedence::Sum, right));
        sum.unwrap_or(Phrase::atom("\"\""))
    }

    pub fn negated(self) -> Phrase {
        Phrase::new(format!("-{}", self.above(Precedence::Sign)), Precedence::Sign)
    }
}

/// `a, b`
pub(super) fn listed(phrases: impl IntoIterator<Item = Phrase>) -> String {
    phrases.into_iter().map(|phrase| phrase.text).collect::<Vec<_>>().join(", ")
}

/// In plain decimals, which every language reads.
pub(super) fn number_text(number: f64) -> String {
    match number as i32 {
        whole if f64::from(whole) == number => itoa::Buffer::new().format(whole).into(),
        _ => number.to_string(),
    }
}
