//! Marks in the order in which they lie. Most are lines that go on from the one before, and of those only the
//! end is kept.

use std::borrow::Cow;

use super::{Ink, Mark, Point, Shape};

#[derive(Clone, Debug, Default)]
pub(crate) struct Pile {
    /// The first mark of each trail, after its index among all marks.
    heads: Vec<(usize, Mark)>,
    /// The end of each other mark.
    ends: Vec<Point>,
    /// Where, and in which ink, a line would go on from the last mark.
    tip: Option<(Point, Ink)>,
}

/// A mark and, if it is a line, the ends of those that go on from it in the same ink.
#[derive(Clone, Copy)]
pub(crate) struct Trail<'a> {
    pub head: &'a Mark,
    pub ends: &'a [Point],
}

impl Pile {
    #[inline]
    pub fn len(&self) -> usize {
        self.heads.len() + self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    pub fn push(&mut self, mark: Mark) {
        match mark.shape {
            Shape::Line { from, to } => self.push_line(from, to, mark.ink),
            _ => self.start_trail(mark),
        }
    }

    #[inline(always)]
    pub fn push_line(&mut self, from: Point, to: Point, ink: Ink) {
        match &mut self.tip {
            Some(tip) if *tip == (from, ink) => {
                tip.0 = to;
                self.ends.push(to);
            }
            _ => self.start_trail(Mark { shape: Shape::Line { from, to }, ink }),
        }
    }

    fn start_trail(&mut self, head: Mark) {
        self.tip = tip_of(&head);
        self.heads.push((self.len(), head));
    }

    /// The ink of the top mark.
    #[inline]
    pub fn last_ink(&self) -> Option<Ink> {
        self.heads.last().map(|(_, head)| head.ink)
    }

    pub fn trails(&self) -> impl Iterator<Item = Trail<'_>> {
        (0..self.heads.len()).map(|number| self.trail(number))
    }

    /// A mark of each trail, which is enough to meet every ink and all but the lines.
    pub fn heads(&self) -> impl Iterator<Item = &Mark> {
        self.heads.iter().map(|(_, head)| head)
    }

    /// Those from the mark `first` on, to change. A change of ink holds for the whole trail.
    pub fn heads_mut(&mut self, first: usize) -> impl Iterator<Item = &mut Mark> {
        let number = self.cut(first);
        self.heads[number..].iter_mut().map(|(_, head)| head)
    }

    pub fn iter(&self) -> impl Iterator<Item = Cow<'_, Mark>> {
        self.since(0)
    }

    /// The marks from `first` on.
    pub fn since(&self, first: usize) -> impl Iterator<Item = Cow<'_, Mark>> {
        let mut number = self.trail_of(first);
        (first..self.len()).map(move |index| {
            number += usize::from(self.heads.get(number + 1).is_some_and(|next| next.0 == index));
            self.mark(number, index)
        })
    }

    pub fn into_marks(self) -> impl Iterator<Item = Mark> {
        let (count, mut heads, mut ends) =
            (self.len(), self.heads.into_iter().peekable(), self.ends.into_iter());
        let mut tip = None;
        (0..count).filter_map(move |index| {
            let mark = match heads.next_if(|head| head.0 == index) {
                Some((_, head)) => head,
                None => tip
                    .zip(ends.next())
                    .map(|((from, ink), to)| Mark { shape: Shape::Line { from, to }, ink })?,
            };
            tip = tip_of(&mark);
            Some(mark)
        })
    }

    pub fn get(&self, index: usize) -> Cow<'_, Mark> {
        self.mark(self.trail_of(index), index)
    }

    /// Takes the marks from `first` on off the pile.
    pub fn split_off(&mut self, first: usize) -> Pile {
        let number = self.cut(first);
        let heads = self.heads.drain(number..).map(|(index, head)| (index - first, head)).collect();
        Pile { heads, ends: self.ends.split_off(first - number), tip: None }
    }

    /// Moves the top mark down, to `index`.
    pub fn lower_last(&mut self, index: usize) {
        self.cut(self.len() - 1);
        let number = self.cut(index);
        let moved = &mut self.heads[number..];
        moved.rotate_right(1);
        for (at, _) in moved.iter_mut() {
            *at += 1;
        }
        moved[0].0 = index;
    }

    fn trail_of(&self, index: usize) -> usize {
        self.heads.partition_point(|head| head.0 <= index).saturating_sub(1)
    }

    fn trail(&self, number: usize) -> Trail<'_> {
        let (first, head) = &self.heads[number];
        let next = self.heads.get(number + 1).map_or(self.len(), |next| next.0);
        Trail { head, ends: &self.ends[first - number..next - number - 1] }
    }

    /// The mark `index`, which is in the trail `number`.
    #[inline]
    fn mark(&self, number: usize, index: usize) -> Cow<'_, Mark> {
        let (first, head) = &self.heads[number];
        let from = match (index - first, &head.shape) {
            (0, _) => return Cow::Borrowed(head),
            (1, Shape::Line { to, .. }) => *to,
            _ => self.ends[index - number - 2],
        };
        Cow::Owned(Mark { shape: Shape::Line { from, to: self.ends[index - number - 1] }, ink: head.ink })
    }

    /// Makes a trail start with the mark `index`, and gives its number. The top trail is ended, too.
    fn cut(&mut self, index: usize) -> usize {
        self.tip = None;
        if index >= self.len() {
            return self.heads.len();
        }
        let number = self.trail_of(index);
        let Cow::Owned(head) = self.mark(number, index) else { return number };
        self.heads.insert(number + 1, (index, head));
        self.ends.remove(index - number - 1);
        number + 1
    }
}

fn tip_of(mark: &Mark) -> Option<(Point, Ink)> {
    if let Shape::Line { to, .. } = mark.shape { Some((to, mark.ink)) } else { None }
}

impl Extend<Mark> for Pile {
    fn extend<I: IntoIterator<Item = Mark>>(&mut self, marks: I) {
        for mark in marks {
            self.push(mark);
        }
    }
}

impl FromIterator<Mark> for Pile {
    fn from_iter<I: IntoIterator<Item = Mark>>(marks: I) -> Pile {
        let mut pile = Pile::default();
        pile.extend(marks);
        pile
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::drawing::Color;

    proptest! {
        #[test]
        fn a_pile_acts_as_a_list_of_marks(actions in prop::collection::vec((0..12_u8, 0..100_usize), 1..60)) {
            let (mut pile, mut list) = (Pile::default(), Vec::<Mark>::new());
            let (mut at, mut ink) = (Point::ORIGIN, Ink { color: Color::BLACK, width: 1.0 });
            for (action, number) in actions {
                let (to, index) = (Point::new(number as f64, 1.0), number % (list.len() + 1));
                match action {
                    0 => at = to,
                    1 => ink.width = (number % 3) as f32,
                    2 => prop_assert_eq!(Vec::from_iter(pile.split_off(index).into_marks()), list.split_off(index)),
                    3 if index < list.len() => {
                        pile.lower_last(index);
                        list[index..].rotate_right(1);
                    }
                    4 => {
                        for mark in pile.heads_mut(index).chain(&mut list[index..]) {
                            mark.ink.width += 1.0;
                        }
                    }
                    _ => {
                        let from = std::mem::replace(&mut at, to);
                        let shape = if action == 5 { Shape::Dot { at } } else { Shape::Line { from, to } };
                        list.push(Mark { shape, ink });
                        pile.extend(list.last().cloned());
                    }
                }
                prop_assert_eq!(&Vec::from_iter(pile.iter().map(Cow::into_owned)), &list);
                prop_assert_eq!(pile.trails().map(|trail| 1 + trail.ends.len()).sum::<usize>(), list.len());
                for (index, mark) in list.iter().enumerate() {
                    prop_assert_eq!(&*pile.get(index), mark);
                    prop_assert_eq!(pile.since(index).count(), list.len() - index);
                }
            }
        }
    }
}
