//! Clips and the skin, in core glTF.

use gltf_json::accessor::Type;
use gltf_json::animation::{Channel, Interpolation, Property, Sampler, Target};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Index, Node, Skin, scene};

use super::document::Document;
use crate::Keyword;
use crate::mesh::Animation;
use crate::mesh::animation::{Bone, Growth, Skeleton, Wind};

/// Adds the clip that drives the objects' morph targets. Their weights at rest are 0, which is the
/// whole tree.
pub(super) fn grow(document: &mut Document, growth: &Growth, objects: &[Index<Node>]) {
    let weights = document.floats(&growth.weights, Type::Scalar, None);
    let weights = document.root.push(weights);
    let tracks = objects.iter().map(|&object| (object, weights)).collect();
    clip(document, Animation::Grow, &growth.times, tracks);
}

/// Binds the objects to a skeleton, and adds the clip that sways it. Returns the root bone.
pub(super) fn wind(
    document: &mut Document,
    name: &str,
    wind: &Wind,
    objects: &[Index<Node>],
) -> Index<Node> {
    let bones = skin(document, name, &wind.skeleton, objects);
    // The root stays still, but a clip must have a channel.
    let still = usize::from(bones.len() > 1);
    let moving = bones.iter().zip(&wind.rotations).skip(still);
    let track = |(&bone, rotations): (_, &Vec<[f32; 4]>)| {
        let rotations = document.floats(rotations.as_flattened(), Type::Vec4, None);
        (bone, document.root.push(rotations))
    };
    let tracks = moving.map(track).collect();
    clip(document, Animation::Wind, &wind.times, tracks);
    bones[0]
}

/// Returns the node of each bone.
fn skin(
    document: &mut Document,
    name: &str,
    skeleton: &Skeleton,
    objects: &[Index<Node>],
) -> Vec<Index<Node>> {
    let mut joints: Vec<Index<Node>> = Vec::new();
    for bone in &skeleton.bones {
        let rest = skeleton.local_rest(bone).cast::<f32>();
        let node = document.root.push(Node {
            name: Some(bone.name.clone()),
            translation: Some(rest.translation.into()),
            rotation: Some(scene::UnitQuaternion(rest.rotation.coords.into())),
            ..Node::default()
        });
        if let Some(parent) = bone.parent {
            let parent = &mut document.root.nodes[joints[parent].value()];
            parent.children.get_or_insert_default().push(node);
        }
        joints.push(node);
    }
    let inverse = |bone: &Bone| <[[f32; 4]; 4]>::from(bone.rest.inverse().to_matrix().cast());
    let inverses: Vec<_> = skeleton.bones.iter().flat_map(inverse).collect();
    let inverses = document.floats(inverses.as_flattened(), Type::Mat4, None);
    let inverses = document.root.push(inverses);
    let skin = document.root.push(Skin {
        name: Some(format!("{name}_skeleton")),
        inverse_bind_matrices: Some(inverses),
        skeleton: Some(joints[0]),
        joints: joints.clone(),
        extensions: None,
        extras: Default::default(),
    });
    for object in objects {
        document.root.nodes[object.value()].skin = Some(skin);
    }
    joints
}

/// Each track gives what the animation changes of a node, at the `times`.
fn clip(
    document: &mut Document,
    animation: Animation,
    times: &[f32],
    tracks: Vec<(Index<Node>, Index<Accessor>)>,
) {
    let property = match animation {
        Animation::Grow => Property::MorphTargetWeights,
        Animation::Wind => Property::Rotation,
    };
    let input = Accessor {
        min: Some(times[..1].into()),
        max: Some(times[times.len() - 1..].into()),
        ..document.floats(times, Type::Scalar, None)
    };
    let input = document.root.push(input);
    let (mut samplers, mut channels) = (Vec::new(), Vec::new());
    for (node, output) in tracks {
        let sampler = Sampler {
            input,
            output,
            interpolation: Valid(Interpolation::Linear),
            extensions: None,
            extras: Default::default(),
        };
        channels.push(Channel {
            sampler: Index::push(&mut samplers, sampler),
            target: Target {
                node,
                path: Valid(property),
                extensions: None,
                extras: Default::default(),
            },
            extensions: None,
            extras: Default::default(),
        });
    }
    document.root.push(gltf_json::Animation {
        name: Some(animation.name().into()),
        samplers,
        channels,
        extensions: None,
        extras: Default::default(),
    });
}
