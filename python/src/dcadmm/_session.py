from __future__ import annotations

import itertools
import json
import os
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from dcadmm._java import Java
from dcadmm._result import Result

File = str | os.PathLike[str]
Links = Iterable[Sequence[str]]
Network = File | Links


class Session:
    """Solves a problem again and again, as its data change and its agents join and leave.

    Numbers may be given as numpy arrays, and matrices as scipy's sparse ones too. Options are the
    command's, with underscores for hyphens. A refused request raises `InvalidInputError`, and
    changes nothing.
    """

    def __init__(
        self,
        problem: Mapping[str, Any] | File | Sequence[File] | None = None,
        *,
        plugins: File | None = None,
        **options: Any,
    ) -> None:
        self._java = Java([] if plugins is None else [f"--plugins={os.fspath(plugins)}"])
        self._folder = tempfile.TemporaryDirectory(prefix="dcadmm-")
        self._numbers = itertools.count()
        self._files: list[Path] = []
        self._lock = threading.RLock()
        try:
            if problem is not None:
                self.open(problem, **options)
            elif options:
                raise TypeError("Options go with a problem. Give them to open() or solve().")
        except BaseException:
            self.close()
            raise

    def open(self, problem: Mapping[str, Any] | File | Sequence[File], **options: Any) -> None:
        """Takes a problem file's content, or any files that `dcadmm solve` reads.

        Options say how to read and deal it, as `agents` and `network` do, or how to solve it.
        """
        with self._lock:
            earlier = list(self._files)
            self._ask({"open": _absolute(problem), "options": _options(options)})
            for file in earlier:
                file.unlink()
            del self._files[: len(earlier)]

    def set(self, data: Mapping[str, Any], agent: str | None = None) -> None:
        """Changes common data by name, or those of one agent."""
        self._ask({"set": {"data": data} if agent is None else {"agent": agent, "data": data}})

    def replace(self, agent: Mapping[str, Any]) -> None:
        """Replaces the agent of the same name."""
        self._ask({"replace": agent})

    def join(self, agent: Mapping[str, Any], links: Links) -> None:
        """Adds an agent and its links, each a pair of names from sender to receiver."""
        self._ask({"join": agent, "links": list(links)})

    def leave(self, agent: str) -> None:
        """Removes an agent and its links."""
        self._ask({"leave": agent})

    def solve(self, **options: Any) -> Result:
        """Solves from the last answer. Options hold for this once; `trace=True` adds the trace."""
        return Result.of(self._ask({"solve": _options(options)}))

    def close(self) -> None:
        """Ends the Java process."""
        self._java.close()
        self._folder.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _ask(self, request: Mapping[str, Any]) -> dict[str, Any]:
        with self._lock:
            return self._java.ask(json.dumps(request, default=self._plain))

    def _plain(self, value: Any) -> Any:
        if isinstance(value, os.PathLike):
            return os.path.abspath(value)
        if hasattr(value, "tocoo"):
            return self._matrix_file(value.tocoo(copy=True))
        if hasattr(value, "tolist"):
            return value.tolist()
        if isinstance(value, Mapping):
            return dict(value)
        raise TypeError(f"A {type(value).__name__} cannot be sent. Give numbers, lists or arrays.")

    def _matrix_file(self, matrix: Any) -> str:
        """The solver reads such a file again after any change, so it stays until the next open."""
        matrix.sum_duplicates()
        file = Path(self._folder.name) / f"matrix-{next(self._numbers)}.mtx"
        self._files.append(file)
        entries = zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True)
        with file.open("w") as out:
            out.write("%%MatrixMarket matrix coordinate real general\n")
            out.write(f"{matrix.shape[0] if matrix.ndim > 1 else 1} {matrix.shape[-1]} ")
            out.write(f"{matrix.nnz}\n")
            out.writelines(f"{i + 1} {j + 1} {float(value)!r}\n" for i, j, value in entries)
        return str(file)


def _absolute(problem: Mapping[str, Any] | File | Sequence[File]) -> Any:
    """Python may have changed its folder since Java started."""
    if isinstance(problem, Mapping):
        return problem
    if isinstance(problem, str | os.PathLike):
        return os.path.abspath(problem)
    return [os.path.abspath(file) for file in problem]


def _options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key.replace("_", "-"): value for key, value in options.items() if value is not None}


_common: list[Session] = []
_common_lock = threading.Lock()


@contextmanager
def common_session() -> Iterator[Session]:
    """Lends the one session that serves all CVXPY problems, starting it if need be."""
    with _common_lock:
        if not _common or not _common[0]._java.is_running():
            _common[:] = [Session()]
        yield _common[0]
