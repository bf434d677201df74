"""Shows a machine's printing as it happens, with a progress note and prompts on a terminal."""

import shutil
import sys
from contextlib import suppress

from paleocc.styled import visible


class Screen:
    """A pipe gets finished text only. A terminal also sees the line under the carriage, redrawn if overprinted."""

    def __init__(self, silent: bool) -> None:
        self._silent = silent
        self._is_terminal = sys.stdout.isatty()
        self._unfinished = ""
        self._column = 0
        self._note = 0

    def print(self, finished: str, unfinished: str) -> None:
        if self._silent or (not finished and unfinished == self._unfinished):
            return
        text = finished
        if self._is_terminal:
            self.clear_note()
            text += unfinished
            text = visible(text[len(self._unfinished) :]) if text.startswith(self._unfinished) else "\r" + visible(text)
            self._unfinished = unfinished
            last_break = max(text.rfind("\n"), text.rfind("\r"))
            self._column = len(text) - last_break - 1 if last_break >= 0 else self._column + len(text)
        sys.stdout.write(text)
        sys.stdout.flush()

    def note(self, text: str) -> None:
        """Show a passing note after the cursor, if standard error is a terminal."""
        if sys.stderr.isatty():
            width = shutil.get_terminal_size().columns
            text = f"  [{text}]".ljust(self._note)[: max(width - self._column % width - 1, 0)]
            self._overlay(text)
            self._note = len(text)

    def clear_note(self) -> None:
        if self._note:
            self._overlay(" " * self._note)
            self._note = 0

    def _overlay(self, text: str) -> None:
        sys.stderr.write(text + "\b" * len(text))
        sys.stderr.flush()

    def start_line(self) -> None:
        """Make way for a message or a prompt."""
        self.clear_note()
        if self._column:
            sys.stderr.write("\n")
            sys.stderr.flush()
            self._column = 0

    def ask(self, prompt: str) -> str | None:
        """A typed line, or None at the end of the input."""
        self.start_line()
        return read_line(f"{prompt}> ")


def read_line(prompt: str) -> str | None:
    """With editing and history where the platform has them. The prompt never goes into a pipe."""
    try:
        if sys.stdout.isatty():
            with suppress(ImportError):
                import readline  # noqa: F401
            return input(prompt)
        print(prompt, end="", file=sys.stderr, flush=True)
        return input()
    except EOFError:
        print(file=sys.stderr)
        return None
    except KeyboardInterrupt:
        print(file=sys.stderr)
        raise
