//! A kit's meshes as files: a piece, a plate, and the whole tree pulled apart.

use std::io::{self, Write};

use super::contents::Contents;
use super::make::{Design, Purpose};
use super::plan::TRAVEL;
use super::plates::Plate;
use crate::geometry::{Transform, Vector};
use crate::mesh;
use crate::scene::{Material, View};
use crate::solid::Error;
use crate::solid::format::gltf_obj::{self, Exported};
use crate::solid::format::settings::Needs;
use crate::solid::format::three_mf::{self, Model, Object};
use crate::solid::format::{stl, thumbnail};
use crate::solid::triangle_mesh::TriangleMesh;

impl Design {
    pub fn write_stl(&self, out: impl Write) -> io::Result<()> {
        stl::write(&self.mesh, out)
    }

    /// The design's mesh in one material, taken through a rigid motion.
    fn placed(&self, material: Material, transform: &Transform) -> TriangleMesh {
        let mut mesh = self.mesh.clone();
        mesh.triangle_materials.fill(0);
        mesh.materials = vec![material];
        mesh.transform(transform);
        mesh
    }
}

impl Contents {
    /// A 3MF with an object for each item. Each object keeps its design's own coordinates, and gets a
    /// transform that puts it on the plate. Moving the vertices would round them anew, and only the
    /// design's own were verified. The items are put `in_place` only for the thumbnail.
    pub fn write_plate(&self, plate: &Plate, out: impl Write) -> io::Result<()> {
        let mut in_place = Vec::new();
        let mut at_origin = Vec::new();
        for item in &plate.items {
            let design = &self.designs[item.design];
            in_place.push(design.placed(item.material, &item.placement));
            at_origin.push(design.placed(item.material, &Transform::IDENTITY));
        }
        let (mesh, submeshes) = TriangleMesh::joined(at_origin);
        let mut objects = Vec::new();
        for (item, submesh) in plate.items.iter().zip(submeshes) {
            let design = &self.designs[item.design];
            let name = match design.purpose {
                Purpose::Piece(number) => format!("piece {number}"),
                Purpose::TrialSocket(clearance) => format!("trial socket {clearance:.2} mm"),
                Purpose::TrialPeg => "trial peg".into(),
            };
            objects.push(Object {
                name,
                submesh,
                placement: Some(item.placement),
                needs: Some(Needs {
                    support: design.needs_support,
                    brim: design.needs_brim,
                }),
            });
        }
        let (whole_plate, _) = TriangleMesh::joined(in_place);
        let from_above = View::new(10., 60.);
        let model = Model {
            mesh: &mesh,
            objects,
            painting: None,
            has_colour_group: false,
            thumbnail: thumbnail::png(&whole_plate, from_above)?,
        };
        three_mf::package(&model, out)
    }

    /// A binary glTF of the tree, with each piece pulled off its peg.
    pub fn write_exploded(&self, out: &mut dyn Write) -> Result<(), Error> {
        let mut steps: Vec<Vector> = Vec::new();
        let mut meshes = Vec::new();
        for piece in &self.pieces {
            // A piece moves with its parent, and then along its own peg. Parents come first, so the
            // parent's step is known. One length of the peg takes the piece to the peg's tip, and
            // `TRAVEL` more lengths make the gap.
            let step = match piece.seat {
                Some(seat) => {
                    steps[seat.parent] + seat.peg.axis() * seat.peg.length() * (1. + TRAVEL)
                }
                None => Vector::zeros(),
            };
            steps.push(step);
            let transform = &Transform::translation(step) * &piece.transform;
            meshes.push(self.designs[piece.design].placed(piece.material, &transform));
        }
        let (whole_tree, _) = TriangleMesh::joined(meshes);
        let exported = Exported {
            mesh: whole_tree,
            pieces: self.pieces.len(),
            root: self.root,
            steepest: None,
            options: &self.options,
        };
        let companion_file = None;
        gltf_obj::write(exported, mesh::Format::Glb, out, companion_file)
    }
}
