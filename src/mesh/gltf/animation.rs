//! Clips and the skin, in core glTF.

use gltf_json::accessor::Type;
use gltf_json::animation::{Channel, Interpolation, Property, Sampler, Target};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Index, Node, Skin, scene};

use super::document::Document;
use crate::Keyword;
use crate::mesh::Animation;
use crate::mesh::animation::{Bone, Growth, Skeleton, WindClip};
use crate::mesh::prepared::Prepared;

/// Blender plays only a file's first clip, on a timeline of 250 frames at 24 a second. So the wind
/// blows in the growth's clip too, and goes on for about this many seconds.
const TIMELINE_SECONDS: f32 = 10.5;

/// The most times that a short wind is repeated to fill the timeline, since each takes as much room.
const MOST_LOOPS: usize = 8;

/// The values that a clip gives one property of one node.
struct Track {
    node: Index<Node>,
    property: Property,
    times: Index<Accessor>,
    values: Index<Accessor>,
}

/// Adds the mesh's clips, if it has any. Returns the root bone, if there is wind.
pub(super) fn add_clips(
    document: &mut Document,
    mesh: &Prepared,
    objects: &[Index<Node>],
) -> Option<Index<Node>> {
    let mut growing = Vec::new();
    if let Some(growth) = mesh.growth() {
        growing = growth_tracks(document, growth, objects);
    }
    let Some(wind) = mesh.wind() else {
        clip(document, Animation::Grow, growing);
        return None;
    };
    let bones = skin(document, &mesh.options.name, &wind.skeleton, objects);
    if !growing.is_empty() {
        let loops = (TIMELINE_SECONDS / duration(wind)).ceil() as usize;
        growing.extend(wind_tracks(document, wind, &bones, loops.min(MOST_LOOPS)));
    }
    clip(document, Animation::Grow, growing);
    let swaying = wind_tracks(document, wind, &bones, 1);
    clip(document, Animation::Wind, swaying);
    Some(bones[0])
}

/// The tracks that drive the objects' morph targets. Their weights at rest are 0, which is the whole
/// tree.
fn growth_tracks(document: &mut Document, growth: &Growth, objects: &[Index<Node>]) -> Vec<Track> {
    let weights = document.floats(&growth.weights, Type::Scalar, None);
    let values = document.root.push(weights);
    let times = store_times(document, &growth.times);
    let track = |&node| Track {
        node,
        property: Property::MorphTargetWeights,
        times,
        values,
    };
    objects.iter().map(track).collect()
}

fn duration(wind: &WindClip) -> f32 {
    wind.times[wind.times.len() - 1]
}

/// The tracks that sway the bones through so many `loops`. Each loop starts on the last one's end.
fn wind_tracks(
    document: &mut Document,
    wind: &WindClip,
    bones: &[Index<Node>],
    loops: usize,
) -> Vec<Track> {
    let mut seconds = wind.times.clone();
    for earlier in 1..loops {
        let start = earlier as f32 * duration(wind);
        seconds.extend(wind.times[1..].iter().map(|time| start + time));
    }
    let times = store_times(document, &seconds);
    // The root stays still, and has a track only if it is alone, since a clip must have one.
    let first_moving = if bones.len() > 1 { 1 } else { 0 };
    let mut tracks = Vec::new();
    for (&node, rotations) in bones.iter().zip(&wind.rotations).skip(first_moving) {
        let mut looped = rotations.clone();
        looped.extend(rotations[1..].repeat(loops - 1));
        let accessor = document.floats(looped.as_flattened(), Type::Vec4, None);
        tracks.push(Track {
            node,
            property: Property::Rotation,
            times,
            values: document.root.push(accessor),
        });
    }
    tracks
}

/// Adds a node for each bone, and a skin that binds the objects to them. Returns the bones' nodes,
/// with the root's first.
fn skin(
    document: &mut Document,
    name: &str,
    skeleton: &Skeleton,
    objects: &[Index<Node>],
) -> Vec<Index<Node>> {
    let mut bone_nodes: Vec<Index<Node>> = Vec::new();
    for bone in &skeleton.bones {
        let rest = skeleton.local_rest(bone).cast::<f32>();
        let node = document.root.push(Node {
            name: Some(bone.name.clone()),
            translation: Some(rest.translation.into()),
            rotation: Some(scene::UnitQuaternion(rest.rotation.coords.into())),
            ..Node::default()
        });
        // Parents come before their children, so the parent has its node already.
        if let Some(parent) = bone.parent {
            let parent = &mut document.root.nodes[bone_nodes[parent].value()];
            parent.children.get_or_insert_default().push(node);
        }
        bone_nodes.push(node);
    }
    let root_bone = bone_nodes[0];
    let inverses = store_inverse_bind_matrices(document, skeleton);
    let skin = document.root.push(Skin {
        name: Some(format!("{name}_skeleton")),
        inverse_bind_matrices: Some(inverses),
        skeleton: Some(root_bone),
        joints: bone_nodes.clone(),
        extensions: None,
        extras: Default::default(),
    });
    for object in objects {
        document.root.nodes[object.value()].skin = Some(skin);
    }
    bone_nodes
}

/// Stores the matrix of each bone that takes the scene to the bone's coordinates at rest.
fn store_inverse_bind_matrices(document: &mut Document, skeleton: &Skeleton) -> Index<Accessor> {
    let inverse = |bone: &Bone| <[[f32; 4]; 4]>::from(bone.rest.inverse().to_matrix().cast());
    let columns: Vec<_> = skeleton.bones.iter().flat_map(inverse).collect();
    let accessor = document.floats(columns.as_flattened(), Type::Mat4, None);
    document.root.push(accessor)
}

/// Stores the times of keyframes, which are in seconds and in order.
fn store_times(document: &mut Document, times: &[f32]) -> Index<Accessor> {
    // glTF requires the least and the greatest time, each as a list of one number.
    let accessor = Accessor {
        min: Some(times[..1].into()),
        max: Some(times[times.len() - 1..].into()),
        ..document.floats(times, Type::Scalar, None)
    };
    document.root.push(accessor)
}

/// Adds a clip, unless it has no tracks.
fn clip(document: &mut Document, animation: Animation, tracks: Vec<Track>) {
    if tracks.is_empty() {
        return;
    }
    let mut samplers = Vec::new();
    let mut channels = Vec::new();
    for track in tracks {
        let sampler = Sampler {
            input: track.times,
            output: track.values,
            interpolation: Valid(Interpolation::Linear),
            extensions: None,
            extras: Default::default(),
        };
        channels.push(Channel {
            sampler: Index::push(&mut samplers, sampler),
            target: Target {
                node: track.node,
                path: Valid(track.property),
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
