//! Choosing between a search and thickening, and making the new scene.

use super::forms::Forms;
use super::stacks::Stacks;
use super::thickening::Thickening;
use crate::geometry::extremes;
use crate::scene::{Builder, Scene, SceneError};

/// The most parts that are compared with one another. That takes about a tenth of a second and 25 MB.
const MOST_SEARCHED: u64 = 1 << 16;

/// What a search for coplanar faces found.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Findings {
    /// Parts with a face that overlaps an earlier part's.
    pub coplanar_parts: u64,
    /// Parts with a face that lies on so many others that lifting it above them all would visibly
    /// change the part.
    pub crowded_parts: u64,
}

impl Scene {
    /// The same parts as a [mesh](crate::mesh) of one object has them by default: where faces of two
    /// parts overlap in one plane and look the same way, the later part is grown a little, so that it
    /// shows. No corner moves by more than a thousandth of the tree's size.
    ///
    /// Past 65,536 parts there is no search, and every part grows. A scene with more parts than its
    /// limit lets it hold one by one stays as it is.
    ///
    /// # Errors
    ///
    /// If there is no memory for a copy of the parts.
    pub fn with_faces_apart(&self) -> Result<Scene, SceneError> {
        let forms = Forms::default();
        if self.is_searchable() {
            let (scene, _) = self.searched(&forms)?;
            return Ok(scene);
        }
        if self.part_count() > self.max_parts {
            return Ok(self.clone());
        }
        let thickening = Thickening::of_subtree(self.root(), &forms, self.longest_side());
        let mut builder = Builder::like(self);
        for (number, mut part) in self.parts().enumerate() {
            thickening.grow(number, std::iter::once(&mut part));
            builder.copy(&part)?;
        }
        builder.finish()
    }

    /// Whether the parts are few enough to be [searched](Self::searched).
    pub(crate) fn is_searchable(&self) -> bool {
        self.part_count() <= MOST_SEARCHED.min(self.max_parts)
    }

    /// Compares every part with every other. If any part grows, the new scene has no repeats.
    pub(crate) fn searched(&self, forms: &Forms) -> Result<(Scene, Findings), SceneError> {
        let stacks = Stacks::new(self.parts().collect(), forms, self.longest_side());
        let mut findings = Findings::default();
        if stacks.pushes.is_empty() {
            return Ok((self.clone(), findings));
        }
        for pushes in stacks.pushes.chunk_by(|a, b| a.part == b.part) {
            findings.coplanar_parts += 1;
            if pushes.iter().any(|push| push.crowded) {
                findings.crowded_parts += 1;
            }
        }
        let mut builder = Builder::like(self);
        for grown in stacks.grown() {
            builder.copy(&grown.part())?;
        }
        Ok((builder.finish()?, findings))
    }

    /// The size that all limits on moving a face are fractions of.
    pub(crate) fn longest_side(&self) -> f64 {
        let [_, longest] = extremes(self.bounds().size());
        longest
    }
}
