"""The folder of programs that plain FORM can run."""

import os
import re
import textwrap
from pathlib import Path

from pygf.bridge.resources import formlib_folder
from pygf.errors import StorageError
from pygf.storage import write_atomically

_STEP_FILE = re.compile(r"step-\d{5}-[a-z-]+\.frm")
_SIGNATURE = "* Written by pygf."
_WIDTH = 110


def _wrapped(line: str) -> str:
    """Break a long statement before a sign that starts a term."""
    if len(line) <= _WIDTH or line.lstrip().startswith(("*", "#")):
        return line
    rows = [""]
    for term in re.split(r"(?<![\^(,])(?=[+-])", line):
        if len(rows[-1]) + len(term) > _WIDTH:
            rows.append("    ")
        rows[-1] += term
    return "\n".join(rows)


class ProgramFolder:
    """Receives one program for each step, the tables that they share, and a copy of formlib."""

    def __init__(self, path: str | os.PathLike[str], preamble: str) -> None:
        self.path = Path(path)
        self._preamble = preamble
        self._count = 0
        self._fills: dict[str, None] = {}
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            for old in self.path.iterdir():  # they would not fit the new tables
                if _STEP_FILE.fullmatch(old.name) and old.read_bytes().startswith(_SIGNATURE.encode()):
                    old.unlink()
        except OSError as error:
            raise StorageError(f"cannot write FORM programs to {self.path}: {error.strerror}") from None
        for source in sorted(formlib_folder().iterdir()):
            if source.suffix in (".h", ".prc"):
                write_atomically(self.path / source.name, source.read_bytes())

    def add(self, name: str, title: str, body: str, fills: list[str]) -> None:
        """Write the program of the next step. `body` must leave its result in F."""
        self._count += 1
        self._fills.update(dict.fromkeys(fills))
        lines = [
            _SIGNATURE,
            *textwrap.wrap(
                f"Step {self._count}: {title}", _WIDTH, initial_indent="* ", subsequent_indent="* "
            ),
            "#-\n#: MaxTermSize 300K\nOff statistics;\n#define VERIFY",
            self._preamble,
            "#include- pygf.h\n#include- tables.h\n.sort\n",
            *map(_wrapped, body.splitlines()),
            "Bracket `TENSORS',ep;\nPrint F;\n.end\n",
        ]
        file = f"step-{self._count:05}-{name.replace('_', '-')}.frm"
        write_atomically(self.path / file, "\n".join(lines).encode())

    def close(self) -> None:
        """Write the tables."""
        lines = [
            _SIGNATURE,
            "* The table entries that the steps look up: see pygf.h.",
            *map(_wrapped, self._fills),
        ]
        write_atomically(self.path / "tables.h", "\n".join([*lines, ""]).encode())
