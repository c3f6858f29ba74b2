//! Operations on the world around a program and on the program itself: input and output, its
//! workspace, and its flow.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Io {
    /// Its inputs with spaces between them, and a line end.
    Print,
    /// Its inputs and nothing else.
    Write,
    /// Like `Print` and `Write`, with brackets around a list.
    Show,
    ShowInline,
    /// Reads a line, as a number if it is one. This and the next two first write their input, if any.
    Ask,
    /// The integer with which a line starts.
    ReadInteger,
    ReadRawLine,
    /// A line with its line end, or the empty text at the end of input.
    ReadLine,
    ReadWord,
    ReadList,
    ReadChar,
    ReadChars,
    AtEnd,
    HasInput,
    Shell,
    OpenFile,
    SelectFile,
    SelectedFile,
    CloseFile,
    CloseFiles,
    OpenFiles,
    FileExists,
    ReadPosition,
    SetReadPosition,
}

/// Variables and property lists whose names are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variables {
    Make,
    /// `value, name`
    Name,
    Thing,
    Local,
    LocalMake,
    Global,
    IsSet,
    Push,
    Pop,
    Queue,
    PutProperty,
    GetProperty,
    RemoveProperty,
    Properties,
    HasProperties,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Workspace {
    Define,
    DefineMacro,
    Copy,
    Text,
    FullText,
    Arity,
    IsProcedure,
    IsPrimitive,
    IsDefined,
    IsMacro,
    IsBuried,
    Buried,
    Primitives,
    Manage(Chore, Selection),
}

/// What is done to a part of the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Chore {
    List,
    Print,
    PrintTitles,
    Erase,
    Bury,
    Unbury,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selection {
    /// What the input lists, by category.
    Listed,
    /// What the input names in one category.
    Named(Category),
    All(Category),
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Category {
    Procedures,
    Variables,
    PropertyLists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Run,
    /// Like `Run`, giving the result in a list, or the empty list. Likewise `ApplyResult` and `InvokeResult`.
    RunResult,
    /// `template, list of inputs`
    Apply,
    ApplyResult,
    /// `template, inputs…`
    Invoke,
    InvokeResult,
    ExpandMacro,
    Throw,
    /// The error that was caught last.
    Error,
    /// To the label that its input names.
    Goto,
    Ignore,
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
    CrossMap,
    Cascade,
    /// A cascade of two values, which needs no parentheses.
    CascadePair,
    Transfer,
}
