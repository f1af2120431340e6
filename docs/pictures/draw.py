"""Redraw the pictures of the docs: `python docs/pictures/draw.py [FOLDER]`."""

import sys
from pathlib import Path

from groupoid import BasisGroupoid, ChangeOfBasis, Coordinates, LinearMap, plot
from groupoid.bases import ChebyshevT, Hermite, Legendre, Monomial, Standard
from groupoid.theory import ActionGroupoid

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent
    flip = ActionGroupoid([1, -1], [-1, 0, 1], multiply=int.__mul__, act=int.__mul__)
    plot.diagram(BasisGroupoid(Monomial(), Legendre(), ChebyshevT())).save(folder / "bases.svg")
    plot.diagram(flip).save(folder / "flip.svg")
    plot.kept_elements(ChangeOfBasis(ChebyshevT(), Hermite())[1:8:2]).save(folder / "kept.svg")
    E = Standard(2)
    shear = LinearMap(E, E, [[1, 1], [0, 1]])
    plot.vectors(shear, coordinates=Coordinates(E, [-1, 2])).save(folder / "shear.svg")
