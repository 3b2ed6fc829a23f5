//! The JSON that describes the buffer.

use std::collections::BTreeMap;
use std::io::{self, Write};

use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Stride, Target, View};
use gltf_json::material::{
    AlphaMode, EmissiveFactor, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor,
};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::{self, Valid};
use gltf_json::{Accessor, Index, Node, Root, scene};

use super::{Companion, Error, Format, MaterialTable, Vertices, container};
use crate::geometry::Transform;
use crate::scene::Material;

type Attributes = BTreeMap<Checked<Semantic>, Index<Accessor>>;

/// The buffer holds all indices, which are kept here, and then the vertices, which are not.
pub(in crate::mesh) struct Document {
    root: Root,
    name: String,
    indices: Vec<u8>,
    /// Of the whole buffer, so far.
    length: usize,
}

/// A view of triangles' indices.
#[derive(Clone, Copy)]
pub(in crate::mesh) struct Indices(Index<View>, ComponentType);

impl Document {
    /// `materials` are those that the table was made from.
    pub fn new(name: &str, table: &MaterialTable, materials: &[Material]) -> Self {
        let mut blends = vec![false; table.entries.len()];
        for material in materials {
            blends[usize::from(table.index(material))] |= material.opacity < 1.;
        }
        let mut root = Root::default();
        root.asset.generator = Some("boxwood".into());
        for ((entry, name), blends) in table.entries.iter().zip(table.names(name)).zip(blends) {
            root.push(material(entry, name, blends));
        }
        Self {
            root,
            name: name.into(),
            indices: Vec::new(),
            length: 0,
        }
    }

    /// Stores triangles, in 16 bits if they fit. All must be stored before any vertices.
    pub fn indices(&mut self, triangles: &[[u32; 3]]) -> Indices {
        let short = triangles
            .as_flattened()
            .iter()
            .all(|&index| index < u16::MAX.into());
        let (width, component) = if short {
            (2, ComponentType::U16)
        } else {
            (4, ComponentType::U32)
        };
        for index in triangles.as_flattened() {
            self.indices
                .extend_from_slice(&index.to_le_bytes()[..width]);
        }
        self.indices
            .resize(self.indices.len().next_multiple_of(4), 0);
        Indices(self.view(self.indices.len() - self.length, None), component)
    }

    /// Describes the next vertices in the buffer.
    pub fn vertices(&mut self, vertices: &Vertices) -> Attributes {
        let Vertices { count, extent, .. } = *vertices;
        let view = self.view(count * vertices.stride(), Some(Stride(vertices.stride())));
        let position = Accessor {
            min: Some(extent.min.to_vec().into()),
            max: Some(extent.max.to_vec().into()),
            ..accessor(view, 0, count, ComponentType::F32, Type::Vec3)
        };
        let normal = vertices
            .normals
            .then(|| accessor(view, 12, count, ComponentType::F32, Type::Vec3));
        let colour = vertices.colours.then(|| Accessor {
            normalized: true,
            ..accessor(
                view,
                vertices.stride() - 8,
                count,
                ComponentType::U16,
                Type::Vec4,
            )
        });
        let all = [
            (Semantic::Positions, Some(position)),
            (Semantic::Normals, normal),
            (Semantic::Colors(0), colour),
        ];
        all.into_iter()
            .filter_map(|(semantic, accessor)| Some((Valid(semantic), self.root.push(accessor?))))
            .collect()
    }

    /// Only vertices have a stride.
    fn view(&mut self, length: usize, byte_stride: Option<Stride>) -> Index<View> {
        let target = if byte_stride.is_some() {
            Target::ArrayBuffer
        } else {
            Target::ElementArrayBuffer
        };
        self.length += length;
        self.root.push(View {
            buffer: Index::new(0),
            byte_length: length.into(),
            byte_offset: Some((self.length - length).into()),
            byte_stride,
            target: Some(Valid(target)),
            name: None,
            extensions: None,
            extras: Default::default(),
        })
    }

    /// A primitive of the first `triangles` of `indices`, in one of the table's materials.
    pub fn primitive(
        &mut self,
        attributes: Attributes,
        indices: Indices,
        triangles: usize,
        material: u16,
    ) -> Primitive {
        Primitive {
            attributes,
            indices: Some(self.root.push(accessor(
                indices.0,
                0,
                3 * triangles,
                indices.1,
                Type::Scalar,
            ))),
            material: Some(Index::new(material.into())),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: Default::default(),
        }
    }

    /// Adds a mesh, and a node for each similarity that places it. `scale` applies to their moves.
    pub fn objects(
        &mut self,
        name: &str,
        primitives: Vec<Primitive>,
        instances: &[Transform],
        scale: f64,
    ) -> Vec<Index<Node>> {
        let mesh = self.root.push(gltf_json::Mesh {
            name: Some(name.into()),
            primitives,
            weights: None,
            extensions: None,
            extras: Default::default(),
        });
        let width = instances.len().to_string().len();
        let object = |(transform, number): (&Transform, usize)| {
            // Distinct names spare Blender a search for a free one at every object.
            let name = if instances.len() > 1 {
                format!("{name}_{number:0width$}")
            } else {
                name.into()
            };
            self.root.push(Node {
                name: Some(name),
                mesh: Some(mesh),
                ..placed(transform, scale)
            })
        };
        instances.iter().zip(1..).map(object).collect()
    }

    /// Adds an empty node named after the tree.
    pub fn parent(&mut self, children: Vec<Index<Node>>) -> Index<Node> {
        self.root.push(Node {
            name: Some(self.name.clone()),
            children: Some(children),
            ..Node::default()
        })
    }

    /// Writes a scene of `nodes`. `vertices` must write those that were described, in order.
    pub fn write(
        mut self,
        nodes: Vec<Index<Node>>,
        format: Format,
        out: &mut dyn Write,
        companion: Option<Companion>,
        vertices: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let scene = gltf_json::Scene {
            name: Some(self.name),
            nodes,
            extensions: None,
            extras: Default::default(),
        };
        self.root.scene = Some(self.root.push(scene));
        container::write(self.root, self.length, format, out, companion, |out| {
            out.write_all(&self.indices)?;
            vertices(out)
        })
    }
}

fn accessor(
    view: Index<View>,
    offset: usize,
    count: usize,
    component: ComponentType,
    kind: Type,
) -> Accessor {
    Accessor {
        buffer_view: Some(view),
        byte_offset: (offset > 0).then(|| offset.into()),
        count: count.into(),
        component_type: Valid(GenericComponentType(component)),
        type_: Valid(kind),
        normalized: false,
        min: None,
        max: None,
        sparse: None,
        name: None,
        extensions: None,
        extras: Default::default(),
    }
}

fn material(material: &Material, name: String, blends: bool) -> gltf_json::Material {
    let [r, g, b] = material.colour.linear().map(|c| c as f32);
    gltf_json::Material {
        name: Some(name),
        alpha_mode: Valid(if blends {
            AlphaMode::Blend
        } else {
            AlphaMode::Opaque
        }),
        emissive_factor: EmissiveFactor(material.emission.linear().map(|c| c as f32)),
        pbr_metallic_roughness: PbrMetallicRoughness {
            base_color_factor: PbrBaseColorFactor([r, g, b, material.opacity]),
            metallic_factor: StrengthFactor(material.metallic),
            roughness_factor: StrengthFactor(material.roughness),
            ..Default::default()
        },
        ..Default::default()
    }
}

/// A similarity as translation, rotation and scale. A mirroring is a negative scale on all axes.
fn placed(transform: &Transform, scale: f64) -> Node {
    if *transform == Transform::IDENTITY {
        return Node::default();
    }
    let size = transform.axis(0).norm() * if transform.mirrors() { -1. } else { 1. };
    let rotation = nalgebra::Rotation3::from_matrix_unchecked(transform.axes / size);
    let quaternion = nalgebra::UnitQuaternion::from_rotation_matrix(&rotation)
        .coords
        .normalize();
    Node {
        translation: Some(transform.origin.map(|c| (c * scale) as f32).into()),
        rotation: Some(scene::UnitQuaternion(quaternion.map(|c| c as f32).into())),
        scale: Some([size as f32; 3]),
        ..Node::default()
    }
}
