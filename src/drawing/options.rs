//! What a caller may choose about a drawing.

use super::backdrop::Backdrop;
use super::paper::{Paper, Sheet};
use super::press::{Press, Profile};
use crate::keyword::keywords;
use crate::{Colour, Palette, View};

keywords! {
    /// What is drawn of the surfaces that show.
    #[derive(Default)]
    pub enum Style {
        #[default]
        Shaded = "shaded": "The parts' colours, lit by face, with fine edges",
        Flat = "flat": "The parts' exact colours, with edges only round those that match the paper",
        /// Each edge is drawn once, in an order that keeps the pen's travel short.
        Lines = "lines": "Visible edges only, for a pen plotter",
        Silhouette = "silhouette": "The united outline and its holes, for a cutter: filled, or outlined if a stroke is given",
        /// A [`Render`](super::Render) makes this style, and a [`Drawing`](super::Drawing) refuses it.
        Lit = "lit": "Soft shadows, bounced light and glowing parts; made of pixels, so not for SVG",
        Hatch = "hatch": "Visible edges, and tone made of lines, as in an engraving",
    }
}

/// How the sun lights a style.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sunlight {
    None,
    /// The sun is a point, and casts shadows only if they are asked for.
    Sharp,
    /// The sun is a disc, and always casts shadows.
    Soft,
}

impl Style {
    /// The default width of the widest line, in millimetres, on a page 200 mm across. It is `None` if
    /// the style has no lines by default.
    pub(super) fn usual_stroke(self) -> Option<f64> {
        match self {
            Self::Lines | Self::Hatch => Some(0.3),
            Self::Shaded => Some(0.2),
            Self::Flat | Self::Silhouette | Self::Lit => None,
        }
    }

    /// Whether the style has nothing but lines.
    pub fn is_linework(self) -> bool {
        match self {
            Self::Lines | Self::Hatch => true,
            Self::Shaded | Self::Flat | Self::Silhouette | Self::Lit => false,
        }
    }

    pub(super) fn sunlight(self) -> Sunlight {
        match self {
            Self::Flat | Self::Lines | Self::Silhouette => Sunlight::None,
            Self::Shaded | Self::Hatch => Sunlight::Sharp,
            Self::Lit => Sunlight::Soft,
        }
    }
}

/// How wide lines are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Stroke {
    /// What suits the style and the size of the page.
    #[default]
    Auto,
    /// No lines.
    None,
    /// This many millimetres on large parts, and thinner on small ones.
    Width(f64),
    /// This many millimetres everywhere, as a plotter draws. Lines that there is no room for
    /// are left out.
    Pen(f64),
}

/// The view, style and page of a [`Drawing`](super::Drawing). Lengths are in millimetres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Where the viewer stands. The default is [the scene's own view](crate::Scene::view).
    pub view: Option<View>,
    /// What is drawn.
    pub style: Style,
    /// The size of the page.
    pub sheet: Sheet,
    /// The least space between the drawing and each edge of the page. The default is 5% of the
    /// paper's shorter side, or of a cropped page's width.
    pub margin: Option<f64>,
    /// How far the background runs on past each edge of the page, to be trimmed off. With crop
    /// marks, shops expect 3.
    pub bleed: f64,
    /// The colour of the page. The default is none: transparent, or bare paper.
    pub background: Option<Colour>,
    /// The width of lines.
    pub stroke: Stroke,
    /// The colour of lines and of the silhouette. With a palette, in [`Style::Hatch`], it is a key pen
    /// for the outlines. The default is black, which gives way to white on a dark background, and to
    /// the pens of a palette.
    pub ink: Colour,
    /// Whether a black [`ink`](Self::ink) is a choice, as any other colour is, and so never gives way.
    pub ink_is_chosen: bool,
    /// Pixels an inch, 300 by default. It sets the size of a PNG, and in every format how fine a
    /// detail of a deep tree is kept.
    pub dpi: f64,
    /// Whether PDF and EPS give colours as the inks of a press, which makes a PDF a PDF/X.
    pub cmyk: bool,
    /// The press, in place of the built-in one. It implies [`cmyk`](Self::cmyk).
    pub profile: Option<Profile>,
    /// The title recorded in the file, unless it is empty. A file keeps its first 200 characters.
    pub name: String,
    /// Repaints the tree in a few colours. In [`Style::Lines`] and [`Style::Hatch`] each is a pen, and
    /// in those two styles and [`Style::Flat`] each has its own layer in an SVG.
    pub palette: Option<Palette>,
    /// Where the light comes from, in the scene. By default it comes over the viewer's left shoulder.
    pub sun: Option<View>,
    /// Whether parts cast shadows, on each other and on the ground, in [`Style::Shaded`] and
    /// [`Style::Hatch`]. The page makes room for the shadow on the ground. A lit picture always
    /// has shadows.
    pub shadows: bool,
    /// The narrowest that a [`Style::Silhouette`] may be. Holes too small to hold a disc that wide are
    /// closed.
    pub min_feature: Option<f64>,
    /// Prints the page as a [`Poster`](super::Poster), on sheets of this paper.
    pub tile: Option<Paper>,
    /// The width of the strip that neighbouring sheets of a poster share. The default is 10.
    pub overlap: Option<f64>,
    /// The bare edge of each sheet of a poster. The default suits home printers: 15 on the short edges,
    /// and 7 on the long ones.
    pub tile_margin: Option<f64>,
    /// Whether to mark the trim for a shop that will cut the page. The marks lie outside the bleed,
    /// and the page grows to hold them.
    pub crop_marks: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            view: None,
            style: Style::default(),
            sheet: Sheet::default(),
            margin: None,
            bleed: 0.,
            background: None,
            stroke: Stroke::default(),
            ink: Colour::BLACK,
            ink_is_chosen: false,
            dpi: 300.,
            cmyk: false,
            profile: None,
            name: String::new(),
            palette: None,
            sun: None,
            shadows: false,
            min_feature: None,
            tile: None,
            overlap: None,
            tile_margin: None,
            crop_marks: false,
        }
    }
}

/// Paper with no sRGB channel above this counts as black, and gets no shadow on the ground. A shadow
/// would darken it by only about 5 levels in 255.
const BLACK_PAPER: f64 = 0.1;

impl Options {
    /// What the tree is seen against. A transparent page is taken to end up on white.
    pub(super) fn backdrop(&self) -> Backdrop {
        Backdrop::new(self.background.unwrap_or(Colour::WHITE))
    }

    pub(super) fn chosen_ink(&self) -> Option<Colour> {
        (self.ink_is_chosen || self.ink != Colour::BLACK).then_some(self.ink)
    }

    /// The colour of lines that lie on bare paper.
    pub(super) fn ink_on_paper(&self) -> Colour {
        self.chosen_ink().unwrap_or(self.backdrop().ink())
    }

    /// Whether hatching is lighter than the paper, so that lines stand for light.
    pub(super) fn is_inverted(&self) -> bool {
        if self.style != Style::Hatch {
            return false;
        }
        if self.palette.is_some() {
            return self.backdrop().is_dark();
        }
        let lightness = |colour: Colour| colour.oklab().x;
        let is_darker = |paper: Colour| lightness(paper) < lightness(self.ink_on_paper());
        self.background.is_some_and(is_darker)
    }

    /// Whether there is a shadow on the ground that would show on this colour of paper.
    pub(super) fn shows_ground_shadow(&self) -> bool {
        let is_black = |paper: Colour| paper.srgb().iter().all(|&channel| channel <= BLACK_PAPER);
        let has_shadows = self.shadows || self.style.sunlight() == Sunlight::Soft;
        has_shadows && !self.is_inverted() && !self.background.is_some_and(is_black)
    }

    /// The press in whose inks PDF and EPS give their colours, if they do.
    pub(super) fn press(&self) -> Option<Press<'_>> {
        match &self.profile {
            Some(profile) => Some(Press::Shop(profile)),
            None => self.cmyk.then_some(Press::BuiltIn),
        }
    }

    /// The name of the press in whose inks PDF and EPS give their colours. It is `None` if they are sRGB.
    pub fn press_name(&self) -> Option<&str> {
        Some(match self.press()? {
            Press::BuiltIn => Press::BUILT_IN_NAME,
            Press::Shop(profile) => profile.name(),
        })
    }
}
