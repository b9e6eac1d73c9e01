"""The folders of FORM code: inside the package in a wheel, beside it in a checkout."""

import re
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def formlib_folder() -> Path:
    """Return the folder of the FORM procedures."""
    return _folder("formlib")


def library_text() -> str:
    """Return pygf.h with the files that it includes. FORM cannot be told a path that holds a blank."""

    def read(name: str) -> str:
        return (formlib_folder() / name).read_text(encoding="utf-8")

    return re.sub(r"^#include- (\S+)$", lambda match: read(match[1]), read("pygf.h"), flags=re.MULTILINE)


def templates_folder() -> Path:
    """Return the folder of the Jinja templates."""
    return _folder("templates")


def _folder(name: str) -> Path:
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name
