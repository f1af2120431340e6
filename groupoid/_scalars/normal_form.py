"""The one form in which every irrational or symbolic scalar is kept.

`from_sympy` multiplies an expression out, as a quotient of polynomials in its atoms. `settled`
applies what relates the atoms, and gives a fraction for any number that is shown to be rational.
"""

from __future__ import annotations

from functools import lru_cache, reduce
from math import prod

from flint import arb, fmpq, fmpq_mpoly

from groupoid._runtime.lazy import sympy
from groupoid._scalars import ball_arithmetic, cyclotomic, expansion_limit, generators, zero_test
from groupoid._scalars.ball_arithmetic import DEEP_BITS, QUICK_BITS
from groupoid._scalars.expression import Exact, Expression, quotient, together, vanishes
from groupoid._scalars.formula_algebra import without_floats
from groupoid._scalars.generators import Generator
from groupoid._scalars.notation import fraction
from groupoid._scalars.reading import brief, rational
from groupoid.errors import InputError

_LARGEST_POWER = 256
"""A higher power of an expression is an atom of its own, and is not multiplied out."""

_TRIAL_DIVISION = 2**16
"""Prime factors are sought up to here, which is quick. A larger rest is left whole."""

_GUESSED_BITS = 400
"""Nothing bounds a fraction in transcendental disguise. To try this height takes a millisecond."""

_MOST_CONJUGATES = 6
"""A denominator with more square roots is left irrational, since each may double the terms."""


@lru_cache(maxsize=256)  # The values of a vector or a matrix share most of their parts.
def from_sympy(expression: sympy.Expr) -> Exact:
    """The value of a SymPy scalar, not yet `settled`."""
    if expression.is_Rational or expression.is_Float:
        return rational(expression)
    if expression.is_Add:
        return _sum(list(map(from_sympy, expression.args)))
    if expression.is_Mul:
        return reduce(_product, map(from_sympy, expression.args))
    if expression.has(sympy.Float):
        return from_sympy(without_floats(expression))
    base, exponent = expression.as_base_exp()
    share, rest = exponent.as_coeff_Mul(rational=True)
    if share.p == 1 or abs(share.p) > _LARGEST_POWER:
        return _atom(expression)
    root = from_sympy(base ** (rest / share.q))
    if share.p < 0 and root == 0:
        raise InputError(f"{brief(expression)} divides by zero: give a finite number")
    if isinstance(root, Expression):
        for polynomial in root.top, root.bottom:
            expansion_limit.require((polynomial, abs(int(share.p))))
    return root ** int(share.p)


def require_finite(value: sympy.Expr, *, written: sympy.Expr) -> None:
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise InputError(f"{brief(written)} is not finite: give a number or a symbol")


def settled(value: Exact) -> Exact:
    """The same number in its plainest form, which is an `fmpq` if it is shown to be rational."""
    if not isinstance(value, Expression):
        return value
    atoms = value.generators
    if all(atom.is_independent for atom in atoms):
        if all(atom.relation is None for atom in atoms):
            return value
        plain = _reduced(value)
        return plain if value.is_plainly_algebraic or _size(plain) <= _size(value) else value
    for simplified in _with_roots_of_unity_reduced, _reduced, _with_rational_coefficients:
        shorter = simplified(value)
        if not isinstance(shorter, Expression) or _is_independent(shorter):
            return settled(shorter)
        value = shorter if _size(shorter) < _size(value) else value
    if (number := _as_rational(value)) is not None:
        return number
    roots = (Expression.of(g) for g in atoms if isinstance(g.atom, sympy.CRootOf))
    return next((root for root in roots if vanishes(root - value)), value)


# Multiplying out.


def _sum(terms: list[Exact]) -> Exact:
    """Terms with one denominator are added first, in pairs, so that a long sum is quick."""
    variables, fractions = together(terms)
    whole = [top for top, bottom in fractions if bottom.is_one()]
    while len(whole) > 1:
        whole = [sum(whole[i + 1 : i + 2], whole[i]) for i in range(0, len(whole), 2)]
    total = quotient(variables, whole[0]) if whole else fmpq()
    for top, bottom in fractions:
        if not bottom.is_one():
            if isinstance(total, Expression):  # The products that a common denominator needs.
                expansion_limit.require((total.top, 1), (bottom, 1))
                expansion_limit.require((total.bottom, 1), (max(top, bottom, key=len), 1))
            total += Expression(variables, top, bottom)
    return total


def _product(left: Exact, right: Exact) -> Exact:
    if isinstance(left, Expression) and isinstance(right, Expression):
        for first, second in zip(*together([left, right])[1], strict=True):
            expansion_limit.require((first, 1), (second, 1))
    return left * right


# Atoms and their relations.


def _atom(atom: sympy.Expr) -> Exact:
    if found := generators.known(atom):
        return Expression.of(found)
    if isinstance(atom, sympy.Derivative) and (done := atom.doit()) != atom:
        return from_sympy(done)
    if atom.is_Pow or atom.is_Function:
        arguments = tuple(map(_shorter_argument, atom.args))
        if arguments != atom.args and (again := atom.func(*arguments)) != atom:
            require_finite(again, written=atom)
            return from_sympy(again)
    base, exponent = atom.as_base_exp()
    if base.is_Integer and base > 1 and exponent.is_Rational and not sympy.isprime(base):
        primes = sympy.factorint(base, limit=_TRIAL_DIVISION)
        if len(primes) > 1:
            roots = (from_sympy(sympy.Integer(p) ** (e * exponent)) for p, e in primes.items())
            return prod(roots, start=fmpq(1))
    if atom.is_Symbol and atom.is_zero:
        return fmpq()
    is_free = base.is_Symbol or base is sympy.pi
    is_plain_root = exponent == sympy.S.Half and (is_free or base == -1 or _is_prime(base))
    independent = bool((is_free and exponent == 1) or is_plain_root)
    relation = _relation(atom)
    earlier, fractions = together(list(relation.values()))
    coefficients = {n: top / bottom for n, (top, bottom) in zip(relation, fractions, strict=True)}
    return Expression.of(generators.add(atom, coefficients, earlier, independent=independent))


def _shorter_argument(argument: sympy.Basic) -> sympy.Basic:
    """An argument in its normal form, if that is shorter. So a root of a disguised 0 is 0."""
    if not isinstance(argument, sympy.Expr) or argument.is_Atom or not argument.is_commutative:
        return argument
    if argument.has(sympy.oo, -sympy.oo):
        return argument
    value = settled(from_sympy(argument))
    if not isinstance(value, Expression):
        return sympy.Rational(int(value.p), int(value.q))
    length = sympy.count_ops(argument)
    if _size(value)[0] > length + 1:
        return argument
    written = value.in_sympy()
    return written if sympy.count_ops(written) < length else argument


def _is_prime(number: sympy.Expr) -> bool:
    return bool(number.is_Integer and sympy.isprime(number))


def _relation(atom: sympy.Expr) -> dict[int, Exact]:
    """The coefficients, by power, of a monic polynomial that is zero at this atom, if known."""
    base, exponent = atom.as_base_exp()
    if (minimal := cyclotomic.minimal_polynomial(atom)) is not None:
        return dict(enumerate(map(fmpq, minimal.coeffs())))
    if exponent.is_Rational and exponent.p == 1 and exponent.q > 1:
        under = settled(from_sympy(base))
        is_polynomial = not isinstance(under, Expression) or under.bottom.is_constant()
        return {int(exponent.q): fmpq(1), 0: -under} if is_polynomial else {}
    if isinstance(atom, sympy.CRootOf):
        return {n: rational(c / atom.poly.LC()) for (n,), c in atom.poly.terms()}
    if isinstance(atom, sympy.sin):
        return {2: fmpq(1), 0: from_sympy(sympy.cos(*atom.args)) ** 2 - 1}
    if isinstance(atom, sympy.sinh):
        return {2: fmpq(1), 0: 1 - from_sympy(sympy.cosh(*atom.args)) ** 2}
    return {}


# Simplifying.


def _size(value: Exact) -> tuple[int, int]:
    if not isinstance(value, Expression):
        return 0, 0
    degrees = value.top.total_degree() + value.bottom.total_degree()
    return len(value.top) + len(value.bottom), int(degrees)


def _is_independent(value: Expression) -> bool:
    return all(generator.is_independent for generator in value.generators)


def _reduced(value: Expression) -> Exact:
    """By the relations, and times conjugates if the denominator has a few square roots alone."""
    variables = value.variables
    top, bottom = map(variables.reduced, (value.top, value.bottom))
    roots = variables.degrees(bottom)
    are_plain = all(g.is_independent and zero_test.is_algebraic(g) for g in roots)
    for root in roots if are_plain and (len(roots) <= _MOST_CONJUGATES or len(bottom) == 1) else ():
        flipped = variables.variable(root)
        conjugate = bottom.compose(*(-x if x == flipped else x for x in variables.context.gens()))
        if conjugate != bottom:
            top, bottom = map(variables.reduced, (top * conjugate, bottom * conjugate))
    return quotient(variables, top, bottom)


def _with_roots_of_unity_reduced(value: Expression) -> Exact:
    def reduced(polynomial: fmpq_mpoly) -> Exact:
        is_short = len(polynomial) <= 2 and polynomial.total_degree() <= 2  # As is cos + i sin.
        cosines = None if is_short else cyclotomic.in_cosines(polynomial, value.variables)
        if cosines is None or sum(map(len, cosines.values())) > len(polynomial):
            return quotient(value.variables, polynomial)
        terms = [
            quotient(value.variables, coefficient)
            * from_sympy(sympy.cos(2 * sympy.pi * turns) * (sympy.I if times_i else 1))
            for (turns, times_i), coefficient in cosines.items()
        ]
        return _sum(terms)

    return reduced(value.top) / reduced(value.bottom)


def _with_rational_coefficients(value: Expression) -> Exact:
    """With a fraction for each algebraic coefficient that is rational in disguise."""
    variables, atoms = value.variables, value.generators
    dependent = [g for g in atoms if not g.is_independent and zero_test.is_algebraic(g)]
    inner = [g for g in atoms if any(_may_be_related(g, other) for other in dependent)]
    if not dependent or len(inner) == len(atoms):
        return value

    def plainer(coefficient: fmpq_mpoly) -> fmpq_mpoly | fmpq:
        is_one_atom = len(coefficient) == 1 and coefficient.total_degree() <= 1
        number = None if is_one_atom else _as_rational(Expression(variables, coefficient))
        return coefficient if number is None else number

    top, bottom = (
        sum((monomial * plainer(c) for monomial, c in variables.coefficients(p, inner)), 0 * p)
        for p in (value.top, value.bottom)
    )
    return quotient(variables, top, bottom)


def _may_be_related(generator: Generator, dependent: Generator) -> bool:
    """Whether it is this algebraic number, or may be a polynomial in it and its conjugates."""
    if generator is dependent or generator in dependent.earlier:
        return True
    if generator.atom is sympy.I:
        return not dependent.atom.is_real
    turns = cyclotomic.angle_in_turns(dependent.atom)
    base = generator.atom.as_base_exp()[0]
    return turns is not None and base.is_Integer and (2 * turns.denominator) % base == 0


def _as_rational(value: Expression) -> fmpq | None:
    """The fraction that this is in disguise, if it is one: guessed from a ball, and then proved.

    The height of an algebraic number bounds the fraction's numerator and denominator.
    """
    with ball_arithmetic.precision(QUICK_BITS):
        quick = value.ball(sample=0)
        has_symbols = any(generator.atom.free_symbols for generator in value.generators)
        if abs(quick.imag) > 0 or (has_symbols and abs(quick - value.ball(sample=1)) > 0):
            return None
    bits = sum(zero_test.height(p, value.variables) for p in (value.top, value.bottom))
    if not all(map(zero_test.is_algebraic, value.generators)):
        bits = max(bits, _GUESSED_BITS)
    bits = min(bits + QUICK_BITS // 2, DEEP_BITS // 4)
    guess = _nearest_fraction(value, bits)
    return guess if guess is not None and vanishes(value - guess) else None


def _nearest_fraction(value: Expression, bits: int) -> fmpq | None:
    """The one fraction of this height that a narrow ball about the value holds, if there is one."""
    precisions = ball_arithmetic.rising_precisions(DEEP_BITS)
    for working in (p for p in precisions if p > 2 * bits):
        with ball_arithmetic.precision(working):
            ball = value.ball(sample=0).real
            if abs(ball) > 2**bits:
                return None
            if ball.rad() < fmpq(1, 2) ** (2 * bits + 1):
                is_tiny = not abs(ball) > fmpq(1, 2) ** (bits + 1)  # Its fraction may fill memory.
                middle = fmpq() if is_tiny else ball.mid().fmpq()
                guess = rational(fraction(middle).limit_denominator(2**bits))
                return guess if ball.overlaps(arb(guess)) else None
    return None
