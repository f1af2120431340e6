"""Expressions in JSON, as trees. No text is ever handed to SymPy's parser."""

from __future__ import annotations

import math

from flint import arb

from groupoid import limits
from groupoid._io.storage.json_text import Json, Needs, checked, fields
from groupoid._runtime.lazy import sympy
from groupoid._scalars import ball_arithmetic, scalars
from groupoid._scalars.expression import Expression
from groupoid._scalars.formula_algebra import SYMBOLIC
from groupoid._scalars.reading import brief, rational
from groupoid.errors import InputError, UnavailableError

_CONSTANTS = "pi", "E", "I"
_LATER_CONSTANTS = "EulerGamma", "GoldenRatio", "Catalan"
_FUNCTIONS = (
    *("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan"),
    *("asinh", "acosh", "atanh", "gamma", "Abs", "conjugate", "re", "im"),
)
_LARGEST_UNDER_A_ROOT = 2**1024
"""SymPy looks for square factors under a root, which is slow for larger numbers."""

_LARGEST_UNDER_GAMMA = 10_000
"""SymPy multiplies out the gamma function of a whole number, which is slow for larger ones."""

_LARGEST_EXPONENT = 64
"""SymPy multiplies out a power as it is made, so a larger exponent could use up the memory."""

_LARGEST_IN_AN_EXPONENT = 4096
"""The bound on the power of a symbol, and on the two parts of a fraction in any exponent."""

_LARGEST_UNDER_A_POWER = 2**64
"""With `_LARGEST_EXPONENT`, a base of this size gives 4,096 bits."""


def encode(expression: sympy.Expr, needs: Needs) -> Json:
    parts = (
        [] if isinstance(expression, sympy.CRootOf) else [encode(x, needs) for x in expression.args]
    )
    name = type(expression).__name__
    if expression.is_Rational:
        return str(rational(expression))
    if type(expression) is sympy.Symbol:
        return {"symbol": expression.name, "assume": expression.assumptions0}
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Rational):
        return {name.lower(): parts}
    if expression.is_Atom and str(expression) in _CONSTANTS:
        return {"constant": str(expression)}
    needs.at_least(2)
    if expression.is_Atom and str(expression) in _LATER_CONSTANTS:
        return {"constant": str(expression)}
    if expression.is_Pow:
        return {"pow": parts}
    if name in _FUNCTIONS and type(expression) is getattr(sympy, name):
        return {"function": name, "of": parts[0]}
    if isinstance(expression, sympy.CRootOf):
        return {
            "root": int(expression.index),
            "of": list(map(str, expression.poly.all_coeffs()[::-1])),
        }
    raise UnavailableError(
        f"{brief(expression)} cannot be stored: build it from symbols, fractions, pi, E and I by "
        "sums, products, powers and the elementary functions, or use pickle"
    )


def decode(tree: Json) -> sympy.Expr:
    if isinstance(tree, str):
        return SYMBOLIC.number(tree)
    if "symbol" in checked(tree, dict, "an expression"):
        return _symbol(*fields(tree, "a symbol", "symbol", assume={}))
    if "function" in tree:
        return _function(*fields(tree, "a function", "function", "of"))
    if "root" in tree:
        return _root(*fields(tree, "a root", "root", "of"))
    match list(tree.items()):
        case [("constant", name)] if name in _CONSTANTS + _LATER_CONSTANTS:
            return getattr(sympy, name)
        case [("add", list(terms))]:
            return sympy.Add(*map(decode, terms))
        case [("mul", list(terms))]:
            return sympy.Mul(*map(decode, terms))
        case [("pow", [base, exponent])]:
            return _power(_checked_operand(base), _checked_operand(exponent))
    raise InputError(f"{brief(tree)} is not an expression: mend the JSON")


def _checked_operand(tree: Json) -> sympy.Expr:
    """SymPy may expand or evaluate what a function or a power is applied to, without limit."""
    operand = decode(tree)
    value = scalars.read(operand)
    if isinstance(value, Expression) and operand.is_number:
        with ball_arithmetic.precision(ball_arithmetic.QUICK_BITS):
            ball = value.ball()
            size = ball.abs_lower() if ball.is_finite() else arb()
            digits = (size + 1).log().upper() / math.log(10)
            limits._require(
                "exponent", int(digits.floor().mid().fmpq()), "a number has an exponent of size {}"
            )
    return operand


def _symbol(name: Json, assumptions: Json) -> sympy.Symbol:
    facts = checked(assumptions, dict, "'assume'")
    try:
        return sympy.Symbol(
            checked(name, str, "a symbol's name"),
            **{fact: checked(value, bool, "an assumption") for fact, value in facts.items()},
        )
    except (ValueError, TypeError, KeyError) as error:
        raise InputError(f"cannot make the symbol {brief(name)} ({error}): mend the JSON") from None


def _function(name: Json, tree: Json) -> sympy.Expr:
    if name not in _FUNCTIONS:
        raise InputError(f"{brief(name)} is not a function that is stored: mend the JSON")
    argument = _checked_operand(tree)
    if name == "gamma":
        _require_small(argument, _LARGEST_UNDER_GAMMA)
    elif argument.has(sympy.log):  # exp(n log 2) is a power in disguise.
        _require_small(argument, _LARGEST_EXPONENT)
    if name in ("re", "im", "Abs"):  # SymPy multiplies out the powers under these.
        for power in argument.atoms(sympy.Pow):
            _require_small(power.exp, _LARGEST_EXPONENT)
    try:
        return getattr(sympy, name)(argument)
    except (ArithmeticError, AttributeError, ValueError):  # Its own `evalf` may give up.
        raise InputError(f"SymPy cannot take {name} of {brief(argument)}: simplify it") from None


def _root(index: Json, tree: Json) -> sympy.Expr:
    coefficients = [
        SYMBOLIC.number(checked(c, str, "a coefficient")) for c in checked(tree, list, "'of'")
    ]
    try:
        if len(coefficients) <= _LARGEST_EXPONENT:
            polynomial = sympy.Poly(coefficients[::-1], sympy.Symbol("x"))
            return sympy.CRootOf(polynomial, checked(index, int, "'root'"))
    except (sympy.PolynomialError, IndexError):
        pass
    raise InputError(f"{brief(tree)} has no root {brief(index)} that is stored: mend the JSON")


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """SymPy works powers out at once, so a tower of them must not get that far."""
    if not (exponent.is_Rational and (base.is_Symbol or abs(exponent) <= _LARGEST_EXPONENT)):
        _require_small(exponent, _LARGEST_EXPONENT)
    _require_small(exponent, _LARGEST_IN_AN_EXPONENT)
    is_root = exponent.is_Rational and abs(exponent.p) == 1
    _require_small(base, _LARGEST_UNDER_A_ROOT if is_root else _LARGEST_UNDER_A_POWER)
    return base**exponent


def _require_small(expression: sympy.Expr, largest: int) -> None:
    if any(max(abs(number.p), number.q) > largest for number in expression.atoms(sympy.Rational)):
        raise InputError(
            f"a power in an expression is too large: keep exponents within {_LARGEST_EXPONENT}, "
            "and the numbers under them within 64 bits"
        )
