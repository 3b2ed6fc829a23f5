//! Small parts of the public API that no back end's tests reach.

use approx::assert_abs_diff_eq;
use boxwood::{Keyword, Turtle, drawing, mesh, solid};

#[test]
fn a_turtle_tells_its_orientation_and_scale() {
    let mut turtle = Turtle::new();
    turtle.turn_z(90.).scale(2.).stretch([1., -1., 3.]);
    assert_abs_diff_eq!(
        turtle.orientation().as_flattened(),
        &[0., 1., 0., -1., 0., 0., 0., 0., 1.][..]
    );
    assert_eq!(turtle.scale_factors(), [2., -2., 6.]);
}

#[test]
fn a_format_parses_from_its_extension() {
    for &format in mesh::Format::ALL {
        assert_eq!(format.extension().parse().ok(), Some(format));
    }
    assert_eq!(".3MF".parse().ok(), Some(solid::Format::ThreeMf));
    assert_eq!(solid::Format::Obj.companion_extension(), Some("mtl"));
    let refusal = "jpg".parse::<drawing::Format>().unwrap_err();
    assert_eq!(refusal.to_string(), "expected one of svg, pdf, eps, png");
}
