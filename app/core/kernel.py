"""The `@kernel` decorator: plain Python compiled by numba on first use, and cached on disk.

numba is not imported until a kernel runs, which keeps start-up short. Its own cache misses a change in another
file that a kernel calls, so each kernel's cache folder is named for all the source that it reaches.
"""

import functools
import hashlib
import os
import pickle
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numpy as np

from app.core.progress import checkpoint

F = TypeVar("F", bound=Callable[..., Any])
_lock = threading.RLock()


class _Kernel:
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function
        self._options = {"nogil": True, "error_model": "numpy", **options}

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        checkpoint()
        return self._dispatcher(*args, **kwargs)

    @property
    def _numba_type_(self) -> Any:
        """Lets one kernel call another."""
        return self._dispatcher._numba_type_

    @functools.cached_property
    def _dispatcher(self) -> Any:
        import numba

        with _lock:
            folder = self._cache_folder()
            if folder is not None:
                numba.config.CACHE_DIR = str(folder)
            dispatcher = numba.njit(cache=folder is not None, **self._options)(self.py_func)
        _guard(dispatcher._cache)
        return dispatcher

    def _cache_folder(self) -> Path | None:
        """A writable folder, or None to work without a cache."""
        try:
            digest = hashlib.sha256()
            for part in sorted(self._inputs(set())):
                digest.update(part)
            folder = cache_root() / digest.hexdigest()[:16]
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            return None
        return folder

    def _inputs(self, seen: set["_Kernel"]) -> set[bytes]:
        """The source files and constants that go into this kernel's machine code."""
        seen.add(self)
        code, scope = self.py_func.__code__, self.py_func.__globals__
        names = _names_in(code)
        used = [(name, scope[name]) for name in names if name in scope]
        for module in [value for _, value in used if isinstance(value, ModuleType) and value is not np]:
            used += [(name, getattr(module, name)) for name in names if hasattr(module, name)]
        parts = {Path(code.co_filename).read_bytes(), _stated(self._options)}
        for name, value in used:
            if isinstance(value, _Kernel):
                parts |= value._inputs(seen) if value not in seen else set()
            elif isinstance(value, np.ndarray):
                parts.add(name.encode() + value.tobytes())
            elif isinstance(value, int | float | str | tuple | np.generic):
                parts.add(f"{name}={value!r}".encode())
            elif isinstance(value, type) and issubclass(value, tuple):
                parts.add(f"{name}{getattr(value, '_fields', ())}{getattr(value, '_field_defaults', ())}".encode())
        return parts


def _guard(cache: Any) -> None:
    """Compile afresh where numba would trust a bad cache entry, or fail on it at every start.

    A power cut can leave a file short. Two processes that save at once can leave one's code under the other's types.
    """
    load = cache.load_overload

    def checked(types: tuple[Any, ...], context: Any) -> Any:
        try:
            found = load(types, context)
        except (EOFError, pickle.UnpicklingError):
            cache.flush()
            return None
        return found if found is not None and tuple(found.signature.args) == tuple(types) else None

    cache.load_overload = checked


def _names_in(code: CodeType) -> set[str]:
    """With those of its comprehensions and inner functions."""
    return set(code.co_names).union(*(_names_in(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def _stated(options: dict[str, Any]) -> bytes:
    """The same in every process, which the order of a set is not."""
    return repr({key: sorted(value) if isinstance(value, set) else value for key, value in options.items()}).encode()


def cache_root() -> Path:
    import platformdirs

    return Path(
        os.environ.get("BEACHMARK_CACHE") or platformdirs.user_cache_dir("beachmark", appauthor=False), "kernels"
    )


def kernel(function: F) -> F:
    """Compile `function`. It releases the GIL, and divides by zero as numpy does.

    Hand it the long arrays that it fills: numpy asks the system for huge pages, and numba does not.
    """
    return cast(F, _Kernel(function, {}))


def kernel_with(**options: Any) -> Callable[[F], F]:
    """`kernel` with further options for `numba.njit`."""

    def decorate(function: F) -> F:
        return cast(F, _Kernel(function, options))

    return decorate
