//! Convex hulls in the plane.

use nalgebra::Point2;

use super::Point;

/// The convex hull of the points as seen along z, anticlockwise, by Andrew's monotone chain.
pub fn outline(points: &[Point]) -> Vec<Point2<f64>> {
    // Adding 0 turns -0 into 0, which `total_cmp` would otherwise tell apart.
    let from_above = |point: &Point| Point2::new(point.x + 0., point.y + 0.);
    let mut points: Vec<_> = points.iter().map(from_above).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let lower = chain(points.iter().copied());
    let upper = chain(points.iter().rev().copied());
    [lower, upper].concat()
}

/// The half of the hull that runs from the first of the sorted points to the last, turning only left.
/// The last point is left out, since it starts the other half.
fn chain(sorted: impl Iterator<Item = Point2<f64>>) -> Vec<Point2<f64>> {
    let mut chain: Vec<Point2<f64>> = Vec::new();
    for point in sorted {
        while let [.., before, last] = chain[..]
            && (last - before).perp(&(point - before)) <= 0.
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}
