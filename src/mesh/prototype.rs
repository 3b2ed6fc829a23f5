//! The parts of one mesh, and ranges of them that threads can walk on their own.

use crate::geometry::Transform;
use crate::scene::coplanar::Thickening;
use crate::scene::{Part, Parts, Subtree};

/// Parts are thickened this many at a time, so that the processor overlaps their square roots. One by
/// one, that takes as long as all the rest of writing them.
const READ_AHEAD: usize = 32;

/// Parts that are stored once, and the places where they appear.
pub(super) struct Prototype<'a> {
    parts: Contents<'a>,
    /// The transform of each place where the parts appear.
    pub instances: Vec<Transform>,
    /// How the parts grow as they are read, if they do.
    thickening: Option<Thickening<'a>>,
}

enum Contents<'a> {
    Subtree(Subtree<'a>),
    List(Vec<NumberedPart<'a>>),
}

/// A part, and its number in the order in which the prototype's parts were placed.
#[derive(Clone, Copy)]
pub(super) struct NumberedPart<'a> {
    pub number: usize,
    pub part: Part<'a>,
}

impl<'a> Prototype<'a> {
    pub fn of_subtree(
        subtree: Subtree<'a>,
        instances: Vec<Transform>,
        thickening: Option<Thickening<'a>>,
    ) -> Self {
        Self {
            parts: Contents::Subtree(subtree),
            instances,
            thickening,
        }
    }

    /// Parts that appear once, where they are.
    pub fn of_parts(parts: Vec<Part<'a>>, thickening: Option<Thickening<'a>>) -> Self {
        let numbered = parts
            .into_iter()
            .enumerate()
            .map(|(number, part)| NumberedPart { number, part });
        Self {
            parts: Contents::List(numbered.collect()),
            instances: vec![Transform::IDENTITY],
            thickening,
        }
    }

    /// The same parts with the same numbers, but all in memory, and in the order of their keys.
    pub fn sorted_by_key(&self, key: impl Fn(&NumberedPart) -> u64) -> Prototype<'_> {
        let mut parts: Vec<_> = self.all().collect();
        parts.sort_by_cached_key(key);
        Prototype {
            parts: Contents::List(parts),
            instances: self.instances.clone(),
            thickening: None,
        }
    }

    pub fn part_count(&self) -> usize {
        match &self.parts {
            Contents::Subtree(subtree) => subtree.part_count() as usize,
            Contents::List(parts) => parts.len(),
        }
    }

    /// All its parts, in ranges of at most `length`.
    pub fn ranges(&self, length: usize) -> Vec<PartRange<'_>> {
        let mut rest = self.all();
        let mut ranges = Vec::new();
        while rest.len() > 0 {
            ranges.push(rest.take_first(length));
        }
        ranges
    }

    pub fn all(&self) -> PartRange<'_> {
        let parts = match &self.parts {
            Contents::Subtree(subtree) => Cursor::Walk(subtree.parts()),
            Contents::List(parts) => Cursor::List(parts),
        };
        PartRange {
            start: 0,
            end: self.part_count(),
            parts,
            thickening: self.thickening.as_ref(),
            ahead: Vec::new(),
            taken: 0,
        }
    }
}

/// Consecutive parts of a prototype.
#[derive(Clone)]
pub(super) struct PartRange<'a> {
    /// The position in the prototype of the next part.
    start: usize,
    /// The position after the last part.
    end: usize,
    parts: Cursor<'a>,
    thickening: Option<&'a Thickening<'a>>,
    /// Thickened parts from before `start`, of which the first `taken` have been given out.
    ahead: Vec<NumberedPart<'a>>,
    taken: usize,
}

#[derive(Clone)]
enum Cursor<'a> {
    /// A walk whose next part is the one at `start`.
    Walk(Parts<'a>),
    /// All the parts of the prototype.
    List(&'a [NumberedPart<'a>]),
}

impl<'a> PartRange<'a> {
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Removes and gives the first `count` parts, or all if there are fewer. None may have been read.
    pub fn take_first(&mut self, count: usize) -> Self {
        let count = count.min(self.len());
        let first = Self {
            end: self.start + count,
            ..self.clone()
        };
        self.start += count;
        // A list is indexed by `start`, but a walk must be moved on, if any parts are left to read.
        if self.start < self.end
            && let Cursor::Walk(parts) = &mut self.parts
        {
            parts.advance(count as u64);
        }
        first
    }

    #[inline(always)]
    fn next_as_placed(&mut self) -> Option<NumberedPart<'a>> {
        if self.start == self.end {
            return None;
        }
        let position = self.start;
        self.start += 1;
        match &mut self.parts {
            Cursor::Walk(parts) => Some(NumberedPart {
                number: position,
                part: parts.next()?,
            }),
            Cursor::List(parts) => Some(parts[position]),
        }
    }

    #[inline(never)]
    fn read_ahead(&mut self, thickening: &Thickening) {
        let first = self.start;
        self.ahead.clear();
        self.taken = 0;
        while self.ahead.len() < READ_AHEAD
            && let Some(next) = self.next_as_placed()
        {
            self.ahead.push(next);
        }
        thickening.grow(first, self.ahead.iter_mut().map(|next| &mut next.part));
    }
}

impl<'a> Iterator for PartRange<'a> {
    type Item = NumberedPart<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let Some(thickening) = self.thickening else {
            return self.next_as_placed();
        };
        if self.taken == self.ahead.len() {
            self.read_ahead(thickening);
        }
        let next = *self.ahead.get(self.taken)?;
        self.taken += 1;
        Some(next)
    }
}
