"""The atoms of expressions, such as `a`, `sqrt(2)` and `cos(t)`, as variables of polynomials."""

from __future__ import annotations

import itertools
import threading
from collections.abc import Iterable, Mapping
from functools import cache
from weakref import WeakValueDictionary

import attrs
from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from groupoid._runtime.lazy import sympy
from groupoid._scalars import expansion_limit


@attrs.frozen(eq=False)
class Generator:
    """An atom. It lives as long as an expression holds it."""

    atom: sympy.Expr
    age: int
    """Larger for a generator that was made later."""
    earlier: tuple[Generator, ...]
    """The other generators in its relation."""
    relation: fmpq_mpoly | None
    """A polynomial in `variables` that is zero, and is monic in this generator."""
    is_independent: bool
    """Whether a polynomial in such generators is zero only if their relations make it so."""
    balls: dict[tuple[int, int | None], acb] = attrs.field(factory=dict)
    """Its latest values, by precision and sample point."""

    @property
    def variables(self) -> Variables:
        return Variables((self, *self.earlier))


@attrs.frozen
class Variables:
    """What the variables of a FLINT polynomial stand for: generators, the latest first.

    With each generator come those of its relation. In lexicographic order the relations are then
    a triangular set, so division by each in turn gives a unique remainder.
    """

    generators: tuple[Generator, ...]

    @staticmethod
    def joined(parts: Iterable[Variables]) -> Variables:
        every = {generator for part in parts for generator in part.generators}
        return Variables(tuple(sorted(every, key=lambda generator: -generator.age)))

    @property
    def context(self) -> fmpq_mpoly_ctx:
        return _context(len(self.generators))

    def variable(self, generator: Generator) -> fmpq_mpoly:
        return self.context.gen(self.generators.index(generator))

    def moved(self, polynomials: Iterable[fmpq_mpoly], old: Variables) -> list[fmpq_mpoly]:
        """Polynomials in some of these variables, as polynomials in all of them."""
        if len(old.generators) == len(self.generators):
            return list(polynomials)
        place = {generator: i for i, generator in enumerate(self.generators)}
        places: dict[str | int, str | int] = {i: place[g] for i, g in enumerate(old.generators)}
        return [p.project_to_context(self.context, places) for p in polynomials]

    def degrees(self, *polynomials: fmpq_mpoly) -> dict[Generator, int]:
        """The highest power of each generator that really occurs, the latest first."""
        rows = zip(self.generators, *(p.degrees() for p in polynomials), strict=True)
        return {generator: int(top) for generator, *row in rows if (top := max(row)) > 0}

    def relation(self, generator: Generator) -> fmpq_mpoly:
        assert generator.relation is not None
        return self.moved([generator.relation], generator.variables)[0]

    def reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """The remainder by every relation, so that sqrt(2)^2 is 2."""
        degrees, length = polynomial.degrees(), len(polynomial)
        for i, generator in enumerate(self.generators):
            if generator.relation is None:
                continue
            if divisions := int(degrees[i] // generator.relation.degrees()[0]):
                relation = self.relation(generator)
                if generator.earlier:  # A power of a root is a power of what is under it.
                    growth = polynomial if len(polynomial) > 4 * length else polynomial**0
                    expansion_limit.require((growth, 1), (relation, divisions))
                polynomial %= relation
                degrees = polynomial.degrees()
        return polynomial

    def in_sympy(self, polynomial: fmpq_mpoly) -> sympy.Expr:
        atoms = [generator.atom for generator in self.generators]
        terms = (
            sympy.Mul(
                sympy.Rational(int(c.p), int(c.q)),
                *(atom ** int(e) for atom, e in zip(atoms, powers, strict=True) if e),
            )
            for powers, c in polynomial.terms()
        )
        return sympy.Add(*terms)

    def coefficients(
        self, polynomial: fmpq_mpoly, inner: Iterable[Generator]
    ) -> list[tuple[fmpq_mpoly, fmpq_mpoly]]:
        """Each monomial in the other generators, and its coefficient: a polynomial in `inner`."""
        is_inner = list(map(set(inner).__contains__, self.generators))
        if all(is_inner[i] for i, degree in enumerate(polynomial.degrees()) if degree > 0):
            return [(polynomial**0, polynomial)]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for powers, c in polynomial.terms():
            outer = tuple(0 if skip else int(e) for e, skip in zip(powers, is_inner, strict=True))
            groups.setdefault(outer, {})[powers] = c
        monomials = (self.context.term(exp_vec=outer) for outer in groups)
        parts = map(self.context.from_dict, groups.values())
        return [(m, part / m) for m, part in zip(monomials, parts, strict=True)]


_BY_ATOM: WeakValueDictionary[sympy.Expr, Generator] = WeakValueDictionary()
_AGES = itertools.count()
_ADDING = threading.Lock()


def known(atom: sympy.Expr) -> Generator | None:
    return _BY_ATOM.get(atom)


def anonymous() -> Generator:
    """An unknown for arithmetic alone, which spares the import of SymPy."""
    return Generator(None, next(_AGES), (), None, is_independent=True)


def add(
    atom: sympy.Expr, relation: Mapping[int, fmpq_mpoly], earlier: Variables, *, independent: bool
) -> Generator:
    """The generator for an atom. `relation` has a coefficient in `earlier` for each power."""
    terms = {(n, *powers): c for n, part in relation.items() for powers, c in part.terms()}
    vanishing = _context(len(earlier.generators) + 1).from_dict(terms) if terms else None
    with _ADDING:
        made = Generator(atom, next(_AGES), earlier.generators, vanishing, independent)
        return _BY_ATOM.setdefault(atom, made)


@cache
def _context(count: int) -> fmpq_mpoly_ctx:
    """FLINT keeps every context for ever, so its variables are named by position alone."""
    return fmpq_mpoly_ctx.get(("x", count), "lex")
