"""The on-disk cache of compiled kernels.

Numba's own cache watches only the file that defines a function, so it serves stale code when a callee in
another file changes. Here a kernel's file name holds a digest of its module and of every optlab module that
one imports, directly or not: stale code is never found.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys
from numba.misc.appdirs import AppDirs

from optlab.files import replacing
from optlab.jit import linking

_ROOT = Path(__file__).parent.parent.parent
_IMPORT = re.compile(r"^(?:from (optlab[\w.]*) import (\([^)]*\)|.*)|import (optlab[\w.]*))", re.MULTILINE)

#: Called with a kernel's name when it is not in the cache and has to be compiled.
on_compile: list[Callable[[str], None]] = []


@functools.cache
def _read(path: Path) -> tuple[bytes, tuple[Path, ...]]:
    """A source file's digest, and the optlab files it imports at its top level."""
    source = path.read_bytes()
    modules = []
    for package, names, plain in _IMPORT.findall(source.decode()):
        modules += [plain or package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    stems = [_ROOT.joinpath(*module.split(".")) for module in modules if module != "optlab"]
    files = [file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")]
    return hashlib.sha256(source).digest(), tuple(file for file in files if file.is_file())


@functools.cache
def source_stamp(path: Path) -> str:
    """A digest of the file and of all the optlab code it can reach."""
    seen, pending = {path}, [path]
    while pending:
        new = set(_read(pending.pop())[1]) - seen
        seen |= new
        pending += new
    return hashlib.sha256(b"".join(sorted(_read(file)[0] for file in seen))).hexdigest()[:16]


class KernelCache(caching.NullCache):
    """One file a compiled signature. Where no folder can be written, kernels are compiled each time."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._source = Path(function.__code__.co_filename)
        self._name = re.sub(r"[^\w.]", "", f"{function.__module__}.{function.__qualname__}")
        self._stamp = source_stamp(self._source)

    def _folders(self) -> list[Path]:
        installation = hashlib.sha256(bytes(_ROOT)).hexdigest()[:16]
        if numba.config.CACHE_DIR:
            return [Path(numba.config.CACHE_DIR, f"optlab-{installation}")]
        personal = AppDirs(appname="optlab", appauthor=False).user_cache_dir
        return [self._source.parent / "__pycache__", Path(personal, installation)]

    def _file_name(self, signature: Any, codegen: Any) -> str:
        target = (signature, codegen.magic_tuple(), numba.__version__, np.__version__, sys.version)
        key = hashlib.sha256(repr((target, numba.config.BOUNDSCHECK)).encode()).hexdigest()[:16]
        return f"{self._name}-{self._stamp}-{key}.nbc"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        name = self._file_name(sig, target_context.codegen())
        for folder in self._folders():
            try:
                callees, payload = pickle.loads((folder / name).read_bytes())
            except (OSError, EOFError, pickle.UnpicklingError):
                continue
            rtsys.initialize(target_context)
            linking.load(callees)
            return compiler.CompileResult._rebuild(target_context, *payload)
        for listener in on_compile:
            listener(self._name)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:
            raise TypeError(f"{self._name} holds an address or a large array, so it cannot be cached")
        for folder in self._folders():
            with contextlib.suppress(OSError, ValueError):
                os.makedirs(folder, exist_ok=True)
                with replacing(folder / self._file_name(sig, cres.codegen)) as scratch:
                    scratch.write_bytes(serialize.dumps((linking.callees_of(cres), cres._reduce())))
                for old in folder.glob(f"{self._name}-*.nbc"):
                    if self._stamp not in old.name:
                        old.unlink(missing_ok=True)
                return
