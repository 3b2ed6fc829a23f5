//! Moving the [coplanar faces](super) of one list of parts apart: the faces are sorted into planes,
//! the faces of each plane are stacked, and the parts are grown to match.

use rayon::prelude::*;

use super::forms::{Form, Forms};
use super::growth::{Grown, Push};
use super::{planes, stacking};
use crate::geometry::Transform;
use crate::scene::Part;

/// Some parts, and how far their faces must move to be clear of one another.
pub(super) struct Stacks<'a> {
    parts: Vec<Part<'a>>,
    forms: &'a Forms,
    /// One push for each face that must move, sorted by part and then by face.
    pub pushes: Vec<Push>,
}

impl<'a> Stacks<'a> {
    /// Finds the pushes. `size` is the longest side of the box around the whole tree, in the units of
    /// the parts.
    pub fn new(parts: Vec<Part<'a>>, forms: &'a Forms, size: f64) -> Self {
        let mut pushes: Vec<Push> = planes::shared(&parts, forms, size)
            .into_par_iter()
            .flat_map_iter(|faces| stacking::pushes(&faces, &parts, forms, size))
            .collect();
        pushes.par_sort_unstable_by_key(|push| (push.part, push.face));
        Self {
            parts,
            forms,
            pushes,
        }
    }

    /// Every part in order, grown by its pushes. An [attached](Form::Attached) part takes the
    /// transform of the part before it.
    pub fn grown(&self) -> impl Iterator<Item = Grown<'a>> {
        let mut by_part = self.pushes.chunk_by(|a, b| a.part == b.part).peekable();
        let mut previous_transform = Transform::IDENTITY;
        self.parts.iter().zip(0..).map(move |(part, number)| {
            // The pushes are sorted by part, so the next run of them is this part's or a later part's.
            let pushes = by_part.next_if(|pushes| pushes[0].part == number);
            let grown = match (self.forms.of(part), pushes) {
                (Form::Attached { .. }, _) => Grown::with_transform(part, previous_transform),
                (_, Some(pushes)) => Grown::new(part, self.forms, pushes),
                (_, None) => Grown::with_transform(part, part.transform),
            };
            previous_transform = grown.part().transform;
            grown
        })
    }
}
