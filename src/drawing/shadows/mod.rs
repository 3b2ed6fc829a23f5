//! Cast shadows: the hidden-surface problem, seen from the sun.
//!
//! What a convex part shades of a face is a convex polygon, so shadows are exact. Only a tree with
//! *fine* parts, which are too small for the page to show, has a [shadow map](ShadowMap) instead,
//! with about as much detail as the page shows.

mod map;

use rayon::prelude::*;

use super::visibility::raster::SampleGrid;
use super::visibility::{
    Clipper, Facet, Fragment, Keep, NO_PART, Occluder, OccluderIndex, ProjectedPart, crossings,
};
use crate::drawing::convex::{self, Clipping, Rect};
use crate::drawing::route::Route;
use crate::drawing::{Error, Page, Warning};
use crate::geometry::{Matrix, Plane, Point, Transform, Vector};
use crate::scene::Scene;
use map::ShadowMap;

/// A face that leans less than this towards the sun, as a cosine, is in its own shade.
pub const GRAZING_LIGHT: f64 = 1e-4;

/// The ground is cut into this many blocks across the page and as many down, which threads share.
const GROUND_BLOCKS: u32 = 24;

/// Tells where the sun reaches. All that it takes and gives is in page coordinates.
pub struct Shadows<'a> {
    page: &'a Page,
    /// The rotation after which the sun is seen along z.
    to_sun: Transform,
    casters: Casters<'a>,
}

/// Whether the sun reaches a surface.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Illumination {
    Lit,
    Shaded,
}

/// Some fragments, divided by whether the sun reaches them.
struct LitAndShaded {
    lit: Vec<Fragment>,
    shaded: Vec<Fragment>,
}

/// The parts that cast shadows, as the sun sees them.
enum Casters<'a> {
    Exact(OccluderIndex<'a>),
    Mapped(ShadowMap),
}

impl Shadows<'_> {
    /// Calls `draw` with the shadows of a scene in page coordinates. The shadows cannot be
    /// returned, since they borrow parts that are made here.
    pub fn of<T>(
        scene: &Scene,
        page: &Page,
        draw: impl FnOnce(&Shadows) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // The axis least like the sun's direction, so that their cross product is far from zero.
        let aside = Vector::ith(page.sun.iamin(), 1.);
        let x = aside.cross(&page.sun).normalize();
        let to_sun = Transform::aligning([x, page.sun.cross(&x), page.sun]);
        // A shadow has only one depth, so glass casts all of it or none, whichever is nearer the truth.
        let casting = scene.with_materials(|material| material.opacity = material.opacity.round());
        let from_sun = &casting.transformed(&to_sun);
        let route = Route::for_shadows(from_sun, page)?;
        let parts;
        let casters = if let Route::Tiled(detail) = route {
            Casters::Mapped(ShadowMap::new(from_sun, detail, page))
        } else {
            let mut large = route.divide(from_sun).large;
            large.retain(|part| part.item.material.opacity > 0.);
            parts = ProjectedPart::all(&large, &Vector::z());
            let index = OccluderIndex::new(&parts);
            crossings::check_sample(&index)?;
            Casters::Exact(index)
        };
        let shadows = Shadows {
            page,
            to_sun,
            casters,
        };
        let result = draw(&shadows)?;
        shadows.check_crossings()?;
        Ok(result)
    }

    pub fn warnings(&self) -> &[Warning] {
        match &self.casters {
            Casters::Exact(_) => &[],
            Casters::Mapped(map) => &map.warnings,
        }
    }

    /// Refuses the shadows found so far if too many parts have crossed in the sun's view.
    pub fn check_crossings(&self) -> Result<(), Error> {
        match &self.casters {
            Casters::Exact(index) => index.crossings.check(),
            Casters::Mapped(_) => Ok(()),
        }
    }

    /// Visits some fragments of a part face by face, in two passes: one for all that is lit, and then
    /// one for all that is shaded. With no shadows, all is lit.
    pub fn by_face(
        shadows: Option<&Self>,
        part: &ProjectedPart,
        fragments: Vec<Fragment>,
        mut visit: impl FnMut(Facet, Illumination, &mut [Fragment]),
    ) {
        let LitAndShaded { lit, shaded } = match shadows {
            Some(shadows) => shadows.divide(fragments, part.order, &|face| *part.facet(face).plane),
            None => LitAndShaded {
                lit: fragments,
                shaded: Vec::new(),
            },
        };
        for (mut group, illumination) in [(lit, Illumination::Lit), (shaded, Illumination::Shaded)]
        {
            group.sort_by_key(|fragment| fragment.face);
            for of_face in group.chunk_by_mut(|a, b| a.face == b.face) {
                visit(part.facet(of_face[0].face), illumination, of_face);
            }
        }
    }

    /// The shadow on the ground, if the ground is seen, in groups of neighbouring fragments. Some of
    /// the shadow may be behind the tree.
    pub fn on_ground(&self) -> Vec<Vec<Fragment>> {
        let Some(ground) = self.page.ground else {
            return Vec::new();
        };
        let [width, height] = self.page.size().map(|side| side / f64::from(GROUND_BLOCKS));
        let shadow_in_block = |number: u32| {
            let column = f64::from(number % GROUND_BLOCKS);
            let row = f64::from(number / GROUND_BLOCKS);
            let lower = [column * width, row * height];
            let upper = [(column + 1.) * width, (row + 1.) * height];
            let on_page = convex::corners(&Rect::from_corners(lower, upper));
            let on_ground = on_page
                .iter()
                .map(|corner| ground.lift([corner.x, corner.y]));
            let only_face = 0;
            let block = Fragment::new(only_face, on_ground.collect());
            self.divide(vec![block], NO_PART, &|_| ground).shaded
        };
        let numbers = 0..GROUND_BLOCKS.pow(2);
        numbers.into_par_iter().map(shadow_in_block).collect()
    }

    /// Whether the sun reaches a point on a surface whose normal is not known.
    #[inline]
    pub fn at(&self, point: &Point) -> Illumination {
        let is_shaded = match &self.casters {
            Casters::Mapped(map) => map.shades(self.to_sun.point(*point), &Vector::z()),
            Casters::Exact(index) => {
                // The point is moved a pixel towards the sun, lest its own surface shade it.
                let lifted = self.to_sun.point(point + self.page.sun * self.page.pixel());
                // The point is tested as a line of no length, which even the thinnest part may shade.
                let least_breadth = 0.;
                index
                    .unoccluded_line(convex::Segment([lifted; 2]), NO_PART, least_breadth)
                    .is_empty()
            }
        };
        if is_shaded {
            Illumination::Shaded
        } else {
            Illumination::Lit
        }
    }

    /// What is lit and what is shaded of some fragments of the part that has `order` parts placed
    /// before it. `plane_of` gives the plane of each face.
    fn divide(
        &self,
        fragments: Vec<Fragment>,
        order: u64,
        plane_of: &dyn Fn(usize) -> Plane,
    ) -> LitAndShaded {
        let faces_sun = |fragment: &Fragment| {
            plane_of(fragment.face).normal.dot(&self.page.sun) > GRAZING_LIGHT
        };
        let (facing, turned_away): (Vec<_>, Vec<_>) = fragments.into_iter().partition(faces_sun);
        let mut divided = LitAndShaded {
            lit: Vec::new(),
            shaded: turned_away,
        };
        match &self.casters {
            // The drawing is going to be refused.
            Casters::Exact(index) if index.crossings.is_past_limit() => {}
            Casters::Exact(index) => self.divide_exactly(index, facing, order, &mut divided),
            Casters::Mapped(map) => self.divide_by_map(map, facing, plane_of, &mut divided),
        }
        divided
    }

    /// Adds to `divided` some fragments that face the sun, clipped by the parts between them and
    /// the sun.
    fn divide_exactly(
        &self,
        index: &OccluderIndex,
        facing: Vec<Fragment>,
        order: u64,
        divided: &mut LitAndShaded,
    ) {
        // No fragments have no bounds to search within.
        if facing.is_empty() {
            return;
        }
        let turned: Vec<_> = facing
            .into_iter()
            .map(turned_by(self.to_sun.axes))
            .collect();
        let in_front =
            index.in_front_of(turned.iter().flat_map(|fragment| &fragment.corners), order);
        // Coplanar faces do not shade each other, whichever was placed later.
        let casters = in_front.map(|Occluder { part, .. }| Occluder { part, later: false });
        let clipper = Clipper::run(turned, casters, Keep::VisibleAndHidden);
        index.crossings.add_part(clipper.occluders.len());
        let to_page = turned_by(self.to_sun.axes.transpose());
        divided
            .lit
            .extend(clipper.visible.into_iter().map(&to_page));
        divided
            .shaded
            .extend(clipper.hidden.into_iter().flatten().map(&to_page));
    }

    /// Adds to `divided` some fragments that face the sun, cut along a grid until the map shades all of
    /// each piece or none of it.
    fn divide_by_map(
        &self,
        map: &ShadowMap,
        facing: Vec<Fragment>,
        plane_of: &dyn Fn(usize) -> Plane,
        divided: &mut LitAndShaded,
    ) {
        let grid = SampleGrid::new(&self.page.rect(), map.texel_size());
        for Fragment { face, corners, .. } in facing {
            let plane = plane_of(face);
            let normal = self.to_sun.vector(plane.normal);
            let map_shades = |point: &Point| map.shades(self.to_sun.point(*point), &normal);
            grid.split(corners, &plane, &map_shades, &mut |piece, is_shaded| {
                let fragment = Fragment::new(face, piece);
                if is_shaded {
                    divided.shaded.push(fragment);
                } else {
                    divided.lit.push(fragment);
                }
            });
        }
    }
}

/// A function that turns a fragment about the origin.
fn turned_by(rotation: Matrix) -> impl Fn(Fragment) -> Fragment {
    move |fragment| {
        let turned = fragment.corners.into_iter().map(|corner| rotation * corner);
        Fragment::new(fragment.face, turned.collect())
    }
}
