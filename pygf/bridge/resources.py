"""The folders of FORM code: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def formlib_folder() -> Path:
    """Return the folder of the FORM procedures."""
    return _folder("formlib")


def templates_folder() -> Path:
    """Return the folder of the Jinja templates."""
    return _folder("templates")


def _folder(name: str) -> Path:
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name
