"""A basis is an immutable value, however its class is declared."""

import copy
import dataclasses
import inspect
import pickle
import re
from fractions import Fraction
from functools import cached_property

import attr
import attrs
import numpy as np
import pytest
import sympy

from groupoid import (
    ChangeOfBasis,
    CoordinateArray,
    Coordinates,
    bases,
    convert,
    dumps,
    errors,
    loads,
)
from groupoid.bases import FormulaBasis, Jacobi, Legendre, RecurrenceBasis, VectorBasis
from tests.support import M, P, Pell


class Dickson(RecurrenceBasis):
    def recurrence(self, n):
        return 1, 0, self.a


@dataclasses.dataclass(slots=True)
class SlottedData(Dickson):
    a: int


@dataclasses.dataclass(slots=True, frozen=True)
class FrozenData(Dickson):
    a: int


@dataclasses.dataclass
class Uncompared(Dickson):
    a: int = dataclasses.field(compare=False, repr=False)


class Slotted(Dickson):
    __slots__ = ("a", "never_set")

    def __init__(self, a):
        self.a = a


class Inherited(Slotted):
    __slots__ = ()


class Mangled(Dickson):
    __slots__ = ("__a",)

    def __init__(self, a):
        self.__a = a

    @property
    def a(self):
        return self.__a


class OwnSetter(Slotted):
    def __setattr__(self, name, value):
        object.__setattr__(self, name, value)

    def __delattr__(self, name):
        object.__delattr__(self, name)


@attrs.define
class Converted(Dickson):
    a: Fraction = attrs.field(converter=Fraction)


@attrs.define(slots=False)
class Validated(Dickson):
    a: int = attrs.field(validator=attrs.validators.gt(0))


@attrs.define(on_setattr=lambda instance, field, value: value)
class Hooked(Dickson):
    a: int = attrs.field(eq=False)


@attr.s(auto_attribs=True, eq=False, repr=False)
class OldStyle(Dickson):
    a: int


@attrs.frozen
class Caching(RecurrenceBasis):
    a: int

    @cached_property
    def step(self):
        return [1, 0, self.a]

    def recurrence(self, n):
        return self.step


@dataclasses.dataclass(slots=True)
class ByFormula(FormulaBasis):
    a: int

    def alpha(self, n, k):
        return {0: 1, 2: -self.a}.get(k, 0)


class Tagged(Jacobi):
    __slots__ = ("a",)

    def __init__(self, a):
        super().__init__(0, 0)
        object.__setattr__(self, "a", a)


class TaggedVectors(VectorBasis):
    __slots__ = ("a",)

    def __init__(self, a):
        super().__init__(M, [[1], [0, 1], [0, 0, 1]])
        object.__setattr__(self, "a", a)


BY_ATTRS = [Converted, Validated, Hooked, OldStyle, Caching]
BY_DATACLASS = [SlottedData, FrozenData, Uncompared, ByFormula]
RULES = [*BY_ATTRS, *BY_DATACLASS, Slotted, Inherited, Mangled, OwnSetter]
CLASSES = [*RULES, Tagged, TaggedVectors]


@pytest.mark.parametrize("cls", RULES)
def test_parameters_are_seen_by_conversions(cls):
    assert convert(Coordinates(cls(1), [0, 0, 1]), cls(3)).values == (2, 0, 1)
    floats = convert(CoordinateArray(cls(1), [0.0, 0, 1]), cls(3))
    assert floats.values == pytest.approx([2, 0, 1])


@pytest.mark.parametrize("cls", CLASSES)
def test_parameters_are_part_of_the_value(cls):
    assert len({cls(1), cls(3), cls(3), cls(1)[:2], cls(3)[:2]}) == 4
    assert cls(3)[:2] != cls(3)
    basis = cls(3)[1:2]
    assert (basis.a, repr(basis)) == (3, f"{cls.__name__}(3)[1:2]")
    assert pickle.loads(pickle.dumps(basis)) == copy.deepcopy(basis) == basis
    assert loads(dumps(basis), bases=[cls]) == basis


def test_a_slot_can_hold_a_symbol():
    a = sympy.Symbol("a")
    assert ChangeOfBasis(M, SlottedData(a))[:3].to_sympy()[0, 2] == -a


WITH_SETTERS = [Converted, Validated, Hooked, OwnSetter]


@pytest.mark.parametrize("cls", [cls for cls in CLASSES if cls not in WITH_SETTERS])
def test_a_basis_in_use_refuses_change(cls):
    hashed = cls(1)
    hash(hashed)
    for basis in (hashed, cls(1)[:2], pickle.loads(pickle.dumps(cls(1)))):
        with pytest.raises(AttributeError):
            basis.a = 3
        with pytest.raises(AttributeError):
            del basis.a
        assert basis.a == 1


@pytest.mark.parametrize("cls", WITH_SETTERS)
def test_a_change_that_a_class_lets_through_is_refused_at_the_next_use(cls):
    basis = cls(1)
    basis.a = 2
    assert basis == cls(2)
    exact, floats = Coordinates(basis, [0, 0, 1]), CoordinateArray(basis, [0, 0, 1])
    assert convert(floats, M).values.tolist() == [-2, 0, 1]
    basis.a = 3
    for use in (lambda: convert(exact, M), lambda: convert(floats, M), lambda: floats(1)):
        with pytest.raises(errors.GroupoidError, match=rf"'a' of this {cls.__name__}.*new basis"):
            use()
    with pytest.raises(errors.GroupoidError, match="new basis"):
        basis[:2]


class Tabled(RecurrenceBasis):
    def __init__(self, table):
        self.table, self.asked = table, []

    def recurrence(self, n):
        self.asked.append(n)
        return 1, 0, self.table[0][n]


@pytest.mark.parametrize(
    "make",
    [lambda: [[1, 1]], lambda: ([1, 1],), lambda: {0: {0: 1, 1: 1}}, lambda: np.ones((1, 2))],
)
def test_an_argument_cannot_be_changed_in_place_once_in_use(make):
    table = make()
    basis = Tabled(table)
    assert basis == Tabled(make())
    square = Coordinates(basis, [0, 0, 1])
    with pytest.raises((errors.GroupoidError, ValueError), match=r"new basis|read-only"):
        basis.table[0][1] = 5
    table[0][1] = 5
    assert convert(square, M).values == (-1, 0, 1)
    assert convert(pickle.loads(pickle.dumps(square)), M).values == (-1, 0, 1)


REMAKERS = [(cls, attrs.evolve) for cls in BY_ATTRS]
REMAKERS += [(cls, dataclasses.replace) for cls in BY_DATACLASS]


@pytest.mark.parametrize(("cls", "remake"), REMAKERS)
def test_fields_are_replaced_in_a_whole_basis(cls, remake):
    for replace in (remake, getattr(copy, "replace", remake)):
        assert replace(cls(1), a=3) == replace(cls(1)[:], a=3) == cls(3)


@pytest.mark.parametrize("cls", BY_ATTRS)
def test_evolve_keeps_the_slice_of_a_users_class(cls):
    assert attrs.evolve(cls(1)[1:4], a=3) == cls(3)[1:4]


def test_evolve_keeps_the_slice_of_a_family():
    assert attrs.evolve(P, scaling="monic") == Legendre(scaling="monic")
    assert attrs.evolve(P[1::2], scaling="monic") == Legendre(scaling="monic")[1::2]
    assert P[1::2].__class__ is Legendre
    with pytest.raises(errors.BasisError, match="no definite parity"):
        attrs.evolve(P[1::2], domain=(0, 1))


def test_comparing_two_bases_changes_neither():
    first, second = Legendre(domain=(0, 2)), Legendre(domain=(0, 2))
    assert first == second
    before = [dict(vars(basis)) for basis in (first, second)]
    assert first == second != P
    assert [vars(basis) for basis in (first, second)] == before


@pytest.mark.parametrize("cls", RULES)
def test_using_a_basis_leaves_its_class_as_it_was_declared(cls):
    fresh = type("Fresh", (cls,), {})
    before = [dict(vars(c)) for c in (fresh, cls)]
    convert(Coordinates(fresh(1)[:2], [0, 1]), M)
    assert [dict(vars(c)) for c in (fresh, cls)] == before


@pytest.mark.parametrize(
    ("action", "cure"),
    [
        (lambda: Legendre(5), "Legendre()[:6] for degrees up to 5, or Legendre()[:5] for 5"),
        (lambda: Legendre(degree=np.int64(5)), "Legendre()[:6]"),
        (lambda: Legendre(5, domain=(0, 2)), "Legendre(domain=(0, 2))[:6]"),
        (lambda: Legendre((0, 2)), "write Legendre(), optionally with domain= or scaling="),
        (lambda: Jacobi(1, 2, 5), "Jacobi(1, 2)[:6]"),
        (lambda: Jacobi(1), "write Jacobi(alpha, beta)"),
        (lambda: bases.FallingFactorial(5), "FallingFactorial()[:6]"),
        (lambda: Pell(5), "Pell()[:6]"),
        (lambda: bases.Lagrange(0, 1), "write Lagrange(nodes)"),
        (lambda: bases.Standard(), "write Standard(dimension)"),
    ],
)
def test_wrong_arguments_are_answered_with_what_to_write(action, cure):
    with pytest.raises(errors.WrongTypeError) as caught:
        action()
    assert cure in str(caught.value)


@pytest.mark.parametrize(
    "name", [name for name in bases.__all__ if name[0].isupper() and name != "Tensor"]
)
def test_wrong_arguments_name_the_class_that_was_called(name):
    cls = getattr(bases, name)
    with pytest.raises(errors.WrongTypeError, match=rf"^{name}\(") as caught:
        cls(*range(len(inspect.signature(cls).parameters) + 1))
    assert not re.search(r"\b_", str(caught.value))  # No private name shows.


def test_a_type_error_from_within_a_constructor_is_left_as_it_is():
    with pytest.raises(TypeError, match="should be a string or a Rational"):
        Converted(None)
