//! A change to the options, kept in step with the [`Fix`] that tells a user of it.

use crate::solid::kit::plan::Plan;
use crate::solid::options::USUAL_CLEARANCE;
use crate::solid::prepare::{Assembly, may_be_plane};
use crate::solid::{Base, Error, Options, Size, Split, tolerance};
use crate::{Fix, Keyword, Scene};

/// Supports bury a tree if they take this many times its own filament.
const BURYING: f64 = 3.;

/// Whether so much `support` leaves little hope of freeing a tree of so much `filament` unbroken.
pub fn is_buried(support: f64, filament: f64) -> bool {
    support > BURYING * filament
}

#[derive(Clone)]
pub struct Proposal {
    pub fix: Fix,
    pub options: Options,
}

/// How a proposal passed its trial.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Good,
    /// It gives a kit that saves little support, or is buried in it.
    Wasteful,
}

impl Proposal {
    /// A proposal that changes nothing yet. `text` is that of its fix.
    pub fn new(text: impl std::fmt::Display, options: &Options) -> Self {
        Self {
            fix: Fix::new(text),
            options: options.clone(),
        }
    }

    /// Takes away `flag` if it `is_given`.
    fn without(mut self, flag: &'static str, is_given: bool) -> Self {
        if is_given {
            self.fix = self.fix.unset(flag);
        }
        self
    }

    /// Takes away the options that only a kit has.
    pub fn without_kit_options(mut self) -> Self {
        let pieces = self.options.pieces.take();
        let bed = self.options.bed.take();
        let clearance = std::mem::replace(&mut self.options.clearance, USUAL_CLEARANCE);
        self.without("pieces", pieces.is_some())
            .without("bed", bed.is_some())
            .without("clearance", clearance != USUAL_CLEARANCE)
    }

    pub fn whole(mut self) -> Self {
        let split = self.options.split.take();
        self.without("split", split.is_some()).without_kit_options()
    }

    pub fn halves(self) -> Self {
        self.split(Split::Halves).without_kit_options()
    }

    pub fn kit(mut self) -> Self {
        let allowed_loose = std::mem::take(&mut self.options.allow_loose);
        let proposal = if self.options.is_kit() {
            self
        } else {
            self.split(Split::Kit)
        };
        proposal.without("allow-loose", allowed_loose)
    }

    fn split(mut self, split: Split) -> Self {
        self.options.split = Some(split);
        self.fix = self.fix.set("split", split.name());
        self
    }

    /// A relief on a backing, which holds any parts together.
    pub fn relief(mut self) -> Self {
        if self.options.base == Base::None {
            self = self.base(Base::Auto);
        }
        let headroom = match self.options.size {
            Size::Height(_) => f64::INFINITY,
            Size::Fit([.., height]) => height - self.options.backing_thickness(),
        };
        let depth = self
            .options
            .relief
            .unwrap_or(tolerance::USUAL_RELIEF.min(headroom.floor()));
        if self.options.relief.replace(depth).is_none() {
            self.fix = self.fix.set("relief", format!("{depth}mm"));
        }
        self.whole()
    }

    pub fn height(mut self, height: f64) -> Self {
        let was_fitted = self.options.fitted_bed().is_some();
        self.options.size = Size::Height(height);
        self.fix = self.fix.set("height", format!("{height}mm"));
        self.without("fit", was_fitted)
    }

    pub fn fit(mut self, volume: [f64; 3]) -> Self {
        let size = self.options.size;
        let had_height = matches!(size, Size::Height(_)) && size != Options::default().size;
        self.options.size = Size::Fit(volume);
        self.fix = self.fix.set("fit", sides(volume));
        self.without("height", had_height)
    }

    pub fn bed(mut self, volume: [f64; 3]) -> Self {
        self.options.bed = Some(volume);
        self.fix = self.fix.set("bed", sides(volume));
        self
    }

    pub fn pieces(mut self, pieces: usize) -> Self {
        self.options.pieces = Some(pieces);
        self.fix = self.fix.set("pieces", pieces);
        self
    }

    pub fn base(mut self, base: Base) -> Self {
        self.options.base = base;
        self.fix = self.fix.set("base", base.name());
        self
    }

    pub fn joints(mut self) -> Self {
        self.options.joints = true;
        self.fix = self.fix.set("joints", "fill");
        self
    }

    pub fn any_feature(mut self) -> Self {
        self.options.min_feature = 0.;
        self.fix = self.fix.set("min-feature", 0);
        self
    }

    pub fn allow_loose(mut self) -> Self {
        self.options.allow_loose = true;
        self.fix = self.fix.switch_on("allow-loose");
        self
    }

    /// Whether the scene would print this way, as far as can be told with no union.
    pub fn trial(&self, scene: &Scene) -> Result<Verdict, Error> {
        let options = &self.options;
        options.check()?;
        let falls_apart = || Err(Error::inapplicable("the tree may fall apart"));
        if options.is_halved() && !may_be_plane(scene) {
            return falls_apart();
        }
        let assembly = Assembly::fit(scene, &[], options, None)?;
        let holds = assembly.pieces == 1 && (assembly.is_plane_tree || !options.is_halved());
        if !holds && !options.allow_loose {
            return falls_apart();
        }
        if options.is_kit() {
            let plan = Plan::new(&assembly.into_printed(options), options)?;
            // Only a union gives the filament, which is no more than this.
            let volume = plan.tree.nodes[0].volume;
            if !plan.saves_support() || is_buried(plan.support, volume) {
                return Ok(Verdict::Wasteful);
            }
        }
        Ok(Verdict::Good)
    }

    /// The fix, if it passes its trial.
    pub fn tried(self, scene: &Scene) -> Option<Fix> {
        self.trial(scene).is_ok().then_some(self.fix)
    }
}

fn sides([width, depth, height]: [f64; 3]) -> String {
    format!("{width}x{depth}x{height}")
}
