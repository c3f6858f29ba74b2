//! The text of the modules that are written in Python. Each is parsed only if a script imports it.

macro_rules! modules {
    ($($name:literal)+) => { [$(($name, include_str!(concat!($name, ".py")))),+] };
}

const IN_PYTHON: [(&str, &str); 18] = modules!(
    "_builtins" "_patterns" "collections" "colorsys" "copy" "dataclasses" "datetime" "enum" "functools" "itertools" "os"
    "playsound" "posixpath" "random" "string" "time" "typing" "winsound"
);

pub(super) fn text_of(module: &str) -> Option<&'static str> {
    let module = if module == "os.path" { "posixpath" } else { module };
    IN_PYTHON.iter().find(|row| row.0 == module).map(|row| row.1)
}
