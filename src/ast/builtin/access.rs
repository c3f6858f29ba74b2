//! Operations of languages whose values are objects, with attributes and items, and whose functions are
//! values.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Access {
    /// `object, name`. Like `Item`, it can be the target of an assignment.
    Attribute,
    /// `object, index`
    Item,
    /// Removes the variable, attribute or item that its input is.
    Delete,
    /// `function, arguments…`
    Call,
    /// `name, value`: an argument that is given by name.
    Keyword,
    /// Stands for the members of its input; among targets, it takes those that are left over.
    Spread,
    /// Stands for the names and values of a dictionary.
    SpreadNamed,
    /// `name, body, bases…`, where the body is a function that gives the attributes.
    Class,
    /// `exception, classes`
    Matches,
    Raise,
    /// Gives a value to whatever is going through the running generator.
    Yield,
    /// The module with a name, which is run the first time.
    Import,
    /// Copies a module's variables.
    ImportAll,
    /// `value, conversion, format`: a field of a formatted text.
    Format,
}

/// Makes a value of its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Display {
    /// A list that can grow.
    List,
    Tuple,
    Set,
    /// From pairs.
    Dictionary,
    /// `start, stop, step`
    Slice,
}
