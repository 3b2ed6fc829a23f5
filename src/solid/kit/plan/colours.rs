//! What it costs to print some of a tree in the wrong colour, since a piece has only one.

use super::sections::{Pose, Section};
use super::tree::{Node, Tree};
use crate::scene::Colour;

/// A cut is worth its handling if it gives this many square millimetres their own colour.
const PATCH: f64 = 100.;

/// In a large tree it must also be this fraction of the surface, so that the number of pieces does not
/// grow with the size.
const PATCH_OF_WHOLE: f64 = 0.005;

/// For each section, what its surface in each colour of the palette is worth, in cubic millimetres of
/// support. The numbers are whole, so that alike branches choose alike.
pub struct Colours(Vec<Vec<f64>>);

impl Colours {
    /// `handling` is the support that a cut must save by default.
    pub fn new(tree: &Tree, sections: &[Section], palette: &[Colour], handling: f64) -> Self {
        let area = |node: &Node| node.exposure.area();
        let whole: f64 = tree.nodes.iter().map(area).sum();
        let price = handling / PATCH.max(PATCH_OF_WHOLE * whole);
        let worth = |section: &Section, colour: Colour| {
            let nodes = section.nodes.iter().map(|&node| &tree.nodes[node]);
            let painted = nodes.filter(|node| node.portion.primitive.material.colour == colour);
            (price * painted.map(area).sum::<f64>()).round()
        };
        let of_section = |section| palette.iter().map(|&it| worth(section, it)).collect();
        Self(sections.iter().map(of_section).collect())
    }

    /// The places in the palette of the colours that a piece in this pose may take. There is always one,
    /// which costs nothing if there is no palette.
    pub fn of(&self, pose: &Pose) -> Vec<usize> {
        let shows = |&colour: &usize| {
            let mut members = pose.members.iter();
            members.any(|member| self.0[member.section][colour] > 0.)
        };
        let found: Vec<_> = (0..self.0[0].len()).filter(shows).collect();
        if found.is_empty() { vec![0] } else { found }
    }

    /// What is lost if the section is printed in `colour`.
    pub fn cost(&self, section: usize, colour: usize) -> f64 {
        let worths = self.0[section].iter().enumerate();
        let others = worths.filter(|&(other, _)| other != colour);
        others.map(|(_, worth)| worth).sum()
    }
}
