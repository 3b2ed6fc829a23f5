//! The fixes for each refusal.

use super::heights::Found;
use super::proposal::{Proposal, Verdict};
use crate::solid::prepare::has_few_triangles;
use crate::solid::{Base, Error, Options, Size};
use crate::{Fix, Remedies, Scene};

/// The most parts of a scene that is offered as a relief, which may have to keep every one.
const MOST_FOR_RELIEF: u64 = 100_000;

/// The most parts that a trial goes through, so that a refusal comes within seconds. A change that
/// needs more is not offered.
const MOST_FOR_TRIAL: u64 = 50_000;

/// The same for trials that keep the smallest parts, which lie thick, or that enlarge the tree. There
/// are several of each.
const MOST_FOR_SLOW_TRIAL: u64 = 12_000;

/// A small printer, for which a kit is cut if its maker has named none.
const SMALL_PRINTER: [f64; 3] = [200.; 3];

/// The error, with the ways out that were found to work.
pub fn explain(mut error: Error, scene: &Scene, options: &Options) -> Error {
    let search = Search::new(scene, options, MOST_FOR_TRIAL);
    let slow = Search::new(scene, options, MOST_FOR_SLOW_TRIAL);
    match &mut error {
        Error::NothingLeft { remedies, .. } => {
            let mut fixes = slow.for_size();
            // Parts that are all thickened alike make a relief, even if they are too many to try.
            if scene.part_count() > MOST_FOR_SLOW_TRIAL {
                fixes.push(search.relief().filter(|_| has_few_triangles(scene)));
            }
            *remedies = or_hint(fixes, "the parts are too small for a print of this size");
        }
        Error::DoesNotFit { remedies } => {
            let hint = "give the script's parts more height, or ask for a larger print";
            *remedies = or_hint(slow.for_size(), hint);
        }
        Error::Loose { remedies, .. } => {
            let hint = "to print it as it stands, move the parts in the script until they touch";
            *remedies = offered(search.for_loose()).with_hint(hint);
        }
        Error::LooseHalves { remedies, .. } => {
            // The union was found to be one piece, or was expected to be, before it was cut.
            let whole = Proposal::new("print it whole", options).whole();
            *remedies = offered([Some(whole.fix), search.relief()]);
        }
        Error::Inapplicable { remedies, .. } => {
            let hint = "leave out the options that do not apply";
            *remedies = or_hint(search.for_inapplicable(), hint);
        }
        Error::NothingToCut { remedies, .. } => {
            let halves = search.tried(
                "cut it into halves, which need no support",
                Proposal::halves,
            );
            let whole = Proposal::new("print it whole", options).whole();
            *remedies = offered([halves, Some(whole.fix), search.relief()]);
        }
        Error::LargerThanBed {
            height, remedies, ..
        } => {
            let lower = search.lower(*height, |height| {
                Proposal::new(format!("make it {height} mm tall"), options).height(height)
            });
            *height = match &lower {
                Found::Fitting(lower) => Some(lower.height),
                Found::Untried(_) | Found::Nothing => None,
            };
            *remedies = search.for_bed(lower, &slow);
        }
        Error::TooFewPieces { needed, remedies } => {
            let more = search.tried(&format!("allow {needed} pieces"), |it| it.pieces(*needed));
            let fixes = [more, search.fitted_whole()];
            *remedies = or_hint(fixes, "allow more pieces, or make the tree smaller");
        }
        _ => {}
    }
    error
}

/// The ways out for a kit that was cut for no bed, and has pieces too large for its plates.
pub fn for_large_pieces(scene: &Scene, options: &Options) -> Remedies {
    let small = Proposal::new("cut the pieces to fit such a bed", options).bed(SMALL_PRINTER);
    let search = Search::new(scene, options, MOST_FOR_TRIAL);
    let fix = match small.trial(&search.scene) {
        Ok(_) => Some(small.fix),
        Err(Error::LargerThanBed { height, .. }) => {
            let on_bed = |height| {
                let text = format!("make it {height} mm tall, for such a bed");
                Proposal::new(text, options)
                    .bed(SMALL_PRINTER)
                    .height(height)
            };
            let lower = search.lower(height, on_bed).fitting();
            lower.map(|lower| lower.fix)
        }
        Err(_) => None,
    };
    offered([fix]).with_hint("each such piece has a plate to itself, for a larger printer")
}

fn offered(fixes: impl IntoIterator<Item = Option<Fix>>) -> Remedies {
    fixes.into_iter().flatten().collect()
}

/// The fixes, or the hint if there are none.
fn or_hint(fixes: impl IntoIterator<Item = Option<Fix>>, hint: &str) -> Remedies {
    let remedies = offered(fixes);
    if remedies.fixes().is_empty() {
        remedies.with_hint(hint)
    } else {
        remedies
    }
}

/// A job that was refused.
pub(super) struct Search<'a> {
    /// Its limit on parts is that of the trials.
    pub scene: Scene,
    pub options: &'a Options,
}

impl<'a> Search<'a> {
    fn new(scene: &Scene, options: &'a Options, most_parts: u64) -> Self {
        let scene = scene.limited_to(most_parts);
        Self { scene, options }
    }

    /// The fix that makes this `change`, if it passes its trial.
    fn tried(&self, text: &str, change: impl FnOnce(Proposal) -> Proposal) -> Option<Fix> {
        change(Proposal::new(text, self.options)).tried(&self.scene)
    }

    /// The relief of a tree that could be prepared standing. It needs no trial, since its backing holds
    /// any parts together.
    fn relief(&self) -> Option<Fix> {
        let relief = Proposal::new("make a relief on a backing", self.options).relief();
        let is_possible =
            relief.options.check().is_ok() && self.scene.part_count() <= MOST_FOR_RELIEF;
        is_possible.then_some(relief.fix)
    }

    /// The whole tree, as large as the kit's bed allows.
    fn fitted_whole(&self) -> Option<Fix> {
        let text = "print it whole, as large as fits the bed";
        match self.options.bed {
            Some(bed) => self.tried(text, |it| it.whole().fit(bed)),
            None => self.tried(text, Proposal::whole),
        }
    }

    /// The halves of a plane tree, as large as the kit's bed allows.
    fn fitted_halves(&self) -> Option<Fix> {
        let text = "cut it into halves that fit the bed, which need no support";
        match self.options.bed {
            Some(bed) => self.tried(text, |it| it.halves().fit(bed)),
            None => self.tried(text, Proposal::halves),
        }
    }

    fn for_size(&self) -> Vec<Option<Fix>> {
        let usual = Options::default().size;
        let mut fixes = Vec::new();
        if let Size::Height(height) = usual
            && self.options.size != usual
        {
            fixes.push(self.tried(&format!("make it {height} mm tall"), |it| it.height(height)));
        }
        if self.scene.part_count() <= MOST_FOR_SLOW_TRIAL {
            fixes.push(self.tried("keep every part, however thin", Proposal::any_feature));
            fixes.push(self.tried("make a relief on a backing", Proposal::relief));
        }
        let whole = |it: Proposal| it.whole().fit(SMALL_PRINTER);
        fixes.push(self.tried("print it whole, as large as fits a small printer", whole));
        fixes
    }

    fn for_loose(&self) -> Vec<Option<Fix>> {
        // A tree that holds together may still make no kit, and is then offered whole.
        let either_way = |text: &str, change: fn(Proposal) -> Proposal| {
            self.tried(text, change).or_else(|| {
                self.options.split?;
                self.tried(&format!("{text}, and print it whole"), |it| {
                    change(it).whole()
                })
            })
        };
        let mut fixes = Vec::new();
        if !self.options.joints {
            fixes.push(either_way("fill the joints", Proposal::joints));
        }
        if self.options.base == Base::None {
            fixes.push(either_way("give it a base", |it| it.base(Base::Auto)));
        }
        if self.options.relief.is_none() {
            fixes.push(self.relief());
        }
        let apart = Proposal::new("print the pieces apart", self.options);
        fixes.push(Some(apart.whole().allow_loose().fix));
        fixes
    }

    fn for_inapplicable(&self) -> Vec<Option<Fix>> {
        if self.options.is_kit() {
            return vec![
                self.tried("make a kit of one tree", Proposal::kit),
                self.tried("print it whole", Proposal::whole),
            ];
        }
        let fitted = self.options.bed.and_then(|bed| {
            self.tried("size it for that printer", |it| {
                it.without_kit_options().fit(bed)
            })
        });
        vec![
            self.tried("make a kit", Proposal::kit),
            fitted,
            self.tried("make no kit", Proposal::without_kit_options),
        ]
    }

    /// The ways out for a kit that is too large for its bed. A wasteful kit comes last.
    fn for_bed(&self, lower: Found, slow: &Self) -> Remedies {
        let halves = self.fitted_halves();
        let taller = match halves {
            Some(_) => None,
            None => slow.taller().fitting(),
        };
        let hint = match lower {
            Found::Untried(height) => Some(format!("it may fit at a height of about {height} mm")),
            Found::Fitting(_) | Found::Nothing => None,
        };
        let mut fixes = vec![halves];
        if self.options.base == Base::Round {
            fixes.push(self.tried("let the plinth take any shape", |it| it.base(Base::Auto)));
        }
        let heights = [lower.fitting(), taller].into_iter().flatten();
        let (good, wasteful): (Vec<_>, _) = heights.partition(|it| it.verdict == Verdict::Good);
        fixes.extend(good.into_iter().map(|it| Some(it.fix)));
        fixes.push(self.fitted_whole());
        fixes.extend(wasteful.into_iter().map(|it| Some(it.fix)));
        match hint {
            Some(hint) => offered(fixes).with_hint(hint),
            None => or_hint(fixes, "only a larger printer can make this tree"),
        }
    }
}
