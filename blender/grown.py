"""A tree as the command sends it: the arrays of `src/mesh/arrays`.

Nothing here touches Blender, so any thread may call it.
"""

import json
from typing import Any

import numpy as np

# The numbers that the array "parts" has for each part.
COLUMNS = ("vertices", "faces", "level", "shape", "material", "bone", "stage")


class Grown:
    def __init__(self, stream: bytes) -> None:
        offset = 4 + int.from_bytes(stream[:4], "little")
        self.header: dict[str, Any] = json.loads(stream[4:offset])
        self.arrays: dict[str, Any] = {}
        for kind, dtype in (("floats", np.float32), ("integers", np.int32)):
            for name, count in self.header[kind]:
                self.arrays[name] = np.frombuffer(stream, dtype, count, offset)
                offset += 4 * count
        table = self.arrays["parts"].reshape(-1, len(COLUMNS))
        self.parts: dict[str, Any] = dict(zip(COLUMNS, table.T, strict=True))

    def on_faces(self, of_parts: Any) -> Any:
        """A value of each part, repeated for each of its faces."""
        return np.repeat(of_parts, self.parts["faces"], axis=0)

    def on_vertices(self, of_parts: Any) -> Any:
        return np.repeat(of_parts, self.parts["vertices"], axis=0)

    def on_corners(self, of_faces: Any) -> Any:
        end = len(self.arrays["corner_vertices"])
        sizes = np.diff(self.arrays["face_starts"], append=end)
        return np.repeat(of_faces, sizes, axis=0)
