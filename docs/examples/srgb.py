"""The matrix from linear sRGB to CIE XYZ, from the chromaticities of its primaries and white."""

from fractions import Fraction

from groupoid import ChangeOfBasis, Coordinates, convert
from groupoid.bases import NamedBasis, Standard, VectorBasis


class XYZ(NamedBasis): ...


class LinearRGB(VectorBasis): ...


xyz = XYZ(Standard(3))


def at_unit_luminance(x: str, y: str) -> Coordinates[XYZ]:
    return Coordinates(xyz, [x, y, 1 - Fraction(x) - Fraction(y)]) / y


primaries = [
    at_unit_luminance(*xy) for xy in [("0.64", "0.33"), ("0.30", "0.60"), ("0.15", "0.06")]
]
white = at_unit_luminance("0.3127", "0.3290")  # D65.

# Each primary is scaled so that the three add up to the white.
luminances = convert(white, VectorBasis(xyz, primaries)).values
srgb = LinearRGB(xyz, [y * primary for y, primary in zip(luminances, primaries, strict=True)])

if __name__ == "__main__":
    assert convert(white, srgb) == Coordinates(srgb, [1, 1, 1])
    for row in ChangeOfBasis(xyz, srgb).to_numpy():
        print(*(f"{element:.4f}" for element in row))
