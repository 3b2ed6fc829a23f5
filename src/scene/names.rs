//! The names of shapes, and the record in each part of the call of a shape that placed it.

use crate::geometry::Shape;

/// The names that every scene knows, in the order of their ids.
const BUILT_IN: [&str; 9] = [
    "box",
    "sphere",
    "cylinder",
    "wedge",
    "circle",
    "spherelight",
    "menger",
    "cone",
    "pyramid",
];

/// A name's number in [`Names`]. It takes three bytes, which fit where a stored part would otherwise
/// have padding. They are enough to count more shapes than the largest script can define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NameId([u8; 3]);

impl NameId {
    pub const CIRCLE: Self = Self::new(4);
    pub const SPHERE_LIGHT: Self = Self::new(5);
    pub const MENGER: Self = Self::new(6);

    /// How many different ids there are.
    const COUNT: usize = 1 << 24;

    const fn new(index: usize) -> Self {
        let [low, middle, high, _] = (index as u32).to_le_bytes();
        Self([low, middle, high])
    }

    /// The name of a part that no named shape placed.
    #[inline]
    pub fn of(shape: Shape) -> Self {
        Self::new(match shape {
            // A joint in a scene takes the name of the part that it follows.
            Shape::Box | Shape::Joint => 0,
            Shape::Sphere => 1,
            Shape::Cylinder => 2,
            Shape::Wedge => 3,
            Shape::Cone => 7,
            Shape::Pyramid => 8,
        })
    }

    #[inline]
    pub fn index(self) -> usize {
        let [low, middle, high] = self.0;
        u32::from_le_bytes([low, middle, high, 0]) as usize
    }
}

/// The outermost call of a shape that a part was placed in. The parts of one call are consecutive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ShapeCall {
    pub name: NameId,
    /// Whether this is the call's first part.
    pub starts: bool,
}

impl ShapeCall {
    #[inline]
    pub fn start(name: NameId) -> Self {
        Self { name, starts: true }
    }

    /// The call to record in the next part: the `open` one, if there is one. This also clears `starts`
    /// in `open`, so that only the call's first part has it set.
    #[inline(always)]
    pub(super) fn next(open: &mut Option<Self>) -> Option<Self> {
        let call = *open;
        if let Some(open) = open {
            open.starts = false;
        }
        call
    }
}

/// The built-in names, followed by a scene's own, and last those of its substitutes' sections.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    own: Vec<String>,
    /// How many of the last names are those of sections.
    sections: usize,
}

impl Names {
    pub(super) const BUILT_IN: &'static Self = &Self {
        own: Vec::new(),
        sections: 0,
    };

    pub fn len(&self) -> usize {
        BUILT_IN.len() + self.own.len()
    }

    pub fn text(&self, id: NameId) -> &str {
        match id.index().checked_sub(BUILT_IN.len()) {
            Some(own) => &self.own[own],
            None => BUILT_IN[id.index()],
        }
    }

    /// A new id, even if another has the same text. `None` once there are no ids left.
    pub fn add(&mut self, text: &str) -> Option<NameId> {
        let index = self.len();
        if index == NameId::COUNT {
            return None;
        }
        self.own.push(text.into());
        Some(NameId::new(index))
    }

    /// Like `add`, for a section of a [substitute](super::Substitute). Sections must be added last.
    pub(super) fn add_section(&mut self, text: &str) -> Option<NameId> {
        let id = self.add(text)?;
        self.sections += 1;
        Some(id)
    }

    /// The number of the section whose name is `id`, counting from the first section that was added.
    /// `None` if the name is not a section's.
    #[inline]
    pub(super) fn section(&self, id: NameId) -> Option<usize> {
        let first_section = self.len() - self.sections;
        id.index().checked_sub(first_section)
    }
}
