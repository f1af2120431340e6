"""The catalogue's bases as they are typed: `jacobi(1/2,-1/3)`, `chebyshev-t(domain=0:40)[:5]`.

The text is parsed, never evaluated. The `repr` of a rational basis is also a valid name.
"""

import difflib
import inspect
import re
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import chain, pairwise, repeat

from groupoid import bases
from groupoid._runtime.lazy import sympy
from groupoid._scalars.field import GF, Field
from groupoid._scalars.reading import brief, is_number
from groupoid.bases import Basis
from groupoid.bases._labels import letter
from groupoid.bases._making import advice_on
from groupoid.errors import InputError

_CALL = re.compile(r"([^()\[\]]*) (?: \( (.*) \) )? \s* (?: \[ ([^][]*) \] )?", re.VERBOSE)
_OVER = re.compile(r"\.over\(GF\((\d+)\)\)\s*")
_MODULUS = re.compile(r"([0-9]{1,4000})(?:(?:\^|\*\*)([0-9]{1,4})([-+][0-9]{1,4000})?)?")
_MOST_DIGITS = 10_000
"""A modulus that is written with more digits than this would take too long to test for a prime."""

_NAMED = re.compile(r"\s*(\w+)\s*=(.*)")
_PLAIN = re.compile(r"\s*(\([^()]*\)|\[[^][]*\]|[^][(),=]+)\s*")
_BASES = "basis", "family", "factors", "frame"
"""The parameters that are bases themselves."""

_DEEPEST = 16
"""No real name nests so deeply, and the parser recurses."""

_SYMBOL = re.compile(r"(?!(?i:nan|inf|infinity)$)[^\W\d_]\w*")


def name_of(cls: type[Basis]) -> str:
    """`shifted-legendre` for `ShiftedLegendre`."""
    return re.sub(r"(?<!^)(?=[A-Z])", "-", cls.__name__).lower()


CATALOGUE: dict[str, type[Basis]] = {
    name_of(cls): cls for cls in (getattr(bases, name) for name in bases.__all__) if letter(cls)
}


def usage(cls: type[Basis]) -> str:
    """The name with its parameters, such as `jacobi(alpha,beta)`."""
    parameters = inspect.signature(cls).parameters.values()
    needed = (p.name for p in parameters if p.default is p.empty and p.name != "degree")
    names = _positional(cls)
    names += [f"{name}=..." for name in needed if name not in names]
    return name_of(cls) + (f"({','.join(names)})" if names else "")


def options_of(cls: type[Basis]) -> list[str]:
    return [name for name in inspect.signature(cls).parameters if name not in _positional(cls)]


def parse_basis(
    text: str,
    *,
    size: int | None = None,
    shape: Sequence[int] = (),
    symbols: bool = False,
    terms: int | None = None,
) -> Basis:
    """The basis with this name.

    `size` is the number of vectors of a finite basis whose name leaves that out, or one more than
    its degree; `shape` has that of each factor of a tensor. With `symbols`, a word in place of a
    parameter becomes a SymPy symbol. `terms` replaces `size` for a basis that counts its terms.
    """
    stop, moduli = len(text), []
    while reduced := _OVER.fullmatch(text, max(text.rfind(".over", 0, stop), 0), stop):
        stop = reduced.start()
        moduli.append(reduced[1])
    if moduli:
        fields = map(parse_field, dict.fromkeys(reversed(moduli)))
        whole = parse_basis(text[:stop], size=size, shape=shape, terms=terms)
        return reduce(lambda basis, field: basis.over(field), fields, whole)
    match = _CALL.fullmatch(" ".join(text.split()))
    if not match:
        raise InputError(
            f"cannot read {brief(text)} as a basis: write a name such as legendre, "
            "jacobi(1/2,-1/3) or chebyshev-t(domain=0:40)"
        )
    cls = _lookup(match[1].strip())
    given = _arguments(cls, match[2] or "")
    values: dict[str, object] = {}
    for name, value in given.items():
        if name == "factors":
            sides = chain(shape, repeat(size))
            is_cut = cls is bases.Tensor
            values[name] = tuple(
                _inner(part, side, symbols) if is_cut else parse_basis(part, size=size)
                for part, side in zip(_split(value), sides, strict=False)
            )
        elif name == "frame":
            values[name] = _inner(value, shape[0] if shape else size, symbols)
        elif name in _BASES:
            values[name] = _inner(value, size, symbols, shape)
        else:
            values[name] = _value(name, value, symbols)
    for name, parameter in inspect.signature(cls).parameters.items():
        if name in ("degree", "dimension") and size is not None:
            lowest = values.get("lowest")
            values.setdefault(
                name, max(size - (name == "degree"), lowest if isinstance(lowest, int) else -1)
            )
        elif name == "terms" and size is not None:
            values.setdefault(name, terms or size)
        elif name not in values and parameter.default is parameter.empty:
            raise InputError(f"{name_of(cls)} needs its {name}: write {usage(cls)}{advice_on(cls)}")
    build: Callable[..., Basis] = cls
    basis = build(*spread(build, values), **values)
    return basis if match[3] is None else basis[parse_slice(match[3])]


def spread(build: Callable[..., Basis], values: dict[str, object]) -> tuple[object, ...]:
    """Take out the argument that a constructor gathers with *, if there is one."""
    parameters = inspect.signature(build).parameters.values()
    name = next((p.name for p in parameters if p.kind is p.VAR_POSITIONAL), "")
    found = values.pop(name, ()) if name else ()
    return found if isinstance(found, tuple) else (found,)


def _inner(text: str, size: int | None, symbols: bool, shape: Sequence[int] = ()) -> Basis:
    """A basis that another is made from. An unbounded one is cut to the size."""
    basis = parse_basis(text, size=size, shape=shape, symbols=symbols)
    return basis[:size] if basis.dimension is None else basis


def parse_field(text: str) -> Field:
    """The integers modulo a prime, written in full or as 2^255-19 is."""
    match = _MODULUS.fullmatch(text.replace(" ", ""))
    if not match or len(match[1]) * int(match[2] or 1) > _MOST_DIGITS:
        raise InputError(f"the modulus is {brief(text)}: give a prime, such as 7 or 2^255-19")
    return GF(int(match[1]) ** int(match[2] or 1) + int(match[3] or 0))


def letter_of(text: str) -> str:
    """The letter that labels the vectors of the basis with this name, if there is one."""
    found = letter(_lookup(re.split(r"[(\[.]", text)[0].strip())) if text else ""
    return found if found[:1].isalpha() else ""


def _lookup(name: str) -> type[Basis]:
    for known, cls in CATALOGUE.items():
        if known.replace("-", "") == re.sub(r"[-_ ]", "", name).lower():
            return cls
    close = sorted(known for known in CATALOGUE if name and known.startswith(name.lower()))
    close = close or difflib.get_close_matches(name[:40].lower(), CATALOGUE, n=1)
    guess = f"did you mean {' or '.join(close)}? " if close else ""
    raise InputError(f"{brief(name)} is not a basis: {guess}'groupoid bases' lists them all")


def _positional(cls: type[Basis]) -> list[str]:
    parameters = inspect.signature(cls).parameters.values()
    return [p.name for p in parameters if p.kind is not p.KEYWORD_ONLY]


def _arguments(cls: type[Basis], text: str) -> dict[str, str]:
    """The text of each argument, by the name of its parameter."""
    unnamed, named, names = [], [], _positional(cls)
    optional = [name for name in options_of(cls) if f"{name}=" not in usage(cls)]
    cure = f"write {usage(cls)}" + "".join(f", optionally with {name}=" for name in optional[:1])
    spelt = {name.lower(): name for name in names + options_of(cls)}
    for argument in _split(text):
        keyword = _NAMED.fullmatch(argument)
        name, value = (
            (spelt.get(keyword[1].lower(), keyword[1]), keyword[2]) if keyword else (None, argument)
        )
        if not (_PLAIN.fullmatch(value) or (name or "".join(names[:1])) in _BASES):
            raise InputError(f"cannot read the arguments {brief(text.strip())}: {cure}")
        if name:
            named.append((name, value.strip()))
        else:
            unnamed.append(value.strip())
    is_bare = names[:1] == ["nodes"] and not any(part[0] in "([" for part in unnamed if part)
    if (is_bare or names in (["nodes"], ["breaks"], ["factors"])) and unnamed:
        unnamed = [",".join(unnamed)]
    if len(unnamed) > len(names):
        raise InputError(f"{name_of(cls)} has too many arguments in {brief(text)}: {cure}")
    found = dict(zip(names, unnamed, strict=False))
    for name, value in named:
        if name in found or name not in names + options_of(cls):
            takes = ", ".join(names + options_of(cls)) or "none"
            raise InputError(
                f"{brief(name)} is repeated or unknown: {name_of(cls)} takes, once each, {takes}"
            )
        found[name] = value
    return found


def _split(text: str) -> list[str]:
    """At the commas that are outside all brackets. There may be one at the end."""
    cuts, depth = [-1], 0
    for mark in re.finditer(r"[][(),]", text):
        depth += (mark[0] in "([") - (mark[0] in ")]")
        if depth > _DEEPEST:
            raise InputError(f"cannot read {brief(text)}, whose brackets go too deep: use fewer")
        if mark[0] == "," and not depth:
            cuts.append(mark.start())
    parts = [text[start + 1 : stop] for start, stop in pairwise([*cuts, len(text)])]
    return parts if parts[-1].strip() else parts[:-1]


def _value(name: str, text: str, symbols: bool) -> object:
    if name in ("domain", "nodes", "weights", "centre", "knots", "breaks"):
        parts = re.split("[,:]", text.strip("()[] ").removesuffix(","))
        return [part.strip("'\" ") for part in parts]
    text = text.strip("'\" ")
    if name == "scaling":
        return text.lower()
    if name == "condon_shortley":
        return {"true": True, "false": False}.get(text.lower(), text)
    if name in ("degree", "dimension", "lowest", "qubits", "terms"):
        return _whole(text, f"the {name}")
    if symbols and _SYMBOL.fullmatch(text):
        return sympy.Symbol(text)
    if not is_number(text):
        raise InputError(
            f"{name} is {brief(text)}, which is not a finite number: write one like 2 or -1/3 "
            "('groupoid formula' also takes a plain name, such as a)"
        )
    return text


def parse_slice(text: str) -> slice:
    parts = text.split(":")
    if len(parts) not in (2, 3):
        raise InputError(f"cannot read the slice {brief(text)}: write one like [:5] or [1:8:2]")
    return slice(*(_whole(part, "a slice bound") if part.strip() else None for part in parts))


def _whole(text: str, what: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,18}", text.strip()):
        raise InputError(f"{what} is {brief(text)}: give a whole number of at most 18 digits")
    return int(text)
