"""Turn the coefficients of R's `lm(y ~ poly(x, 2))` into those of 1, x and x^2.

The columns of `poly` are orthonormal on the data. But `lm` adds the intercept as a column of ones,
which is not normalised: its length is the square root of the number of points.
"""

import numpy as np
import sympy
from typing_extensions import override

from groupoid import CoordinateArray, convert, fit
from groupoid.bases import DiscreteOrthogonal, Monomial, ScaledBasis

x = np.array([1, 2, 4, 7, 8])


class RPoly(ScaledBasis):
    @override
    def factor(self, n: int) -> sympy.Expr:
        return sympy.sqrt(len(x) if n == 0 else 1)


r_poly = RPoly(DiscreteOrthogonal(x, degree=2, scaling="orthonormal"))

if __name__ == "__main__":
    y = np.array([2.0, 2.5, 5.5, 15, 20])

    # R finds its columns by a QR factorisation of the centred powers.
    q, r = np.linalg.qr(np.vander(x - x.mean(), 3, increasing=True))
    design = np.column_stack([np.ones(len(x)), (q * np.sign(np.diag(r)))[:, 1:]])
    from_r = CoordinateArray(r_poly, np.linalg.lstsq(design, y)[0])

    assert np.allclose(fit(r_poly, x, y).values, from_r.values)
    assert np.allclose(convert(from_r, Monomial()).values, np.polyfit(x, y, 2)[::-1])
    print(f"the intercept is the mean, {from_r.values[0]:.1f}")
