"""A module of each family, on SciPy, Shapely and Triangle. Those named wrong_* err a little."""

import numpy as np
import shapely
import triangle
from scipy.spatial import Delaunay, cKDTree


def triangulate(points):
    return Delaunay(points).simplices


def locate(points, triangles, queries):
    shapes = shapely.STRtree(shapely.polygons(points[triangles]))
    which, holder = shapes.query(shapely.points(queries), "intersects")
    corners = np.full((len(queries), 3), -1)
    corners[which] = triangles[holder]
    return corners


def meshed(points, segments, switches):
    mesh = triangle.triangulate({"vertices": points, "segments": segments}, switches)
    return mesh["vertices"], mesh["triangles"]


def constrain(points, segments):
    return meshed(points, segments, "pc")


def conform(points, segments):
    return meshed(points, segments, "pcD")


def refine(points, segments, angle):
    return meshed(points, segments, f"pq{angle:f}")


def crossing(points, segments):
    return constrain(points, segments)


def polygon(points, rings):
    shell, *holes = np.split(points, rings[1:])
    corners = shapely.get_coordinates(
        shapely.constrained_delaunay_triangles(shapely.Polygon(shell, holes))
    )
    return corners, np.arange(len(corners)).reshape(-1, 4)[:, :3]


def edit(points, operations):
    present, segments = set(), set()
    for kind, a, b in operations.tolist():
        items, item = (present, a) if kind < 2 else (segments, (min(a, b), max(a, b)))
        (items.discard if kind % 2 else items.add)(item)
    kept = sorted(present)
    return constrain(points[kept], np.searchsorted(kept, list(segments)))


def insert(points, inserted, *, job):
    rest = np.delete(points, inserted, axis=0)
    mesh = Delaunay(rest, incremental=True)
    job.end_setup()
    mesh.add_points(points[inserted])
    return {"vertices": mesh.points, "triangles": mesh.simplices}


def remove(points, removed):
    rest = np.delete(points, removed, axis=0)
    return rest, triangulate(rest)


def cells_of(points, frame):
    box = shapely.box(*frame.ravel())
    cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=box, ordered=True)
    return shapely.intersection(shapely.get_parts(cells), box)


def voronoi(points, frame):
    return shapely.area(cells_of(points, frame))


def interpolate(points, queries):
    return points[cKDTree(points[:, :2]).query(queries)[1], 2]


def grid(points, queries):
    return points[cKDTree(points[:, [0, 1, 3]]).query(queries)[1], 2]


def volume(points, base):
    """Of data that lies above 0."""
    corners = points[triangulate(points[:, :2])]
    areas = shapely.area(shapely.polygons(corners[..., :2]))
    return areas @ corners[..., 2].mean(axis=1), 0, areas.sum()


def simplify(points, max_vertices, max_error):
    hull = np.unique(Delaunay(points[:, :2]).convex_hull)
    inner = np.setdiff1d(np.arange(len(points)), hull)
    kept = np.concatenate([hull, inner[: int(max_vertices) - len(hull)]])
    return kept[triangulate(points[kept, :2])]


def filter(points):
    return np.median(points[cKDTree(points[:, :2]).query(points[:, :2], 5)[1], 2], axis=1)


def spoiled(function):
    """Loses the first triangle, misplaces the first query, or raises the values."""

    def wrong(*arguments, job):
        result = function(*arguments, job=job) if function is insert else function(*arguments)
        if function is locate:
            return np.roll(result, 1, axis=0)
        if function in (voronoi, interpolate, grid, volume, filter):
            return np.array(result) * 1.01
        if isinstance(result, dict):
            return result["vertices"], result["triangles"][1:]
        return (result[0], result[1][1:]) if isinstance(result, tuple) else result[1:]

    return wrong


FAMILIES = [triangulate, locate, constrain, conform, refine, insert, remove, voronoi]
FAMILIES += [interpolate, grid, volume, simplify, filter, crossing, polygon, edit]
for each in (interpolate, grid, filter):
    each.contract = "within-range"
for each in FAMILIES:
    globals()[f"wrong_{each.__name__}"] = spoiled(each)
    globals()[f"wrong_{each.__name__}"].contract = getattr(each, "contract", "")
