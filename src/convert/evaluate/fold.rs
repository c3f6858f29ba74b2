//! Folds steps into structure: equal calls become one block, and repeated runs become loops.
//!
//! Equal things are stored once and named by an id, so comparing two of them takes one comparison.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::phrases::pair_up;
use super::pieces::PIECE;
use super::runs::Runs;
use super::steps::{Step, least_turn};
use crate::ast::{Name, tidy};

pub(super) type Id = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Step(Step),
    Repeat(usize, Vec<Id>),
    Call(Name, Vec<Id>),
}

/// Calls deeper than this are taken as part of their callers, which bounds our own recursion.
const DEEPEST_CALL: usize = 48;

/// Each pass can find loops made of the loops that the last one found.
const MOST_PASSES: usize = 8;

#[derive(Default)]
pub(super) struct Folder {
    pub nodes: IndexSet<Node, FxBuildHasher>,
    pub program: Vec<Id>,
    /// How many lines each node takes where it stands.
    sizes: Vec<usize>,
    has_blocks: bool,
    /// For each call as it was recorded: how often it stands in other calls, and what replaces it.
    uses: FxHashMap<Id, usize>,
    folded: FxHashMap<Id, Vec<Id>>,
    /// How many different things the calls of each procedure did.
    variants: FxHashMap<Name, usize>,
    pub block_lines: usize,
    /// Whether the calls are phrases that we found, which have no name of the author's to keep.
    is_phrased: bool,
}

impl Folder {
    pub fn fold(steps: Vec<Step>, has_blocks: bool) -> Folder {
        let mut folder = Folder { has_blocks, ..Folder::default() };
        let recorded = folder.record(steps);
        folder.finished(&recorded)
    }

    /// Makes blocks of whatever recurs, in place of the source's calls. An L-system's branches are such.
    pub fn by_phrases(steps: Vec<Step>) -> Folder {
        let mut folder = Folder { has_blocks: true, is_phrased: true, ..Folder::default() };
        let (name, mut items, mut text) = (Name::from("part"), Vec::new(), Vec::new());
        for step in steps.into_iter().filter(|step| !matches!(step, Step::Enter(_) | Step::Leave)) {
            let id = folder.intern(Node::Step(step));
            if folder.is_text(id) { text.push(id) } else { items.push(id) }
        }
        let items = folder.with_turns_merged(items);
        let mut recorded = pair_up(items, |a, b| folder.recorded_call(name.clone(), vec![a, b]));
        recorded.append(&mut text);
        folder.count_uses(&recorded);
        folder.finished(&recorded)
    }

    fn finished(mut self, recorded: &[Id]) -> Folder {
        let mut program = self.sequence(recorded);
        // Nothing is drawn after the last stroke, so what the turtle does then does not matter.
        let is_idle = |id: &Id| {
            matches!(
                self.nodes[*id as usize],
                Node::Step(Step::Turn(_) | Step::Face(_) | Step::Jump(_) | Step::Walk(_, None))
            )
        };
        let end =
            program.iter().rposition(|id| !is_idle(id) && !self.is_text(*id)).map_or(0, |last| last + 1);
        let ending: Vec<Id> = program.drain(end..).filter(|id| !is_idle(id)).collect();
        Folder { program: [program, ending].concat(), ..self }
    }

    pub fn lines(&self) -> usize {
        self.size(&self.program).saturating_add(self.block_lines)
    }

    pub fn is_stroke(&self, id: Id) -> bool {
        matches!(self.nodes[id as usize], Node::Step(Step::Walk(distance, Some(_))) if distance != 0.0)
    }

    fn is_text(&self, id: Id) -> bool {
        match &self.nodes[id as usize] {
            Node::Step(step) => matches!(step, Step::Print(_)),
            Node::Repeat(_, body) | Node::Call(_, body) => body.iter().all(|&id| self.is_text(id)),
        }
    }

    fn size(&self, items: &[Id]) -> usize {
        items.iter().fold(0, |total, &id| total.saturating_add(self.sizes[id as usize]))
    }

    fn intern(&mut self, node: Node) -> Id {
        let (id, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.sizes.push(match &self.nodes[id] {
                Node::Repeat(_, body) => self.size(body).saturating_add(1),
                Node::Call(_, body) if !self.has_blocks => self.size(body),
                Node::Step(_) | Node::Call(..) => 1,
            });
        }
        id as Id
    }

    /// The steps as a tree of calls.
    fn record(&mut self, steps: Vec<Step>) -> Vec<Id> {
        let (mut open, mut items, mut too_deep) = (Vec::<(Name, Vec<Id>)>::new(), Vec::new(), 0);
        let text = steps.iter().position(|step| matches!(step, Step::Print(_))).unwrap_or(steps.len());
        let closing = std::iter::repeat_n(&Step::Leave, DEEPEST_CALL);
        for (index, step) in steps[..text].iter().chain(closing).chain(&steps[text..]).enumerate() {
            match step {
                Step::Enter(_) if open.len() == DEEPEST_CALL => too_deep += 1,
                Step::Enter(name) => open.push((name.clone(), std::mem::take(&mut items))),
                Step::Leave if too_deep > 0 && index < text => too_deep -= 1,
                Step::Leave => {
                    if let Some((name, outer)) = open.pop() {
                        let body = std::mem::replace(&mut items, outer);
                        items.extend((!body.is_empty()).then(|| self.recorded_call(name, body)));
                    }
                }
                step => items.push(self.intern(Node::Step(step.clone()))),
            }
        }
        self.count_uses(&items);
        items
    }

    fn recorded_call(&mut self, name: Name, body: Vec<Id>) -> Id {
        let node = Node::Call(name.clone(), body);
        if let (false, Node::Call(_, body)) = (self.nodes.contains(&node), &node) {
            self.count_uses(body);
            *self.variants.entry(name).or_default() += 1;
        }
        self.intern(node)
    }

    fn count_uses(&mut self, items: &[Id]) {
        let calls = items.iter().filter(|&&id| matches!(self.nodes[id as usize], Node::Call(..)));
        for &id in calls {
            *self.uses.entry(id).or_default() += 1;
        }
    }

    /// Folds recorded items, with the calls among them.
    fn sequence(&mut self, recorded: &[Id]) -> Vec<Id> {
        let mut items = Vec::with_capacity(recorded.len());
        for &id in recorded {
            if self.uses.contains_key(&id) { items.extend(self.call(id)) } else { items.push(id) }
        }
        self.loops(items)
    }

    /// What stands for a recorded call: a block if it earns one, and else its steps.
    fn call(&mut self, id: Id) -> Vec<Id> {
        if let Some(known) = self.folded.get(&id) {
            return known.clone();
        }
        let Node::Call(name, recorded) = self.nodes[id as usize].clone() else { return vec![id] };
        let mut body = self.sequence(&recorded);
        let (size, is_shared) = (self.size(&body), self.uses[&id] > 1);
        let earns_block = if self.is_phrased {
            (self.uses[&id] - 1).saturating_mul(size.saturating_sub(1)) > 3
        } else {
            (is_shared && size > 1)
                || (self.has_blocks && self.variants[&name] == 1 && (3..PIECE).contains(&size))
        };
        if earns_block {
            self.block_lines += if self.has_blocks { size + 2 } else { 0 };
            body = vec![self.intern(Node::Call(name, body))];
        }
        self.folded.extend(is_shared.then(|| (id, body.clone())));
        body
    }

    fn loops(&mut self, mut items: Vec<Id>) -> Vec<Id> {
        for _ in 0..MOST_PASSES {
            let before = items.len();
            items = self.pass(&items);
            // What a pass saves of a long sequence by chance is not worth another.
            let is_settled = |items: &[Id]| before - items.len() <= before / PIECE * 8;
            if is_settled(&items) {
                items = self.with_turns_merged(items);
            }
            if is_settled(&items) {
                break;
            }
        }
        items
    }

    fn turn(&self, id: Id) -> Option<f64> {
        if let Node::Step(Step::Turn(angle)) = self.nodes[id as usize] { Some(angle) } else { None }
    }

    fn with_turns_merged(&mut self, items: Vec<Id>) -> Vec<Id> {
        let mut merged: Vec<Id> = Vec::with_capacity(items.len());
        for mut id in items {
            if let Some((first, second)) = merged.last().and_then(|&last| self.turn(last)).zip(self.turn(id))
            {
                merged.pop();
                id = self.intern(Node::Step(Step::Turn(tidy(least_turn(first + second)))));
            }
            merged.extend((self.turn(id) != Some(0.0)).then_some(id));
        }
        merged
    }

    /// Replaces each run that repeats with a loop, from left to right.
    fn pass(&mut self, items: &[Id]) -> Vec<Id> {
        let (runs, mut result, mut at) = (Runs::new(items), Vec::new(), 0);
        while at < items.len() {
            let mut best: Option<Repetition> = None;
            for period in runs.periods(at) {
                let is_known =
                    best.as_ref().is_some_and(|best| period % best.period == 0 && period < best.length);
                let found = (!is_known).then(|| self.repetition(&runs, at, period)).flatten();
                if found.as_ref().map(|found| found.saving) > best.as_ref().map(|best| best.saving) {
                    best = found;
                }
            }
            let Some(Repetition { period, length, .. }) = best else {
                result.push(items[at]);
                at += 1;
                continue;
            };
            let body = self.loops(items[at..at + period].to_vec());
            result.push(self.intern(Node::Repeat(length.div_ceil(period), body)));
            // The last round lacked its final turn, which is now taken back.
            if let Some(angle) = self.turn(items[at + period - 1]).filter(|_| length % period != 0) {
                result.push(self.intern(Node::Step(Step::Turn(-angle))));
            }
            at += length;
        }
        result
    }

    fn repetition(&self, runs: &Runs, at: usize, period: usize) -> Option<Repetition> {
        let items = &runs.items[at..];
        if period > 2 && items.get(period + 1) != items.get(1) {
            return None;
        }
        let ends_in_turn = period > 1 && self.turn(items[period - 1]).is_some();
        if !runs.are_equal(at, at + period, period - usize::from(ends_in_turn)) {
            return None;
        }
        let matching = period + items[period..].iter().zip(items).take_while(|(a, b)| a == b).count();
        let size = self.size(&items[..period]);
        let saving = |rounds: usize, cost: usize| (rounds - 1).saturating_mul(size).saturating_sub(cost);
        let whole =
            Repetition { period, length: matching - matching % period, saving: saving(matching / period, 2) };
        let completed = (ends_in_turn && matching % period == period - 1).then(|| Repetition {
            period,
            length: matching,
            saving: saving(matching / period + 1, 4),
        });
        let is_longer = |completed: &Repetition| completed.saving > 0 && completed.saving + 1 > whole.saving;
        completed.filter(is_longer).or(Some(whole).filter(|whole| whole.saving > 0))
    }
}

struct Repetition {
    period: usize,
    /// How many items it covers.
    length: usize,
    /// How many lines it saves.
    saving: usize,
}
