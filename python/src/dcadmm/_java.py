"""The Java process that runs `dcadmm session`."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import re
import shlex
import shutil
import subprocess
import threading
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

from dcadmm._errors import DcadmmError, InvalidInputError, JavaError

OLDEST_JAVA = 17
POLL_SECONDS = 0.1
GRACE_SECONDS = 5

# The JVM's own messages would otherwise go among the replies.
JVM_OPTIONS = (
    "-Xlog:disable",
    "-Xlog:all=error,cds*=off:stderr",
    "-XX:+DisplayVMOutputToStderr",
    "-XX:MaxRAMPercentage=70",
    "-XX:-UsePerfData",
    "-Ddcadmm.stopAtEndOfInput=true",
)


class Java:
    """Answers requests one at a time. It ends when it is closed or collected, or with Python."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._java = _find_java()
        extra = shlex.split(os.getenv("JAVA_OPTS", "") + " " + os.getenv("DCADMM_OPTS", ""))
        environment = dict(os.environ)
        # In the C locale Java cannot open a file whose name is not ASCII.
        if (os.getenv("LC_ALL") or os.getenv("LC_CTYPE") or os.getenv("LANG") or "C") in (
            "C",
            "POSIX",
        ):
            environment["LC_ALL"] = "C.UTF-8"
        # In a group of its own, so that Ctrl-C reaches Python alone.
        self._process = subprocess.Popen(
            [self._java, *JVM_OPTIONS, *extra, "-jar", str(_find_jar()), "session", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._owner = os.getpid()
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(
            target=_forward, args=(self._process.stdout, self._replies), daemon=True
        ).start()
        self._end = weakref.finalize(self, _end, self._process, self._owner)

    def is_running(self) -> bool:
        return self._owner == os.getpid() and self._end.alive and self._process.poll() is None

    def ask(self, request: str) -> dict[str, Any]:
        """Returns the reply. After Ctrl-C it stops any solve, and raises KeyboardInterrupt."""
        if not self._end.alive or self._owner != os.getpid():
            raise JavaError("The session is closed, or belongs to another process. Open a new one.")
        try:
            self._send(request)
            try:
                line = self._receive()
            except KeyboardInterrupt as interrupt:
                self._send('{"stop": {}}')
                self._receive()
                self._receive()
                raise _Stopped from interrupt
        except _Stopped:
            raise KeyboardInterrupt from None
        except BaseException:
            # A reply may still be on its way, and would be taken for that of the next request.
            self._process.kill()
            self.close()
            raise
        reply: dict[str, Any] = json.loads(line)
        if "error" in reply:
            raise (InvalidInputError if reply.get("refused") else DcadmmError)(reply["error"])
        return reply

    def close(self) -> None:
        self._end()

    def _send(self, request: str) -> None:
        assert self._process.stdin is not None
        try:
            self._process.stdin.write(request.encode() + b"\n")
            self._process.stdin.flush()
        except OSError as error:
            raise self._why_it_ended() from error

    def _receive(self) -> bytes:
        while True:
            # Windows delivers no Ctrl-C during an endless wait.
            with contextlib.suppress(queue.Empty):
                line = self._replies.get(timeout=POLL_SECONDS)
                if not line:
                    raise self._why_it_ended()
                return line

    def _why_it_ended(self) -> JavaError:
        code = self._process.wait()
        said = subprocess.run([self._java, "-version"], capture_output=True, text=True, check=False)
        version = re.search(r'version "(\d+)', said.stderr)
        if version and int(version[1]) < OLDEST_JAVA:
            return JavaError(
                f"{self._java} is older than Java {OLDEST_JAVA}. Set JAVA_HOME to a newer one."
            )
        return JavaError(f"Java ended with exit code {code}. Its message is on standard error.")


class _Stopped(Exception):
    """A request was interrupted, and its replies have been read."""


def _forward(stream: IO[bytes], replies: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            replies.put(line)
    replies.put(b"")


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    if owner != os.getpid():
        return
    assert process.stdin is not None
    with contextlib.suppress(OSError):
        process.stdin.close()
    try:
        process.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _find_java() -> str:
    home = os.getenv("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home) / "bin") if home else None)
    if java is not None:
        return java
    raise JavaError(
        f"JAVA_HOME is {home}, which has no bin/java. Point it at Java {OLDEST_JAVA} or later."
        if home
        else f"No java was found. Install Java {OLDEST_JAVA} or later, or set JAVA_HOME."
    )


def _find_jar() -> Path:
    jar = Path(os.getenv("DCADMM_JAR") or Path(__file__).parent / "jars" / "dcadmm.jar")
    if not jar.is_file():
        raise JavaError(f"There is no {jar}. Install the package with pip, or set DCADMM_JAR.")
    return jar
