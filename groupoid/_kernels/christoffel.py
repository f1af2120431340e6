"""The monic polynomials that are orthogonal under the weights 1, u, u^2, ... on an interval.

To multiply a weight by u is one step of Rutishauser's LR algorithm on its Jacobi matrix.
D. Galant, "An implementation of Christoffel's theorem in the theory of orthogonal polynomials",
Mathematics of Computation 25 (1971).
"""

from collections.abc import Iterator
from typing import NamedTuple

from groupoid._scalars.rings import Scalar


class Monic(NamedTuple):
    """p[k+1] = (u - alphas[k]) p[k] - betas[k] p[k-1], where betas[0] is the weight's mean."""

    alphas: list[Scalar]
    betas: list[Scalar]


def under_powers(start: Scalar, count: int) -> Iterator[Monic]:
    """On [start, 1], for the weight u^m with each m below `count`: the first count - m steps."""
    legendre = [(1 - start) ** 2 * k**2 / (16 * k**2 - 4) for k in range(1, count)]
    family = Monic([(1 + start) / 2] * count, [start * 0 + 1, *legendre])
    while family.alphas:
        yield family
        family = _times_u(family)


def _times_u(family: Monic) -> Monic:
    """Factor the Jacobi matrix as L R, and multiply the factors the other way round."""
    alphas, betas = [], []
    pivot, multiplier = family.alphas[0], family.betas[0]
    for alpha, beta in zip(family.alphas[1:], family.betas[1:], strict=True):
        betas.append(pivot * multiplier)
        multiplier = beta / pivot
        alphas.append(pivot + multiplier)
        pivot = alpha - multiplier
    return Monic(alphas, betas)
