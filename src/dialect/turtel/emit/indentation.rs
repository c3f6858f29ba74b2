//! Indents Turtel by what its jumps enclose, so that loops and conditions show.

use rustc_hash::FxHashMap;

/// Deeper lines would be harder to read, and not easier.
const DEEPEST: usize = 8;

pub(super) fn indented(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let (mut loop_ends, mut skips_to) = (vec![0; lines.len()], vec![0; lines.len()]);
    let (mut tags, mut waiting) = (FxHashMap::default(), FxHashMap::<&str, Vec<usize>>::default());
    for (index, line) in lines.iter().enumerate() {
        let fields: Vec<&str> = line.split(':').collect();
        // What a `goto` skips starts at the tag after it, as the other branch of a condition does.
        let (targets, skipper) = match fields[..] {
            ["gototag", tag, ..] => {
                tags.insert(tag, index);
                for skipper in waiting.remove(tag).unwrap_or_default() {
                    skips_to[skipper] = index;
                }
                continue;
            }
            ["goto", ..] => (fields.get(1..2), index + 1),
            ["if", ..] => (fields.get(4..6), index),
            _ => continue,
        };
        for &target in targets.unwrap_or_default() {
            match tags.get(target) {
                Some(&start) => loop_ends[start] = index + 1,
                None => waiting.entry(target).or_default().push(skipper),
            }
        }
    }
    let (mut open, mut out) = (Vec::new(), String::with_capacity(text.len()));
    for (index, line) in lines.into_iter().enumerate() {
        open.retain(|&end| end > index);
        out.extend([&"\t".repeat(if line.is_empty() { 0 } else { open.len() }), line, "\n"]);
        let outer_end = open.last().copied().unwrap_or(usize::MAX);
        let inner = [(loop_ends[index], outer_end), (skips_to[index], outer_end - 1)];
        let end = inner.into_iter().find(|&(end, last)| end > index && end <= last && open.len() < DEEPEST);
        open.extend(end.map(|(end, _)| end));
    }
    out
}
