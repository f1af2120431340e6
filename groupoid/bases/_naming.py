"""The `name` that users may give a basis, with which its vectors are printed."""

from __future__ import annotations

from typing_extensions import override

from groupoid._scalars.reading import brief
from groupoid.bases._basis import Basis
from groupoid.bases._declaring import DefaultProperty
from groupoid.bases._labels import Labels
from groupoid.errors import InputError, WrongTypeError


class Nameable(Basis):
    """A name is stored only if it is given, so a subclass is free to have its own `name`."""

    _name: str | None = None
    """A class declares it as a field, like `_part`, only so that `attrs.evolve` passes it on."""

    @DefaultProperty
    def name(self) -> str | None:
        """What the vectors are called: with "b" they print as b_0, b_1, ..."""
        return self._name if isinstance(self._name, str) else None

    def _take_name(self, name: str | None) -> None:
        for attribute, value in name_state(name).items():
            object.__setattr__(self, attribute, value)

    @property
    @override
    def _labels(self) -> Labels:
        name = self._state().get("_name")
        if not isinstance(name, str):
            return self._unnamed_labels
        return Labels(name, is_word=not (len(name) == 1 and name.isalpha()))

    @property
    def _unnamed_labels(self) -> Labels:
        return super()._labels


def name_state(name: str | None) -> dict[str, object]:
    """The attributes of a basis that has this name."""
    if name is None:
        return {}
    if not isinstance(name, str):
        raise WrongTypeError(f"the name must be a string, not {brief(name)}: write name='b'")
    if not (name.strip() and name.isprintable()):
        raise InputError(f"the name {brief(name)} cannot be printed: give one such as 'b'")
    return {"_name": str(name)}
