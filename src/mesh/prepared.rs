//! All that is worked out once, whichever formats are then written.

use super::animation::{Growth, Rig, WindClip};
use super::error::Error;
use super::materials::Appearance;
use super::options::{Format, LARGEST_COORDINATE, Layout, Options};
use super::report::Report;
use super::shape_models::ShapeModel;
use super::templates::Templates;
use crate::scene::coplanar::Findings;
use crate::scene::{Fit, InstancingPlan, Scene};

pub(super) struct Prepared {
    /// The parts as they are written: in their palette, with models in place of shapes, and with
    /// their faces apart unless they are still to be thickened.
    pub scene: Scene,
    pub options: Options,
    /// Metres to a unit of the scene.
    pub scale: f64,
    pub templates: Templates,
    /// How the parts move, if there is any animation.
    pub rig: Option<Rig>,
    /// Whether coplanar faces are parted as the file streams, since there was no search.
    pub is_thickened: bool,
    /// See [`Report::size`].
    size: [f64; 3],
    /// What was found of faces that overlap in one plane.
    coplanar: Findings,
    /// See [`Report::loose_height`].
    loose_height: bool,
    /// See [`Report::squat_model`].
    squat_model: bool,
}

impl Prepared {
    pub fn new(scene: &Scene, options: &Options) -> Result<Self, Error> {
        // GLB can hold whatever any format can.
        options.check(Format::Glb)?;

        let mut options = options.clone();
        if options.layout == Layout::Auto && options.is_animated() {
            // `Auto` might share meshes, and limbs that share one cannot move apart.
            options.layout = Layout::Merged;
        }
        let scale = match options.height {
            Some(height) => scale_to(scene, height)?,
            None => 1.,
        };
        let loose_height = options.height.is_some() && !scene.bounds_are_tight();

        let models = ShapeModel::all(scene, &options)?;
        let squat_model = models.iter().any(|model| model.seems_to_lie);
        let painted = scene.in_palette(options.palette.as_ref());
        let mut rig = None;
        if options.is_animated() {
            // The rig depends on which parts touch. The box around a bushy model would touch its
            // neighbours, so here each model is a slim box instead. `Fit::Stem` and `Fit::Model` give
            // the same parts in the same order, so this rig also suits the scene that is written.
            let stems = with_models(&painted, &models, Fit::Stem)?;
            rig = Some(Rig::new(&stems, scale, &options)?);
        }
        let mut scene = with_models(&painted, &models, Fit::Model)?;
        let templates = Templates::new(&scene, &options, &models);

        let size = scene.bounds().size().map(|side| side * scale * 1000.);

        // A search would give each copy of a subtree parts of its own.
        let is_shared =
            options.layout == Layout::Shared && InstancingPlan::for_objects(scene.root()).is_some();
        let is_thickened = !options.exact && (is_shared || !scene.is_searchable());
        let mut coplanar = Findings::default();
        if !options.exact && !is_thickened {
            (scene, coplanar) = scene.searched(&templates.forms)?;
        }
        Ok(Self {
            scene,
            options,
            scale,
            templates,
            rig,
            is_thickened,
            size,
            coplanar,
            loose_height,
            squat_model,
        })
    }

    pub fn growth(&self) -> Option<&Growth> {
        self.rig.as_ref()?.growth.as_ref()
    }

    pub fn wind(&self) -> Option<&WindClip> {
        self.rig.as_ref()?.wind.as_ref()
    }

    pub fn appearance(&self) -> Appearance<'_> {
        Appearance {
            scene: &self.scene,
            materials: self.options.materials,
            pictures: &self.templates.pictures,
        }
    }

    pub fn most_parts_in_glb(&self) -> u64 {
        /// Every attribute, and a share of the indices and the JSON.
        const MOST_BYTES_A_VERTEX: u64 = 96;
        let vertices = self.templates.most_vertices(self.scene.has_round_parts());
        u64::from(u32::MAX) / (vertices as u64 * MOST_BYTES_A_VERTEX)
    }

    /// All of a report that is the same for every format, for a writer to complete.
    pub fn report(&self) -> Report {
        let growth = self.growth();
        let wind = self.wind();
        Report {
            layout: self.options.layout,
            objects: 0,
            size: self.size,
            mean_colours: false,
            vertex_colours: false,
            rounded_materials: false,
            collapsed_parts: 0,
            bones: wind.map_or(0, |wind| wind.skeleton.bones.len()),
            limbs_without_bones: wind.map_or(0, |wind| wind.skeleton.links_without_bones),
            levels_grow_together: growth.is_some_and(|growth| growth.joins_levels),
            coplanar_parts: self.coplanar.coplanar_parts,
            crowded_parts: self.coplanar.crowded_parts,
            partly_compared: self.is_thickened,
            unused_segments: self.options.segments.is_some() && !self.scene.has_round_parts(),
            loose_height: self.loose_height,
            squat_model: self.squat_model,
            has_no_boxes: self.options.stand_in.is_some()
                && !self
                    .scene
                    .distinct_parts()
                    .any(|part| part.shape().fills_cell() && part.section().is_none()),
            too_many_primitives: false,
        }
    }
}

/// The scene with the user's models in place of their shapes.
fn with_models(scene: &Scene, models: &[ShapeModel], fit: Fit) -> Result<Scene, Error> {
    if models.is_empty() {
        return Ok(scene.clone());
    }
    let substitutes: Vec<_> = models.iter().map(ShapeModel::substitute).collect();
    Ok(scene.with_substitutes(&substitutes, fit)?)
}

/// The metres to a unit that make the scene so many millimetres high.
fn scale_to(scene: &Scene, millimetres: f64) -> Result<f64, Error> {
    let bounds = scene.bounds();
    let [_, height, _] = bounds.size();
    let scale = millimetres / 1000. / height;
    let mut coordinates = bounds.min.iter().chain(&bounds.max);
    if coordinates.all(|coordinate| (coordinate * scale).abs() < LARGEST_COORDINATE) {
        Ok(scale)
    } else {
        Err(Error::Height)
    }
}
