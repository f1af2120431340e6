"""Small groups and actions, for the tests of the theory."""

from itertools import permutations, product

from groupoid.theory import ActionGroupoid, Functor, Group


def after(g, h):
    return tuple(g[i] for i in h)


def shuffles(count):
    return ActionGroupoid(
        permutations(range(count)), range(count), multiply=after, act=tuple.__getitem__
    )


def symmetric(count):
    return Group(permutations(range(count)), multiply=after)


def cyclic(size):
    return Group(range(size), multiply=lambda g, h: (g + h) % size)


def arrows(groupoid):
    ends = product(groupoid.objects, repeat=2)
    return [f for t, s in ends for f in groupoid.hom(source=s, target=t)]


def inclusion(part, whole):
    return Functor(target=whole, source=part, on_objects=lambda x: x, on_arrows=lambda f: f)
