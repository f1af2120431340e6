"""Whether the integrals under a family's weight converge, if its parameters are not plain reals."""

from groupoid._runtime.lazy import sympy
from groupoid._scalars import scalars
from groupoid._scalars.expression import Expression
from groupoid.bases._basis import Basis
from groupoid.bases._discrete import Meixner
from groupoid.bases._family import Orthogonal
from groupoid.errors import BasisError


def require_convergent(family: Basis) -> None:
    """Refuse a weight whose integral diverges, whatever values its symbols take.

    The power t^e is integrable at 0 just when Re e > -1. Meixner's sums need |c| < 1. Every other
    weight is summed over finitely many points, or falls faster than any power.
    """
    if not family._is_irrational:  # A rational family that diverges has no weight at all.
        return
    if isinstance(family, Orthogonal):
        margins = [sympy.re(exponent) + 1 for exponent in family._weight_exponents]
        cure = "the exponents of its weight real parts above -1"
    elif isinstance(family, Meixner):
        margins, cure = [1 - sympy.Abs(family.c) ** 2], "c an absolute value below 1"
    else:
        return
    if any(map(_is_never_positive, margins)):
        raise BasisError(f"{family!r} has no weight with a finite integral: give {cure}")


def _is_never_positive(margin: "sympy.Expr") -> bool:
    plain = scalars.settled(scalars.read(margin))  # A number in disguise becomes a fraction.
    if not isinstance(plain, Expression):
        return plain <= 0
    forms = margin, plain.in_sympy(), plain.in_sympy(factored=True)
    return any(form.is_nonpositive for form in forms)
