//! What a conversion holds fixed in a run, so that two programs can be compared.

use crate::ast::RANDOM_FRACTIONS;

/// The default changes nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Replay {
    /// Another run's random choices, which are made again.
    pub choices: Vec<Choice>,
    /// How many of those have been.
    pub choices_made: usize,
    /// Makes the choices in place of the dialect's own generator.
    pub generator: Option<Lehmer>,
    /// Leaves the holes in a crossed fill, where their loss has been declared.
    pub keeps_holes: bool,
    /// Prints a question that the dialect asks in a dialog, since most targets have only the console for it.
    pub prints_prompts: bool,
    /// Calls no handlers, whose loss a conversion declares.
    pub ignores_events: bool,
    /// Keeps the dialect's own screen, where a guessed dialect's picture would be shown on white.
    pub keeps_screen: bool,
}

impl Replay {
    pub(super) fn next_choice(&mut self) -> Option<Choice> {
        self.choices_made += 1;
        self.choices.get(self.choices_made - 1).copied()
    }

    pub fn for_conversion() -> Replay {
        Replay { prints_prompts: true, ignores_events: true, keeps_screen: true, ..Replay::default() }
    }
}

/// A whole number from 0 to `most`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub value: u64,
    pub most: u64,
}

impl Choice {
    /// The choice that lies as far along another range.
    pub fn up_to(self, most: u64) -> u64 {
        (u128::from(self.value) * (u128::from(most) + 1) / (u128::from(self.most) + 1)) as u64
    }
}

/// Park and Miller's generator, which a converted program can carry: its sums are exact in floating point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lehmer {
    pub state: u64,
}

impl Lehmer {
    pub const MULTIPLIER: u64 = 16_807;
    pub const MODULUS: u64 = 2_147_483_647;

    pub fn new(seed: u64) -> Lehmer {
        Lehmer { state: 12_345 + seed % 1_000_000_000 }
    }

    pub fn up_to(&mut self, most: u64) -> u64 {
        self.state = self.state * Lehmer::MULTIPLIER % Lehmer::MODULUS;
        let count = if most < Lehmer::MODULUS { most + 1 } else { RANDOM_FRACTIONS };
        Choice { value: self.state % count, most: count - 1 }.up_to(most)
    }
}
