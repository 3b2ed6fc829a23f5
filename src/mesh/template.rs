//! The vertices and faces of one part, before its transform is applied.

use rustc_hash::FxHashMap;

use super::{Options, StandIn};
use crate::geometry::{DEFAULT_SEGMENTS, Point, Polyhedron, Shape, Transform, Vector};
use crate::scene::{Part, Scene};

/// A corner of a face: indices of a position and of a normal, which is 0 where there are none.
pub(super) type Corner = [u32; 2];

#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    /// In the cell.
    pub positions: Vec<Point>,
    /// Empty if readers are to shade the faces flat.
    pub normals: Vec<Vector>,
    /// The distinct corners.
    pub vertices: Vec<Corner>,
    /// Indices of vertices, anticlockwise from outside.
    pub faces: Vec<Vec<u32>>,
    pub triangles: Vec<[u32; 3]>,
    /// Whether the vertices are just the cell's [`corners`](Placement::corners), in order.
    pub is_cell: bool,
}

impl Template {
    /// Faces may be concave.
    pub fn new(positions: Vec<Point>, normals: Vec<Vector>, faces: &[Vec<Corner>]) -> Self {
        // With no normals, a vertex is a position, and keeps its number.
        let vertices: Vec<Corner> = (0..positions.len() as u32)
            .take_while(|_| normals.is_empty())
            .map(|i| [i, 0])
            .collect();
        let mut seen: FxHashMap<_, _> = vertices.iter().copied().zip(0..).collect();
        let mut template = Self {
            positions,
            normals,
            vertices,
            ..Self::default()
        };
        for face in faces {
            let mut vertex = |&corner: &Corner| {
                *seen.entry(corner).or_insert_with(|| {
                    template.vertices.push(corner);
                    template.vertices.len() as u32 - 1
                })
            };
            let vertices: Vec<u32> = face.iter().map(&mut vertex).collect();
            let outline: Vec<Point> = face
                .iter()
                .map(|&[position, _]| template.positions[position as usize])
                .collect();
            template.triangles.extend(
                triangulate(&outline)
                    .into_iter()
                    .map(|triangle| triangle.map(|i| vertices[i])),
            );
            template.faces.push(vertices);
        }
        template
    }

    fn of(solid: &Polyhedron, flat_normals: bool) -> Self {
        let has_normals = flat_normals || solid.faces.iter().any(|face| face.curved);
        let (mut normals, mut smooth) = (Vec::new(), FxHashMap::default());
        let mut add = |normal: Vector| {
            normals.extend(has_normals.then_some(normal));
            normals.len().saturating_sub(1) as u32
        };
        let mut faces = Vec::new();
        for face in &solid.faces {
            let flat = (!face.curved).then(|| add(solid.normal(face)));
            let corner = |&position: &u32| {
                let outwards = || add(solid.shape.round_normal(solid.vertices[position as usize]));
                [
                    position,
                    flat.unwrap_or_else(|| *smooth.entry(position).or_insert_with(outwards)),
                ]
            };
            faces.push(face.corners.iter().map(corner).collect());
        }
        Self {
            is_cell: solid.shape.fills_cell() && !has_normals,
            ..Self::new(solid.vertices.clone(), normals, &faces)
        }
    }
}

/// A polygon's normal by Newell's method, as long as twice its area.
pub(super) fn area_normal(outline: &[Point]) -> Vector {
    outline
        .windows(2)
        .map(|pair| (pair[0] - outline[0]).cross(&(pair[1] - outline[0])))
        .sum()
}

/// Triangles that wind as the outline does: a fan where that covers it, or else ears.
fn triangulate(outline: &[Point]) -> Vec<[usize; 3]> {
    let normal = area_normal(outline);
    let winds = |&[a, b, c]: &[usize; 3]| {
        area_normal(&[outline[a], outline[b], outline[c]]).dot(&normal) >= 0.
    };
    let fan: Vec<_> = (2..outline.len()).map(|i| [0, i - 1, i]).collect();
    if fan.iter().all(winds) {
        return fan;
    }
    let (axis, mut ears) = (normal.iamax(), Vec::<usize>::new());
    earcut::Earcut::new().earcut(
        outline
            .iter()
            .map(|p| [p[(axis + 1) % 3], p[(axis + 2) % 3]]),
        &[],
        &mut ears,
    );
    let wound = |&[a, b, c]: &[usize; 3]| {
        if winds(&[a, b, c]) {
            [a, b, c]
        } else {
            [a, c, b]
        }
    };
    if ears.is_empty() {
        fan
    } else {
        ears.as_chunks().0.iter().map(wound).collect()
    }
}

/// The template for each shape.
pub(super) struct Templates {
    standard: Vec<(Shape, Template)>,
    flat_normals: bool,
}

impl Templates {
    /// Blender smooths the faces that have no normals once any others in their object do, so either
    /// all have them or none.
    pub fn new(scene: &Scene, options: &Options) -> Self {
        let smooth_stand_in = options.stand_in.as_ref().is_some_and(StandIn::has_normals);
        let flat_normals = options.normals || scene.has_round_parts() || smooth_stand_in;
        let template = |solid: Polyhedron| match &options.stand_in {
            Some(stand_in) if solid.shape.fills_cell() => {
                (solid.shape, stand_in.template(flat_normals))
            }
            _ => (solid.shape, Template::of(&solid, flat_normals)),
        };
        Self {
            standard: Polyhedron::placeable(DEFAULT_SEGMENTS)
                .map(template)
                .collect(),
            flat_normals,
        }
    }

    /// The template that all parts of this shape have in common; joints have none.
    #[inline]
    pub fn shared(&self, shape: Shape) -> Option<&Template> {
        self.standard
            .iter()
            .find(|(known, _)| *known == shape)
            .map(|(_, template)| template)
    }

    /// A joint's template is made in `spare`.
    #[inline(always)]
    pub fn of<'a>(&'a self, part: &Part, spare: &'a mut Template) -> &'a Template {
        self.shared(part.shape()).unwrap_or_else(|| {
            *spare = Template::of(part.polyhedron, self.flat_normals);
            spare
        })
    }
}

/// Takes a template to its place in the file.
pub(super) struct Placement(Transform);

impl Placement {
    #[inline]
    pub fn new(part: &Part, scale: f64) -> Self {
        Self(Transform {
            axes: part.transform.axes * scale,
            origin: part.transform.origin * scale,
        })
    }

    #[inline]
    pub fn position(&self, point: Point) -> [f32; 3] {
        let point = self.0.point(point);
        [point.x as f32, point.y as f32, point.z as f32]
    }

    /// The cell's corners, as [`position`](Self::position) gives them but for sharing the sums.
    #[inline(always)]
    pub fn corners(&self) -> [[f32; 3]; 8] {
        let mut corners = [[0.; 3]; 8];
        for (row, origin) in self.0.origin.iter().enumerate() {
            let [x, y, z] = self.halves(row);
            for (pair, across) in [-x, x, y - x, y + x].into_iter().enumerate() {
                corners[pair][row] = (origin + (across - z)) as f32;
                corners[pair + 4][row] = (origin + (across + z)) as f32;
            }
        }
        corners
    }

    /// The least and the greatest of the corners' coordinates. Rounding keeps order, so they are
    /// the sums of the least and the greatest terms.
    #[inline(always)]
    pub fn extreme_corners(&self) -> [[f32; 3]; 2] {
        let mut extremes = [[0.; 3]; 2];
        for (row, origin) in self.0.origin.iter().enumerate() {
            let [x, y, z] = self.halves(row);
            let (low, high) = if y < 0. { (y, 0.) } else { (0., y) };
            extremes[0][row] = (origin + (low - x.abs() - z.abs())) as f32;
            extremes[1][row] = (origin + (high + x.abs() + z.abs())) as f32;
        }
        extremes
    }

    /// One coordinate of half the x edge, the y edge and half the z edge.
    #[inline(always)]
    fn halves(&self, row: usize) -> [f64; 3] {
        let axes = &self.0.axes;
        [axes[(row, 0)] / 2., axes[(row, 1)], axes[(row, 2)] / 2.]
    }

    /// The map for normals: the inverse transpose, then to unit length.
    pub fn normals(&self) -> impl Fn(Vector) -> [f32; 3] + use<> {
        let scaled = Transform::linear(self.0.axes / self.0.axes.amax());
        let (cofactors, sign) = (scaled.cofactors(), scaled.determinant().signum());
        move |normal| {
            let mapped = cofactors.vector(normal) * sign;
            let unit = (mapped / mapped.amax()).normalize();
            // A face squashed to nothing still needs a normal of unit length.
            (if unit.x.is_finite() {
                unit
            } else {
                Vector::y()
            })
            .map(|c| c as f32)
            .into()
        }
    }
}
