"""Jobs to a program and answers from it, in a worker whose only children are that program's."""

import os
import subprocess
import time
from contextlib import suppress
from queue import Empty
from threading import Thread

from corobench import processes
from corobench.subjects.programs.output import FLOOD, Output

_LOOK = 0.02
# A program that has not answered, and has done no work for this long, waits for its input to end.
_IDLE_SECONDS, _IDLE_SHARE = 0.5, 0.05
# Time to exit, or to close its output, once it has done the other.
_GRACE = 1.0
# A program that hangs this often and has never answered would cost its timeout on every job.
_MOST_HANGS = 3


class Broken(Exception):
    """The program gave no answer. The message says what it did, as in "exited with status 1"."""


class _Ended(Broken):
    pass


class Conversation:
    """Keeps the program running for as long as it answers."""

    def __init__(self, command: tuple[str, ...]) -> None:
        self._command = command
        self._child: _Child | None = None
        self._jobs, self._hangs, self._has_answered = 0, 0, False
        self._needs_the_end = False
        processes.adopt_orphans()

    def ask(self, job: bytes, timeout: float) -> bytes:
        """The line that answers it. Raises `Broken`, and the program is then to be stopped."""
        if self._hangs >= _MOST_HANGS and not self._has_answered:
            raise Broken(f"hung on each of its first {self._hangs} jobs, and was sent no more")
        self._jobs += 1
        if self._jobs in (2, 8, 32):  # It may only have been slow to start.
            self._needs_the_end = False
        if self._child and self._child.takes_more():
            try:
                return self._exchange(self._child, job, timeout)
            except _Ended:
                # It may exit after any answer, and in any way if it has not touched this job.
                if self._child.process.returncode != 0 and self._child.stop_reading() < len(job):
                    raise
        self.stop()
        self._child = _Child(self._command)
        return self._exchange(self._child, job, timeout)

    def stop(self, *, politely: bool = True) -> str:
        """End the program and all that it started, and return the end of its log."""
        child, self._child = self._child, None
        return child.stop(_GRACE * politely) if child else ""

    def _exchange(self, child: "_Child", job: bytes, timeout: float) -> bytes:
        child.send(job, last=self._needs_the_end)
        waited, idle, since_exit, work = 0.0, 0.0, 0.0, 0.0
        while waited <= timeout:
            start = time.monotonic()
            with suppress(Empty):
                line = child.output.lines.get(timeout=_LOOK)
                if line is None:
                    raise self._failure(child)
                child.answers, self._has_answered = child.answers + 1, True
                return line
            # A long gap between two looks means that the run was suspended.
            gap = min(time.monotonic() - start, 1.0)
            waited, idle = waited + gap, idle + gap
            since_exit += gap * (child.process.poll() is not None)
            if child.output.size > FLOOD:
                raise self._failure(child)
            if since_exit > _GRACE:  # Something that it started holds its output open.
                processes.end_descendants()
            if child.is_open and not child.answers and idle > min(_IDLE_SECONDS, timeout / 4):
                before, work = work, processes.work_of_descendants()
                if work - before < _IDLE_SHARE * idle:
                    child.close_input()
                    self._needs_the_end = True
                idle = 0.0
        self._hangs += 1
        unflushed = ", flushed, and ended with a newline" * bool(child.answers)
        raise Broken(
            f"hung: it gave no answer{unflushed} in {timeout:g} s (if it is only slow, raise "
            "--timeout)"
        )

    def _failure(self, child: "_Child") -> Broken:
        if child.output.size > FLOOD:
            return Broken(f"flooded its output, with over {FLOOD // 10**6} MB for one job")
        with suppress(subprocess.TimeoutExpired):
            child.process.wait(_GRACE)
        if child.process.returncode is None:
            return _Ended("closed its output, and gave no answer")
        ending = processes.ending(child.process.returncode)
        rule = ", which is a line of standard output, in UTF-8, with not even a space before its {"
        return _Ended(f"{ending}, and gave no answer" + rule * (not child.process.returncode))


class _Child:
    def __init__(self, command: tuple[str, ...]) -> None:
        pipe, (reading, writing) = subprocess.PIPE, os.pipe()
        # Both ends are kept, so that what the program leaves unread can be counted.
        self._unread, self._input = os.fdopen(reading, "rb"), os.fdopen(writing, "wb")
        try:
            # In a session of its own it cannot signal us, or read from the terminal.
            self.process = subprocess.Popen(
                command, stdin=reading, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            self._unread.close()
            self._input.close()
            remedy = "; if it is a script, its first line must be #! and an interpreter that exists"
            raise Broken(f"cannot be started ({error.strerror}){remedy}") from None
        assert self.process.stdout
        assert self.process.stderr
        self.output = Output(self.process.stdout, self.process.stderr)
        self.answers, self.is_open = 0, True
        self._writer: Thread | None = None

    def takes_more(self) -> bool:
        """Not if it has said more than was asked, which would be taken for the next answer."""
        return self.is_open and self.process.poll() is None and not self.output.has_more()

    def send(self, job: bytes, *, last: bool) -> None:
        self.output.start_a_job()
        self._write(job)
        if last:
            self.close_input()

    def close_input(self) -> None:
        if self.is_open:
            self.is_open = False
            self._write(None)

    def stop(self, grace: float) -> str:
        self.close_input()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(grace)
        self.stop_reading()
        self.output.finish()
        return self.output.log

    def stop_reading(self) -> int:
        """End it and all that it started, and count the bytes of its input that none has read."""
        self.close_input()
        processes.end_descendants()
        self.process.wait()
        if self._unread.closed:
            return 0
        with self._unread:
            if os.name == "posix":  # The program shares this setting, and Node.js changes it.
                os.set_blocking(self._unread.fileno(), True)
            return len(self._unread.read())

    def _write(self, text: bytes | None) -> None:
        """In a thread, since the program may never read. None ends its input."""
        before, stream = self._writer, self._input

        def write() -> None:
            if before:
                before.join()
            with suppress(OSError):
                if text is None:
                    stream.close()
                else:
                    stream.write(text)
                    stream.flush()

        self._writer = Thread(target=write, daemon=True)
        self._writer.start()
