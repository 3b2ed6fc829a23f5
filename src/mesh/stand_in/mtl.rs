//! The colours and pictures that a model's MTL files give its materials.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::picture::{Picture, PictureFile};
use crate::scene::Colour;

/// The `Kd` of a material that nobody has painted, in Blender. Such faces keep the script's colours.
const UNPAINTED: [f64; 3] = [0.8; 3];

/// What one of a model's materials changes of the script's.
#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Look {
    pub colour: Option<Colour>,
    pub opacity: Option<f32>,
    pub picture: Option<Arc<Picture>>,
    pub(super) mapping: Mapping,
}

/// What becomes of texture coordinates before the picture is looked up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mapping {
    pub scale: [f64; 2],
    pub offset: [f64; 2],
}

impl Default for Mapping {
    fn default() -> Self {
        Self {
            scale: [1.; 2],
            offset: [0.; 2],
        }
    }
}

/// Reads MTL files and their pictures. Whatever cannot be read is left out, and noted.
pub(super) struct Library<'a> {
    read: &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>,
    /// By the material's name. A material that changes nothing is left out.
    pub looks: BTreeMap<String, Look>,
    pub problems: Vec<String>,
}

impl<'a> Library<'a> {
    pub fn new(read: &'a mut dyn FnMut(&Path) -> io::Result<Vec<u8>>) -> Self {
        Self {
            read,
            looks: BTreeMap::new(),
            problems: Vec::new(),
        }
    }

    /// Adds the materials that are `used`, of an `mtllib` statement. Its words are one name with
    /// spaces in it, as Blender writes, or else several names.
    pub fn add(&mut self, folder: &Path, statement: &str, used: &[&str]) {
        let names: Vec<_> = statement.split(' ').collect();
        let is_file = |name: &&str| name.to_ascii_lowercase().ends_with(".mtl");
        if names.len() > 1 && names.iter().all(is_file) {
            for name in names {
                self.add(folder, name, used);
            }
            return;
        }
        let Some((path, bytes)) = self.find(folder, statement) else {
            return;
        };
        let text = crate::text::decode(&bytes).text.replace('\r', "\n");
        let needed: Vec<_> = text.lines().filter_map(for_tobj).collect();
        let materials = match tobj::load_mtl_buf(&mut needed.join("\n").as_bytes()) {
            Ok((materials, _)) => materials,
            Err(error) => return self.note(&path, error),
        };
        for material in materials {
            let name = material
                .name
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            if used.contains(&name.as_str()) {
                let look = self.look(path.parent().unwrap_or(folder), &material);
                if look.colour.is_some() || look.opacity.is_some() || look.picture.is_some() {
                    self.looks.insert(name, look);
                }
            }
        }
    }

    fn look(&mut self, folder: &Path, material: &tobj::Material) -> Look {
        let colour_map = material.diffuse_texture.as_deref().map(parse_map);
        let cut_out_map = material.dissolve_texture.as_deref().map(parse_map);
        let colours = colour_map.and_then(|(name, _)| self.picture_file(folder, name));
        let cut_out = cut_out_map.and_then(|(name, _)| self.picture_file(folder, name));
        // As in Blender, `Kd` is linear, and a picture takes its place.
        let painted = material.diffuse.filter(|&colour| colour != UNPAINTED);
        let colour = match colours {
            Some(_) => Some(Colour::WHITE),
            None => painted.map(Colour::from_linear),
        };
        let opacity = material
            .dissolve
            .filter(|&opacity| opacity < 1. && cut_out_map.is_none());
        let picture = Picture::new(colours, cut_out).unwrap_or_else(|error| {
            self.note(Path::new(&material.name), error);
            None
        });
        Look {
            colour,
            opacity: opacity.map(|opacity| opacity as f32),
            picture: picture.map(Arc::new),
            mapping: colour_map
                .or(cut_out_map)
                .map(|(_, mapping)| mapping)
                .unwrap_or_default(),
        }
    }

    fn picture_file(&mut self, folder: &Path, name: &str) -> Option<PictureFile> {
        let (path, bytes) = self.find(folder, name)?;
        let file = PictureFile::decode(path.clone(), bytes);
        file.map_err(|error| self.note(&path, error)).ok()
    }

    /// Reads a file where it is said to be, or else in `folder`: a model that has been passed on often
    /// names the folders of the machine that it was made on.
    fn find(&mut self, folder: &Path, name: &str) -> Option<(PathBuf, Vec<u8>)> {
        let name = name.trim_matches('"').replace('\\', "/");
        let path = folder.join(&name);
        let error = match (self.read)(&path) {
            Ok(bytes) => return Some((path, bytes)),
            Err(error) => error,
        };
        let beside = folder.join(path.file_name().unwrap_or_default());
        if let Ok(bytes) = (self.read)(&beside) {
            return Some((beside, bytes));
        }
        self.note(&path, error.kind());
        None
    }

    fn note(&mut self, path: &Path, cause: impl std::fmt::Display) {
        let path = path.display().to_string().replace(char::is_control, "?");
        let problem = format!("the model goes without `{path}`: {cause}");
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }
}

/// A statement as tobj can read it, if it is one that is needed. tobj refuses a whole file for any that
/// it cannot read, such as a colour given as a spectrum, and panics at a colour of one number.
fn for_tobj(line: &str) -> Option<String> {
    let (keyword, rest) = line.trim().split_once(char::is_whitespace)?;
    let words = rest.split_whitespace().filter(|&word| word != "-halo");
    let numbers: Vec<f64> = words.map_while(|word| word.parse().ok()).collect();
    match (keyword, &numbers[..]) {
        ("newmtl" | "map_Kd" | "map_d", _) => Some(line.into()),
        ("Kd", [red, green, blue, ..]) => Some(format!("Kd {red} {green} {blue}")),
        ("Kd", [grey, ..]) => Some(format!("Kd {grey} {grey} {grey}")),
        ("d", [opacity, ..]) => Some(format!("d {opacity}")),
        _ => None,
    }
}

/// The file's name and the mapping in a statement such as `map_Kd -s 2 2 1 -clamp on my leaf.png`.
fn parse_map(statement: &str) -> (&str, Mapping) {
    let mut mapping = Mapping::default();
    let mut rest = statement.trim();
    while let Some((option, after)) = rest.split_once(char::is_whitespace)
        && option.starts_with('-')
    {
        rest = after.trim_start();
        let most_values = match option {
            "-s" | "-o" | "-t" => 3,
            "-mm" => 2,
            _ => 1,
        };
        for index in 0..most_values {
            let Some((value, after)) = rest.split_once(char::is_whitespace) else {
                break;
            };
            let number = value.parse().ok().filter(|number: &f64| number.is_finite());
            match (option, number) {
                (_, None) if index > 0 => break,
                ("-s", Some(number)) if index < 2 => mapping.scale[index] = number,
                ("-o", Some(number)) if index < 2 => mapping.offset[index] = number,
                _ => {}
            }
            rest = after.trim_start();
        }
    }
    (rest, mapping)
}
