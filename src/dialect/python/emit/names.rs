//! The names that a converted program cannot give to its own variables and functions.

use crate::dialect::python::prelude;

const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else \
    except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

const BUILT_IN: &str = "abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr \
    classmethod compile complex copyright credits delattr dict dir divmod enumerate eval exec exit filter \
    float format frozenset getattr globals hasattr hash help hex id input int isinstance issubclass iter len \
    license list locals map max memoryview min next object oct open ord pow print property quit range repr \
    reversed round set setattr slice sorted staticmethod str sum super tuple type vars zip Exception \
    SystemExit";

/// Those that the emitter uses, and those that look like digits.
const OTHERS: &str = "_ turtle math random sys inner nth thrown l I O";

pub(in crate::dialect::python) fn is_reserved(name: &str) -> bool {
    [KEYWORDS, BUILT_IN, OTHERS].into_iter().flat_map(str::split_whitespace).any(|reserved| reserved == name)
        || name.ends_with("Error")
        || prelude::definition_of(name).is_some()
}
