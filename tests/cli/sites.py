"""Small made-up sites whose volumes have closed forms, and plain writers for their files."""

import json
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from support import tinbench

# A 40 by 40 pad at 102: 3200 above the level 100.
PAD = [(x, y, 102) for x in range(0, 41, 10) for y in range(0, 41, 10)]
# An L of area 700.
ELL = [(0, 0), (40, 0), (40, 10), (10, 10), (10, 40), (0, 40)]


def square(low, high, z=None):
    ring = [(low, low), (high, low), (high, high), (low, high)]
    return ring if z is None else [(*p, z) for p in ring]


def measure(*words, level=100):
    """The volume's JSON, with the messages under "says"."""
    done = tinbench("volume", *words, "--level", level, "--json")
    return json.loads(done.stdout) | {"says": done.stderr}


def holds(result, says="", rel=1e-9, **expected):
    for key, value in expected.items():
        assert result[key] == (value if key == "unit" else pytest.approx(value, rel, abs=1e-9)), key
    assert says in result["says"]


def write(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def rows(points, form="{} {} {}"):
    return "".join(form.format(*p) + "\n" for p in points)


def tool(*words):
    return subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout


def geojson(name, *features):
    """Each feature is a geometry's type, its coordinates, and optionally its properties."""
    collection = {
        "type": "FeatureCollection",
        "crs": None,
        "features": [
            {
                "type": "Feature",
                "properties": more[0] if more else {},
                "geometry": kind and {"type": kind, "coordinates": coordinates},
            }
            for kind, coordinates, *more in features
        ],
    }
    return write(name, json.dumps(collection))


def dem(name, values, *options, cell=1, corner=(500000, 5500000), no_data=-1):
    """A raster made by GDAL. NaN becomes the declared no-data value."""
    values = np.where(np.isnan(values), no_data, values)
    head = f"ncols {values.shape[1]}\nnrows {len(values)}\ncellsize {cell}\n"
    head += f"xllcorner {corner[0]}\nyllcorner {corner[1]}\nNODATA_value {no_data}"
    np.savetxt("source.asc", values, "%.9g", header=head, comments="")
    kind = [] if "-ot" in options else ["-ot", "Float32"]
    tool("gdal_translate", "-q", *kind, *options, "source.asc", name)
    Path("source.asc").unlink()
    return name


def landxml(name, body, units='<Metric linearUnit="meter"/>'):
    space = "http://www.landxml.org/schema/LandXML-1.2"
    return write(name, f'<LandXML xmlns="{space}"><Units>{units}</Units>{body}</LandXML>')


def obj(name, points, faces):
    lines = ["f " + " ".join(str(v + 1) for v in face) for face in faces]
    return write(name, rows(points, "v {} {} {}") + "\n".join(lines) + "\n")


def at(point, code=10):
    """A position as DXF groups."""
    return [(code + 10 * axis, value) for axis, value in enumerate(point)]


def entity(kind, *groups, layer="0"):
    flat = [g for each in groups for g in (each if isinstance(each, list) else [each])]
    return [(0, kind), (8, layer), *flat]


def polyline(ring, z=0, *groups, layer="0"):
    corners = [at(p) for p in ring]
    return entity("LWPOLYLINE", (90, len(ring)), (70, 1), (38, z), *groups, *corners, layer=layer)


def drawing(name, *entities, blocks=(), unit=0, binary=False):
    groups = []
    header = [[(9, "$INSUNITS"), (70, unit)]]
    for section, items in (("HEADER", header), ("BLOCKS", blocks), ("ENTITIES", entities)):
        groups += [(0, "SECTION"), (2, section), *(g for item in items for g in item)]
        groups.append((0, "ENDSEC"))
    groups.append((0, "EOF"))
    if not binary:
        return write(name, rows(groups, "{:>3}\r\n{}\r"))
    data = b"AutoCAD Binary DXF\r\n\x1a\0"
    for code, value in groups:
        form = "<i" if 90 <= code < 100 else "<h" if 60 <= code < 80 else "<d"
        data += struct.pack("<H", code)
        data += value.encode() + b"\0" if code < 10 else struct.pack(form, value)
    return write(name, data)
