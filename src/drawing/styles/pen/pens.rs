//! Which pen draws each part.

use rustc_hash::FxHashMap;

use crate::drawing::Style;
use crate::drawing::paths::Srgb8;
use crate::drawing::styles::input_output::StyleInput;
use crate::scene::{Colour, Material};

/// The pens of a drawing in lines.
pub struct Pens {
    /// Those of the palette, and then any key pen. It is empty with no palette.
    layers: Vec<Srgb8>,
    /// The one that draws all the outlines, if one does.
    key: Option<Srgb8>,
    /// The one for the shadow on the ground, and with no palette for everything.
    pub boldest: Srgb8,
    by_colour: FxHashMap<[u32; 3], Srgb8>,
}

impl Pens {
    pub fn new(&StyleInput { scene, options, .. }: &StyleInput) -> Self {
        let ink = options.ink_on_paper();
        let Some(palette) = &options.palette else {
            return Self {
                layers: Vec::new(),
                key: None,
                boldest: ink.bytes(),
                by_colour: FxHashMap::default(),
            };
        };
        let backdrop = options.backdrop();
        let shows = |colour: Colour| !backdrop.hides_line(colour.bytes());
        let mut colours = palette.colours_among(scene, shows);
        if colours.is_empty() {
            colours.push(backdrop.ink());
        }

        let key = options
            .chosen_ink()
            .filter(|_| options.style == Style::Hatch);
        colours.extend(key);
        let layers: Vec<_> = colours.iter().map(|colour| colour.bytes()).collect();
        let contrast = |pen: &Srgb8| backdrop.contrast(*pen);
        let boldest = layers
            .iter()
            .copied()
            .max_by(|a, b| contrast(a).total_cmp(&contrast(b)));
        let boldest = key.map(Colour::bytes).or(boldest).unwrap_or(ink.bytes());

        let nearest = Colour::nearest_among(&colours);
        let mut by_colour = FxHashMap::default();
        for &Material { colour, .. } in scene.materials() {
            // A part of the paper's own colour is all outline, which the palest pen would hardly show.
            let pen = if !palette.is_given() && backdrop.hides_fill(colour.bytes()) {
                boldest
            } else {
                layers[nearest(colour)]
            };
            by_colour.insert(colour.bits(), pen);
        }
        Self {
            layers,
            key: key.map(Colour::bytes),
            boldest,
            by_colour,
        }
    }

    /// The pen that stands for a part's colour. There is none with no palette.
    pub fn standing_for(&self, material: &Material) -> Option<Srgb8> {
        self.by_colour.get(&material.colour.bits()).copied()
    }

    /// The pen for a part's hatching, and for the whole of a part that is too slim to outline.
    pub fn for_tone(&self, material: &Material) -> Srgb8 {
        self.standing_for(material).unwrap_or(self.boldest)
    }

    pub fn for_edges(&self, material: &Material) -> Srgb8 {
        self.key.unwrap_or_else(|| self.for_tone(material))
    }

    /// The number of a pen's layer, from 1. There is none with no palette.
    pub fn layer(&self, pen: Srgb8) -> Option<usize> {
        Some(1 + self.layers.iter().position(|&known| known == pen)?)
    }
}
