"""Finished parts on disk. Each is stored with the definitions of its atoms, so any run can use it."""

from __future__ import annotations

import json

from flint import fmpq

from pygf.functions.atoms import Triple
from pygf.operations.node import Part
from pygf.operations.session import Session
from pygf.storage import CheckpointFolder

FORMAT = 1  # of the data. Raise it when the meaning of a node's key or of its text changes.


class Checkpoints:
    """The checkpoint folder of a session. Without one, nothing is found and nothing is kept."""

    def __init__(self, session: Session) -> None:
        path = session.settings.checkpoint
        self._session = session
        self._folder = None if path is None else CheckpointFolder(path)

    def get(self, part: Part, order: int) -> str | None:
        # The programs of --emit-form must show every step.
        if self._folder is None or self._session.settings.emit is not None:
            return None
        data = self._folder.get(_key(part, order))
        if data is None:
            return None
        entry = json.loads(data)
        definitions: dict[int, Triple] = {}
        for atom, parts in entry["atoms"]:
            q0, q1, s = ({key: fmpq(value) for key, value in part} for part in parts)
            definitions[atom] = q0, q1, s
        return self._session.adopt(entry["text"], definitions)

    def put(self, part: Part, order: int, text: str) -> None:
        if self._folder is not None:
            atoms = [
                [atom, [[[key, str(value)] for key, value in part.items()] for part in triple]]
                for atom, triple in self._session.definitions(text).items()
            ]
            self._folder.put(_key(part, order), json.dumps({"text": text, "atoms": atoms}).encode())


def _key(part: Part, order: int) -> str:
    return repr((FORMAT, part.node.key, tuple(part.piece), part.depth, part.eta, order))
