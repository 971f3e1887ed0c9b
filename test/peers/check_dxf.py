"""Compares drawings as ezdxf reads them.

Usage: check_dxf.py BEFORE AFTER [BEFORE AFTER]...
       check_dxf.py DRAWING

Prints a row for each pair: the number of splines in AFTER, their highest degree, the greatest
distance to those of BEFORE, and the number of errors and repairs that its audit adds. It fails if
the entities, their handles, layers or colours differ.

For one drawing, it prints the number of errors and repairs and the unit's code, then the middle of
each spline.
"""

import sys
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.math import BSpline, Vec3

SAMPLES = 120


def entities(drawing: Drawing) -> list[Any]:
    return [entity for block in drawing.blocks for entity in block]


def identity(entity: Any) -> tuple[str, str, str, int]:
    return entity.dxftype(), entity.dxf.handle, entity.dxf.layer, entity.dxf.color


def degree_of(entity: Any) -> int:
    """In a drawing that states no version, ezdxf loads the knots and points but no degree."""
    return int(entity.dxf.get("degree", len(entity.knots) - len(entity.control_points) - 1))


def samples(entity: Any) -> list[Vec3]:
    degree = degree_of(entity)
    count = len(entity.control_points)
    knots = list(entity.knots)
    # ezdxf cannot evaluate a spline that lacks knots; the manual gives this rule.
    while len(knots) <= count + degree:
        knots.append(2 * knots[-1] - knots[-2])
    curve = BSpline(entity.control_points, degree + 1, knots, list(entity.weights) or None)
    first, last = curve.knots()[degree], curve.knots()[count]
    steps = (min(first + (last - first) * i / SAMPLES, last) for i in range(SAMPLES + 1))
    return list(curve.points(steps))


def complaints(drawing: Drawing) -> int:
    audit = drawing.audit()
    return len(audit.errors) + len(audit.fixes)


def compare(before_path: str, after_path: str) -> None:
    before, after = ezdxf.readfile(before_path), ezdxf.readfile(after_path)
    if list(map(identity, entities(before))) != list(map(identity, entities(after))):
        sys.exit(f"the entities of {before_path} and {after_path} differ")
    pairs = [p for p in zip(entities(before), entities(after)) if p[0].dxftype() == "SPLINE"]
    gap = max(a.distance(b) for old, new in pairs for a, b in zip(samples(old), samples(new)))
    degree = max(degree_of(new) for _, new in pairs)
    print(len(pairs), degree, gap, max(complaints(after) - complaints(before), 0))


def describe(path: str) -> None:
    drawing = ezdxf.readfile(path)
    print(complaints(drawing), drawing.units)
    for spline in drawing.modelspace().query("SPLINE"):
        print(*samples(spline)[SAMPLES // 2].xyz)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        describe(sys.argv[1])
    for pair in zip(sys.argv[1::2], sys.argv[2::2]):
        compare(*pair)
