"""A small lawful groupoid, and a way to break it."""


class Triples:
    """Arrows are (target, source, number), and the number of an identity is 0."""

    def target(self, f):
        return f[0]

    def source(self, f):
        return f[1]

    def identity(self, x):
        return x, x, 0


class Clock(Triples):
    """Two objects. An arrow is (target, source, turn), and turns add modulo 3."""

    objects = "ab"

    def hom(self, *, source, target):
        return [(target, source, turn) for turn in range(3)]

    def inverse(self, f):
        return f[1], f[0], -f[2] % 3

    def compose(self, f, g):
        if f[1] != g[0]:
            raise ValueError("the ends differ")
        return f[0], g[1], self.add(f[2], g[2])

    def add(self, i, j):
        return (i + j) % 3


def broken(**members):
    return type("Broken", (Clock,), members)()


def messages(report):
    """What the report says of each law that failed, by the law's name."""
    return {failure.law.name: failure.message for failure in report.failures}
