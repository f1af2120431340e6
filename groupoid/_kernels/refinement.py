"""One step of iterative refinement, which leaves a residual as small as rounding allows.

R. D. Skeel, "Iterative refinement implies numerical stability for Gaussian elimination",
Mathematics of Computation 35 (1980).
"""

from collections.abc import Callable

from groupoid._kernels.extended_float import Floats


def refined(
    solve: Callable[[Floats], Floats], apply: Callable[[Floats], Floats], y: Floats
) -> Floats:
    """The x that `apply` takes to y, given a `solve` that finds it roughly."""
    x = solve(y)
    return x + solve(y - apply(x))
