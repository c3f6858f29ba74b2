//! Operations on the world around a program: its text, its input, its data files and the shell.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Output {
    /// Its inputs with spaces between them, and a line end.
    Print,
    /// Its inputs and nothing else.
    Write,
    /// Like `Print` and `Write`, with brackets around a list.
    Show,
    ShowInline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Input {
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
    IsWaiting,
}

/// While a file is selected, input comes from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DataFile {
    Open,
    Select,
    Selected,
    Close,
    CloseAll,
    AllOpen,
    Exists,
    Position,
    SetPosition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shell {
    Run,
}

impl Output {
    pub fn ends_line(self) -> bool {
        matches!(self, Output::Print | Output::Show)
    }

    pub fn shows_brackets(self) -> bool {
        matches!(self, Output::Show | Output::ShowInline)
    }
}

/// The keyboard, the mouse, timers and dialogs. A handler is a list of instructions or a procedure's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Device {
    MousePosition,
    ClickPosition,
    /// The number of the button that was last pressed, once for each press, and otherwise 0.
    Button,
    IsButtonDown,
    /// `handler of a character`, or `handler of a key's press, handler of its release`
    KeyboardOn,
    KeyboardOff,
    /// The code of the character or the key that is being handled.
    KeyboardValue,
    /// The handlers of the left button's press and release, of the right one's, and of a move.
    MouseOn,
    MouseOff,
    /// `number, period in milliseconds, handler`
    SetTimer,
    ClearTimer,
    /// These take a title and a text, or for the last a list of choices.
    Message,
    Confirm,
    Question,
    Choose,
}

impl Device {
    /// Whether it reads its answer from the input.
    pub fn is_dialog(self) -> bool {
        matches!(self, Device::Confirm | Device::Question | Device::Choose)
    }
}
