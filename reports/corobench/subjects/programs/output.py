"""What a program prints: lines that are answers, and the end of its log."""

import os
import re
from queue import SimpleQueue
from threading import Lock, Thread
from typing import IO

#: Bytes that it may print for one job. A path of 100,000 rows takes a tenth of this.
FLOOD = 100_000_000
_LOG_BYTES, _LOG_LINES, _LOG_CHARACTERS = 8000, 6, 600
# A progress line ends with a carriage return alone.
_START = rb"(?<![^\r\n])(?:\xef\xbb\xbf)?"
_ANSWER, _BEGUN = re.compile(_START + rb"(\{.*)\n"), re.compile(_START + rb"\{")
_COLOURS = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")


class Output:
    """Threads read both streams, so that the program never waits for us."""

    def __init__(self, answers: IO[bytes], log: IO[bytes]) -> None:
        #: Each line that starts with a brace, and then None.
        self.lines: SimpleQueue[bytes | None] = SimpleQueue()
        self.size, self._log, self._unfinished = 0, b"", bytearray()
        self._sorting = Lock()
        self._readers = [
            Thread(target=self._read_answers, args=(answers,), daemon=True),
            Thread(target=self._read_log, args=(log,), daemon=True),
        ]
        for reader in self._readers:
            reader.start()

    def start_a_job(self) -> None:
        self.size, self._log = 0, b""

    def has_more(self) -> bool:
        """Whether an answer, or the start of one, has not been taken."""
        with self._sorting:
            return not self.lines.empty() or bool(_BEGUN.search(self._unfinished))

    def finish(self) -> None:
        """Take in what a program that has ended had still to say."""
        for reader in self._readers:
            reader.join(1)

    @property
    def log(self) -> str:
        """Its last lines, as one."""
        text = (self._log + self._unfinished[-_LOG_BYTES:]).decode(errors="replace")
        lines = [it for it in map(one_line, text.splitlines()) if it.strip("^~ ")]
        return " | ".join(lines[-_LOG_LINES:])[-_LOG_CHARACTERS:]

    def _read_answers(self, stream: IO[bytes]) -> None:
        with stream:
            while chunk := self._next(stream):
                head, newline, rest = chunk.rpartition(b"\n")
                with self._sorting:
                    if newline:
                        self._sort(bytes(self._unfinished) + head + newline)
                        self._unfinished.clear()
                    self._unfinished += rest
        if self.size <= FLOOD:  # Or else the line is cut short, and would pass for malformed.
            self._sort(bytes(self._unfinished) + b"\n")
            self._unfinished.clear()
        self.lines.put(None)

    def _sort(self, text: bytes) -> None:
        self._keep(_ANSWER.sub(b"", text))
        for line in _ANSWER.findall(text):
            self.lines.put(line)

    def _read_log(self, stream: IO[bytes]) -> None:
        with stream:
            while chunk := self._next(stream):
                self._keep(chunk)

    def _next(self, stream: IO[bytes]) -> bytes:
        chunk = b"" if self.size > FLOOD else os.read(stream.fileno(), 1 << 16)
        self.size += len(chunk)
        return chunk

    def _keep(self, text: bytes) -> None:
        self._log = (self._log + text)[-_LOG_BYTES:]


def one_line(text: str) -> str:
    """Another program's words, with nothing that a terminal would act on."""
    return " ".join(
        "".join(it if it.isprintable() else " " for it in _COLOURS.sub("", text)).split()
    )
