//! What a debugger shows of a paused run: the calls in progress, and their variables. It runs none of the program's code.

use rustc_hash::FxHashMap;

use super::{Frame, FrameKind, Machine};
use crate::ast::Category;
use crate::ast::lexical::{IN_MODULE, plain_name};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{HeapObject, Value};
use crate::source::Span;

/// So many of the innermost calls are shown, and so many variables of each.
const MOST_CALLS: usize = 30;
const MOST_VARIABLES: usize = 100;

pub(crate) struct Call {
    /// It is empty for the top level.
    pub name: String,
    /// Where it has got to.
    pub span: Span,
    /// Their names, and their values in short.
    pub variables: Vec<(String, String)>,
}

impl Machine {
    pub fn call_sites(&self) -> impl Iterator<Item = Span> {
        let place = |(depth, frame): (usize, &Frame)| {
            let at = frame.pc.saturating_sub(usize::from(depth > 0));
            frame.code.spans.get(at).copied().unwrap_or(Span::NONE)
        };
        self.frames().enumerate().map(place)
    }

    /// The innermost comes first, and the top level last. For a run that is not optimised.
    pub fn inspect(&self) -> Vec<Call> {
        let symbols = &self.world.symbols;
        // Under dynamic scope, what an inner call hides.
        let mut hidden: FxHashMap<Slot, &Value> = FxHashMap::default();
        let (mut calls, mut own, mut span, mut height) =
            (Vec::new(), Vec::new(), Span::NONE, symbols.hidden.len());
        for (frame, site) in self.frames().zip(self.call_sites()) {
            span = span.or(site);
            own.extend(frame.code.locals.iter().copied().zip(&self.stack[frame.base as usize..]));
            let is_top = frame.kind == FrameKind::Program;
            let is_part = matches!(frame.kind, FrameKind::List | FrameKind::Template | FrameKind::Task);
            if !is_top && (is_part || frame.code.signature.name.is_empty()) {
                continue;
            }
            let (scope, first_bound) = ((frame.scope as usize).min(height), own.len());
            for (slot, outer) in symbols.hidden[scope..height].iter().rev() {
                own.insert(first_bound, (*slot, hidden.insert(*slot, outer).unwrap_or(symbols.value(*slot))));
            }
            // An input that has been bound may have left a stale copy in its register.
            let bound: Vec<Slot> = own[first_bound..].iter().map(|variable| variable.0).collect();
            own.extract_if(..first_bound, |variable| bound.contains(&variable.0)).for_each(drop);
            if is_top {
                let value = |slot| (slot, hidden.get(&slot).copied().unwrap_or(symbols.value(slot)));
                own.extend(
                    symbols.all(Category::Variables).filter(|&slot| self.is_global_in_sight(slot)).map(value),
                );
            }
            if is_top || (span != Span::NONE && calls.len() < MOST_CALLS) {
                let name = if is_top { "" } else { plain_name(&frame.code.signature.name) };
                let variables = own.iter().filter_map(|&(slot, value)| self.shown(slot, value));
                calls.push(Call {
                    name: name.into(),
                    span,
                    variables: variables.take(MOST_VARIABLES).collect(),
                });
            }
            own.clear();
            (span, height) = (Span::NONE, scope);
        }
        calls
    }

    /// Whether a top-level variable is one that the running file names, and not one that came with the language.
    fn is_global_in_sight(&self, slot: Slot) -> bool {
        let (symbols, code) = (&self.world.symbols, &self.frame.code);
        if !self.has_objects() {
            return !symbols.buried.contains(&(Category::Variables, slot));
        }
        let name = symbols.name(slot);
        let file = code.spans.iter().find_map(|&span| self.world.job.sources.file_at(span));
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        name.split_once(IN_MODULE).map(|(module, _)| module) == code.module.as_deref()
            && !matches!(symbols.value(slot), Value::Native(_))
            && !plain_name(name).starts_with("__")
            && file.is_some_and(|file| {
                file.text.split(|letter| !is_word(letter)).any(|word| word == plain_name(name))
            })
    }

    fn shown(&self, slot: Slot, value: &Value) -> Option<(String, String)> {
        if let Some(HeapObject::Cell(cell)) = value.as_heap_object() {
            return self.shown(slot, &cell.borrow());
        }
        let name = self.world.job.script.written(plain_name(self.world.symbols.name(slot)));
        let is_definition =
            matches!(value, Value::Native(_) | Value::Function(_) | Value::Class(_) | Value::Code(_))
                || matches!(value.as_heap_object(), Some(HeapObject::Module(_) | HeapObject::Bound(..)));
        let is_named = name.starts_with(|first: char| !first.is_control());
        let sketch = || if self.has_objects() { self.world.sketch_object(value) } else { self.sketch(value) };
        (is_named && !is_definition && !value.is_nothing()).then(|| (name.into(), sketch()))
    }
}
