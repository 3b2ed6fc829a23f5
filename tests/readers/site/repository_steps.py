"""What Blender does with a link that is dropped on it. `test_repository.py` runs this."""

import importlib
import os
import tomllib
import zipfile
from pathlib import Path

import bpy
from extensions import write_index
from project import VERSION


def add_repository(link):
    """Adds the repository that Blender reads from a link, and returns it."""
    utilities = importlib.import_module("bl_pkg.bl_extension_utils")
    _, query = utilities.url_parse_for_blender(link)
    bpy.context.preferences.system.use_online_access = True
    repositories = bpy.context.preferences.extensions.repos
    # So that Blender asks no server but the test's.
    for repository in list(repositories):
        repositories.remove(repository)
    bpy.ops.preferences.extension_repo_add(
        type="REMOTE", remote_url=query["repository"]
    )
    return repositories[0]


def publish_version(served, version):
    """Replaces the served extension with one that differs only in its version."""
    newer = served.with_name(served.name.replace(VERSION, version))
    with zipfile.ZipFile(served) as old, zipfile.ZipFile(newer, "w") as new:
        for entry in old.infolist():
            content = old.read(entry)
            if entry.filename == "blender_manifest.toml":
                line = '\nversion = "{}"'
                content = content.decode().replace(
                    line.format(VERSION), line.format(version)
                )
            new.writestr(entry, content, zipfile.ZIP_STORED)
    served.unlink()
    write_index(served.parent)


def installed(repository):
    path = Path(repository.directory, "boxwood/blender_manifest.toml")
    manifest = tomllib.loads(path.read_text())
    return manifest["version"], manifest["platforms"]


def boxes_of_a_new_tree():
    assert bpy.ops.mesh.boxwood_add(source="twisted") == {"FINISHED"}
    return len(bpy.context.active_object.data.polygons) // 6


def test_the_extension_is_installed_grows_a_tree_and_is_updated():
    extensions = bpy.ops.extensions
    repository = add_repository(os.environ["BOXWOOD_LINK"])
    assert extensions.repo_sync_all() == {"FINISHED"}
    assert extensions.package_install(repo_index=0, pkg_id="boxwood") == {"FINISHED"}
    assert installed(repository) == (VERSION, ["linux-x64"])
    assert boxes_of_a_new_tree() == 2046

    publish_version(Path(os.environ["BOXWOOD_SERVED_ZIP"]), "99.0.0")
    assert extensions.repo_sync_all() == {"FINISHED"}
    assert extensions.package_upgrade_all() == {"FINISHED"}
    assert installed(repository) == ("99.0.0", ["linux-x64"])
    assert boxes_of_a_new_tree() == 2046
