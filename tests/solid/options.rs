//! Sizes, sensible and otherwise.

use boxwood::solid::{Error, Options, Size, Solid};

use crate::trees::{boxes, classic, cubes};
use crate::{options, print};

fn error(change: impl FnOnce(&mut Options)) -> String {
    Solid::new(&classic(2), &options(change))
        .unwrap_err()
        .to_string()
}

#[test]
fn the_least_and_greatest_heights_work() {
    for height in [0.1, 100_000.] {
        let (_, report) = print(&classic(5), |o| {
            (o.size, o.min_feature) = (Size::Height(height), 0.)
        });
        assert_eq!(report.size[2] as f32, height as f32);
    }
}

#[test]
fn a_bad_length_is_refused_by_name() {
    for bad in [f64::NAN, f64::INFINITY, -1., 1e300] {
        assert!(error(|o| o.size = Size::Height(bad)).starts_with("--height must be from 0.1 to"));
        assert!(error(|o| o.size = Size::Fit([100., bad, 100.])).starts_with("--fit must be"));
        assert!(error(|o| o.min_feature = bad).starts_with("--min-feature must be from 0 to 60"));
        assert!(error(|o| o.relief = Some(bad)).starts_with("--relief must be"));
    }
    assert!(error(|o| o.size = Size::Height(0.)).starts_with("--height"));
    assert!(error(|o| o.relief = Some(0.)).starts_with("--relief"));
    let too_deep = error(|o| (o.relief, o.size) = (Some(9.), Size::Fit([100., 100., 10.])));
    assert!(too_deep.starts_with("--relief must be from 0.1 to 8 mm"));
}

#[test]
fn a_sheet_cannot_be_made_tall() {
    let sheet = boxes(&[([0.; 3], [1., 1e-9, 1.])]);
    assert!(matches!(
        Solid::new(&sheet, &Options::default()).unwrap_err(),
        Error::DoesNotFit { .. }
    ));
    assert_eq!(
        print(&sheet, |o| o.size = Size::Fit([100.; 3])).1.thickened,
        1
    );
}

#[test]
fn a_heap_of_parts_in_one_place_is_refused() {
    let heap = cubes(&[[0.; 3]; 2001]);
    assert!(matches!(
        Solid::new(&heap, &Options::default()).unwrap_err(),
        Error::TooCrowded
    ));
}
