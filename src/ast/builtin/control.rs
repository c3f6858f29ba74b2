//! Operations on a program's flow, and those that run data as code.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Throw,
    /// The error that was caught last.
    Error,
    Ignore,
    /// Fails unless its input is true.
    Assert,
    /// Remembers a condition for `Tested`.
    Test,
    Tested,
    /// Which round the innermost counting loop is in, from 1.
    Round,
    /// An input of the running template, the data after it, and its position.
    Slot,
    SlotRest,
    SlotIndex,
}

/// Each runs the code that its first input holds or names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Evaluate {
    Run,
    /// Like `Run`, giving the result in a list, or the empty list. So do `ApplyResult` and `InvokeResult`.
    RunResult,
    /// `template, list of inputs`
    Apply,
    ApplyResult,
    /// `template, inputs…`
    Invoke,
    InvokeResult,
    ExpandMacro,
    /// To a label of the running procedure.
    Goto,
    /// `turtle, instructions`: runs them with that turtle selected.
    Ask,
}

/// Each runs templates over data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Iterate {
    /// `data…, template`; the others take the template first.
    ForEach,
    Map,
    MapSentence,
    Filter,
    Find,
    Reduce,
    /// From the left, and starting from a third input if there is one.
    Fold,
    /// `data, template`, which says whether its first input goes before its second. It may be left out.
    Sort,
    CrossMap,
    Cascade,
    /// A cascade of two values, which needs no parentheses.
    CascadePair,
    Transfer,
}

impl Iterate {
    /// Whether the input at `index`, of `count`, may be a template.
    pub fn takes_template(self, index: usize, count: usize) -> bool {
        match self {
            Iterate::ForEach => index + 1 == count,
            Iterate::Cascade | Iterate::CascadePair => index == 0 || index % 2 == 1,
            Iterate::Transfer => index < 2,
            Iterate::Sort => index == 1,
            _ => index == 0,
        }
    }
}
