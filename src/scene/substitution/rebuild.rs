//! A copy of a scene in which the calls of some shapes are replaced.
//!
//! The scene is copied one group at a time, inner groups first, so what repeated still repeats.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::span::CallSpan;
use crate::geometry::{Matrix, Polyhedron, Transform, Vector};
use crate::scene::{
    Builder, Colour, GroupId, Lineage, Material, NameId, Names, Node, Part, Scene, SceneError,
    ShapeCall, Subtree,
};

/// What stands in for each call of one shape: a box for each of `sections`, all in the same cell. The
/// boxes only keep the place, and a writer of meshes later draws a piece of the user's model in each.
pub(crate) struct Substitute<'a> {
    /// The shape's name.
    pub replaces: &'a str,
    /// There is at least one.
    pub sections: Vec<SectionBox>,
    /// The cell, for a call that begins at the origin and ends at the unit y. With none, the boxes
    /// fill what the call placed.
    pub cell: Option<Transform>,
}

/// The name of a section's box, and what it changes of the call's material.
#[derive(Clone, Default)]
pub(crate) struct SectionBox {
    pub name: String,
    pub colour: Option<Colour>,
    pub opacity: Option<f32>,
}

/// Which cell a substitute gets.
#[derive(Clone, Copy)]
pub(crate) enum Fit {
    /// The substitute's own `cell`.
    Model,
    /// A box as long as the call, and as thick as its first part. It serves to find what each call grows
    /// on. The model's own cell would not do, since the box around a bushy model touches its neighbours.
    Stem,
}

impl Scene {
    /// The parts with each call of a shape that has a substitute replaced by it. The new boxes are
    /// [numbered](Part::section) through all the sections of all the substitutes.
    ///
    /// A call of one part keeps the joints that follow it. The joints of a call of several parts are
    /// dropped, since they were shaped to hold those parts together.
    pub(crate) fn with_substitutes(
        &self,
        substitutes: &[Substitute],
        fit: Fit,
    ) -> Result<Scene, SceneError> {
        let mut rebuilder = Rebuilder::new(self, substitutes, fit)?;
        let root = self.root().unplaced();
        for (version, subtree) in rebuilder.needed_groups(root) {
            let mark = rebuilder.builder.begin_group();
            rebuilder.copy_children(subtree, version.context)?;
            let copy = rebuilder.builder.end_group(mark);
            rebuilder.copies.insert(version, copy);
        }
        rebuilder.copy_children(root, Context::OutsideCall)?;
        Ok(rebuilder.builder.finish()?.transformed(&self.placement))
    }
}

/// Whether a group lies within a call of a shape.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Context {
    /// The calls in the group are outermost, and may be replaced.
    OutsideCall,
    /// Nothing in the group is replaced.
    InsideCall,
}

impl Context {
    /// The context of the items of `subtree`, which is placed in this context.
    fn within(self, subtree: &Subtree) -> Self {
        if subtree.call.is_some() {
            Self::InsideCall
        } else {
            self
        }
    }
}

/// One copy of a group. A group that is placed both within a call of a shape and outside any is copied
/// twice, since the calls in it are outermost, and so replaced, only in the second case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Version {
    id: GroupId,
    context: Context,
}

/// A substitute, with ids for the names of its sections.
struct ResolvedSubstitute {
    sections: Vec<(NameId, SectionBox)>,
    cell: Option<Transform>,
}

/// The state of the copying of one scene.
struct Rebuilder<'a> {
    scene: &'a Scene,
    fit: Fit,
    /// By the name of the shape that is replaced.
    replacements: FxHashMap<&'a str, ResolvedSubstitute>,
    builder: Builder,
    /// The new id of each group that has been copied.
    copies: FxHashMap<Version, GroupId>,
    /// The span of each group that is a whole call, in its own coordinates.
    spans: FxHashMap<GroupId, Option<CallSpan<'a>>>,
    /// How many parts have been visited to find spans.
    visited: u64,
    cube: Polyhedron,
}

impl<'a> Rebuilder<'a> {
    fn new(scene: &'a Scene, substitutes: &[Substitute<'a>], fit: Fit) -> Result<Self, SceneError> {
        let mut names = Names::clone(scene.names());
        let mut replacements = FxHashMap::default();
        for substitute in substitutes {
            let ids = substitute
                .sections
                .iter()
                .map(|section| Some((names.add_section(&section.name)?, section.clone())));
            let replacement = ResolvedSubstitute {
                sections: ids.collect::<Option<_>>().ok_or(SceneError::TooManyNames)?,
                cell: substitute.cell,
            };
            replacements.insert(substitute.replaces, replacement);
        }
        let mut builder = Builder::like(scene);
        builder.names = Arc::new(names);
        Ok(Self {
            scene,
            fit,
            replacements,
            builder,
            copies: FxHashMap::default(),
            spans: FxHashMap::default(),
            visited: 0,
            cube: Polyhedron::cube(),
        })
    }

    /// The substitute for `call`, if there is a call and its shape has one.
    fn replacement(&self, call: Option<ShapeCall>) -> Option<&ResolvedSubstitute> {
        self.replacements.get(self.scene.names().text(call?.name))
    }

    /// The groups that the new scene places, in the order of their ids. A group places only groups of
    /// lower ids, so each can be copied after all that it needs.
    fn needed_groups(&self, root: Subtree<'a>) -> BTreeMap<Version, Subtree<'a>> {
        let mut needed = BTreeMap::new();
        let record_and_open = |subtree: &Subtree<'a>| {
            // The walk hands a call down to every subtree in it, so the outer context is not needed.
            let version = Version {
                id: subtree.id,
                context: Context::OutsideCall.within(subtree),
            };
            if self.replacement(subtree.call).is_some() {
                return false;
            }
            // A group is opened only the first time that it is recorded.
            needed.insert(version, subtree.unplaced()).is_none()
        };
        // The walk is made only to fill `needed`.
        for _node in root.walk(record_and_open) {}
        needed
    }

    /// Copies what is directly in a group, with a substitute for each call that has one. If the
    /// group lies within a call already, nothing in it is replaced.
    fn copy_children(&mut self, group: Subtree<'a>, context: Context) -> Result<(), SceneError> {
        let mut children = group.children().peekable();
        let mut nodes_of_call = Vec::new();
        while let Some(node) = children.next() {
            if context == Context::InsideCall || self.replacement(node.call()).is_none() {
                self.copy(node, context)?;
                continue;
            }
            nodes_of_call.clear();
            nodes_of_call.push(node);
            let continues = |next: &Node| next.call().is_some_and(|call| !call.starts);
            while let Some(next) = children.next_if(continues) {
                nodes_of_call.push(next);
            }
            self.replace(&nodes_of_call)?;
        }
        Ok(())
    }

    /// Places `node` unchanged. A subtree's group must have been copied already.
    fn copy(&mut self, node: Node, context: Context) -> Result<(), SceneError> {
        match node {
            Node::Part(part) => self.builder.copy(&part),
            Node::Subtree(subtree) => {
                let version = Version {
                    id: subtree.id,
                    context: context.within(&subtree),
                };
                self.builder.copy_placement(&subtree, self.copies[&version])
            }
        }
    }

    /// Places the substitute for the nodes of one call.
    fn replace(&mut self, nodes: &[Node<'a>]) -> Result<(), SceneError> {
        let (first, rest) = nodes.split_first().expect("a call has a node");
        let span = self.span(nodes)?;
        let name = first.call().map(|call| self.scene.names().text(call.name));
        let replacement = name.and_then(|name| self.replacements.get(name));
        // A call of nothing but joints has no span, and is dropped.
        let (Some(span), Some(replacement)) = (span, replacement) else {
            return Ok(());
        };
        let transform = match (self.fit, &replacement.cell) {
            (Fit::Model, Some(cell)) => &span.frame * cell,
            (Fit::Model, None) => span.body,
            (Fit::Stem, _) => {
                let sides = Vector::new(span.width, 1., span.depth);
                &span.frame * &Transform::linear(Matrix::from_diagonal(&sides))
            }
        };
        for (number, (name, section)) in replacement.sections.iter().enumerate() {
            let material = Material {
                colour: section.colour.unwrap_or(span.material.colour),
                opacity: section.opacity.unwrap_or(span.material.opacity),
                ..*span.material
            };
            let mut part = Part::new(transform, &self.cube, &material);
            part.call.name = *name;
            part.lineage = first.lineage();
            if number > 0 {
                // Later sections go on with the same call, in the same limb.
                let level = part.lineage.level;
                part.lineage = Lineage { level, kept: level };
                part.call.starts = false;
            }
            self.builder.copy(&part)?;
        }

        let is_joint = |node: &Node| matches!(node, Node::Part(part) if part.shape().is_joint());
        if rest.iter().all(is_joint) {
            for &joint in rest {
                self.copy(joint, Context::OutsideCall)?;
            }
        }
        Ok(())
    }

    /// The span of the nodes of one call. A call that is one whole subtree is measured once for all its
    /// placements.
    fn span(&mut self, nodes: &[Node<'a>]) -> Result<Option<CallSpan<'a>>, SceneError> {
        let [Node::Subtree(subtree)] = nodes else {
            return self.measure(nodes);
        };
        if !self.spans.contains_key(&subtree.id) {
            let own = self.measure(&[Node::Subtree(subtree.unplaced())])?;
            self.spans.insert(subtree.id, own);
        }
        Ok(self.spans[&subtree.id].map(|own| own.transformed(&subtree.transform)))
    }

    /// Finds the span of one call by visiting every part of its nodes. It is an error if the parts that
    /// have been visited for all calls pass the scene's limit.
    fn measure(&mut self, nodes: &[Node<'a>]) -> Result<Option<CallSpan<'a>>, SceneError> {
        let count: u64 = nodes.iter().map(Node::part_count).sum();
        self.visited = self.visited.saturating_add(count);
        self.scene.check_limit(self.visited)?;
        let parts = nodes.iter().flat_map(Node::parts);
        Ok(CallSpan::of(parts.filter(|part| !part.shape().is_joint())))
    }
}
