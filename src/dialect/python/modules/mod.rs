//! The modules that a script may import, and the text of those that are written in Python.

pub(super) const PROVIDED: [&str; 10] =
    ["turtle", "math", "random", "colorsys", "time", "itertools", "functools", "string", "sys", "typing"];

pub(super) const IN_PYTHON: [(&str, &str); 6] = [
    ("colorsys", include_str!("colorsys.py")),
    ("functools", include_str!("functools.py")),
    ("itertools", include_str!("itertools.py")),
    ("random", include_str!("random.py")),
    ("string", include_str!("string.py")),
    ("typing", include_str!("typing.py")),
];
