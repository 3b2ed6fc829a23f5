//! The coloured patches and the edges of one part.

use crate::drawing::backdrop::Backdrop;
use crate::drawing::convex;
use crate::drawing::paths::fills::Patch;
use crate::drawing::paths::strokes::{Line, LineWeights};
use crate::drawing::paths::{Opacity, Srgb8};
use crate::drawing::shadows::{Illumination, Shadows};
use crate::drawing::styles::input_output::StyleInput;
use crate::drawing::visibility::{Fragment, ProjectedPart, VisiblePart, level_of_detail};
use crate::geometry::Vector;
use crate::scene::{Colour, Material};

/// A part whose breadth is under this many widths of a trap is *small*, and lies on an underlay.
const SMALL_TRAPS: f64 = 3.;

/// A face with edges drawn over its seams is small too, if less of it shows than a square whose side
/// is this many widths of a trap. Counting it as small spares finding its traps.
const SMALL_EDGED_TRAPS: f64 = 16.;

/// A small part that is fewer [samples](level_of_detail::sample_size) broad than this is a
/// hairline: its anti-aliased rim is much of its ink.
const HAIRLINE_SAMPLES: f64 = 6.;

/// How the colours of a drawing will be printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printing {
    /// All the colours are printed together, so one may be painted over another.
    Composite,
    /// Each colour is printed alone. None lies under another except for its trap, so there is no
    /// underlay.
    Separated,
}

/// How a style colours surfaces.
pub trait Shader: Sync {
    /// The colour of faces too small to tell apart.
    fn mean(&self, material: &Material, illumination: Illumination) -> Srgb8;

    /// The colour of a face with this unit normal. `room_for_tones` is the part's breadth divided by
    /// the width of a trap, which is about how many bands of different tone would fit across the
    /// part.
    fn face(
        &self,
        material: &Material,
        _normal: &Vector,
        _room_for_tones: f64,
        illumination: Illumination,
    ) -> Srgb8 {
        self.mean(material, illumination)
    }

    /// Whether the parts' own colours must be kept, even where they are too fine to tell apart.
    fn has_exact_colours(&self) -> bool {
        false
    }

    /// The paint of the shadow on the ground.
    fn ground(&self) -> (Srgb8, Opacity) {
        (
            self.mean(&Material::default(), Illumination::Shaded),
            Opacity::Opaque,
        )
    }
}

/// What shows of one part.
#[derive(Default)]
pub struct PaintedPart {
    pub patches: Vec<Patch>,
    pub edges: Vec<Line>,
}

/// Turns what shows of each part into patches and edges.
pub struct Painter<'a> {
    pub input: &'a StyleInput<'a>,
    pub shader: &'a dyn Shader,
    pub shadows: Option<&'a Shadows<'a>>,
    pub printing: Printing,
    /// The width of a trap, in millimetres.
    pub trap: f64,
    /// The breadth below which a small part is a hairline.
    hairline: f64,
    /// The widths of edges, or `None` if no edges are drawn.
    weights: Option<LineWeights>,
    /// The widths of the edges of a part that its paper hides, or `None` if edges were turned off.
    outline_weights: Option<LineWeights>,
    backdrop: Backdrop,
}

impl<'a> Painter<'a> {
    pub fn new(
        input: &'a StyleInput<'a>,
        shader: &'a dyn Shader,
        shadows: Option<&'a Shadows<'a>>,
        printing: Printing,
    ) -> Self {
        let weights = |widest| LineWeights::new(widest, input.options);
        Self {
            input,
            shader,
            shadows,
            printing,
            trap: input.page.trap(),
            hairline: HAIRLINE_SAMPLES * level_of_detail::sample_size(input.page),
            weights: input.page.stroke.map(weights),
            outline_weights: input.page.outline.map(weights),
            backdrop: input.options.backdrop(),
        }
    }

    /// Whether a part is too small for traps to hide its seams, and can lie on an underlay instead.
    pub fn is_small(&self, part: &ProjectedPart) -> bool {
        self.printing == Printing::Composite && part.breadth < SMALL_TRAPS * self.trap
    }

    pub fn visible_part(&self, visible: VisiblePart) -> PaintedPart {
        let part = visible.part;
        let pen = self.edge_pen(part);
        let mut edges = Vec::new();
        if let Some(pen) = pen {
            edges = visible
                .lines()
                .into_iter()
                .map(|segment| pen.along(segment))
                .collect();
        }
        PaintedPart {
            patches: self.patches(part, visible.fragments(), pen.is_some()),
            edges,
        }
    }

    /// A line with the width and colour of a part's edges. Returns `None` if its edges are not drawn.
    fn edge_pen(&self, part: &ProjectedPart) -> Option<Line> {
        let ink = self.input.options.ink_on_paper();
        if let Some(weights) = self.outline_weights
            && part.breadth >= weights.tiny_breadth()
            && self.is_hidden_by_paper(part)
        {
            return Some(weights.pen(part.breadth, ink.bytes()));
        }
        let weights = self.weights?;
        // Between fills that show by themselves, black looks best on paper of any colour. But edges that
        // are printed alone have only one ink.
        let ink = match self.printing {
            Printing::Composite => self.input.options.chosen_ink().unwrap_or(Colour::BLACK),
            Printing::Separated => ink,
        };
        (part.breadth >= weights.small_breadth()).then(|| weights.pen(part.breadth, ink.bytes()))
    }

    /// Whether any face of a part could be taken for the paper.
    fn is_hidden_by_paper(&self, part: &ProjectedPart) -> bool {
        let material = part.part.material;
        let is_hidden = |normal: &Vector, illumination| {
            let colour = self
                .shader
                .face(material, normal, part.breadth / self.trap, illumination);
            self.backdrop
                .hides_fill(self.backdrop.under(colour, material.opacity.into()))
        };
        part.fronts().iter().any(|plane| {
            is_hidden(&plane.normal, Illumination::Lit)
                || (self.shadows.is_some() && is_hidden(&plane.normal, Illumination::Shaded))
        })
    }

    /// The colour in which to paint a face that has no edges, so that it can be told from the paper.
    pub fn without_edges(&self, colour: Srgb8) -> Srgb8 {
        if self.outline_weights.is_none() || !self.backdrop.hides_fill(colour) {
            return colour;
        }
        match self.printing {
            Printing::Composite => self.backdrop.set_off(colour),
            Printing::Separated => self.input.options.ink_on_paper().bytes(),
        }
    }

    /// Colours the convex pieces that show of a part's faces, cutting them where shadows fall.
    fn patches(
        &self,
        part: &ProjectedPart,
        fragments: Vec<Fragment>,
        has_edges: bool,
    ) -> Vec<Patch> {
        let material = part.part.material;
        let room_for_tones = part.breadth / self.trap;
        // Edges cover the seams between a part's faces, but none is drawn between the facets of a round
        // part.
        let seams_hidden = has_edges && !part.is_round() && self.printing == Printing::Composite;
        let is_hairline = self.is_small(part) && part.breadth < self.hairline;
        // `mean` is not painted. It only chooses which patches share an underlay, and is the same for
        // the part's lit and shaded patches.
        let underlay_illumination = if self.shadows.is_some() {
            Illumination::Shaded
        } else {
            Illumination::Lit
        };
        let mean = self.shader.mean(material, underlay_illumination);

        let mut patches = Vec::new();
        Shadows::by_face(
            self.shadows,
            part,
            fragments,
            |facet, illumination, of_face| {
                let shaded = |normal: &Vector| {
                    let colour = self
                        .shader
                        .face(material, normal, room_for_tones, illumination);
                    if has_edges {
                        colour
                    } else {
                        self.without_edges(colour)
                    }
                };
                let usual_colour = shaded(&facet.plane.normal);
                let colour_of = |fragment: &Fragment| {
                    let normal = part.shading_normal(&facet, &fragment.corners);
                    if normal == facet.plane.normal {
                        usual_colour
                    } else {
                        shaded(&normal)
                    }
                };
                let area: f64 = of_face
                    .iter()
                    .map(|fragment| convex::area(&fragment.corners))
                    .sum();
                let is_small = self.is_small(part)
                    || (seams_hidden && area < (SMALL_EDGED_TRAPS * self.trap).powi(2));
                let part_colour = if is_small { Some(mean) } else { None };
                patches.extend(of_face.iter_mut().map(|fragment| Patch {
                    colour: colour_of(fragment),
                    corners: std::mem::take(&mut fragment.corners),
                    part_colour,
                    is_hairline,
                }));
            },
        );
        patches
    }
}
