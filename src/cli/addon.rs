//! `boxwood addon`: packs the Blender extension, which is a zip of a manifest, the Python modules in
//! `blender/`, the licences and one build of boxwood. `dist/build` runs this command too.

use std::env::consts::{ARCH, OS};
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use zip::result::ZipResult;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::console::Console;
use super::staging::{self, Sink};
use super::{Failure, Outcome, output};

/// Embeds files from a folder of the repository, as a table of each file's name and its text.
macro_rules! files {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_str!(concat!("../../", $folder, $name)))),+]
    };
}

/// The manifest without its version and its platform, which [`pack`] appends.
const MANIFEST: &str = include_str!("../../blender/blender_manifest.toml");
const MODULES: &[(&str, &str)] = files!(
    "blender/":
    "__init__.py",
    "animation.py",
    "arrays.py",
    "command.py",
    "edits.py",
    "fixes.py",
    "geometry.py",
    "grown.py",
    "landmarks.py",
    "materials.py",
    "models.py",
    "operators.py",
    "panels.py",
    "parameters.py",
    "regrow.py",
    "replace.py",
    "request.py",
    "rig.py",
    "settings.py",
    "shapes.py",
    "skeleton.py",
    "slots.py",
    "tint.py",
    "together.py"
);
const LICENCES: &[(&str, &str)] = files!("": "LICENSE-APACHE", "LICENSE-MIT");

/// Blender's names for the platforms that an extension can be made for.
const PLATFORMS: [&str; 6] = [
    "windows-x64",
    "windows-arm64",
    "macos-x64",
    "macos-arm64",
    "linux-x64",
    "linux-arm64",
];

/// The file that holds the licences of a program's libraries. A downloaded build has this file in
/// the same folder as the program.
const NOTICES: &str = "THIRD-PARTY-LICENSES.txt";

/// Write the Blender extension, which holds this program and needs nothing else
#[derive(clap::Args)]
#[command(
    after_help = "Drop the zip on Blender 4.2 or later, and choose Add > Mesh > Boxwood Tree.

Examples:
  boxwood addon
  boxwood addon --binary boxwood.exe --platform windows-x64 -o boxwood-windows.zip"
)]
pub struct Args {
    /// The file to write; - is standard output
    #[arg(short, long, value_name = "FILE.zip", default_value = "boxwood.zip")]
    output: PathBuf,
    /// Pack this build of the same version of boxwood, in place of the running one
    #[arg(long, value_name = "FILE", requires = "platform")]
    binary: Option<PathBuf>,
    /// The platform that --binary was built for, as Blender names it
    #[arg(long, value_name = "NAME", requires = "binary", value_parser = PLATFORMS)]
    platform: Option<String>,
    #[command(flatten)]
    console: Console,
}

/// A build of boxwood, ready to be packed.
struct Program {
    /// One of [`PLATFORMS`].
    platform: String,
    binary: Vec<u8>,
    /// The content of the [`NOTICES`] file beside the program, if there is such a file.
    notices: Option<Vec<u8>>,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let path = self.file();
        if let Some(path) = path {
            check_zip_path(path)?;
        }
        let zip = pack(&self.program()?).map_err(std::io::Error::from)?;

        let mut sink = Sink::open(path)?;
        let written = sink.write_all(&zip);
        // The sink's error is reported before the writer's, because only the sink knows the path.
        sink.finish()?;
        written?;
        output::commit(vec![sink], self.console)
    }

    /// The file to write, or none for standard output.
    fn file(&self) -> Option<&Path> {
        if self.output == Path::new("-") {
            return None;
        }
        Some(&self.output)
    }

    /// The program that `--binary` names, or else the running one.
    fn program(&self) -> Outcome<Program> {
        if let (Some(binary), Some(platform)) = (&self.binary, &self.platform) {
            return Program::read(binary, platform.clone());
        }
        let running =
            env::current_exe().map_err(|error| Failure::io("find this program's file", &error))?;
        Program::read(&running, own_platform()?)
    }
}

impl Program {
    /// Reads the program at `path`, and refuses a file that is not an executable of the platform's
    /// operating system. The processor and the version of boxwood are not checked.
    fn read(path: &Path, platform: String) -> Outcome<Self> {
        let unreadable = |error| Failure::io(format_args!("read `{}`", path.display()), &error);
        let binary = fs::read(path).map_err(unreadable)?;
        if !binary.starts_with(magic_number(&platform)) {
            let message = format!("`{}` is not a program for {platform}", path.display());
            return Err(Failure::usage(message));
        }
        Ok(Self {
            platform,
            binary,
            notices: fs::read(staging::followed(path).with_file_name(NOTICES)).ok(),
        })
    }

    fn name_in_zip(&self) -> &'static str {
        if self.platform.starts_with("windows") {
            "bin/boxwood.exe"
        } else {
            "bin/boxwood"
        }
    }
}

/// Refuses a path that cannot be written, and a file's name that Blender would not install.
fn check_zip_path(path: &Path) -> Outcome {
    let extension = path.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case("zip") && !staging::is_stream(path) {
        let message = format!(
            "`{}` must end in .zip for Blender to install it",
            path.display()
        );
        return Err(Failure::usage(message));
    }
    staging::check_writable(path)
}

/// The bytes that every program for a platform starts with.
fn magic_number(platform: &str) -> &'static [u8] {
    if platform.starts_with("windows") {
        b"MZ"
    } else if platform.starts_with("macos") {
        // 64-bit Mach-O.
        b"\xcf\xfa\xed\xfe"
    } else {
        b"\x7fELF"
    }
}

/// Blender's name for the platform that this program runs on.
fn own_platform() -> Outcome<String> {
    match (OS, ARCH) {
        ("linux" | "macos" | "windows", "x86_64") => Ok(format!("{OS}-x64")),
        ("linux" | "macos" | "windows", "aarch64") => Ok(format!("{OS}-arm64")),
        _ => Err(Failure::job(format!(
            "Blender has no extensions for {OS} on {ARCH}"
        ))),
    }
}

/// The bytes of the extension's zip file.
fn pack(program: &Program) -> ZipResult<Vec<u8>> {
    let version = env!("CARGO_PKG_VERSION");
    let platform = &program.platform;
    let manifest = format!("{MANIFEST}version = \"{version}\"\nplatforms = [\"{platform}\"]\n");
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    // Naming the system gives the same bytes wherever the zip is made.
    let options = SimpleFileOptions::default().system(zip::System::Unix);
    zip.start_file("blender_manifest.toml", options)?;
    zip.write_all(manifest.as_bytes())?;
    for (name, text) in MODULES.iter().chain(LICENCES) {
        zip.start_file(*name, options)?;
        zip.write_all(text.as_bytes())?;
    }
    if let Some(notices) = &program.notices {
        zip.start_file(NOTICES, options)?;
        zip.write_all(notices)?;
    }
    zip.start_file(program.name_in_zip(), options.unix_permissions(0o755))?;
    zip.write_all(&program.binary)?;
    Ok(zip.finish()?.into_inner())
}
