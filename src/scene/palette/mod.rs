//! Repainting a scene in a few colours: [weigh](areas) its colours by area, sort them into
//! [hues], [choose](mod@quantise) among them, and give each material the nearest of the result.

mod areas;
mod hues;
mod quantise;

use std::borrow::Cow;
use std::str::FromStr;

use super::{Colour, Scene};

/// The few colours to repaint a tree in.
///
/// It parses from a number of colours, such as `4`, or from a list such as `brown,#339900`.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette(Selection);

#[derive(Clone, Debug, PartialEq)]
enum Selection {
    Best(usize),
    Given(Vec<Colour>),
}

/// Why there is no such [`Palette`].
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct PaletteError(String);

impl Palette {
    /// The most colours in a palette.
    pub const LIMIT: usize = 256;

    /// At most `count` colours, all of them the tree's own. Each distinct hue gets one before any
    /// gets a second.
    ///
    /// # Errors
    ///
    /// If `count` is 0, or more than [`LIMIT`](Self::LIMIT).
    pub fn best(count: usize) -> Result<Self, PaletteError> {
        Self::checked(count, Selection::Best(count))
    }

    /// These colours, in this order.
    ///
    /// # Errors
    ///
    /// If there are none, or more than [`LIMIT`](Self::LIMIT).
    pub fn from_colours(colours: impl IntoIterator<Item = Colour>) -> Result<Self, PaletteError> {
        let colours: Vec<_> = colours.into_iter().collect();
        Self::checked(colours.len(), Selection::Given(colours))
    }

    fn checked(count: usize, selection: Selection) -> Result<Self, PaletteError> {
        let most = Self::LIMIT;
        if !(1..=most).contains(&count) {
            return Err(PaletteError(format!(
                "a palette has from 1 to {most} colours, not {count}"
            )));
        }
        Ok(Self(selection))
    }

    /// The most colours that it gives any tree.
    pub fn max_colours(&self) -> usize {
        match &self.0 {
            Selection::Best(count) => *count,
            Selection::Given(colours) => colours.len(),
        }
    }

    /// Its colours for `scene`: those given, whether or not a part takes them, or else the best
    /// ones, in the order in which the tree first uses them.
    pub fn colours(&self, scene: &Scene) -> Vec<Colour> {
        self.colours_among(scene, |_| true)
    }

    /// As [`colours`](Self::colours), but the best are chosen only among those that are `usable`. So
    /// there may be none.
    pub(crate) fn colours_among(
        &self,
        scene: &Scene,
        usable: impl Fn(Colour) -> bool,
    ) -> Vec<Colour> {
        match &self.0 {
            Selection::Best(count) => {
                let mut areas = areas::by_colour(scene);
                areas.retain(|entry| usable(entry.colour));
                quantise::best(&areas, *count)
            }
            Selection::Given(colours) => colours.clone(),
        }
    }

    /// Whether the colours were given, and are not found in the tree.
    pub(crate) fn is_given(&self) -> bool {
        matches!(self.0, Selection::Given(_))
    }
}

impl FromStr for Palette {
    type Err = PaletteError;

    fn from_str(text: &str) -> Result<Self, PaletteError> {
        if let Ok(count) = text.trim().parse() {
            return Self::best(count);
        }
        let mut colours = Vec::new();
        for word in split_list(text).map(str::trim) {
            // A hexadecimal colour may be written without its `#`. So a word of digits alone is refused,
            // or `100,200,255` would be read as the three colours #100, #200 and #255.
            let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
            match word.parse() {
                Ok(colour) if !is_number => colours.push(colour),
                _ => {
                    return Err(PaletteError(format!(
                        "`{word}` is no colour; give a number of colours, or a list such as brown,#ffd700,rgb(51,153,0)"
                    )));
                }
            }
        }
        Self::from_colours(colours)
    }
}

/// Splits at each comma that is not inside brackets, as those of `rgb(51,153,0)` are.
fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let mut open_brackets = 0;
    text.split(move |character| {
        match character {
            '(' => open_brackets += 1,
            ')' => open_brackets -= 1,
            _ => {}
        }
        character == ',' && open_brackets == 0
    })
}

impl Scene {
    /// The same parts, each in the colour of the palette that looks nearest to its own. No part is
    /// copied, and no repeated subtree is opened.
    pub fn with_palette(&self, palette: &Palette) -> Scene {
        self.repainted(&palette.colours(self))
    }

    /// The scene as a back end's `palette` option leaves it.
    pub(crate) fn in_palette(&self, palette: Option<&Palette>) -> Cow<'_, Scene> {
        match palette {
            Some(palette) => Cow::Owned(self.with_palette(palette)),
            None => Cow::Borrowed(self),
        }
    }

    /// The same parts, each in the nearest of `colours`, which must not be empty.
    pub(crate) fn repainted(&self, colours: &[Colour]) -> Scene {
        let nearest = Colour::nearest_among(colours);
        self.with_materials(|material| material.colour = colours[nearest(material.colour)])
    }
}

impl Colour {
    /// A function from any colour to the index of the one of `colours` that looks nearest.
    pub(crate) fn nearest_among(colours: &[Colour]) -> impl Fn(Colour) -> usize + use<> {
        let centres: Vec<_> = colours.iter().map(|colour| colour.oklab()).collect();
        move |colour| quantise::nearest(&centres, &colour.oklab())
    }
}
