"""Running a user's function, and seeing what it learns about the symbols that it is given.

To SymPy `n == 12` is simply false, so a function can branch on a symbol and give no sign of it. A
stand-in for n would not do, as whatever SymPy computes from it is a plain expression again. So the
call is traced: a function learns something when a library turns a symbol into anything but another
expression, and it acts on a symbol's type only by running other instructions than it does for ints.
"""

from __future__ import annotations

import dis
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any

import attrs

from groupoid._runtime.lazy import sympy

_LIBRARIES = sys.stdlib_module_names | {"groupoid", "mpmath", "sympy"}
_RUN_HOOKS = {"importlib", "sympy"}
_TESTS = "__eq__", "__ne__", "__bool__"
_ONE_AT_A_TIME = threading.RLock()

_Tracer = Callable[[FrameType, str, Any], Any]


@attrs.define(eq=False)
class Run:
    """What one call did."""

    symbols: frozenset[sympy.Symbol]
    value: object = None
    instructions: list[tuple[CodeType, int]] = attrs.Factory(list)
    """Those of the user's own code, in the order in which they ran."""
    taken_for_nonzero: list[sympy.Expr] = attrs.Factory(list)
    """n - 12 for `n == 12`, and k for `if k`."""
    is_understood: bool = True
    """Whether those tests are all that it learnt, and it could not have caught an exception."""
    _modules: set[str] = attrs.field(init=False, factory=set)

    def _on_call(self, frame: FrameType, event: str, _: object) -> _Tracer | None:
        if self._is_users(frame):
            self._modules.add(_module(frame))
            frame.f_trace = self._in_users_code  # Python 3.13 wants this before the next line.
            frame.f_trace_opcodes = True
            self.is_understood &= not (self.symbols and _can_catch(frame.f_code))
            return self._in_users_code
        if frame.f_back is None or frame.f_back.f_trace != self._in_users_code:
            return None
        arguments = list(frame.f_locals.values())
        if not self._has_symbols(arguments):
            return None
        if frame.f_code.co_name in _TESTS:
            self._note_test(*arguments[: frame.f_code.co_argcount])
            return None
        return self._in_library

    def _is_users(self, frame: FrameType) -> bool:
        """Whether this is the user's code, and not a hook that SymPy or an import happens to run.

        The `eval` of the user's own SymPy function is such a hook: it waits for numbers.
        """
        if _package(frame) in _LIBRARIES:
            return False
        if _packages_above(frame).isdisjoint(_RUN_HOOKS):
            return True
        return _module(frame) in self._modules and frame.f_code.co_name != "eval"

    def _in_users_code(self, frame: FrameType, event: str, _: object) -> _Tracer:
        if event == "opcode":
            self.instructions.append((frame.f_code, frame.f_lasti))
        return self._in_users_code

    def _in_library(self, frame: FrameType, event: str, result: object) -> _Tracer:
        if event == "return" and not _is_symbolic(result):
            self.is_understood = False
        return self._in_library

    def _note_test(self, left: object = None, right: object = 0) -> None:
        if isinstance(left, sympy.Expr) and isinstance(right, sympy.Expr | int):
            self.taken_for_nonzero.append(left - right)
        else:
            self.is_understood = False

    def _has_symbols(self, value: object) -> bool:
        if isinstance(value, tuple | list):
            return any(map(self._has_symbols, value))
        return isinstance(value, sympy.Basic) and bool(self.symbols & value.free_symbols)


def watch(function: Callable[..., object], *arguments: int | sympy.Expr) -> Run:
    """Call a function on ints or on expressions."""
    run = Run(frozenset(sympy.Tuple(*arguments).free_symbols))
    with _ONE_AT_A_TIME, _truth_as_a_call():
        before = sys.gettrace()
        sys._getframe().f_trace_opcodes = True  # Python 3.12 wants to be asked before tracing.
        sys.settrace(run._on_call)
        try:
            run.value = function(*arguments)
        finally:
            sys.settrace(before)
    return run


@contextmanager
def _truth_as_a_call() -> Iterator[None]:
    """Spell out that an expression is true, which Python otherwise decides unseen."""

    def __bool__(expression: object) -> bool:
        return True

    if "__bool__" in vars(sympy.Expr):
        yield
        return
    sympy.Expr.__bool__ = __bool__
    try:
        yield
    finally:
        del sympy.Expr.__bool__


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def _package(frame: FrameType) -> str:
    return _module(frame).partition(".")[0]


def _packages_above(frame: FrameType) -> set[str]:
    """Those of the calls that lead from `watch` to this one."""
    packages, caller = set(), frame.f_back
    while caller is not None and caller.f_code is not watch.__code__:
        packages.add(_package(caller))
        caller = caller.f_back
    return packages


def _can_catch(code: CodeType) -> bool:
    """Whether code has a handler, which might run for one degree and for no symbol."""
    return any(step.opname == "PUSH_EXC_INFO" for step in dis.get_instructions(code))


def _is_symbolic(result: object) -> bool:
    if isinstance(result, tuple):
        return all(map(_is_symbolic, result))
    return result is NotImplemented or isinstance(result, sympy.Basic | sympy.MatrixBase)
