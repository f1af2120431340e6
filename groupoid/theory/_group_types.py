"""The isomorphism type of a finite group: its name, and an isomorphism to another of that type."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from math import gcd, prod
from typing import Protocol, TypeVar

G = TypeVar("G", bound=Hashable)
H = TypeVar("H", bound=Hashable)

_NON_ABELIAN = {
    (6, 3): "S3",
    (8, 5): "D4",
    (8, 1): "Q8",
    (10, 5): "D5",
    (12, 3): "A4",
    (12, 7): "D6",
    (12, 1): "Dic3",
    (14, 7): "D7",
}
"""Up to order 15, the order and the number of elements of order 2 tell these groups apart."""


class _Group(Protocol[G]):
    def __iter__(self) -> Iterator[G]: ...
    def identity(self) -> G: ...
    def compose(self, f: G, g: G, /) -> G: ...
    def inverse(self, f: G, /) -> G: ...
    def _powers(self, g: G) -> list[G]: ...


def group_name(group: _Group[G]) -> str:
    """The invariant factors of an abelian group, a small group's name, or else G and the order."""
    orders = _element_orders(group)
    counts, pairs = Counter(orders.values()), combinations(_generators(group, orders), 2)
    if all(group.compose(g, h) == group.compose(h, g) for g, h in pairs):
        return " x ".join(f"C{factor}" for factor in _invariant_factors(counts) or [1])
    return _NON_ABELIAN.get((len(orders), counts[2]), f"G{len(orders)}")


def _invariant_factors(counts: Counter[int]) -> list[int]:
    """Those of an abelian group with so many elements of each order, the largest first.

    In a product of cyclic groups of orders n, the equation g^d = 1 has prod(gcd(d, n)) solutions.
    The next factor is the least d for which it holds throughout the factors not yet found.
    """
    solutions = {d: sum(n for k, n in counts.items() if d % k == 0) for d in sorted(counts)}
    factors: list[int] = []
    while (rest := counts.total() // prod(factors)) > 1:
        factors.append(
            next(d for d in solutions if solutions[d] == rest * prod(gcd(d, n) for n in factors))
        )
    return factors


def group_isomorphism(target: _Group[H], source: _Group[G]) -> dict[G, H] | None:
    """The image of each element, or `None` if the groups are not isomorphic.

    This is Tarjan's generator enumeration (G. L. Miller, "On the n^log n isomorphism technique",
    STOC 1978). A generator is tried only on elements that share its invariants, and a choice is
    dropped as soon as it fails on the subgroup generated so far.
    """
    ours, theirs = _invariants(source), _invariants(target)
    if Counter(ours.values()) != Counter(theirs.values()):
        return None
    # Elements with many conjugates obey few relations by chance, so a wrong image shows early.
    generators = _generators(source, ours)
    # An isomorphism followed by a conjugation is another, so one first image per class will do.
    first_images = [members[0] for members in _conjugacy_classes(target)]

    def search(chosen: Sequence[tuple[G, H]]) -> dict[G, H] | None:
        images = _embedding(target, source, chosen)
        if images is None or any(ours[g] != theirs[h] for g, h in images.items()):
            return None
        if len(chosen) == len(generators):
            return images
        g, candidates = generators[len(chosen)], target if chosen else first_images
        attempts = (search([*chosen, (g, h)]) for h in candidates if theirs[h] == ours[g])
        return next(filter(None, attempts), None)

    return search([])


def _embedding(
    target: _Group[H], source: _Group[G], chosen: Iterable[tuple[G, H]]
) -> dict[G, H] | None:
    """The one-to-one homomorphism with these values on the subgroup that they generate, if any."""
    images, reached = {source.identity(): target.identity()}, [source.identity()]
    for x in reached:
        for g, h in chosen:
            product, image = source.compose(g, x), target.compose(h, images[x])
            if product not in images:
                reached.append(product)
            if images.setdefault(product, image) != image:
                return None
    return images if len(set(images.values())) == len(images) else None


def _generators(group: _Group[G], priority: Mapping[G, int | tuple[int, ...]]) -> list[G]:
    """Each at least doubles the subgroup generated. Those of high priority are taken first."""
    generators: list[G] = []
    subgroup = {group.identity()}
    for g in sorted(group, key=priority.__getitem__, reverse=True):
        if g not in subgroup:
            generators.append(g)
            subgroup = set(_embedding(group, group, [(h, h) for h in generators]) or ())
    return generators


def _element_orders(group: _Group[G]) -> dict[G, int]:
    orders: dict[G, int] = {}
    for g in group:
        if g not in orders:
            powers = group._powers(g)
            orders |= {h: len(powers) // gcd(k, len(powers)) for k, h in enumerate(powers, 1)}
    return orders


def _conjugacy_classes(group: _Group[G]) -> list[list[G]]:
    generators = _generators(group, _element_orders(group))
    classes, seen = list[list[G]](), set[G]()
    for g in (g for g in group if g not in seen):
        seen.add(g)
        classes.append([g])
        for x in classes[-1]:
            for h in generators:
                if (conjugate := group.compose(group.compose(h, x), group.inverse(h))) not in seen:
                    seen.add(conjugate)
                    classes[-1].append(conjugate)
    return classes


def _invariants(group: _Group[G]) -> dict[G, tuple[int, int, int]]:
    """For each element: its number of conjugates, its order, and its number of square roots."""
    orders, roots = _element_orders(group), Counter(group.compose(g, g) for g in group)
    classes = _conjugacy_classes(group)
    return {g: (len(members), orders[g], roots[g]) for members in classes for g in members}
