//! Refusing options that cannot work, before any work is done.

use std::ops::RangeInclusive;

use super::error::Error;
use super::options::{Format, HEIGHTS, Layout, Options, Wind};
use crate::{Fix, Remedies, range};

/// The sides that a round part may have. With more, a sphere would outgrow 16-bit indices.
const SEGMENTS: RangeInclusive<f64> = 3.0..=256.;

/// The seconds that a clip may last: from a few frames to ten minutes, by when the wind's keyframes
/// take 30 MB.
const DURATIONS: RangeInclusive<f64> = 0.1..=600.;

/// In a stronger wind, limbs would swing through one another.
const STRENGTHS: RangeInclusive<f64> = 0.0..=5.;

impl Options {
    /// Checks all that does not depend on the scene, as making and writing a mesh would.
    ///
    /// # Errors
    ///
    /// If an option is out of range, or cannot apply to `format` or with the others.
    pub fn check(&self, format: Format) -> Result<(), Error> {
        if self.height.is_some_and(|height| !HEIGHTS.contains(&height)) {
            return Err(Error::Height);
        }
        if let Some(segments) = self.segments {
            check_range("--segments", segments.into(), SEGMENTS, "sides", "")?;
        }
        if let Some(duration) = self.duration {
            check_range("--duration", duration, DURATIONS, "seconds", "")?;
        }
        if let Some(Wind { strength, azimuth }) = self.wind {
            if !azimuth.is_finite() {
                let fix = Fix::new("use the usual wind").set("wind", 1);
                return Err(Error::OutOfRange(
                    "the wind's azimuth is no number".into(),
                    fix.into(),
                ));
            }
            check_range(
                "--wind",
                strength,
                STRENGTHS,
                "times the usual",
                &format!(",{azimuth}"),
            )?;
        }
        let shared = self.layout == Layout::Shared;
        if format == Format::Obj && self.is_animated() {
            let mut fix = still();
            if shared {
                fix = fix.unset("layout");
            }
            let remedies = Remedies::from(fix).with_hint("a glTF file can hold it");
            return Err(Error::Inapplicable("OBJ cannot hold animation", remedies));
        }
        if format == Format::Obj && shared {
            return Err(Error::SharedObj);
        }
        if self.is_animated() && shared {
            let merge = Fix::new("merge the parts into one object").set("layout", "merged");
            return Err(Error::Inapplicable(
                "limbs that share a mesh cannot move apart",
                Remedies::from(merge).with_fix(still()),
            ));
        }
        if !self.is_animated() && self.duration.is_some() {
            let mut remedies = Remedies::default();
            if format != Format::Obj && !shared {
                remedies = remedies.with_fix(Fix::new("let the tree grow").set("animate", "grow"));
            }
            return Err(Error::Inapplicable(
                "--duration is the length of an animation, and there is none",
                remedies.with_fix(Fix::new("leave the duration out").unset("duration")),
            ));
        }
        Ok(())
    }
}

/// The fix that takes all animation away.
pub(super) fn still() -> Fix {
    let fix = Fix::new("keep the tree still");
    fix.unset("animate").unset("wind").unset("duration")
}

/// The fix is the nearest value that is allowed, followed by the `rest` of the option's text.
fn check_range(
    option: &'static str,
    value: f64,
    allowed: RangeInclusive<f64>,
    unit: &str,
    rest: &str,
) -> Result<(), Error> {
    if allowed.contains(&value) {
        return Ok(());
    }
    let (least, most) = allowed.into_inner();
    let nearest = if value > most { most } else { least };
    let fix = Fix::new(format!("use {nearest} {unit}"))
        .set(option.trim_start_matches('-'), format!("{nearest}{rest}"));
    let cause = range::describe(option, value, [least, most], unit);
    Err(Error::OutOfRange(cause, fix.into()))
}
