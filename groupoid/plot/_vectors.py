"""The picture of some bases, of vectors on them, or of what a map does to a basis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, SupportsIndex

from groupoid._scalars.notation import nearest
from groupoid._scalars.reading import Numbers, rationals
from groupoid._spaces.tuples import Tuples
from groupoid._values.change_of_basis import ChangeOfBasis
from groupoid._values.linear import Linear
from groupoid._values.linear_map import LinearMap
from groupoid.bases import Basis
from groupoid.bases._requiring import require_basis
from groupoid.errors import InputError, UnavailableError, WrongTypeError
from groupoid.plot import _graphs, _groups
from groupoid.plot._arrows import arrows
from groupoid.plot._groups import Group, Scene, Vectors
from groupoid.plot._picture import Picture, new_figure

_MOST_BASES = 6
"""More grids than this cannot be told apart, and more graphs do not fit on a page."""


def vectors(
    basis: Basis | Sequence[Basis] | Linear[Any, Any],
    count: SupportsIndex | None = None,
    *,
    domain: Numbers | None = None,
    coordinates: Vectors = (),
) -> Picture:
    """Draw the vectors of some bases, or those of a map's source beside their images.

    Real pairs are arrows on a grid, and real triples are arrows in space. Other tuples and
    functions of one variable are graphs, and functions of two are maps of surfaces. Spherical
    harmonics are maps of the unit sphere, by longitude and latitude.

    Parameters
    ----------
    basis : Basis, list of Basis, ChangeOfBasis or LinearMap
        An arrow stands for its two bases.
    count : int, optional
        How many vectors of each basis to draw: by default all of up to 10, and otherwise 6.
    domain : pair of numbers, optional
        The interval for functions of one variable. By default it is where the basis is used.
    coordinates : Coordinates or CoordinateArray, or a list or a dict of them, optional
        Vectors to draw too, in any basis. The keys of a dict name them. A batch of over six is
        drawn as dots, or as thin curves.

    Returns
    -------
    Picture

    Examples
    --------
    >>> from groupoid import Coordinates
    >>> from groupoid.bases import Standard, VectorBasis
    >>> skew = VectorBasis(Standard(2), [[2, 1], [-1, 1]])
    >>> picture = vectors([Standard(2), skew], coordinates={"p": Coordinates(skew, [1, 2])})
    >>> picture.figure.texts[-1].get_text()
    'p = (0, 3) = 3 e_1 = 1 VectorBasis_0 + 2 VectorBasis_1'
    """
    if isinstance(count, Basis):
        raise WrongTypeError("the second argument is a count: for two bases, write vectors([A, B])")
    bases = _bases(basis)
    scenes = [Scene(_groups.of_bases(bases, count), _groups.of_coordinates(coordinates, bases[0]))]
    kind = _kind(scenes[0].bases)
    if isinstance(basis, LinearMap):
        scenes.append(_groups.image(basis, scenes[0]))
        target = _kind(_groups.of_bases([basis.target], None))
        if (kind == "surfaces") != (target == "surfaces"):
            raise UnavailableError(
                "a map between surfaces and anything else has no picture: "
                "draw its images, with vectors(L.target, coordinates=L @ c)"
            )
        kind = kind if kind == target else "curves"
    figure = new_figure()
    if kind == "arrows":
        arrows(figure, scenes)
    elif kind == "surfaces":
        _graphs.surfaces(figure, scenes)
    else:
        _graphs.curves(figure, scenes, None if domain is None else _ends(domain))
    return Picture(figure)


def _bases(given: Any) -> list[Basis]:
    if isinstance(given, ChangeOfBasis):
        given = [given.source, given.target]
    elif not isinstance(given, list | tuple):
        given = [given.source if isinstance(given, LinearMap) else given]
    for basis in given:
        require_basis(basis, "the basis")
    if not 1 <= len(bases := list(dict.fromkeys(given))) <= _MOST_BASES:
        raise InputError(f"cannot draw {len(bases)} bases: give from 1 to {_MOST_BASES}")
    return bases


def _kind(groups: Sequence[Group]) -> str:
    """How the vectors of these bases are drawn."""
    basis = groups[0].basis
    space = basis._space
    if space.variables in (1, 2) or _graphs.is_on_sphere(basis):
        return "curves" if space.variables == 1 else "surfaces"
    if not isinstance(space.universe, Tuples):
        raise UnavailableError(
            f"{basis!r} spans {space}, which has no picture: give tuples, spherical harmonics, "
            "or polynomials in one or two variables"
        )
    is_short = space.universe.dimension in (2, 3)
    return "arrows" if is_short and not any(g.entries().imag.any() for g in groups) else "curves"


def _ends(domain: Numbers) -> list[float]:
    ends = list(map(nearest, rationals(domain, "the domain")))
    if len(ends) != 2 or ends[0] == ends[1]:
        raise InputError("a domain has two different ends: write domain=(0, 5)")
    return ends
