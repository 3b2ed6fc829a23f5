//! Which parts go into which mesh, and where each mesh is placed.

use super::{Error, Format, Layout};
use crate::geometry::Transform;
use crate::scene::{InstancingPlan, Part, Parts, Scene, Subtree};

/// The most parts that are still comfortable to edit as one object.
const EDITABLE_PARTS: u64 = 250_000;

/// Blender takes about as long to import an object as this many boxes.
const OBJECT_COST: u64 = 64;

pub(super) struct Arrangement<'a> {
    /// Never `Auto`.
    pub layout: Layout,
    /// Each becomes one mesh; with `Levels`, one for each level.
    pub prototypes: Vec<Prototype<'a>>,
}

/// Parts that are stored once, and the places where they appear.
pub(super) struct Prototype<'a> {
    parts: Contents<'a>,
    pub instances: Vec<Transform>,
}

enum Contents<'a> {
    Subtree(Subtree<'a>),
    List(Vec<Part<'a>>),
}

/// Consecutive parts of a prototype.
#[derive(Clone)]
pub(super) struct PartRange<'a> {
    /// The number in the prototype of the next part, and of the one after the last.
    start: usize,
    end: usize,
    parts: Cursor<'a>,
}

#[derive(Clone)]
enum Cursor<'a> {
    /// A walk that has come to the start.
    Walk(Parts<'a>),
    /// All the parts of the prototype.
    List(&'a [Part<'a>]),
}

impl<'a> Arrangement<'a> {
    pub fn new(scene: &'a Scene, layout: Layout, format: Format) -> Result<Self, Error> {
        let (root, count) = (scene.root(), scene.part_count());
        let plan = match (layout, format) {
            (_, Format::Obj) | (Layout::Merged | Layout::Levels, _) => None,
            (Layout::Shared, _) => InstancingPlan::cheapest(root, OBJECT_COST),
            (Layout::Auto, _) if count <= EDITABLE_PARTS.min(scene.max_parts()) => None,
            (Layout::Auto, _) => InstancingPlan::cheapest(root, OBJECT_COST)
                .filter(|plan| plan.cost < count || count > scene.max_parts()),
        };
        let Some(plan) = plan else {
            let could_instance = || {
                let plan = InstancingPlan::cheapest(root, OBJECT_COST);
                plan.is_some_and(|plan| plan.held <= scene.max_parts())
            };
            match scene.check_limit(count) {
                Err(error) if could_instance() => return Err(Error::Unshared(error)),
                outcome => outcome?,
            }
            return Ok(Self {
                layout: match layout {
                    Layout::Levels => layout,
                    _ => Layout::Merged,
                },
                prototypes: vec![Prototype {
                    parts: Contents::Subtree(root),
                    instances: vec![Transform::IDENTITY],
                }],
            });
        };
        scene.check_limit(plan.held)?;
        Ok(Self {
            layout: Layout::Shared,
            prototypes: prototypes(&plan, root),
        })
    }

    /// The level that picks a part's mesh.
    #[inline]
    pub fn level(&self, part: &Part) -> u16 {
        match self.layout {
            Layout::Levels => part.lineage.level,
            _ => 0,
        }
    }

    /// The name of mesh `index` out of `count`, padded so that names sort in order.
    pub fn mesh_name(&self, tree: &str, index: usize, count: usize) -> String {
        let (number, width) = (index + 1, count.to_string().len());
        match self.layout {
            Layout::Levels => format!("{tree}_level_{number:0width$}"),
            Layout::Shared => format!("{tree}_limb_{number:0width$}"),
            _ => tree.into(),
        }
    }
}

/// The parts that are in no repeated subtree, if there are any, and then each repeated subtree.
fn prototypes<'a>(plan: &InstancingPlan, root: Subtree<'a>) -> Vec<Prototype<'a>> {
    let (above, repeats) = plan.split(root);
    let unique = (!above.is_empty()).then(|| (Contents::List(above), vec![Transform::IDENTITY]));
    let repeated = repeats
        .into_iter()
        .map(|(subtree, transforms)| (Contents::Subtree(subtree), transforms));
    unique
        .into_iter()
        .chain(repeated)
        .map(|(parts, instances)| Prototype { parts, instances })
        .collect()
}

impl Prototype<'_> {
    pub fn part_count(&self) -> usize {
        match &self.parts {
            Contents::Subtree(subtree) => subtree.part_count() as usize,
            Contents::List(parts) => parts.len(),
        }
    }

    /// All its parts, in ranges of at most `length`.
    pub fn ranges(&self, length: usize) -> Vec<PartRange<'_>> {
        let parts = match &self.parts {
            Contents::Subtree(subtree) => Cursor::Walk(subtree.parts()),
            Contents::List(parts) => Cursor::List(parts),
        };
        let mut rest = PartRange {
            start: 0,
            end: self.part_count(),
            parts,
        };
        (0..rest.len().div_ceil(length))
            .map(|_| rest.split_off(length))
            .collect()
    }
}

impl PartRange<'_> {
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Splits off the first `count` parts, or all if there are fewer.
    pub fn split_off(&mut self, count: usize) -> Self {
        let count = count.min(self.len());
        let first = Self {
            end: self.start + count,
            ..self.clone()
        };
        self.start += count;
        match &mut self.parts {
            Cursor::Walk(parts) if self.start < self.end => parts.advance(count as u64),
            Cursor::Walk(_) | Cursor::List(_) => {}
        }
        first
    }
}

impl<'a> Iterator for PartRange<'a> {
    /// A part, and its number in the prototype.
    type Item = (usize, Part<'a>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.start == self.end {
            return None;
        }
        let number = self.start;
        self.start += 1;
        match &mut self.parts {
            Cursor::Walk(parts) => Some((number, parts.next()?)),
            Cursor::List(parts) => Some((number, parts[number])),
        }
    }
}
