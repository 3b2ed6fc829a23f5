//! What lies between one site and the next, and the ways in which a piece that starts there can lie.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::sites::Site;
use super::tree::Tree;
use crate::geometry::{Point, Transform, Vector};
use crate::solid::kit::convex;
use crate::solid::kit::footprint::Footprint;
use crate::solid::kit::peg::Peg;
use crate::solid::prepare::Assembly;
use crate::solid::{Options, tolerance};

/// A piece that cannot lie on its cut may lie on another face, if that has at least this fraction of
/// the cut's area. A lower value allows more poses, in which the piece has less hold on the bed.
const LEAST_SOLE: f64 = 0.25;

/// Nodes that no cut can part. A piece is one section, and some of those that grow from it.
pub struct Section<'s> {
    /// In the tree's order, so the first is its foot.
    pub nodes: Vec<usize>,
    /// The site at its foot. The first section has none.
    pub site: Option<&'s Site>,
    /// The sections that grow from it, which come after it.
    pub children: Vec<usize>,
    pub poses: Vec<Pose>,
}

/// A way for a piece to lie on the bed.
pub struct Pose {
    /// The rigid motion that puts the face that it lies on at z = 0.
    pub to_bed: Transform,
    /// The peg and socket at its foot, as they must be to print this way.
    pub peg: Option<Peg>,
    /// The sections that the piece may hold, each after its parent. None of them hangs below the bed,
    /// and together they fit the printer.
    pub members: Vec<Member>,
}

/// A section that a piece may hold in some pose.
pub struct Member {
    pub section: usize,
    /// The support that it needs in this pose, in cubic millimetres.
    pub support: f64,
}

impl Section<'_> {
    /// The rigid motion that stands it on its cut, or on the ground if it is the first.
    pub fn on_foot(&self, assembly: &Assembly) -> Transform {
        let lowered = |height: f64| Transform::translation(Vector::z() * -height);
        match self.site {
            // The peg's axis becomes z, and the socket's mouth, `setback` along it, goes to z = 0.
            Some(site) => &lowered(site.room.setback) * &site.peg.frame.inverse(),
            None => lowered(assembly.ground()),
        }
    }

    /// Points around it, and around the pegs that it may be given.
    pub fn extent(&self, tree: &Tree, sections: &[Section]) -> impl Iterator<Item = Point> {
        let nodes = self.nodes.iter().map(|&node| &tree.nodes[node]);
        let sites = (self.children.iter()).filter_map(|&child| sections[child].site);
        let of_nodes = nodes.flat_map(|node| node.envelope.iter().copied());
        of_nodes.chain(sites.flat_map(|site| site.peg.envelope()))
    }
}

impl Pose {
    /// The direction in the tree that is upwards on the printer.
    pub fn up(&self) -> Vector {
        self.to_bed.axes.row(2).transpose()
    }
}

/// The sections, each before those that grow from it.
pub fn all<'s>(
    tree: &Tree,
    sites: &'s [Option<Site>],
    assembly: &Assembly,
    options: &Options,
) -> Vec<Section<'s>> {
    let mut sections: Vec<Section> = Vec::new();
    let mut section_of: Vec<usize> = Vec::with_capacity(sites.len());
    for (node, site) in sites.iter().enumerate() {
        let of_parent = tree.nodes[node].parent.map(|parent| section_of[parent]);
        // A node with no site cannot be cut from its parent, so it joins the parent's section.
        if let Some(section) = of_parent
            && site.is_none()
        {
            sections[section].nodes.push(node);
            section_of.push(section);
            continue;
        }
        let section = sections.len();
        if let Some(parent) = of_parent {
            sections[parent].children.push(section);
        }
        section_of.push(section);
        sections.push(Section {
            nodes: vec![node],
            site: site.as_ref(),
            children: Vec::new(),
            poses: Vec::new(),
        });
    }

    let search = PoseSearch {
        tree,
        sections: &sections,
        assembly,
        options,
    };
    let numbers = (0..sections.len()).into_par_iter();
    let poses: Vec<_> = numbers.map(|section| search.poses(section)).collect();
    for (section, poses) in sections.iter_mut().zip(poses) {
        section.poses = poses;
    }
    sections
}

/// What is needed to find the poses of each section.
struct PoseSearch<'s, 'a> {
    tree: &'s Tree<'a>,
    sections: &'s [Section<'s>],
    assembly: &'s Assembly<'a>,
    options: &'s Options,
}

impl PoseSearch<'_, '_> {
    /// The poses of a piece that starts with section `first`. It lies on its own cut if it can. If
    /// some of the section would hang below the cut, each other large flat face is tried. The first
    /// piece stands as the tree does.
    fn poses(&self, first: usize) -> Vec<Pose> {
        let section = &self.sections[first];
        let on_cut = section.on_foot(self.assembly);
        let Some(site) = section.site else {
            let no_peg = None;
            let standing = self.pose(first, on_cut, no_peg);
            return standing.into_iter().collect();
        };
        // The foot is left out, since it will be cut back to the plane of the bed.
        if !self.hangs(&section.nodes[1..], &on_cut) {
            let upright = self.pose(first, on_cut, Some(site.peg));
            return upright.into_iter().collect();
        }
        self.poses_on_faces(first, site)
    }

    /// The poses in which a piece lies on a large flat face of its `first` section, with none of that
    /// section below the bed. `site` is at the section's foot.
    fn poses_on_faces(&self, first: usize, site: &Site) -> Vec<Pose> {
        let section = &self.sections[first];
        let mut poses: Vec<Pose> = Vec::new();
        for &node in &section.nodes {
            for facet in convex::facets(&self.tree.nodes[node].portion.primitive) {
                let up = -facet.normal;
                let is_known = |pose: &Pose| pose.up().dot(&up) > convex::PARALLEL;
                if facet.curved || facet.area < LEAST_SOLE * site.area || poses.iter().any(is_known)
                {
                    continue;
                }
                let to_bed = convex::frame(facet.corners[0], up, &site.peg.frame).inverse();
                if !self.hangs(&section.nodes, &to_bed)
                    && let Some(peg) = site.peg.tilted(up, &site.room, self.options)
                    && let Some(pose) = self.pose(first, to_bed, Some(peg))
                {
                    poses.push(pose);
                }
            }
        }
        poses
    }

    /// Grows the piece greedily outwards from its `first` section, taking each section that stays
    /// above the bed and still fits the printer. `None` if even the first is too large.
    fn pose(&self, first: usize, to_bed: Transform, peg: Option<Peg>) -> Option<Pose> {
        let mut pose = Pose {
            to_bed,
            peg,
            members: Vec::new(),
        };
        let mut footprint = Footprint::default();
        let mut waiting = VecDeque::from([first]);
        while let Some(number) = waiting.pop_front() {
            let section = &self.sections[number];
            if number != first && self.hangs(&section.nodes, &to_bed) {
                continue;
            }
            if let Some(bed) = self.options.kit_bed() {
                // The union will grow the face that the piece lies on down to two offsets below this
                // pose's z = 0. The footprint measures height from 0, so the points are lifted as far.
                let lift = Vector::z() * 2. * self.assembly.offset;
                let larger = footprint.with(
                    section
                        .extent(self.tree, self.sections)
                        .map(|point| to_bed.point(point) + lift),
                );
                if !larger.fits(bed.room) {
                    continue;
                }
                footprint = larger;
            }
            pose.members.push(Member {
                section: number,
                support: self.support(section, &to_bed),
            });
            // A child that cannot be cut off in this pose must stay in the piece, so it is tried first.
            for &child in &section.children {
                let site = self.sections[child].site;
                if site.is_some_and(|site| site.peg.can_print(pose.up())) {
                    waiting.push_back(child);
                } else {
                    waiting.push_front(child);
                }
            }
        }
        if pose.members.is_empty() {
            return None;
        }
        Some(pose)
    }

    /// Whether any of the nodes would reach below the bed.
    fn hangs(&self, nodes: &[usize], to_bed: &Transform) -> bool {
        nodes
            .iter()
            .any(|&node| self.bottom(node, to_bed) < -self.slack())
    }

    /// The support that the section needs, in whole cubic millimetres, so that rounding does not make
    /// alike branches choose differently.
    fn support(&self, section: &Section, to_bed: &Transform) -> f64 {
        let of_node = |&node: &usize| {
            let surface = &self.tree.nodes[node].exposure;
            surface.support(to_bed, self.bottom(node, to_bed))
        };
        section.nodes.iter().map(of_node).sum::<f64>().round()
    }

    /// The height of the node's lowest corner.
    fn bottom(&self, node: usize, to_bed: &Transform) -> f64 {
        let corners = self.tree.nodes[node].portion.primitive.corners();
        let heights = corners.map(|corner| to_bed.point(corner).z);
        heights.fold(f64::INFINITY, f64::min)
    }

    /// Heights that differ by less than this many millimetres count as the same.
    fn slack(&self) -> f64 {
        tolerance::LEVEL * self.assembly.offset / 2.
    }
}
