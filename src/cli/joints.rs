//! `--joints`.

use boxwood::Scene;

use super::Outcome;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Joints {
    /// The parts as the script placed them
    None,
    /// Fill each fork, so that no part hangs by an edge
    Fill,
}

impl Joints {
    pub fn apply(self, scene: Scene) -> Outcome<Scene> {
        Ok(match self {
            Self::None => scene,
            Self::Fill => scene.with_joints()?,
        })
    }
}
