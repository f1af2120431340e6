"""Laws as values, the trial of a law on a groupoid's arrows and objects, and the report."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice, product, repeat
from typing import TypeAlias, final

import attrs
from typing_extensions import override

from groupoid._runtime.progress import track
from groupoid._scalars.reading import brief, integer
from groupoid.errors import InputError, LimitError, UnavailableError
from groupoid.theory._comparing import Fault
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import Ar, Ob, namer

MAX_CASES = 20_000
"""So many cases of one law take a few seconds. Beyond that, they are sampled."""


_Case: TypeAlias = tuple[Entry[Ar], ...]


@final
@attrs.frozen
class Law:
    """A law, with its `name` and its `statement` in words."""

    name: str
    statement: str
    _arity: int = attrs.field(repr=False)
    _on_arrows: Callable[..., Fault] = attrs.field(repr=False, eq=False)
    _ends_meet: bool = attrs.field(default=True, repr=False)
    _on_object: Callable[..., Fault] | None = attrs.field(default=None, repr=False, eq=False)
    """What the law asks of each object, given its position. These are not counted as cases."""
    _is_premise: bool = attrs.field(default=False, repr=False, eq=False)
    """Whether the other laws take this one for granted. It is reported only if it fails."""


@final
@attrs.frozen
class Failure:
    """A `law`, and `arrows` that break it: f, g, h in its statement.

    `message` says so in words, with the two unequal sides. If an object breaks the law, the message
    names it and `arrows` is empty.
    """

    law: Law
    arrows: tuple[object, ...]
    message: str

    @override
    def __str__(self) -> str:
        return self.message


@final
@attrs.frozen(repr=False)
class Report:
    """The outcome of a check. It is true if every law held; print it for the details.

    `failures` has the first counterexample to each law that failed, and `counts` the cases tried
    under each law's name. `sampled` names the laws that had too many cases to try them all, whose
    cases were drawn at random from `seed`. The printed report of `check_laws` says whether it
    checked a groupoid or only a category, for which `counts` has no "inverse".
    """

    failures: tuple[Failure, ...]
    counts: Mapping[str, int] = attrs.field(hash=False)
    sampled: tuple[str, ...]
    seed: int
    _remarks: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether no counterexample was found."""
        return not self.failures

    @property
    def cases(self) -> int:
        """How many cases were tried in all."""
        return sum(self.counts.values())

    def __bool__(self) -> bool:
        """The same as `ok`."""
        return self.ok

    @override
    def __repr__(self) -> str:
        failed = {failure.law.name for failure in self.failures}
        lines = [
            f"{name:<14} {'FAILS' if name in failed else 'holds'}  {count:>6,} cases"
            + (f", sampled with seed {self.seed}" if name in self.sampled else "")
            for name, count in self.counts.items()
        ]
        return "\n".join([*lines, *self._remarks, *map(str, self.failures)])


def trial(
    laws: Sequence[Law], subject: object, listing: Listing[Ob, Ar], max_cases: int, seed: int
) -> Report:
    """Try each law on the listed arrows and then on every object, until it fails."""
    if integer(max_cases, "max_cases") < 1:
        raise InputError(f"max_cases={max_cases} would try nothing: give 1 or more")
    failures, counts, sampled = [], {}, []
    for law in laws:
        total = listing.count_chains(law._arity)
        total = total if law._ends_meet else len(listing.entries) ** 2 - total
        rng = random.Random(seed) if total > max_cases else None
        cases: Iterable[_Case[Ar]] = islice(_cases(law, listing, rng), max_cases)
        if not law._is_premise:
            cases = track(cases, min(total, max_cases), law.name)
        count, failure = try_arrows(law, subject, listing, cases)
        failure = failure or _try_objects(law, subject, listing)
        if failure:
            failures.append(failure)
        if failure or not law._is_premise:
            counts[law.name] = count
            if rng or listing.endless:
                sampled.append(law.name)
    return Report(tuple(failures), counts, tuple(sampled), seed)


def _cases(law: Law, listing: Listing[Ob, Ar], rng: random.Random | None) -> Iterator[_Case[Ar]]:
    if law._ends_meet:
        return listing.random_chains(law._arity, rng) if rng else listing.chains(law._arity)
    entries = listing.entries
    pairs = (rng.choices(e, k=2) for e in repeat(entries)) if rng else product(entries, repeat=2)
    return ((f, g) for f, g in pairs if f.source != g.target)


def try_arrows(
    law: Law, subject: object, listing: Listing[Ob, Ar], cases: Iterable[_Case[Ar]]
) -> tuple[int, Failure | None]:
    """How many cases were tried, and the first that failed."""
    count, name = 0, namer(listing.groupoid)
    for count, case in enumerate(cases, 1):
        if fault := attempt(law._on_arrows, subject, *case):
            arrows = tuple(entry.arrow for entry in case)
            values = ", ".join(f"{x} = {name(f)}" for x, f in zip("fgh", arrows, strict=False))
            return count, _failure(law, arrows, values, fault)
    return count, None


def _try_objects(law: Law, subject: object, listing: Listing[Ob, Ar]) -> Failure | None:
    if law._on_object is None:
        return None
    for position, x in enumerate(listing.objects):
        if fault := attempt(law._on_object, subject, position):
            return _failure(law, (), f"the object x = {brief(x)}", fault)
    return None


def attempt(check: Callable[..., Fault], *arguments: object) -> Fault:
    try:
        return check(*arguments)
    except (LimitError, UnavailableError):  # Then nothing is known of the law, either way.
        raise
    except Exception as error:  # A groupoid that cannot do what a law asks has broken it.
        return f"it raised {error!r}"


def _failure(law: Law, arrows: tuple[object, ...], values: str, fault: str) -> Failure:
    return Failure(law, arrows, f"{law.name} ({law.statement}) fails for {values}; {fault}")
