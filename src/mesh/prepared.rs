//! All that is worked out once, whichever formats are then written.

use std::borrow::Cow;

use super::animation::Rig;
use super::options::{Format, LARGEST_COORDINATE, Layout, Options};
use super::report::Error;
use super::tessellation::Templates;
use crate::scene::Scene;

pub(super) struct Prepared<'a> {
    /// In its palette.
    pub scene: Cow<'a, Scene>,
    pub options: Options,
    /// Metres to a unit of the scene.
    pub scale: f64,
    pub templates: Templates,
    pub rig: Option<Rig>,
}

impl<'a> Prepared<'a> {
    pub fn new(scene: &'a Scene, options: &Options) -> Result<Self, Error> {
        // GLB can hold whatever any format can.
        options.check(Format::Glb)?;

        let layout = match options.layout {
            Layout::Auto if !options.animations.is_empty() => Layout::Merged,
            layout => layout,
        };
        let scale = (options.height).map_or(Ok(1.), |height| scale_to(scene, height))?;
        Ok(Self {
            scene: scene.in_palette(options.palette.as_ref()),
            options: Options {
                layout,
                ..options.clone()
            },
            scale,
            rig: Rig::new(scene, scale, options)?,
            templates: Templates::new(scene, options),
        })
    }
}

fn scale_to(scene: &Scene, millimetres: f64) -> Result<f64, Error> {
    let bounds = scene.bounds();
    let scale = millimetres / 1000. / bounds.size()[1];
    let mut coordinates = bounds.min.iter().chain(&bounds.max);
    let fits = coordinates.all(|c| (c * scale).abs() < LARGEST_COORDINATE);
    fits.then_some(scale).ok_or(Error::Height)
}
