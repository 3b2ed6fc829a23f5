//! From light to pixels: tone mapping, the ground's shadow on the paper, and sRGB.

use std::sync::LazyLock;

use super::Spectrum;
use super::block::BLOCK;
use super::sky::Sky;
use crate::Colour;
use crate::drawing::backdrop::{Backdrop, FILL_CONTRAST};
use crate::drawing::tolerance::HAIRLINE;
use crate::drawing::{Error, Page};

/// The most opaque that a shadow is on a transparent page. It is under a half, so that cutting the
/// picture out at half opacity leaves just the tree.
const DARKEST_SHADOW: f64 = 0.48;

/// Shadows fade out over this fraction of the page's shorter side, which is about its usual margin.
const SHADOW_FADE: f64 = 0.06;

/// The tree also dims the ground faintly far around, by up to about this much of its light.
const FAINT: f64 = 0.15;

/// The `FAINT` dimming fades out over this fraction of the page's shorter side. Over less, it would
/// show as a frame.
const FAINT_FADE: f64 = 0.3;

/// Brighter light than this is compressed towards white, and not cut off.
const SHOULDER: f64 = 0.9;

/// A part's outline is set off from the paper fully below [`FILL_CONTRAST`], and not at all from this
/// many levels more. So the rim fades in along a face, and never starts abruptly.
const RIM_FADE: f64 = 16.;

/// The rim is set off by this share of what a fill would be. More would look drawn on.
const RIM_STRENGTH: f64 = 0.6;

/// Steps in the table of the sRGB curve. Between them it is straight to well within one level in 255.
const STEPS: usize = 4096;

/// The light that reaches one pixel.
#[derive(Clone, Copy)]
pub struct Exposure {
    /// The fraction of the pixel that parts cover.
    pub coverage: f64,
    /// The light that parts send to the viewer, times `coverage`.
    pub parts: Spectrum,
    /// The light on the ground behind the parts, relative to that on open ground.
    pub ground: Spectrum,
    /// How much of that comes straight from lamps.
    pub lamplight: Spectrum,
}

impl Exposure {
    /// A pixel with no part and no shadow.
    pub const NONE: Self = Self {
        coverage: 0.,
        parts: Spectrum::new(0., 0., 0.),
        ground: Spectrum::new(1., 1., 1.),
        lamplight: Spectrum::new(0., 0., 0.),
    };
}

/// Turns the light at each pixel into its colour.
pub struct Film {
    /// Width and height in pixels.
    pub size: [usize; 2],
    /// The background's colour, or `None` on a transparent page.
    paper: Option<Spectrum>,
    /// Whether the ground becomes bare paper towards the trimmed edge of the page.
    fades: bool,
    /// The width of the border that is trimmed off the page, in pixels.
    bleed: f64,
    /// What open ground would return if it had its own colour, and not the paper's.
    open_ground: Spectrum,
    backdrop: Backdrop,
    /// The width of the rim round a part that its paper would hide, in pixels.
    pub outline_width: usize,
}

impl Film {
    pub fn new(page: &Page, background: Option<Colour>, sky: &Sky) -> Result<Self, Error> {
        let albedo = sky.ground.unwrap_or_default();
        Ok(Self {
            size: page.pixels()?.map(|side| side as usize),
            // A sky with a page colour of its own, such as the night's, fills the page to its edges.
            fades: sky.backdrop.is_none(),
            bleed: page.bleed / page.pixel(),
            paper: background.map(|colour| colour.linear().into()),
            open_ground: albedo.component_mul(&sky.on(sky.up)),
            backdrop: Backdrop::new(background.unwrap_or(Colour::WHITE)),
            outline_width: ((HAIRLINE / page.pixel()).round() as usize).clamp(1, BLOCK),
        })
    }

    /// A pixel, as sRGB with straight alpha. `on_outline` tells how surely it is at the tree's outline.
    pub fn develop(
        &self,
        exposure: Exposure,
        position: [usize; 2],
        on_outline: impl Fn() -> f64,
    ) -> [u8; 4] {
        let Exposure {
            coverage,
            parts,
            ground,
            lamplight,
        } = exposure;
        let all_light = self.faded(ground, position);
        // On paper, a shadow multiplies the paper's colour, and the lamps' light is added, with any other
        // beyond that of open ground. On a transparent page, a shadow is translucent black.
        let mut behind = Spectrum::zeros();
        let mut opacity = 1.;
        if let Some(paper) = self.paper {
            let mut shade = all_light;
            if lamplight != Spectrum::zeros() {
                shade = self.faded(ground - lamplight, position);
            }
            shade = shade.map(|light| light.min(1.));
            let added = self.open_ground.component_mul(&(all_light - shade));
            behind = paper.component_mul(&shade) + added;
        } else {
            let shade = all_light.map(|light| light.min(1.));
            opacity = (1. - encoded(shade.mean())).min(DARKEST_SHADOW);
        }
        // The parts are laid over the ground after both are encoded as sRGB, which is how the edges of a
        // vector drawing are blended.
        let under = opacity * (1. - coverage);
        let mut colour = behind.map(encoded) * under;
        if coverage > 0. {
            let of_parts = (parts / coverage).map(|c| encoded(compressed(c)));
            colour += self.with_rim(of_parts, on_outline) * coverage;
        }
        let alpha = coverage + under;
        // Where alpha is 0 this is NaN, which the cast turns into 0.
        let colour = colour / alpha;
        [colour.x, colour.y, colour.z, alpha].map(|c| (c * 255. + 0.5) as u8)
    }

    /// The sRGB colour of parts, set off at the tree's outline if they would be lost in the paper there.
    fn with_rim(&self, colour: Spectrum, on_outline: impl Fn() -> f64) -> Spectrum {
        let bytes = colour.map(|channel| (channel * 255. + 0.5) as u8).into();
        let need = 1. - smoothstep((self.backdrop.contrast(bytes) - FILL_CONTRAST) / RIM_FADE);
        if need == 0. {
            return colour;
        }
        let set_off = self
            .backdrop
            .set_off(bytes)
            .map(|level| f64::from(level) / 255.);
        colour.lerp(&set_off.into(), RIM_STRENGTH * need * on_outline())
    }

    /// The light on the ground, drawn towards that of open ground near the edges of the page. The
    /// picture can then lie on paper of its background's colour, and show no rectangle.
    fn faded(&self, ground: Spectrum, position: [usize; 2]) -> Spectrum {
        if !self.fades {
            return ground;
        }
        let insets = [0, 1].map(|axis| {
            let from_far_side = self.size[axis] - 1 - position[axis];
            position[axis].min(from_far_side) as f64 - self.bleed
        });
        let shorter_side = (self.size[0].min(self.size[1]) as f64 - 2. * self.bleed).max(1.);
        // How much of a shadow is left here, if it fades over the fraction `fade` of the shorter side.
        let kept = |fade: f64| {
            let [across, down] = insets.map(|inset| smoothstep(inset / (fade * shorter_side)));
            across * down
        };
        let faint_kept = kept(FAINT_FADE);
        let deep_kept = kept(SHADOW_FADE);
        ground.map(|light| {
            let darkness = 1. - light;
            let faint = darkness.min(FAINT);
            1. - faint * faint_kept - (darkness - faint) * deep_kept
        })
    }
}

/// Rises smoothly from 0 to 1 as `x` does, and is level outside that range.
fn smoothstep(x: f64) -> f64 {
    let x = x.clamp(0., 1.);
    x * x * (3. - 2. * x)
}

/// Reinhard's curve, for the light that is over [`SHOULDER`].
fn compressed(light: f64) -> f64 {
    let over = (light - SHOULDER).max(0.);
    let room = 1. - SHOULDER;
    light - over + room * over / (room + over)
}

/// [`Colour::encode`], from a table.
#[inline]
fn encoded(light: f64) -> f64 {
    static CURVE: LazyLock<Vec<f64>> = LazyLock::new(|| {
        // One entry past 1, so that full light has a next entry too.
        (0..STEPS + 2)
            .map(|step| Colour::encode(step as f64 / STEPS as f64))
            .collect()
    });
    let place = light.clamp(0., 1.) * STEPS as f64;
    let step = place as u32;
    let curve = &*CURVE;
    let low = curve[step as usize];
    let high = curve[step as usize + 1];
    low + (high - low) * (place - f64::from(step))
}
