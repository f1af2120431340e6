"""Symbolic parameters in JSON, as trees. No text is ever handed to SymPy's parser."""

from __future__ import annotations

from groupoid._numbers.algebra import SYMBOLIC
from groupoid._numbers.lazy import sympy
from groupoid._numbers.reading import brief, rational
from groupoid._storage.json_text import Json, checked, fields
from groupoid.errors import InputError, UnavailableError

_CONSTANTS = "pi", "E", "I"
_LARGEST_EXPONENT, _LARGEST_UNDER_A_POWER = 64, 2**64


def encode(expression: sympy.Expr) -> Json:
    if expression.is_Rational:
        return str(rational(expression))
    if type(expression) is sympy.Symbol:
        return {"symbol": expression.name, "assume": expression.assumptions0}
    if expression.is_Add or expression.is_Mul or expression.is_Pow:
        return {type(expression).__name__.lower(): list(map(encode, expression.args))}
    if expression.is_Atom and str(expression) in _CONSTANTS:
        return {"constant": str(expression)}
    raise UnavailableError(
        f"{expression} cannot be stored: build parameters from symbols, fractions, pi, E and I by "
        "sums, products and rational powers, or use pickle"
    )


def decode(tree: Json) -> sympy.Expr:
    if isinstance(tree, str):
        return SYMBOLIC.number(tree)
    if "symbol" in checked(tree, dict, "an expression"):
        return _symbol(*fields(tree, "a symbol", "symbol", assume={}))
    match list(tree.items()):
        case [("constant", name)] if name in _CONSTANTS:
            return getattr(sympy, name)
        case [("add", list(terms))]:
            return sympy.Add(*map(decode, terms))
        case [("mul", list(terms))]:
            return sympy.Mul(*map(decode, terms))
        case [("pow", [base, str(exponent)])]:
            return _power(decode(base), decode(exponent))
    raise InputError(f"{brief(tree)} is not an expression: mend the JSON")


def _symbol(name: Json, assumptions: Json) -> sympy.Symbol:
    facts = checked(assumptions, dict, "'assume'")
    try:
        return sympy.Symbol(
            checked(name, str, "a symbol's name"),
            **{fact: checked(value, bool, "an assumption") for fact, value in facts.items()},
        )
    except (ValueError, TypeError, KeyError) as error:
        raise InputError(f"cannot make the symbol {brief(name)} ({error}): mend the JSON") from None


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """SymPy works powers out at once, so a tower of them must not get that far."""
    sizes = (max(abs(number.p), number.q) for number in base.atoms(sympy.Rational))
    if (
        max(abs(exponent.p), exponent.q) > _LARGEST_EXPONENT
        or max(sizes, default=0) > _LARGEST_UNDER_A_POWER
    ):
        raise InputError(
            f"a power in a parameter is too large: keep exponents within {_LARGEST_EXPONENT}, "
            "and the numbers under them within 64 bits"
        )
    return base**exponent
