//! What a user should know of a mesh that was written, and what to do about it.

use std::fmt::{self, Display};

use super::error::STAND_IT_UP;
use super::options::{Layout, Options};
use super::report::Report;
use crate::{Fix, MAX_PARTS, Remedies, Trouble};

/// A way in which a file is not quite what was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// [`Layout::Shared`] was asked for, and the mesh is merged.
    NothingToShare,
    /// See [`Report::rounded_materials`].
    RoundedMaterials,
    /// See [`Report::mean_colours`].
    MeanColours,
    /// See [`Report::too_many_primitives`].
    TooManyPrimitives,
    /// See [`Report::unused_segments`].
    UnusedSegments,
    /// See [`Report::loose_height`].
    LooseHeight,
    /// See [`Report::squat_model`].
    LyingModel,
    /// See [`Report::has_no_boxes`].
    NoBoxes,
    /// The model for every box has a picture, which goes only with the model for a named shape.
    UnusedPicture,
    /// A model's MTL file, or one of its pictures, could not be used, for this reason.
    UnreadMaterial(String),
    /// The wind's skeleton is only its root.
    NothingSways,
    /// See [`Report::levels_grow_together`].
    LevelsGrowTogether,
    /// See [`Report::crowded_parts`].
    CrowdedParts(u64),
    /// See [`Report::collapsed_parts`].
    CollapsedParts(u64),
}

impl Report {
    /// The warnings of a file that was written with these `options`.
    pub fn warnings(&self, options: &Options) -> Vec<Warning> {
        let is_unshared = options.layout == Layout::Shared && self.layout != Layout::Shared;
        let for_boxes = options.stand_in.as_ref();
        let has_unused_picture =
            !self.has_no_boxes && for_boxes.is_some_and(|model| model.has_pictures());
        let possible = [
            (is_unshared, Warning::NothingToShare),
            (self.rounded_materials, Warning::RoundedMaterials),
            (self.mean_colours, Warning::MeanColours),
            (self.too_many_primitives, Warning::TooManyPrimitives),
            (self.unused_segments, Warning::UnusedSegments),
            (self.loose_height, Warning::LooseHeight),
            (self.squat_model, Warning::LyingModel),
            (self.has_no_boxes, Warning::NoBoxes),
            (has_unused_picture, Warning::UnusedPicture),
            (self.bones == 1, Warning::NothingSways),
            (self.levels_grow_together, Warning::LevelsGrowTogether),
            (
                self.crowded_parts > 0,
                Warning::CrowdedParts(self.crowded_parts),
            ),
            (
                self.collapsed_parts > 0,
                Warning::CollapsedParts(self.collapsed_parts),
            ),
        ];
        let mut warnings = Vec::new();
        for (applies, warning) in possible {
            if applies {
                warnings.push(warning);
            }
        }
        for model in options.models.values() {
            warnings.extend(
                model
                    .problems()
                    .iter()
                    .cloned()
                    .map(Warning::UnreadMaterial),
            );
        }
        warnings
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = |count: u64| match count {
            1 => "1 part".into(),
            _ => format!("{count} parts"),
        };
        let cause: &str = match self {
            Self::NothingToShare => {
                "no subtree repeats in a way that glTF can share, so the mesh is merged"
            }
            Self::RoundedMaterials => {
                "there are too many kinds of emission, opacity and shine for a material each, so \
                 similar ones were joined"
            }
            Self::MeanColours => {
                "Blender does not connect an OBJ's vertex colours, so each shape shows in its mean colour"
            }
            Self::TooManyPrimitives => {
                "the mesh has more than 256 primitives, and Godot reads no more"
            }
            Self::UnusedSegments => "--segments has no effect, since the tree has no round part",
            Self::LooseHeight => {
                "the tree is too large to measure exactly, so it may be lower than --height"
            }
            Self::NoBoxes => "the tree has no boxes for the model to replace",
            Self::LyingModel => {
                "a leaf's model is much wider than it is high, and so comes out too large"
            }
            Self::UnusedPicture => {
                "a model for every box takes the box's material, and not its own picture"
            }
            Self::UnreadMaterial(problem) => problem,
            Self::NothingSways => "no part grows from another, so the wind has nothing to move",
            Self::LevelsGrowTogether => {
                "the tree has more than 32 levels, so neighbouring ones grow together"
            }
            Self::CrowdedParts(count) => &format!(
                "too many faces lie on one another to keep them all in order; at {}, an earlier one \
                 may show",
                parts(*count)
            ),
            Self::CollapsedParts(count) => &format!(
                "32-bit coordinates leave {} with no volume: too small, or too thin for the \
                 distance from the origin",
                parts(*count)
            ),
        };
        f.write_str(cause)
    }
}

impl Trouble for Warning {
    fn remedies(&self) -> Remedies {
        let hint = |text: &str| Remedies::default().with_hint(text);
        match self {
            Self::NothingToShare => Fix::new("let the layout follow the tree")
                .unset("layout")
                .into(),
            Self::RoundedMaterials => {
                hint("importers slow down past 256, so let the script use fewer")
            }
            Self::MeanColours => hint("a glTF file keeps the colours")
                .with_fix(Fix::new("make a material for each colour").set("materials", "colours")),
            Self::TooManyPrimitives => Fix::new("make an object of each level")
                .set("layout", "levels")
                .into(),
            Self::UnusedSegments => Fix::new("reset the segments").unset("segments").into(),
            Self::LooseHeight => Remedies::default().with_most_parts(MAX_PARTS),
            Self::NoBoxes => {
                hint("give the model the name of one of the tree's shapes, as in cone=FILE.obj")
            }
            Self::LyingModel => hint(&format!("if it is lying down, {STAND_IT_UP}")),
            Self::UnusedPicture => hint("give the model the name of a shape, as in box=FILE.obj"),
            Self::UnreadMaterial(_) => hint(
                "keep the MTL file and its pictures, as PNG, JPEG, TGA or BMP, beside the model",
            ),
            Self::NothingSways => hint("a part sways if it starts on or near another"),
            Self::LevelsGrowTogether => {
                hint("viewers keep a copy of the mesh for each, so 32 is the most")
            }
            Self::CrowdedParts(_) => hint("let the script place fewer parts in one spot"),
            Self::CollapsedParts(_) => {
                hint("let the script place them nearer the origin, or larger")
            }
        }
    }
}
