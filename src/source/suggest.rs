//! Finds the word that a misspelt one was meant to be.

/// Longer words are not typing slips, and comparing them is slow.
const LONGEST_SLIP: usize = 40;

/// "did you mean …?", if one of `known` is close enough to `word`.
pub(crate) fn did_you_mean<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    let length = word.chars().count();
    if length > LONGEST_SLIP {
        return None;
    }
    let folded = word.to_lowercase();
    let allowed = if length < 3 { usize::from(length == 2) } else { length.div_ceil(3).min(3) };
    let distance = |name: &str| {
        let name = name.to_lowercase();
        // On a tie, a name that starts like the word is likelier.
        (strsim::osa_distance(&folded, &name), folded.chars().next() != name.chars().next())
    };
    let candidates =
        known.into_iter().filter(|name| name.as_ref() != word && name.as_ref().len() < 2 * LONGEST_SLIP);
    // A word of a few letters may also be the start of a longer name.
    let is_abbreviated = |name: &str| length >= 3 && name.to_lowercase().starts_with(&folded);
    let scored = candidates.map(|name| (distance(name.as_ref()), name.as_ref().to_owned()));
    let (_, best) = scored.filter(|(score, name)| score.0 <= allowed || is_abbreviated(name)).min()?;
    Some(format!("did you mean `{best}`?"))
}
