//! `--palette`, which `mesh`, `solid` and `draw` share.

use boxwood::Palette;

#[derive(clap::Args)]
pub struct PaletteArgs {
    /// Repaint the tree in N of its own colours, one for each hue first, or in the nearest of a list such as brown,green,#ffd700
    #[arg(long, value_name = "N|C1,C2,…")]
    pub palette: Option<Palette>,
}
