"""A linear functional's values on a sequence of polynomials, from its values on the monomials.

The mixed moments L(x^k p[n]) follow the sequence's recurrence in n, as in Chebyshev's algorithm:
W. Gautschi, Orthogonal Polynomials: Computation and Approximation (2004), section 2.1.7.
"""

from collections.abc import Iterable, Sequence

from groupoid._kernels.three_term import Step, pairs
from groupoid._scalars.rings import Ring, Scalar


def from_moments(steps: Iterable[Step], moments: Sequence[Scalar], ring: Ring) -> list[Scalar]:
    """L(p[n]) for each n, from L(x^n). There is one step fewer than there are moments."""
    last = len(moments) - 1  # With the moments reversed, L(p) is this coefficient of p times them.
    start = ring.polynomial(moments[::-1]), ring.polynomial()
    return [product[last] for product, _ in pairs(steps, start)]
