"""Running the command, and learning what happened from its messages alone."""

import json
import sys
from pathlib import Path

import bpy
import pytest
from extension_tools import POSTS, add, add_posts, boxes, drawn, module, regrow, settle


def wrap_command(monkeypatch, folder, code):
    """Runs the real command, and then `code`, which writes standard error from `lines`."""
    command = module("command")
    wrapper = folder / "wrapper"
    wrapper.write_text(f"""#!{sys.executable}
import json, subprocess, sys
words = [{str(command.executable())!r}, *sys.argv[1:]]
done = subprocess.run(words, stderr=subprocess.PIPE)
lines = [json.loads(line) for line in done.stderr.splitlines()]
{code}
sys.exit(done.returncode)
""")
    wrapper.chmod(0o755)
    monkeypatch.setattr(command, "BINARY", wrapper)


def test_a_script_that_quotes_messages_misleads_nothing():
    tree = add_posts()
    lookalike = json.dumps({"kind": "error", "message": "no", "line": 99, "hints": []})
    quotes = f"/*\nerror: no\nwarning: no\n --> a.woo:99:1\n{lookalike}\n*/"
    tree.boxwood.text.from_string(f"{quotes} box // warning: no")
    regrow(tree)
    assert (tree.boxwood.error, tree.boxwood.warnings, boxes(tree)) == ("", "", 1)

    tree.boxwood.text.from_string(f"{quotes} bocks // error: no --> a.woo:99:1")
    regrow(tree)
    assert tree.boxwood.error.startswith("Line 6: ")
    assert "99" not in tree.boxwood.error


def test_reworded_messages_keep_their_kind_line_and_hints(monkeypatch, tmp_path):
    tree = add_posts()
    wrap_command(
        monkeypatch,
        tmp_path,
        """
print("error: a line from the system's loader", file=sys.stderr)
for line in lines:
    words = {"error": "warning: so", "warning": "error: thus"}.get(line["kind"], "error: ")
    print(json.dumps(line | {"message": words, "hints": ["try"]}), file=sys.stderr)
""",
    )
    tree.boxwood.text.from_string(POSTS + "scale.x = 0  box")
    regrow(tree)
    assert (tree.boxwood.error, tree.boxwood.warnings) == ("", "error: thus\ntry")
    tree.boxwood.text.from_string(POSTS + "bocks")
    regrow(tree)
    assert tree.boxwood.error == "Line 6: warning: so\ntry"


def test_a_crash_is_shown_in_its_own_words(monkeypatch, tmp_path):
    tree = add_posts()
    wrap_command(monkeypatch, tmp_path, "sys.exit('out of memory')")
    regrow(tree)
    assert tree.boxwood.error == "boxwood stopped with code 1\nout of memory"
    assert boxes(tree) == 3


@pytest.mark.parametrize(
    ("source", "settings"),
    [
        ("twisted", {"depth": 9, "max_parts": 500}),
        ("random", {"depth": 9, "max_parts": 200}),
        ("twisted", {"depth": 9, "max_parts": 500, "wind": True}),
        ("classic", {"depth": 3, "segments": 8}),
    ],
)
def test_each_fix_is_a_button_that_works(source, settings):
    tree = add(source=source)
    saved = tree.boxwood
    regrow(tree, **settings)
    buttons = saved.buttons()
    assert buttons
    for number, button in enumerate(buttons):
        regrow(tree, **settings)
        shown = drawn(bpy.types.VIEW3D_PT_boxwood)
        assert button["text"] in shown
        assert not any("--" in text for text in shown if text)
        bpy.ops.object.boxwood_fix(number=number)
        settle()
        assert (saved.error, saved.warnings, saved.buttons()) == ("", "", [])


def test_a_tree_of_boxes_has_no_warnings():
    assert add(source="classic").boxwood.warnings == ""


@pytest.fixture
def foreign_binary(monkeypatch):
    """The packed program as another user has installed it: it cannot be made to run."""
    binary = module("command").BINARY
    binary.chmod(0o644)
    chmod = Path.chmod

    def refuse(path, mode):
        if path == binary:
            raise PermissionError(1, "Operation not permitted")
        chmod(path, mode)

    monkeypatch.setattr(Path, "chmod", refuse)
    return binary


def test_a_program_that_cannot_be_made_to_run_is_copied(foreign_binary):
    package = module("command").__package__
    copy = Path(bpy.utils.extension_path_user(package, create=True)) / "boxwood"
    copy.write_text("left by an older version")
    assert boxes(add_posts()) == 3
    assert copy.read_bytes() == foreign_binary.read_bytes()
    assert foreign_binary.stat().st_mode & 0o111 == 0
