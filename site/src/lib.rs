//! Lets a page's worker ask the library. The worker writes into the buffer, calls `answer`, and reads the
//! buffer.
//!
//! To export a name is `unsafe`, as it could clash with another; there is no unsafe code.

use std::cell::RefCell;

use turtlekit::workbench::{Player, reply};

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PLAYER: RefCell<Player> = RefCell::default();
}

/// Makes the buffer this long, keeping what it holds, and gives its address.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces a task's name, a line end and a question with the reply, and gives the reply's length.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let request = String::from_utf8(BUFFER.take()).unwrap_or_default();
    let (task, question) = request.split_once('\n').unwrap_or_default();
    BUFFER.set(match task {
        "live" => PLAYER.with_borrow_mut(|player| player.reply(question, None)).into(),
        _ => reply(task, question, None),
    });
    BUFFER.with_borrow(Vec::len)
}
