//! The standard polyhedra, each of which is made once and shared by every part and scene.

use std::sync::{LazyLock, OnceLock};

use super::{DEFAULT_SEGMENTS, Polyhedron, Shape};

/// A top is kept to four decimal places. That bounds how many polyhedra a tree of random tapers can
/// need, and moves a rim by at most a twenty-thousandth of its part's width.
const TOP_STEPS: u32 = 10_000;

/// The most sides that [`ShapeId::faceted`] may be asked for.
const MOST_SEGMENTS: usize = 256;

const UNTAPERED: [Shape; 4] = [Shape::Box, Shape::Sphere, Shape::Cylinder, Shape::Wedge];
const TAPERED: [Shape; 2] = [Shape::Cone, Shape::Pyramid];

/// Names a shape that a turtle can place, together with its top if it tapers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ShapeId(u32);

/// One shape's polyhedra. That with `n` sides is at index `n / 4` of `faceted`.
struct Polyhedra {
    usual: Polyhedron,
    faceted: [OnceLock<Box<Polyhedron>>; MOST_SEGMENTS / 4 + 1],
}

static POLYHEDRA: LazyLock<Vec<OnceLock<Box<Polyhedra>>>> =
    LazyLock::new(|| (0..ShapeId::COUNT).map(|_| OnceLock::new()).collect());

impl ShapeId {
    pub const BOX: Self = Self(0);
    pub const SPHERE: Self = Self(1);
    pub const CYLINDER: Self = Self(2);
    pub const WEDGE: Self = Self(3);

    /// Every id's [`index`](Self::index) is less than this.
    pub const COUNT: u32 = UNTAPERED.len() as u32 + TAPERED.len() as u32 * TOP_STEPS;

    /// `top` counts only for a shape that tapers, and one that does not narrow at all is a cylinder or a
    /// box. It is `None` for a joint, and for a top that is not from 0 to 1.
    #[inline]
    pub fn new(shape: Shape, top: f64) -> Option<Self> {
        let (nth_tapered, straight) = match shape {
            Shape::Box => return Some(Self::BOX),
            Shape::Sphere => return Some(Self::SPHERE),
            Shape::Cylinder => return Some(Self::CYLINDER),
            Shape::Wedge => return Some(Self::WEDGE),
            Shape::Joint => return None,
            Shape::Cone => (0, Self::CYLINDER),
            Shape::Pyramid => (1, Self::BOX),
        };
        if !(0. ..=1.).contains(&top) {
            return None;
        }
        let steps = (top * f64::from(TOP_STEPS)).round() as u32;
        if steps == TOP_STEPS {
            return Some(straight);
        }
        Some(Self(
            UNTAPERED.len() as u32 + nth_tapered * TOP_STEPS + steps,
        ))
    }

    /// The id whose [`index`](Self::index) this is, if there is one.
    #[inline]
    pub fn from_index(index: u32) -> Option<Self> {
        (index < Self::COUNT).then_some(Self(index))
    }

    #[inline]
    pub fn index(self) -> u32 {
        self.0
    }

    #[inline]
    pub fn shape(self) -> Shape {
        match self.0.checked_sub(UNTAPERED.len() as u32) {
            None => UNTAPERED[self.0 as usize],
            Some(tapered) => TAPERED[(tapered / TOP_STEPS) as usize],
        }
    }

    /// See [`Polyhedron::top`].
    fn top(self) -> f64 {
        match self.0.checked_sub(UNTAPERED.len() as u32) {
            None => 1.,
            Some(tapered) => f64::from(tapered % TOP_STEPS) / f64::from(TOP_STEPS),
        }
    }

    /// The shape's faces, with `segments` sides if it is round.
    pub fn tessellate(self, segments: u32) -> Polyhedron {
        match self.shape() {
            Shape::Box => Polyhedron::cube(),
            // A ball of three sides would have no equator.
            Shape::Sphere => Polyhedron::sphere(segments.max(4)),
            Shape::Cylinder => Polyhedron::cylinder(segments),
            Shape::Wedge => Polyhedron::wedge(),
            Shape::Cone => Polyhedron::cylinder(segments).tapered(Shape::Cone, self.top()),
            Shape::Pyramid => Polyhedron::cube().tapered(Shape::Pyramid, self.top()),
            Shape::Joint => unreachable!("a joint has no id"),
        }
    }

    /// The polyhedron that a scene holds, which has [`DEFAULT_SEGMENTS`] sides if it is round.
    #[inline]
    pub fn polyhedron(self) -> &'static Polyhedron {
        &self.polyhedra().usual
    }

    /// The polyhedron with so many sides, which must be a multiple of 4.
    pub(super) fn faceted(self, segments: u32) -> &'static Polyhedron {
        self.polyhedra().faceted[segments as usize / 4]
            .get_or_init(|| Box::new(self.tessellate(segments)))
    }

    #[inline]
    fn polyhedra(self) -> &'static Polyhedra {
        POLYHEDRA[self.0 as usize].get_or_init(|| {
            Box::new(Polyhedra {
                usual: self.tessellate(DEFAULT_SEGMENTS),
                faceted: [const { OnceLock::new() }; _],
            })
        })
    }
}

impl Polyhedron {
    /// `None` for a joint.
    #[inline]
    pub fn id(&self) -> Option<ShapeId> {
        ShapeId::new(self.shape, self.top)
    }
}
