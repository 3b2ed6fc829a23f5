//! Cutting occlusion volumes out of faces.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::Range;

use rstar::Envelope;

use super::projected_part::Occluder;
use crate::drawing::convex::{self, Plane, Polygon, Rect, Side};
use crate::drawing::tolerance::CONTACT;
use crate::geometry::{Index, Point, Vector};

/// So many occluders are gathered before they are cut out, or one for every few fragments if that is
/// more. Cutting often keeps down the occluders that matter, but visits every fragment.
const BATCH: usize = 12;
const FRAGMENTS_PER_OCCLUDER: usize = 6;

/// A batch of more occluders than this is indexed, so that each fragment meets only those near it.
const INDEXED: usize = 128;

/// When no more fragments than this are left, only occluders that reach them are gathered.
const FEW_FRAGMENTS: usize = 256;

/// A fragment behind more occluders than this, each over less than one in this many parts of it, is
/// halved first. Taking them one at a time would cost the square of their number.
const MANY: usize = 16;

/// A convex piece of a face.
#[derive(Clone)]
pub struct Fragment {
    /// Which face of its part.
    pub face: usize,
    pub corners: Polygon,
    pub rect: Rect,
}

impl Fragment {
    pub fn new(face: usize, corners: Polygon) -> Self {
        Self {
            face,
            rect: convex::rect_around(&corners, CONTACT),
            corners,
        }
    }
}

/// Some fragments, and the occluders in their way.
pub struct Clipper<'a> {
    /// What the occluders that have been cut out have left.
    pub visible: Vec<Fragment>,
    /// What they hid, if that is wanted.
    pub hidden: Option<Vec<Fragment>>,
    pub occluders: Vec<Occluder<'a>>,
    /// How many of the occluders have been cut out.
    cut: usize,
}

impl<'a> Clipper<'a> {
    /// Cuts the `occluders` out of the `fragments`.
    pub fn run(
        fragments: Vec<Fragment>,
        occluders: impl Iterator<Item = Occluder<'a>>,
        keep_hidden: bool,
    ) -> Self {
        let mut clipper = Self {
            visible: fragments,
            hidden: keep_hidden.then(Vec::new),
            occluders: Vec::with_capacity(2 * BATCH),
            cut: 0,
        };
        clipper.gather(occluders);
        clipper.cut();
        clipper
    }

    /// Notes those of the occluders that matter. They come nearest first, so most fragments of a
    /// dense tree are hidden by the first few, and never meet the rest.
    fn gather(&mut self, occluders: impl Iterator<Item = Occluder<'a>>) {
        for occluder in occluders {
            let reaches =
                |fragment: &Fragment| occluder.may_hide(&fragment.rect, &fragment.corners);
            if self.visible.len() > FEW_FRAGMENTS || self.visible.iter().any(reaches) {
                self.occluders.push(occluder);
            }
            if self.occluders.len() - self.cut
                >= BATCH.max(self.visible.len() / FRAGMENTS_PER_OCCLUDER)
            {
                self.cut();
            }
            if self.visible.is_empty() {
                return;
            }
        }
    }

    /// Cuts out all the occluders that have been gathered.
    fn cut(&mut self) {
        let first = std::mem::replace(&mut self.cut, self.occluders.len());
        let batch = &mut self.occluders[first..];
        if batch.is_empty() {
            return;
        }
        // Broadest first, but among those of about one breadth still nearest first.
        batch.sort_by_key(|occluder| Reverse(libm::ilogb(occluder.part.breadth) / 2));

        let fragments = std::mem::take(&mut self.visible);
        STACK.with_borrow_mut(|stack| self.cut_from(fragments, first, stack));
    }

    /// Keeps what the occluders from the `first` on leave of some fragments.
    fn cut_from(&mut self, fragments: Vec<Fragment>, first: usize, stack: &mut PolygonStack) {
        let batch = &self.occluders[first..];
        // Each waiting piece has its corners in `stack`, and has still to meet a range of `lists`. The
        // ranges rise towards the last piece, so whatever lies past that one's is done with.
        let mut lists = Vec::with_capacity(4 * batch.len());
        let index = (batch.len() > INDEXED)
            .then(|| Index::new(batch.iter().map(|occluder| occluder.part.rect)));
        let mut waiting = Vec::with_capacity(16);
        for fragment in fragments {
            let (face, corners) = (fragment.face, fragment.corners);
            lists.clear();
            match &index {
                Some(index) => {
                    let mut near: Vec<_> = index.meeting(fragment.rect).collect();
                    near.sort_unstable();
                    lists.extend(near.into_iter().map(|number| batch[number]));
                }
                None => lists.extend_from_slice(batch),
            }
            waiting.push((stack.only(&corners), 0..lists.len()));
            let mut spare = Some(corners);
            while let Some((piece, unmet)) = waiting.pop() {
                stack.points.truncate(piece.end);
                lists.truncate(unmet.end);
                let rect = convex::rect_around(&stack.points[piece.clone()], CONTACT);
                let start = lists.len();
                lists.extend_from_within(unmet);
                let mut end = start;
                for index in start..lists.len() {
                    lists[end] = lists[index];
                    end += usize::from(convex::meet(&lists[index].part.rect, &rect));
                }
                lists.truncate(end);
                let Some((met, hidden)) = stack.divide(&piece, &rect, &lists[start..]) else {
                    let mut corners = spare.take().unwrap_or_default();
                    stack.points[piece].clone_into(&mut corners);
                    self.visible.push(Fragment {
                        face,
                        corners,
                        rect,
                    });
                    continue;
                };
                if let Some(all) = self.hidden.as_mut().filter(|_| !hidden.is_empty()) {
                    all.push(Fragment::new(face, stack.points[hidden].to_vec()));
                }
                let unmet = start + met..lists.len();
                waiting.extend(stack.pieces.drain(..).map(|piece| (piece, unmet.clone())));
            }
        }
    }
}

/// Convex polygons, each a range of one list, so that cutting them allocates nothing.
#[derive(Default)]
struct PolygonStack {
    points: Vec<Point>,
    /// What may still show of the polygon that was last divided.
    pieces: Vec<Range<usize>>,
    /// The two pieces of a polygon, while it is being split.
    halves: [Polygon; 2],
}

thread_local! {
    static STACK: RefCell<PolygonStack> = RefCell::default();
}

impl PolygonStack {
    /// Starts again with one polygon.
    fn only(&mut self, corners: &[Point]) -> Range<usize> {
        corners.clone_into(&mut self.points);
        0..corners.len()
    }

    /// Cuts a polygon in two, or by the first occluder that hides any of it. Returns how many
    /// occluders its [`pieces`](Self::pieces) have met, and what was hidden.
    fn divide(
        &mut self,
        polygon: &Range<usize>,
        rect: &Rect,
        occluders: &[Occluder],
    ) -> Option<(usize, Range<usize>)> {
        let small = |occluder: &Occluder| {
            convex::intersection(&occluder.part.rect, rect)
                .is_none_or(|both| both.area() * (MANY as f64) < rect.area())
        };
        if occluders.len() > MANY && occluders.iter().all(small) {
            let [x, y] = rect.center();
            let across = Vector::ith(convex::longer_axis(rect), 1.);
            let plane = Plane::through(Point::new(x, y, 0.), across);
            if plane.side(&self.points[polygon.clone()]) == Side::Both {
                let halves = self.split(polygon.clone(), &plane);
                self.pieces.extend(halves);
                return Some((0, 0..0));
            }
        }
        let mut occluders = occluders.iter().zip(1..);
        occluders.find_map(|(occluder, met)| Some((met, self.subtract(polygon, rect, occluder)?)))
    }

    /// What one occluder hides of a polygon, if it hides any.
    fn subtract(
        &mut self,
        polygon: &Range<usize>,
        rect: &Rect,
        occluder: &Occluder,
    ) -> Option<Range<usize>> {
        let reaches = |side: Side| side != Side::Outside && (side != Side::On || occluder.later);
        // Most occluders miss, and most of those are told by one plane, with no cutting.
        let (part, corners) = (occluder.part, &self.points[polygon.clone()]);
        if !part.all_planes(rect, |plane| reaches(plane.side(corners))) {
            return None;
        }
        let mut hidden = polygon.clone();
        let hides = part.all_planes(rect, |plane| {
            let side = plane.side(&self.points[hidden.clone()]);
            if side == Side::Both {
                let [inside, outside] = self.split(hidden.clone(), plane);
                hidden = inside;
                self.pieces.push(outside);
            }
            reaches(side)
        });
        if !hides {
            self.pieces.clear();
            self.points.truncate(polygon.end);
        }
        hides.then_some(hidden)
    }

    /// As [`Plane::split`].
    #[inline]
    fn split(&mut self, polygon: Range<usize>, plane: &Plane) -> [Range<usize>; 2] {
        plane.split_into(&self.points[polygon], &mut self.halves);
        let start = self.points.len();
        self.points.append(&mut self.halves[0]);
        let middle = self.points.len();
        self.points.append(&mut self.halves[1]);
        [start..middle, middle..self.points.len()]
    }
}
