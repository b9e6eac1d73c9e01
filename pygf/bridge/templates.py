"""FORM programs from the Jinja templates."""

import os
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import BytecodeCache, Environment, FileSystemLoader, StrictUndefined, __version__
from jinja2.bccache import Bucket

from pygf.bridge.resources import templates_folder
from pygf.errors import StorageError
from pygf.storage import cache_folder, write_atomically


class _CompiledTemplates(BytecodeCache):
    """Keeps compiled templates between runs: compiling them takes a third of the time of a small job."""

    def _file(self, bucket: Bucket) -> Path:
        folder = cache_folder() / f"templates-{os.getuid()}"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
        if status.st_uid != os.getuid() or status.st_mode & 0o022:
            raise PermissionError("others could put code into this folder")
        return folder / f"{bucket.key}-{__version__}"

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, RuntimeError):
            data = self._file(bucket).read_bytes()
            if data[:32] == sha256(data[32:]).digest():
                bucket.bytecode_from_string(data[32:])

    def dump_bytecode(self, bucket: Bucket) -> None:
        data = bucket.bytecode_to_string()
        with suppress(OSError, RuntimeError, StorageError):
            write_atomically(self._file(bucket), sha256(data).digest() + data)


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(templates_folder()),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
        bytecode_cache=_CompiledTemplates(),
    )


def render(template: str, **parameters: object) -> str:
    """The text of templates/TEMPLATE.frm.j2. No parameter may hold text that a user wrote."""
    return _environment().get_template(f"{template}.frm.j2").render(parameters)
