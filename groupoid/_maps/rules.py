"""What a linear map is made of. A rule computes nothing, so its ends may be unbounded."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import attrs
from flint import fmpq

from groupoid._definitions.definition import Definition
from groupoid._maps.actions import Action
from groupoid._matrices.elements import Elements
from groupoid._scalars import rings
from groupoid._scalars.expression import Exact
from groupoid._scalars.rings import Ring
from groupoid.bases import Basis, Tensor


@attrs.frozen(cache_hash=True)
class Rule:
    target: Basis
    source: Basis

    @property
    def ends(self) -> tuple[Definition, Definition]:
        return self.target._definition, self.source._definition


@attrs.frozen(cache_hash=True)
class Change(Rule):
    """The change of basis between the ends."""


@attrs.frozen(cache_hash=True)
class Stored(Rule):
    elements: Elements = attrs.field(eq=id)


@attrs.frozen(cache_hash=True)
class Operator(Rule):
    """An action on polynomials, every result of which lies in the target."""

    action: Action


@attrs.frozen(cache_hash=True)
class Product(Rule):
    factors: tuple[Rule, ...]
    """In the order of the matrix product."""


@attrs.frozen(cache_hash=True)
class Kronecker(Rule):
    factors: tuple[Rule, ...]
    """One for each factor of the ends."""


class Term(NamedTuple):
    weight: Exact
    rule: Rule


@attrs.frozen(cache_hash=True)
class Sum(Rule):
    terms: tuple[Term, ...]


@attrs.frozen(cache_hash=True)
class Transposed(Rule):
    whole: Rule


@attrs.frozen(cache_hash=True)
class Block(Rule):
    """The rows and columns of another rule that slices of its ends keep."""

    whole: Rule


def parts(rule: Rule) -> Iterator[Rule]:
    """The rule, and all that it is made of."""
    yield rule
    match rule:
        case Product() | Kronecker():
            inner: Iterable[Rule] = rule.factors
        case Sum():
            inner = (term.rule for term in rule.terms)
        case Transposed() | Block():
            inner = (rule.whole,)
        case _:
            inner = ()
    for part in inner:
        yield from parts(part)


def is_exact(rule: Rule) -> bool:
    """Whether it has an exact matrix, which it lacks if it passes through Gauss's nodes."""
    return all(end.is_exact for part in parts(rule) for end in part.ends)


def arithmetic_for(rule: Rule, values: Sequence[Exact] = ()) -> Ring:
    """The plainest that holds these numbers and those of the rule."""
    numbers, found = list(values), []
    for part in parts(rule):
        found += [end.ring for end in part.ends]
        match part:
            case Stored():
                found.append(part.elements.ring)
            case Operator():
                numbers += part.action.numbers
            case Sum():
                numbers += (term.weight for term in part.terms)
    return rings.joined(rings.of(rule.source._space.field, numbers), *found)


def combination(*terms: Term) -> Rule:
    """The weighted sum of rules with the same ends."""
    flat = [
        Term(weight * inner.weight, inner.rule)
        for weight, rule in terms
        for inner in (rule.terms if isinstance(rule, Sum) else [Term(fmpq(1), rule)])
    ]
    return Sum(flat[0].rule.target, flat[0].rule.source, tuple(flat))


def product(left: Rule, right: Rule) -> Rule:
    if isinstance(left, Change):
        return between(right, left.target, right.source)
    if isinstance(right, Change):
        return between(left, left.target, right.source)
    return _chain([left, right])


def between(rule: Rule, target: Basis, source: Basis) -> Rule:
    """The same map in other bases.

    An operator needs no basis, so it leaves the old ones behind. That keeps floats out of the
    monomials, when a map that was built there is used in a better basis.
    """
    match rule:
        case _ if (target, source) == (rule.target, rule.source):
            return rule
        case Change() | Operator():
            return attrs.evolve(rule, target=target, source=source)
        case Kronecker() if isinstance(target, Tensor) and isinstance(source, Tensor):
            each = map(between, rule.factors, target.factors, source.factors)
            return Kronecker(target, source, tuple(each))
        case Sum():
            return combination(*(Term(w, between(r, target, source)) for w, r in rule.terms))
        case Product():
            following = {rule.target: target, rule.source: source}
            middles = [following.get(part.source, part.source) for part in rule.factors[:-1]]
            links = zip(rule.factors, [target, *middles], [*middles, source], strict=True)
            return _chain([between(*link) for link in links])
    return _chain([Change(target, rule.target), rule, Change(rule.source, source)])


def _chain(rules: Sequence[Rule]) -> Rule:
    factors: list[Rule] = []
    for rule in (f for r in rules for f in (r.factors if isinstance(r, Product) else [r])):
        if factors and isinstance(factors[-1], Change) and isinstance(rule, Change):
            rule = Change(factors.pop().target, rule.source)
        if not (isinstance(rule, Change) and rule.target == rule.source):
            factors.append(rule)
    ends = rules[0].target, rules[-1].source
    return Product(*ends, tuple(factors)) if len(factors) > 1 else factors[0]


def positions(part: Basis, whole: Basis, count: int) -> range:
    """Where the first vectors of a slice stand in the basis that it was cut from."""
    kept, every = part._space.degrees, whole._space.degrees
    first, step = (kept.start - every.start) // every.step, max(kept.step // every.step, 1)
    return range(first, first + count * step, step)


def kept_of(part: Basis, whole: Basis, length: int) -> range:
    """The positions below `length` that a slice keeps, or the first if there are none."""
    every = positions(part, whole, part.dimension or length + 1)
    return every[: max(len(range(every.start, length, every.step)), 1)]
