//! A converted program's text.

pub(super) struct Text {
    pub whole: String,
    /// For a long one, places between statements of its top level at which it can be cut into pieces. All its
    /// definitions come before the first.
    pub cuts: Vec<usize>,
}

impl From<String> for Text {
    fn from(whole: String) -> Text {
        Text { whole, cuts: Vec::new() }
    }
}

impl Text {
    /// What comes before the first cut, and the pieces after it.
    pub fn pieces(&self) -> Option<(&str, Vec<&str>)> {
        let ends = self.cuts.iter().skip(1).copied().chain([self.whole.len()]);
        let pieces = self.cuts.iter().zip(ends).map(|(&start, end)| &self.whole[start..end]);
        Some((&self.whole[..*self.cuts.first()?], pieces.collect()))
    }
}
