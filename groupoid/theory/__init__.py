"""Groupoids in general. Nothing here knows about bases.

A groupoid has objects and arrows between them. Arrows compose when they meet end to end, each
object has an identity, and each arrow has an inverse. Any class with the members of
`FiniteGroupoid` is one, and works with every function here.
"""

from groupoid.theory._cayley import CayleyTable, cayley_table
from groupoid.theory._classifying import equivalence, isomorphism, structure
from groupoid.theory._combining import disjoint_union, product
from groupoid.theory._free import FreeGroupoid, Word
from groupoid.theory._functor import Functor
from groupoid.theory._generated import Subgroupoid, generated_by
from groupoid.theory._group import Group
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
from groupoid.theory._morphism import Morphism
from groupoid.theory._natural import NaturalTransformation
from groupoid.theory._protocols import Arrow, Category, FiniteCategory, FiniteGroupoid, Groupoid
from groupoid.theory._quotient import quotient
from groupoid.theory._report import Failure, Law, Report
from groupoid.theory._structure import cardinality, components, is_connected, order, vertex_group
from groupoid.theory._within import core, full_subgroupoid, skeleton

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
    "FiniteCategory",
    "FiniteGroupoid",
    "FreeGroupoid",
    "Functor",
    "Group",
    "Groupoid",
    "Law",
    "Morphism",
    "Move",
    "NaturalTransformation",
    "Pair",
    "PairGroupoid",
    "Report",
    "Subgroupoid",
    "Word",
    "cardinality",
    "cayley_table",
    "check_laws",
    "components",
    "core",
    "disjoint_union",
    "equivalence",
    "full_subgroupoid",
    "generated_by",
    "is_connected",
    "isomorphism",
    "order",
    "product",
    "quotient",
    "skeleton",
    "structure",
    "vertex_group",
]
