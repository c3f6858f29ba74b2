//! Operations on what a program has defined, by computed names: variables, property lists and procedures.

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
    /// Takes the last item.
    PopLast,
}

/// Each takes a property list's name first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Properties {
    Put,
    Get,
    Remove,
    /// Names and values in turn.
    All,
    HasAny,
}

/// Procedures as data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reflect {
    Define,
    DefineMacro,
    Copy,
    Text,
    FullText,
    /// The whole definition as one word.
    Source,
    Arity,
    IsProcedure,
    IsPrimitive,
    IsDefined,
    IsMacro,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Workspace {
    Primitives,
    Globals,
    /// What the debugger watches, which is nothing.
    Watched,
    IsBuried,
    Buried,
    Manage(WorkspaceAction, Selection),
}

/// What is done to a part of the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum WorkspaceAction {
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
