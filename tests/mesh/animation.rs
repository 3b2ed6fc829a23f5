//! Growth and wind, played back as the glTF specification says.

use boxwood::mesh::{Animation, Wind};
use nalgebra::{Matrix4, Translation3};

use super::*;

fn animated(scene: &Scene, animation: Animation) -> Glb {
    Glb::new(scene, &with(|options| options.animations = vec![animation]))
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn points(numbers: Vec<f64>) -> Vec<Vector> {
    numbers.chunks(3).map(Vector::from_row_slice).collect()
}

/// A file with one object and one clip.
impl Glb {
    fn clip(&self) -> &Value {
        &self.json["animations"][0]
    }

    pub fn times(&self) -> Vec<f64> {
        self.read(&self.clip()["samplers"][0]["input"])
    }

    /// What a keyframe gives a node's property, if the clip drives it.
    fn driven(&self, node: usize, key: usize) -> Option<Vec<f64>> {
        let mut channels = self.clip()["channels"].as_array().unwrap().iter();
        let channel = channels.find(|channel| channel["target"]["node"] == node)?;
        let values = self.read(&self.clip()["samplers"][index(&channel["sampler"])]["output"]);
        values
            .chunks(values.len() / self.times().len())
            .nth(key)
            .map(Vec::from)
    }

    /// Each joint's matrix at a keyframe, times its inverse bind matrix.
    fn skinning(&self, key: usize) -> Vec<Matrix4<f64>> {
        let (skin, mut world) = (
            &self.json["skins"][0],
            vec![Matrix4::<f64>::identity(); self.all("nodes").len()],
        );
        let Some(joints) = skin["joints"].as_array() else {
            return Vec::new();
        };
        let inverses = self.read(&skin["inverseBindMatrices"]);
        let matrix = |(joint, inverse): (usize, &[f64])| {
            let node = &self.json["nodes"][joint];
            let rest = |key: &str| serde_json::from_value::<Vec<f64>>(node[key].clone()).unwrap();
            let q = self.driven(joint, key).unwrap_or(rest("rotation"));
            let rotation = UnitQuaternion::from_quaternion(Quaternion::new(q[3], q[0], q[1], q[2]));
            let own = world[joint]
                * (Translation3::from(points(rest("translation"))[0]) * rotation).to_matrix();
            for child in node["children"].as_array().into_iter().flatten() {
                world[index(child)] = own;
            }
            own * Matrix4::from_column_slice(inverse)
        };
        joints
            .iter()
            .map(index)
            .zip(inverses.chunks(16))
            .map(matrix)
            .collect()
    }

    fn triangles_at(&self, key: usize) -> Vec<Triangle> {
        self.triangles_of_at(|_| true, key)
    }

    /// The triangles whose material has a name that is `wanted`.
    pub fn triangles_of_at(&self, wanted: impl Fn(&str) -> bool, key: usize) -> Vec<Triangle> {
        let (weights, skinning) = (self.driven(0, key).unwrap_or_default(), self.skinning(key));
        let mut triangles = Vec::new();
        for primitive in self.primitives(&self.json["nodes"][0]) {
            let material = &self.json["materials"][index(&primitive["material"])];
            if !wanted(material["name"].as_str().unwrap()) {
                continue;
            }
            let mut positions = points(self.read(&primitive["attributes"]["POSITION"]));
            for (target, weight) in weights.iter().enumerate() {
                let steps = points(self.read(&primitive["targets"][target]["POSITION"]));
                positions
                    .iter_mut()
                    .zip(steps)
                    .for_each(|(position, step)| *position += step * *weight);
            }
            if !skinning.is_empty() {
                let joints = self.read(&primitive["attributes"]["JOINTS_0"]);
                for (position, joints) in positions.iter_mut().zip(joints.chunks(4)) {
                    *position = skinning[joints[0] as usize]
                        .transform_point(&(*position).into())
                        .coords;
                }
            }
            let corners = self.read(&primitive["indices"]);
            triangles.extend(
                corners
                    .as_chunks()
                    .0
                    .iter()
                    .map(|corners: &[f64; 3]| corners.map(|i| positions[i as usize])),
            );
        }
        triangles
    }
}

fn small(name: &str) -> Scene {
    scene_with(name, &[], &options(Some(4), 0))
}

/// Trees with joints, with no recursion, with children placed first, and with very many levels.
fn unusual() -> [Scene; 5] {
    [
        small("classic").with_joints().unwrap(),
        run("repeat (30) { box pos.y += 1 rz += 5 }"),
        run("rule main { recursions = 4 t } rule t { { pos.y += 1 rz += 30 scale *= 0.8 t } box }"),
        run("rule main { recursions = 300 t } rule t { box pos.y += 1 ry += 9 t }"),
        run("mengeriterations = 1 menger"),
    ]
}

/// How far from `point` the nearest box is, given twelve triangles for each.
pub fn distance_to_boxes<'a>(boxes: impl Iterator<Item = &'a [Triangle]>, point: Vector) -> f64 {
    let outside = |[a, b, c]: &Triangle| (b - a).cross(&(c - a)).normalize().dot(&(point - a));
    let distances = boxes.map(|faces| faces.iter().map(outside).fold(0., f64::max));
    distances.fold(f64::INFINITY, f64::min)
}

/// Every box that has a size stands on the ground, or touches a larger box with a corner or with
/// the middle of a face.
#[track_caller]
fn assert_attached(triangles: &[Triangle]) {
    let size = |faces: &[Triangle]| {
        volume(
            &faces
                .iter()
                .map(|face| face.map(|v| v - faces[0][0]))
                .collect::<Vec<_>>(),
        )
    };
    let boxes: Vec<_> = triangles
        .chunks(12)
        .filter(|faces| size(faces) > 1e-12)
        .collect();
    for &own in &boxes {
        let larger = || {
            boxes
                .iter()
                .copied()
                .filter(|other| size(other) > size(own) * 1.001)
        };
        let along_edges =
            |&[a, b, c]: &Triangle| [a, b, c, (a + b) / 2., (b + c) / 2., (c + a) / 2.];
        let gap = |point: Vector| distance_to_boxes(larger(), point).min(point.y.abs());
        let gap = own
            .iter()
            .flat_map(along_edges)
            .map(gap)
            .fold(f64::INFINITY, f64::min);
        assert!(gap < 1e-3, "{gap}");
    }
}

#[test]
fn any_tree_grows_steadily_from_nothing_to_its_still_self() {
    for scene in Script::builtin_names().map(small).chain(unusual()) {
        let (glb, still) = (
            animated(&scene, Animation::Grow),
            Glb::new(&scene, &Options::default()),
        );
        let (whole, keys) = (volume(&still.triangles()), glb.times().len());
        assert_relative_eq!(volume(&glb.triangles()), whole, max_relative = 1e-9);
        let volumes: Vec<_> = (0..=6)
            .map(|i| volume(&glb.triangles_at(i * (keys - 1) / 6)) / whole)
            .collect();
        assert!(
            volumes[0].abs() < 1e-9 && (volumes[6] - 1.).abs() < 1e-9,
            "{volumes:?}"
        );
        assert!(volumes.is_sorted() && volumes[3] < 1., "{volumes:?}");
    }
}

#[test]
fn limbs_stay_attached_while_they_grow_and_sway() {
    for scene in ["classic", "345", "honda"].map(small) {
        for animation in [Animation::Grow, Animation::Wind] {
            let glb = animated(&scene, animation);
            for key in (3..glb.times().len()).step_by(8) {
                assert_attached(&glb.triangles_at(key));
            }
        }
    }
}

#[test]
fn wind_loops_with_rigid_parts_and_a_still_foot() {
    for scene in ["twisted", "honda", "leafy", "sierpinski-dust"]
        .map(small)
        .into_iter()
        .chain(unusual())
    {
        let glb = animated(&scene, Animation::Wind);
        let (rest, first) = (glb.triangles(), glb.triangles_at(0));
        assert!(first == glb.triangles_at(glb.times().len() - 1));
        let blown = glb.triangles_at(13);
        assert!(blown != first);
        for ([a, b, _], [moved_a, moved_b, _]) in rest.iter().zip(&blown) {
            assert_abs_diff_eq!((a - b).norm(), (moved_a - moved_b).norm(), epsilon = 1e-4);
        }
        assert_abs_diff_eq!(glb.skinning(13)[0], Matrix4::identity(), epsilon = 1e-6);
    }
}

#[test]
fn twigs_swing_further_and_faster_than_the_trunk() {
    let glb = animated(&scene("twisted"), Animation::Wind);
    let joints = glb.json["skins"][0]["joints"].as_array().unwrap();
    let name = |joint: &Value| glb.json["nodes"][index(joint)]["name"].as_str().unwrap();
    assert_eq!(joints.iter().map(name).collect::<BTreeSet<_>>().len(), 256);

    // The mean of a level's greatest turn from the first keyframe, and of its whole path.
    let motion = |level: &str| {
        let bones: Vec<_> = joints
            .iter()
            .filter(|joint| name(joint).starts_with(level))
            .collect();
        let of = |joint: &&Value| {
            let keys: Vec<_> = (0..49)
                .map(|key| nalgebra::Vector4::from_vec(glb.driven(index(joint), key).unwrap()))
                .collect();
            let furthest = keys
                .iter()
                .map(|key| (key - keys[0]).norm())
                .fold(0., f64::max);
            nalgebra::Vector2::new(
                furthest,
                keys.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum(),
            )
        };
        bones.iter().map(of).sum::<nalgebra::Vector2<f64>>() / bones.len() as f64
    };
    let (trunk, twigs) = (motion("limb_02"), motion("limb_08"));
    assert!(
        twigs.x > 1.5 * trunk.x && twigs.y / twigs.x > 1.5 * trunk.y / trunk.x,
        "{trunk} {twigs}"
    );
}

#[test]
fn clips_have_their_names_their_duration_and_their_limits() {
    let both = with(|options| {
        options.animations = vec![Animation::Wind, Animation::Grow, Animation::Wind];
        (options.duration, options.layout) = (Some(9.5), Layout::Levels);
    });
    let glb = Glb::new(&small("honda"), &both);
    assert!(
        glb.all("animations")
            .iter()
            .map(|clip| &clip["name"])
            .eq(["grow", "wind"])
    );
    for clip in glb.all("animations") {
        assert_eq!(glb.read(&clip["samplers"][0]["input"]).last(), Some(&9.5));
    }
    // The first clip grows the four levels, and then goes on swaying.
    let channels = glb.clip()["channels"].as_array().unwrap();
    let is_growth = |channel: &Value| channel["target"]["path"] == "weights";
    assert!(channels[..4].iter().all(is_growth) && !channels[4..].iter().any(is_growth));
    assert_eq!(
        channels.len() - 4,
        glb.json["animations"][1]["channels"]
            .as_array()
            .unwrap()
            .len()
    );
    assert_eq!(
        glb.read(&glb.clip()["samplers"][4]["input"]).last(),
        Some(&19.)
    );

    let (small, mut bytes) = (small("honda"), Vec::new());
    let error = Mesh::new(&small, &both)
        .unwrap()
        .write(Format::Obj, &mut bytes)
        .unwrap_err();
    assert!(error.to_string().starts_with("OBJ cannot") && bytes.is_empty());
    let huge = scene_with("twisted", &[], &options(Some(29), 0));
    assert!(matches!(
        Mesh::new(&huge, &both),
        Err(Error::TooManyToAnimate { .. })
    ));
}

#[test]
fn the_bytes_are_the_same_on_any_number_of_threads() {
    let options = with(|options| {
        (options.animations, options.uv) = (vec![Animation::Grow, Animation::Wind], true)
    });
    let scene = scene_with("twisted", &[], &common::options(Some(12), 0));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| bytes(&scene, &options, Format::Glb))
    });
    assert!(one == three);
}

#[test]
fn morph_targets_have_names_and_data() {
    let glb = animated(&small("honda"), Animation::Grow);
    let names = serde_json::json!(["shrink_01", "shrink_02", "shrink_03", "shrink_04"]);
    assert_eq!(glb.json["meshes"][0]["extras"]["targetNames"], names);
    for accessor in glb.all("accessors") {
        assert!(accessor["bufferView"].is_u64() || accessor["sparse"].is_object());
    }
}

#[test]
fn the_report_tells_what_the_rig_could_not_hold() {
    let both = with(|options| options.animations = vec![Animation::Grow, Animation::Wind]);
    let chain = |levels: u32| {
        let rule = "rule t { box  pos.y += 1  t }";
        report(
            &run(format!("rule main {{ recursions = {levels}  t }} {rule}")),
            &both,
        )
    };
    assert!(!chain(32).levels_grow_together && chain(33).levels_grow_together);
    assert_eq!(chain(32).limbs_without_bones, 0);
    assert_eq!(
        report(&scene("classic"), &both).limbs_without_bones,
        1022 - 255
    );
}

#[test]
fn a_long_clip_has_as_many_keyframes_a_second_as_a_short_one() {
    for seconds in [4, 400] {
        let options = with(|options| {
            options.animations = vec![Animation::Wind];
            options.duration = Some(seconds as f64);
        });
        assert_eq!(
            Glb::new(&small("honda"), &options).times().len(),
            12 * seconds + 1
        );
    }
}

/// Where the top of a mast is in each keyframe, from where it rests.
fn swings(strength: f64, azimuth: f64, seed: u64) -> Vec<Vector> {
    let mast = run("rule main { recursions = 6  t } rule t { box  pos.y += 1  t }");
    let mut wind = Wind::default();
    (wind.strength, wind.azimuth) = (strength, azimuth);
    let glb = Glb::new(
        &mast,
        &with(|options| (options.wind, options.seed) = (Some(wind), seed)),
    );
    let top =
        |triangles: Vec<Triangle>| triangles.iter().rev().take(12).flatten().sum::<Vector>() / 36.;
    let rest = top(glb.triangles());
    (0..48)
        .map(|key| top(glb.triangles_at(key)) - rest)
        .collect()
}

#[test]
fn wind_has_a_strength_and_a_direction() {
    let reach = |strength| {
        swings(strength, 0., 0)
            .iter()
            .map(Vector::norm)
            .fold(0., f64::max)
    };
    assert!(reach(0.) < 1e-5);
    assert_relative_eq!(reach(0.5), reach(1.) / 2., max_relative = 0.05);
    for (azimuth, downwind) in [(0., Vector::x()), (90., -Vector::z()), (180., -Vector::x())] {
        let lean = swings(3., azimuth, 0)
            .iter()
            .sum::<Vector>()
            .xz()
            .normalize();
        assert!(lean.dot(&downwind.xz()) > 0.95, "{azimuth}: {lean}");
    }
}

#[test]
fn each_seed_has_a_phase_of_its_own() {
    let gust = |seed| {
        let swings = swings(1., 0., seed);
        (0..48).max_by(|&a, &b| swings[a].x.total_cmp(&swings[b].x))
    };
    assert_eq!((0..4).map(gust).collect::<BTreeSet<_>>().len(), 4);
}
