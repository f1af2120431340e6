"""A face-centred cubic crystal. Directions are vectors, and Miller indices are covectors."""

from groupoid import ChangeOfBasis, Coordinates, convert, pair
from groupoid.bases import Dual, NamedBasis, Standard, VectorBasis


class Cubic(NamedBasis): ...


class Primitive(VectorBasis): ...


cubic = Cubic(Standard(3), name="a")
primitive = Primitive(cubic, [[0, "1/2", "1/2"], ["1/2", 0, "1/2"], ["1/2", "1/2", 0]], name="p")


def reflects(planes: Coordinates[Dual[Cubic]]) -> bool:
    """Planes diffract just if their Miller indices in a primitive cell are whole numbers."""
    return all(index.denominator == 1 for index in convert(planes, Dual(primitive)).values)


if __name__ == "__main__":
    print("the primitive cell is", ChangeOfBasis(cubic, primitive).determinant(), "of the cube")
    tried = ["100", "110", "111", "200", "210", "211", "220", "311"]
    print("reflections:", *(hkl for hkl in tried if reflects(Coordinates(Dual(cubic), list(hkl)))))

    # Weiss's zone law: a direction lies in a plane if they pair to 0, in whichever cell.
    plane, direction = Coordinates(Dual(cubic), [1, 1, 1]), Coordinates(cubic, [1, -1, 0])
    assert pair(plane, direction) == 0
    assert pair(convert(plane, Dual(primitive)), convert(direction, primitive)) == 0
