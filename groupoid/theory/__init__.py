"""Groupoids in general. Nothing here knows about bases.

A groupoid has objects and arrows between them. Arrows compose when they meet end to end, each
object has an identity, and each arrow has an inverse. Any class with the members of
`FiniteGroupoid` is one, and works with every function here.
"""

from groupoid.theory._cayley import CayleyTable, cayley_table
from groupoid.theory._functor import Functor
from groupoid.theory._generated import Subgroupoid, generated_by
from groupoid.theory._instances import ActionGroupoid, Move, Pair, PairGroupoid
from groupoid.theory._laws import (
    ASSOCIATIVITY,
    CLOSURE,
    ENDS,
    IDENTITY,
    INVERSE,
    LAWS,
    REFUSAL,
    check_laws,
)
from groupoid.theory._protocols import Arrow, Category, FiniteGroupoid, Groupoid
from groupoid.theory._report import Failure, Law, Report
from groupoid.theory._structure import components, is_connected, order, vertex_group

__all__ = [
    "ASSOCIATIVITY",
    "CLOSURE",
    "ENDS",
    "IDENTITY",
    "INVERSE",
    "LAWS",
    "REFUSAL",
    "ActionGroupoid",
    "Arrow",
    "Category",
    "CayleyTable",
    "Failure",
    "FiniteGroupoid",
    "Functor",
    "Groupoid",
    "Law",
    "Move",
    "Pair",
    "PairGroupoid",
    "Report",
    "Subgroupoid",
    "cayley_table",
    "check_laws",
    "components",
    "generated_by",
    "is_connected",
    "order",
    "vertex_group",
]
