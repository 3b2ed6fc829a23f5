//! A print shop's own profile.

use std::fmt;
use std::sync::Arc;

use moxcms::{ColorProfile, DataColorSpace, LutWarehouse, ProfileClass, ProfileText};

use super::lab;
use super::table::{Direction, Inks, Table};
use crate::geometry::Vector;
use crate::{Colour, Fix, Remedies, Trouble};

/// Every profile has these bytes at this place in its header.
const SIGNATURE: (usize, &[u8]) = (36, b"acsp");

/// Where the header has the major version.
const VERSION_PLACE: usize = 8;

/// A grey of this L* is within any press's reach, so a profile that cannot give it back is damaged.
const PROVING_GREY: f64 = 70.;

/// How far that grey may stray, in units of L*a*b*.
const PROVING_SLACK: f64 = 25.;

/// No press's black is taken to be lighter than this L*, as Adobe's black point compensation has it.
const LIGHTEST_BLACK: f64 = 50.;

/// The ICC profile of a CMYK printing press. Cloning it is cheap.
#[derive(Clone)]
pub struct Profile(Arc<Parsed>);

struct Parsed {
    bytes: Vec<u8>,
    name: String,
    to_inks: Table,
    /// The L* of the press's black.
    darkest: f64,
}

/// Why some bytes are no [`Profile`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProfileError {
    /// They do not start as a profile does.
    #[error("it is not an ICC profile")]
    NotAProfile,
    /// They are cut short, or their tables make no sense.
    #[error("the profile is damaged")]
    Damaged,
    /// The profile is for a screen, a camera, or inks other than these four.
    #[error("the profile is not for CMYK")]
    NotCmyk,
    /// The profile is for CMYK, but is not of the output class.
    #[error("the profile is not a press's, and cannot turn colours into inks")]
    NotAPress,
    /// There are more than [`Profile::MAX_BYTES`].
    #[error("it is larger than any profile of a press, at over {} MB", Profile::MAX_BYTES / 1_000_000)]
    TooLarge,
}

impl Trouble for ProfileError {
    fn remedies(&self) -> Remedies {
        let fix = Fix::new("use the built-in press")
            .unset("profile")
            .switch_on("cmyk");
        Remedies::from(fix).with_hint("the shop can send the CMYK output profile of its press")
    }
}

impl Profile {
    /// The largest profile that is read.
    pub const MAX_BYTES: usize = 64_000_000;

    /// Reads the content of an `.icc` or `.icm` file, of version 2 or 4.
    ///
    /// # Errors
    ///
    /// If it is damaged, or is not for a CMYK press.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, ProfileError> {
        let bytes = bytes.into();
        let profile = parse(&bytes)?;
        let table = |choices: [&Option<LutWarehouse>; 2], direction| {
            let first = choices.into_iter().flatten().next();
            let table = first.and_then(|table| Table::new(table, profile.pcs, direction));
            table.ok_or(ProfileError::Damaged)
        };
        let matching = &profile.lut_b_to_a_colorimetric;
        let pleasing = &profile.lut_b_to_a_perceptual;
        let to_inks = table([matching, pleasing], Direction::ToInks)?;
        let measured = [
            &profile.lut_a_to_b_colorimetric,
            &profile.lut_a_to_b_perceptual,
        ];
        let to_colour = table(measured, Direction::ToColour)?;

        let grey = Vector::new(PROVING_GREY, 0., 0.);
        if (to_colour.colour(to_inks.inks(grey)) - grey).norm() > PROVING_SLACK {
            return Err(ProfileError::Damaged);
        }
        let black = table([pleasing, matching], Direction::ToInks)?.inks(Vector::zeros());
        Ok(Self(Arc::new(Parsed {
            name: name(&profile),
            darkest: to_colour.colour(black).x.clamp(0., LIGHTEST_BLACK),
            to_inks,
            bytes,
        })))
    }

    /// What the profile calls itself.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub(in crate::drawing) fn bytes(&self) -> &[u8] {
        &self.0.bytes
    }

    pub(in crate::drawing) fn is_version_2(&self) -> bool {
        self.0.bytes[VERSION_PLACE] == 2
    }

    pub(super) fn inks(&self, colour: Colour) -> Inks {
        self.0
            .to_inks
            .inks(lab::compensated(colour, self.0.darkest))
    }
}

fn parse(bytes: &[u8]) -> Result<ColorProfile, ProfileError> {
    let (place, signature) = SIGNATURE;
    if bytes.get(place..place + signature.len()) != Some(signature) {
        return Err(ProfileError::NotAProfile);
    }
    if bytes.len() > Profile::MAX_BYTES {
        return Err(ProfileError::TooLarge);
    }
    let stated_length = u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
    if stated_length as usize > bytes.len() {
        return Err(ProfileError::Damaged);
    }
    let limits = moxcms::ParsingOptions {
        max_profile_size: usize::MAX,
        ..Default::default()
    };
    let profile = ColorProfile::new_from_slice_with_options(bytes, limits);
    let profile = profile.or(Err(ProfileError::Damaged))?;
    if profile.color_space != DataColorSpace::Cmyk {
        return Err(ProfileError::NotCmyk);
    }
    if profile.profile_class != ProfileClass::OutputDevice {
        return Err(ProfileError::NotAPress);
    }
    Ok(profile)
}

fn name(profile: &ColorProfile) -> String {
    let text = match &profile.description {
        Some(ProfileText::PlainString(text)) => text,
        Some(ProfileText::Description(description)) => &description.ascii_string,
        Some(ProfileText::Localizable(texts)) => texts.first().map_or("", |text| &text.value),
        None => "",
    };
    match text.replace(char::is_control, "").trim() {
        "" => "an unnamed press".into(),
        name => name.into(),
    }
}

impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        self.0.bytes == other.0.bytes
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Profile").field(&self.name()).finish()
    }
}
