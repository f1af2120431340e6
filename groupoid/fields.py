"""The fields that a basis can be over.

Characteristic zero needs no declaration: any exact number or symbol may join the rationals. For a
prime field, reduce a basis with `over`:

>>> from groupoid.bases import Monomial
>>> Monomial()[:3].over(GF(7)).field
GF(7)
"""

from groupoid._scalars.field import GF, QQ, Field

__all__ = ["GF", "QQ", "Field"]
