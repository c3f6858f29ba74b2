//! Assertions on text, and snapshots of it.

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

#[track_caller]
pub fn assert_has_all(text: &str, parts: &[&str]) {
    for part in parts {
        assert_has(text, part);
    }
}

/// Compares `text` with its snapshot in `snapshots/FOLDER`.
pub fn snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("../../../snapshots/{folder}"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// The start and the end of a long text, so that a snapshot stays readable. A converted program
/// starts with its helpers, so most of what is shown is its end.
pub fn abridged(text: &str, most_lines: usize) -> String {
    let line = |line: &str| match line.char_indices().nth(160) {
        Some((end, _)) => format!("{}… ({} bytes)\n", &line[..end], line.len()),
        None => format!("{line}\n"),
    };
    let mut lines: Vec<String> = text.lines().map(line).collect();
    let (start, hidden) = (most_lines / 4, lines.len().saturating_sub(most_lines));
    if hidden > 0 {
        lines.splice(start..start + hidden, [format!("… {hidden} more lines\n")]);
    }
    lines.concat()
}
