//! The JSON, and the buffer that it describes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use gltf_json::accessor::{ComponentType, GenericComponentType, IndexComponentType, Type, sparse};
use gltf_json::buffer::{Stride, Target, View};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::{self, Valid};
use gltf_json::{Accessor, Index, Node, Root};

use super::container;
use crate::mesh::{Companion, Error, Format};

pub(super) type Attributes = BTreeMap<Checked<Semantic>, Index<Accessor>>;

/// A glTF file in the making. Its one buffer starts with the bytes in `stored`, and goes on with
/// vertices that are streamed when the file is written.
#[derive(Default)]
pub(super) struct Document {
    pub root: Root,
    /// What the tree is called.
    pub name: String,
    stored: Vec<u8>,
    /// The views of streamed vertices, in order. They get their offsets once all else is stored.
    streamed: Vec<Index<View>>,
    /// A view of one vector of zeros, once an accessor needs it.
    zeros: Option<Index<View>>,
}

/// A view of triangles' indices.
#[derive(Clone, Copy)]
pub(super) struct Indices {
    view: Index<View>,
    component: ComponentType,
}

impl Document {
    pub fn new(name: &str) -> Self {
        let mut document = Self {
            name: name.into(),
            ..Self::default()
        };
        document.root.asset.generator = Some("boxwood".into());
        document
    }

    /// Stores bytes in a view of their own, padded to a multiple of 4.
    pub fn store(
        &mut self,
        bytes: impl IntoIterator<Item = u8>,
        target: Option<Target>,
    ) -> Index<View> {
        let start = self.stored.len();
        self.stored.extend(bytes);
        self.stored.resize(self.stored.len().next_multiple_of(4), 0);
        self.root.push(View {
            byte_offset: Some(start.into()),
            ..view(self.stored.len() - start, target)
        })
    }

    /// Stores numbers, and gives an accessor of them, which the caller must push onto `root`.
    pub fn floats(&mut self, numbers: &[f32], kind: Type, target: Option<Target>) -> Accessor {
        let bytes = numbers.iter().flat_map(|number| number.to_le_bytes());
        let count = numbers.len() / kind.multiplicity();
        let view = self.store(bytes, target);
        accessor(view, 0, count, ComponentType::F32, kind)
    }

    /// Stores triangles, in 16 bits if they fit.
    pub fn indices(&mut self, triangles: &[[u32; 3]]) -> Indices {
        let indices = triangles.as_flattened().iter();
        // The greatest number is reserved, to restart a strip.
        let fits_16_bits = indices.clone().all(|&index| index < u16::MAX.into());
        let component = if fits_16_bits {
            ComponentType::U16
        } else {
            ComponentType::U32
        };
        let width = component.size();
        let bytes = indices.flat_map(|index| index.to_le_bytes().into_iter().take(width));
        let view = self.store(bytes, Some(Target::ElementArrayBuffer));
        Indices { view, component }
    }

    /// An accessor of as many vectors as `like` has, which are all zero and take no room. `like`
    /// must be of three `f32`s a vector.
    ///
    /// glTF allows one with no data at all, but assimp refuses that. So it is sparse, and sets its
    /// first vector to zero. The same bytes serve as that vector and as its index.
    pub fn zeros_like(&mut self, like: &Accessor) -> Accessor {
        let zeros = match self.zeros {
            Some(view) => view,
            None => self.store([0; size_of::<[f32; 3]>()], None),
        };
        self.zeros = Some(zeros);
        let sparse = sparse::Sparse {
            count: 1_usize.into(),
            indices: sparse::Indices {
                buffer_view: zeros,
                byte_offset: Default::default(),
                component_type: Valid(IndexComponentType(ComponentType::U32)),
                extensions: None,
                extras: Default::default(),
            },
            values: sparse::Values {
                buffer_view: zeros,
                byte_offset: Default::default(),
                extensions: None,
                extras: Default::default(),
            },
            extensions: None,
            extras: Default::default(),
        };
        Accessor {
            buffer_view: None,
            byte_offset: None,
            sparse: Some(sparse),
            ..like.clone()
        }
    }

    /// A view of the next vertices to be streamed.
    pub fn stream(&mut self, count: usize, stride: usize) -> Index<View> {
        let view = self.root.push(View {
            byte_stride: Some(Stride(stride)),
            ..view(count * stride, Some(Target::ArrayBuffer))
        });
        self.streamed.push(view);
        view
    }

    /// Adds the accessors of a primitive's vertices.
    pub fn attributes(&mut self, accessors: Vec<(Semantic, Accessor)>) -> Attributes {
        let mut attributes = Attributes::new();
        for (semantic, accessor) in accessors {
            attributes.insert(Valid(semantic), self.root.push(accessor));
        }
        attributes
    }

    /// A primitive of the first `triangles` of `indices`, in one of the document's materials.
    pub fn primitive(
        &mut self,
        attributes: Attributes,
        Indices { view, component }: Indices,
        triangles: usize,
        material: u16,
    ) -> Primitive {
        let indices = accessor(view, 0, 3 * triangles, component, Type::Scalar);
        Primitive {
            attributes,
            indices: Some(self.root.push(indices)),
            material: Some(Index::new(material.into())),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: Default::default(),
        }
    }

    /// Writes a scene of `nodes`. `vertices` must write the bytes of every streamed view, in order.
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
        let mut length = self.stored.len() as u64;
        for index in self.streamed {
            let view = &mut self.root.buffer_views[index.value()];
            view.byte_offset = Some(length.into());
            length += view.byte_length.0;
        }
        let json_with_uri = |uri| {
            self.root.push(gltf_json::Buffer {
                byte_length: length.into(),
                uri,
                name: None,
                extensions: None,
                extras: Default::default(),
            });
            Ok(self.root.to_vec()?)
        };
        container::write(json_with_uri, length, format, out, companion, |out| {
            out.write_all(&self.stored)?;
            vertices(out)
        })
    }
}

/// A view of `length` bytes, whose offset is still to be set.
fn view(length: usize, target: Option<Target>) -> View {
    View {
        buffer: Index::new(0),
        byte_length: length.into(),
        byte_offset: None,
        byte_stride: None,
        target: target.map(Valid),
        name: None,
        extensions: None,
        extras: Default::default(),
    }
}

/// An accessor of `count` elements, the first of which is `offset` bytes into `view`.
pub(super) fn accessor(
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
