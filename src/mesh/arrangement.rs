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
    pub sources: Vec<Source<'a>>,
}

pub(super) struct Source<'a> {
    parts: Held<'a>,
    pub placements: Vec<Transform>,
}

enum Held<'a> {
    Subtree(Subtree<'a>),
    List(Vec<Part<'a>>),
}

/// Consecutive parts of a source.
#[derive(Clone)]
pub(super) enum Run<'a> {
    Walked(Parts<'a>, usize),
    Listed(&'a [Part<'a>]),
}

impl<'a> Arrangement<'a> {
    pub fn new(scene: &'a Scene, layout: Layout, format: Format) -> Result<Self, Error> {
        let (root, count) = (scene.root(), scene.part_count());
        let cut = match (layout, format) {
            (Layout::Shared, Format::Obj) => return Err(Error::SharedObj),
            (_, Format::Obj) | (Layout::Merged | Layout::Levels, _) => None,
            (Layout::Shared, _) => InstancingPlan::cheapest(root, OBJECT_COST),
            (Layout::Auto, _) if count <= EDITABLE_PARTS.min(scene.max_parts()) => None,
            (Layout::Auto, _) => InstancingPlan::cheapest(root, OBJECT_COST)
                .filter(|cut| cut.cost < count || count > scene.max_parts()),
        };
        let Some(cut) = cut else {
            let could_share = || {
                InstancingPlan::cheapest(root, OBJECT_COST)
                    .is_some_and(|cut| cut.held <= scene.max_parts())
            };
            scene.check_limit(count).map_err(|error| {
                if could_share() {
                    Error::Unshared(error)
                } else {
                    error.into()
                }
            })?;
            return Ok(Self {
                layout: if layout == Layout::Levels {
                    layout
                } else {
                    Layout::Merged
                },
                sources: vec![Source {
                    parts: Held::Subtree(root),
                    placements: vec![Transform::IDENTITY],
                }],
            });
        };
        scene.check_limit(cut.held)?;
        Ok(Self {
            layout: Layout::Shared,
            sources: sources(&cut, root),
        })
    }

    /// The level that picks a part's mesh.
    #[inline]
    pub fn level(&self, part: &Part) -> u16 {
        if self.layout == Layout::Levels {
            part.lineage.level
        } else {
            0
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

/// The parts above the cut, if there are any, and then each repeated subtree.
fn sources<'a>(cut: &InstancingPlan, root: Subtree<'a>) -> Vec<Source<'a>> {
    let (above, repeats) = cut.split(root);
    let trunk = (!above.is_empty()).then(|| (Held::List(above), vec![Transform::IDENTITY]));
    let limbs = repeats
        .into_iter()
        .map(|(subtree, transforms)| (Held::Subtree(subtree), transforms));
    trunk
        .into_iter()
        .chain(limbs)
        .map(|(parts, placements)| Source { parts, placements })
        .collect()
}

impl Source<'_> {
    /// All its parts, in runs of at most `length`.
    pub fn runs(&self, length: usize) -> Vec<Run<'_>> {
        let mut rest = match &self.parts {
            Held::Subtree(subtree) => Run::Walked(subtree.parts(), subtree.part_count() as usize),
            Held::List(parts) => Run::Listed(parts),
        };
        (0..rest.len().div_ceil(length))
            .map(|_| rest.split_off(length))
            .collect()
    }
}

impl<'a> Run<'a> {
    pub fn len(&self) -> usize {
        match self {
            Self::Walked(_, length) => *length,
            Self::Listed(parts) => parts.len(),
        }
    }

    /// Splits off the first `count` parts, or all if there are fewer.
    pub fn split_off(&mut self, count: usize) -> Self {
        let count = count.min(self.len());
        match self {
            Self::Walked(parts, length) => {
                let first = Self::Walked(parts.clone(), count);
                *length -= count;
                parts.advance(if *length > 0 { count as u64 } else { 0 });
                first
            }
            Self::Listed(parts) => Self::Listed(parts.split_off(..count).unwrap_or_default()),
        }
    }
}

impl<'a> Iterator for Run<'a> {
    type Item = Part<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Part<'a>> {
        match self {
            Self::Walked(parts, length) => {
                *length = length.checked_sub(1)?;
                parts.next()
            }
            Self::Listed(parts) => parts.split_off_first().copied(),
        }
    }
}
