//! The frames of the calls that are in progress.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use crate::runtime::bytecode::{Code, ExceptionTableEntry, Want};

pub struct Frame {
    pub code: Rc<Code>,
    /// The next instruction.
    pub pc: usize,
    /// Where its registers start. The result goes there too.
    pub base: u32,
    /// The height of the binding stack when the nearest procedure or template started.
    pub scope: u32,
    /// How many calls are in progress, tail calls not counted.
    pub depth: u32,
    pub want: Want,
    pub kind: FrameKind,
}

impl Frame {
    /// The innermost `try` around the instruction that it is at.
    pub fn exception_table(&self) -> Option<&ExceptionTableEntry> {
        let at = (self.pc as u32).wrapping_sub(1);
        self.code.exception_table.iter().find(|exception_table| exception_table.instructions.contains(&at))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum FrameKind {
    Program,
    Procedure,
    Macro,
    /// An instruction list, which acts for the procedure that runs it.
    List,
    /// An instruction list with variables of its own.
    Template,
    Task,
    /// One that a loop in its caller goes through, or that a call of `next` there waits for.
    Generator,
    /// A function, a generator or a module that the library is waiting for.
    Nested,
}

/// Up to this many frames, a tail call of another procedure keeps its caller's frame, so that an error can name it.
pub const FRAMES_KEPT_FOR_ERRORS: usize = 64;

/// What the fast paths and the built-ins know of the running frame.
#[derive(Clone, Copy)]

pub struct Running {
    pub scope: u32,
    pub want: Want,
    /// How many more calls the fast paths may nest, and whether a tail call may be one.
    pub spare_depth: u8,
    pub nests_tail_calls: bool,
}

impl Default for Running {
    fn default() -> Running {
        Running { scope: 0, want: Want::Either, spare_depth: 0, nests_tail_calls: false }
    }
}

impl Running {
    #[inline(always)]
    pub fn scope(self) -> usize {
        self.scope as usize
    }
}

/// Never empty, and stands for the running frame.
pub struct Frames(Vec<Frame>);

impl Frames {
    pub fn new(program: Frame) -> Frames {
        Frames(vec![program])
    }

    #[inline(always)]
    pub fn callers(&self) -> usize {
        self.0.len() - 1
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        // Where the list cannot need to grow, the frame is built in place.
        if self.0.len() == self.0.capacity() {
            self.0.reserve(1);
        }
        assert!(self.0.len() < self.0.capacity());
        self.0.push(frame);
    }

    #[inline(always)]
    pub fn pop(&mut self) {
        if self.0.len() > 1 {
            drop(self.0.pop().map(|frame| frame.code));
        }
    }

    pub fn innermost_first(&self) -> impl Iterator<Item = &Frame> {
        self.0.iter().rev()
    }
}

impl Deref for Frames {
    type Target = Frame;

    #[inline(always)]
    fn deref(&self) -> &Frame {
        &self.0[self.callers()]
    }
}

impl DerefMut for Frames {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Frame {
        let running = self.callers();
        &mut self.0[running]
    }
}
