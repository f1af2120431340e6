"""Find quadrature and finite-difference rules by changing the basis of a covector."""

from fractions import Fraction

from groupoid import Coordinates, convert
from groupoid.bases import Dual, Lagrange, Monomial


def rule(moments: list[Fraction], nodes: list[int]) -> str:
    """A covector is known from its values on 1, x, x^2, ... On Lagrange's they are its weights."""
    on_powers = Coordinates(Dual(Monomial()[: len(nodes)]), moments)
    return " ".join(map(str, convert(on_powers, Dual(Lagrange(nodes))).values))


def integral(length: int, count: int) -> list[Fraction]:
    return [Fraction(length ** (n + 1), n + 1) for n in range(count)]


if __name__ == "__main__":
    second_derivative = [Fraction(2 * (n == 2)) for n in range(5)]
    print("Simpson:", rule(integral(2, 3), [0, 1, 2]))
    print("Boole:", rule(integral(4, 5), [0, 1, 2, 3, 4]))
    print("Adams-Bashforth:", rule(integral(1, 3), [0, -1, -2]))
    print("Second difference:", rule(second_derivative, [-2, -1, 0, 1, 2]))
