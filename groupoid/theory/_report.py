"""Laws as values, the trial of a law on a groupoid's arrows, and the report."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, product, repeat
from typing import Any, final

import attrs
from typing_extensions import override

from groupoid._numbers.reading import integer
from groupoid._progress import track
from groupoid.errors import InputError, LimitError
from groupoid.theory._listing import Entry, Listing
from groupoid.theory._protocols import Ar, Ob, namer

MAX_CASES = 20_000


@final
@attrs.frozen
class Law:
    """A law, with its `name` and its `statement` in words."""

    name: str
    statement: str
    _arity: int = attrs.field(repr=False)
    _holds: Callable[..., bool] = attrs.field(repr=False, eq=False)
    _ends_meet: bool = attrs.field(default=True, repr=False)


@final
@attrs.frozen
class Failure:
    """A `law`, and `arrows` that break it: f, g, h in its statement. `message` says so in words."""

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
    cases were drawn at random from `seed`.
    """

    failures: tuple[Failure, ...]
    counts: Mapping[str, int] = attrs.field(hash=False)
    sampled: tuple[str, ...]
    seed: int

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
        return "\n".join([*lines, *map(str, self.failures)])


def trial(
    laws: Sequence[Law], subject: object, listing: Listing[Ob, Ar], max_cases: int, seed: int
) -> Report:
    """Try each law on the listed arrows, until it fails."""
    if integer(max_cases, "max_cases") < 1:
        raise InputError(f"max_cases={max_cases} would try nothing: give 1 or more")
    failures, counts, sampled = [], {}, []
    for law in laws:
        total = listing.count_chains(law._arity)
        total = total if law._ends_meet else len(listing.entries) ** 2 - total
        if total > max_cases:
            sampled.append(law.name)
        rng = random.Random(seed) if law.name in sampled else None
        counts[law.name] = 0
        cases = islice(_cases(law, listing, rng), max_cases)
        for case in track(cases, min(total, max_cases), law.name):
            counts[law.name] += 1
            if failure := _attempt(law, subject, case, namer(listing.groupoid)):
                failures.append(failure)
                break
    return Report(tuple(failures), counts, tuple(sampled), seed)


def _cases(
    law: Law, listing: Listing[Ob, Ar], rng: random.Random | None
) -> Iterator[tuple[Entry[Ar], ...]]:
    if law._ends_meet:
        return listing.random_chains(law._arity, rng) if rng else listing.chains(law._arity)
    entries = listing.entries
    pairs = (rng.choices(e, k=2) for e in repeat(entries)) if rng else product(entries, repeat=2)
    return ((f, g) for f, g in pairs if f.source != g.target)


def _attempt(
    law: Law, subject: object, case: Sequence[Entry[Any]], name: Callable[[object], str]
) -> Failure | None:
    try:
        if law._holds(subject, *case):
            return None
        outcome = ""
    except LimitError:
        raise
    except Exception as error:  # A groupoid that cannot do what a law asks has broken it.
        outcome = f"; it raised {error!r}"
    arrows = tuple(entry.arrow for entry in case)
    values = ", ".join(f"{x} = {name(f)}" for x, f in zip("fgh", arrows, strict=False))
    return Failure(law, arrows, f"{law.name} ({law.statement}) fails for {values}{outcome}")
