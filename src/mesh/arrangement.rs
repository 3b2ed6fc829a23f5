//! Which parts go into which mesh, and where each mesh is placed.

use super::error::Error;
use super::options::{Format, Layout, Materials};
use super::prepared::Prepared;
use super::prototype::Prototype;
use crate::geometry::Transform;
use crate::scene::coplanar::Thickening;
use crate::scene::{InstancingPlan, Part, Scene, SceneError};
use crate::{Fix, Remedies};

/// The most parts that are still comfortable to edit as one object.
pub(super) const EDITABLE_PARTS: u64 = 250_000;

pub(super) struct Arrangement<'a> {
    /// Never `Auto`.
    pub layout: Layout,
    /// Each becomes one mesh; with `Levels`, one for each level.
    pub prototypes: Vec<Prototype<'a>>,
}

impl<'a> Arrangement<'a> {
    pub fn new(mesh: &'a Prepared, format: Format) -> Result<Self, Error> {
        match sharing_plan(&mesh.scene, mesh.options.layout, format) {
            Some(plan) => Self::shared(mesh, &plan),
            None => Self::unshared(mesh, format),
        }
    }

    /// One prototype for the parts outside all repeated subtrees, if there are any, and then one for
    /// each repeated subtree.
    fn shared(mesh: &'a Prepared, plan: &InstancingPlan) -> Result<Self, Error> {
        let scene = &mesh.scene;
        scene.check_limit(plan.held)?;
        // If materials go by shape, a subtree that two shapes place needs a mesh for each of them.
        let by_name = mesh.options.materials == Materials::Shapes;
        let split = plan.split(scene.root(), by_name);
        let forms = &mesh.templates.forms;
        let size = scene.longest_side();
        let mut prototypes = Vec::new();
        if !split.unique.is_empty() {
            let thicken = || Thickening::of_parts(&split.unique, forms, size);
            let thickening = mesh.is_thickened.then(thicken);
            prototypes.push(Prototype::of_parts(split.unique, thickening));
        }
        for repeat in split.repeats {
            let mut instances = repeat.placements;
            let thicken = || Thickening::of_repeat(repeat.subtree, &mut instances, forms, size);
            let thickening = mesh.is_thickened.then(thicken);
            prototypes.push(Prototype::of_subtree(repeat.subtree, instances, thickening));
        }
        Ok(Self {
            layout: Layout::Shared,
            prototypes,
        })
    }

    /// The whole scene as one prototype.
    pub fn unshared(mesh: &'a Prepared, format: Format) -> Result<Self, Error> {
        let scene = &mesh.scene;
        if let Err(error) = scene.check_limit(scene.part_count()) {
            return Err(too_many_parts(mesh, format, error));
        }
        let forms = &mesh.templates.forms;
        let thicken = || Thickening::of_subtree(scene.root(), forms, scene.longest_side());
        let thickening = mesh.is_thickened.then(thicken);
        let whole = Prototype::of_subtree(scene.root(), vec![Transform::IDENTITY], thickening);
        Ok(Self {
            layout: match mesh.options.layout {
                Layout::Levels => Layout::Levels,
                Layout::Auto | Layout::Merged | Layout::Shared => Layout::Merged,
            },
            prototypes: vec![whole],
        })
    }

    /// How many parts the file stores. A prototype's parts count once, however often it is placed.
    pub fn stored_parts(&self) -> u64 {
        self.prototypes
            .iter()
            .map(|prototype| prototype.part_count() as u64)
            .sum()
    }

    /// Which of its prototype's meshes a part goes into: its level with `Levels`, and otherwise 0.
    #[inline]
    pub fn level(&self, part: &Part) -> u16 {
        match self.layout {
            Layout::Levels => part.lineage.level,
            _ => 0,
        }
    }

    /// The name of mesh `index` out of `count`, padded so that names sort in order.
    pub fn mesh_name(&self, tree: &str, index: usize, count: usize) -> String {
        let number = index + 1;
        let width = count.to_string().len();
        match self.layout {
            Layout::Levels => format!("{tree}_level_{number:0width$}"),
            Layout::Shared => format!("{tree}_limb_{number:0width$}"),
            _ => tree.into(),
        }
    }
}

/// The error for a scene that is past its limit, and is to be written part by part.
fn too_many_parts(mesh: &Prepared, format: Format, error: SceneError) -> Error {
    let scene = &mesh.scene;
    let count = scene.part_count();
    let plan = InstancingPlan::for_objects(scene.root());
    let Some(plan) = plan.filter(|plan| plan.held <= scene.max_parts()) else {
        return error.into();
    };
    let fitting = mesh.most_parts_in_glb();
    let mut remedies = Remedies::default().with_most_parts(scene.max_parts().min(fitting));
    if format == Format::Obj {
        remedies = remedies.with_hint("a glTF file can store each repeated subtree once");
    } else if plan.held <= fitting {
        let share = Fix::new("store each repeated subtree once").set("layout", "shared");
        remedies = remedies.with_fix(share);
    }
    if count <= fitting {
        remedies =
            remedies.with_fix(Fix::new(format!("allow {count} parts")).set("max-parts", count));
    }
    Error::Unshared(error, remedies)
}

/// How to share repeated subtrees, if the layout wants that and the format and the tree allow it.
fn sharing_plan(scene: &Scene, layout: Layout, format: Format) -> Option<InstancingPlan> {
    if format == Format::Obj {
        return None;
    }
    let count = scene.part_count();
    let must_share = count > scene.max_parts();
    match layout {
        Layout::Merged | Layout::Levels => None,
        Layout::Shared => InstancingPlan::for_objects(scene.root()),
        Layout::Auto if count <= EDITABLE_PARTS && !must_share => None,
        Layout::Auto => {
            let plan = InstancingPlan::for_objects(scene.root())?;
            // A plan's cost is measured in parts, and includes a charge for each object.
            let is_cheaper = plan.cost < count;
            (is_cheaper || must_share).then_some(plan)
        }
    }
}
