//! Each object's supports and brim, as PrusaSlicer keeps them in a 3MF. They win over its profile.

/// Where PrusaSlicer looks for them.
pub const PATH: &str = "Metadata/Slic3r_PE_model.config";

/// PrusaSlicer's overhang threshold, in degrees from the horizontal. Its automatic one would support
/// forks that print well without.
const THRESHOLD: u32 = 35;

/// The millimetres between supports and a print's sides. With less, supports are printed inside the
/// strokes of a piece's sunk number.
const SUPPORT_GAP: f64 = 0.8;

/// In millimetres. Two brims fit between the pieces of a plate.
const BRIM_WIDTH: u32 = 4;

/// What a slicer must add to an object.
#[derive(Clone, Copy)]
pub struct Needs {
    pub support: bool,
    pub brim: bool,
}

impl Needs {
    /// The settings of the object that has this `id` in the model. Its `name` must be escaped already.
    pub fn entry(self, id: u32, name: &str, triangles: usize) -> String {
        let support = u32::from(self.support);
        let brim_width = if self.brim { BRIM_WIDTH } else { 0 };
        // An object that has settings gets only the triangles that its volumes list.
        let last = triangles - 1;
        format!(
            r#"<object id="{id}">
<metadata type="object" key="name" value="{name}"/>
<metadata type="object" key="support_material" value="{support}"/>
<metadata type="object" key="support_material_auto" value="1"/>
<metadata type="object" key="support_material_threshold" value="{THRESHOLD}"/>
<metadata type="object" key="support_material_xy_spacing" value="{SUPPORT_GAP}"/>
<metadata type="object" key="brim_width" value="{brim_width}"/>
<volume firstid="0" lastid="{last}">
<metadata type="volume" key="name" value="{name}"/>
</volume>
</object>
"#
        )
    }
}

pub fn file(entries: &[String]) -> String {
    let entries = entries.concat();
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<config>\n{entries}</config>\n")
}
