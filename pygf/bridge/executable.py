"""Finding the FORM to run."""

import os
import shlex
import shutil

from pygf.errors import FormError


def form_command(choice: str | os.PathLike[str] | None = None) -> list[str]:
    """Return the command for FORM: `choice`, else $FORM, else the program of form-bin.

    As in python-form, a command may carry arguments, such as "tform -w4".
    """
    if choice is not None:
        return _resolve(os.fspath(choice), "the option --form")
    if os.environ.get("FORM"):
        return _resolve(os.environ["FORM"], "$FORM")
    try:
        import form_bin
    except ImportError:
        raise FormError("FORM is missing: install form-bin with pip, or name a FORM in $FORM") from None
    return _resolve(form_bin.form_command[0], "the package form-bin")


def _resolve(text: str, origin: str) -> list[str]:
    try:
        words = [text] if os.path.exists(text) else shlex.split(text)
    except ValueError:
        words = []
    program = shutil.which(os.path.expanduser(words[0])) if words else None
    if program is None:
        raise FormError(f"FORM is missing: {text!r}, named by {origin}, is not a program that can be run")
    return [os.path.abspath(program), *words[1:]]  # FORM starts in another folder
