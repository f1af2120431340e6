"""Groupoids with infinitely many objects or arrows."""

from itertools import count

import pytest

from groupoid import errors, theory
from groupoid.theory import Functor, Pair, PairGroupoid, _collections
from tests.theory.clock import Triples, broken, messages


class Shifts(Triples):
    """The integers as objects. An arrow is (target, source, shift), for every whole shift."""

    def inverse(self, f):
        return f[1], f[0], -f[2]

    def compose(self, f, g):
        return (f[0], g[1], f[2] + g[2]) if f[1] == g[0] else None


def integers():
    return (n // 2 * (-1) ** n for n in count(1))


def every_shift(self, *, source, target):
    return ((target, source, n) for n in integers())


def decline(self, **ends):
    raise NotImplementedError


class Everything:
    def __contains__(self, value):
        return True


def shifts(**members):
    return type("Infinite", (Shifts,), members)()


ENDLESS_HOMS = shifts(objects=(0, 1), hom=every_shift)
ENDLESS_OBJECTS = shifts(objects=property(lambda self: integers()), hom=every_shift)
TARGETS = {
    "no objects or hom": Shifts(),
    "no hom": shifts(objects=range(10**30)),
    "endless hom-sets": ENDLESS_HOMS,
    "endless objects": ENDLESS_OBJECTS,
    "declined": shifts(objects=property(decline), hom=decline),
    "membership only": shifts(objects=Everything(), hom=lambda self, **ends: Everything()),
}


def into(target, shift=lambda f: 10**9 * (f.target - f.source)):
    return Functor(
        target=target,
        source=PairGroupoid([0, 1]),
        on_objects=int,
        on_arrows=lambda f: (f.target, f.source, shift(f)),
    )


@pytest.mark.parametrize("target", TARGETS.values(), ids=TARGETS)
def test_a_functor_into_an_infinite_groupoid_holds_just_when_it_is_lawful(target):
    report = into(target).check_laws()
    assert (report.ok, report.cases) == (True, 16)
    assert list(messages(into(target, lambda f: int(f == Pair(0, 1))).check_laws())) == [
        "composition"
    ]


@pytest.mark.parametrize("hom", [lambda self, **ends: iter([]), lambda self, **ends: Nothing()])
def test_a_lazy_hom_set_that_surely_lacks_the_image_fails(hom):
    assert list(messages(into(shifts(hom=hom)).check_laws())) == ["ends"]


class Nothing:
    def __contains__(self, value):
        return False


@pytest.mark.parametrize("target", [ENDLESS_HOMS, ENDLESS_OBJECTS])
def test_a_finite_groupoid_is_not_isomorphic_to_an_infinite_one(target):
    assert not into(target).is_isomorphism()


def test_components_read_one_arrow_of_an_infinite_hom_set():
    assert theory.is_connected(ENDLESS_HOMS)
    apart = broken(hom=lambda self, *, source, target: count() if source == target else ())
    assert theory.components(apart) == (("a",), ("b",))


@pytest.mark.parametrize("function", [theory.order, theory.check_laws, theory.cayley_table])
@pytest.mark.parametrize("groupoid", [ENDLESS_HOMS, ENDLESS_OBJECTS])
def test_what_needs_every_arrow_refuses_an_infinite_groupoid(monkeypatch, function, groupoid):
    monkeypatch.setattr(_collections, "_MOST_LISTED", 100)
    with pytest.raises(errors.UnavailableError, match="seem to be infinite"):
        function(groupoid)
