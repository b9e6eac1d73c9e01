"""Computing the tasks of a schedule, each in a table of atoms that suits it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Generator
from typing import NamedTuple

from pygf.bridge.progress import Progress
from pygf.errors import PygfError
from pygf.functions.atoms import AtomTable
from pygf.functions.tables import AtomEntries
from pygf.operations.checkpoints import Checkpoints
from pygf.operations.node import WHOLE, Node, Part, Value, lowest
from pygf.operations.schedule import Name, Task, name_of, schedule
from pygf.operations.session import Session
from pygf.operations.shares import in_paper_basis

CROWDED = 100  # atoms; from here on, those that a step does not need cost more than a new table
_POLE = re.compile(r"ep\^(-\d+)")
_ATOM = re.compile(r"P\([1-9]")
_NULL_VECTOR = re.compile(r"\b[pq]\b")


class _Computed(NamedTuple):
    """An expression, and the table of its atoms if it has any."""

    text: str
    entries: AtomEntries | None


def evaluate(session: Session, node: Node, order: int) -> Generator[str, None, None]:
    """The whole of a node through eps^order, in FORM's notation, with the vectors e and w.

    It comes in parts that have no like terms in common, and in the atoms of the session's last table.
    """
    tasks = schedule(node, order)
    checkpoints = Checkpoints(session)
    known: dict[Name, _Computed] = {}
    last = name_of(Part(node))
    users = Counter([last])
    for task in reversed(tasks):
        if users[task.name]:
            if (saved := checkpoints.get(task.part, task.order)) is not None:
                known[task.name] = _computed(session, saved)
            else:
                users.update(task.inputs)

    missing = [task for task in tasks if users[task.name] and task.name not in known]
    for step, task in enumerate(missing, 1):
        session.title = f"{task.title}, through eps^{task.order}."
        if session.settings.progress is not None:
            size = sum(known[name].text.count(sign) for name in task.inputs for sign in "+-")
            session.settings.progress(Progress(step, len(missing), task.title, task.order, size))
        text = _compute(session, task, known)
        known[task.name] = _computed(session, text)
        checkpoints.put(task.part, task.order, text)
        for name in task.inputs:
            users[name] -= 1
            if not users[name]:
                del known[name]

    text, entries = known.pop(last)
    session.use(entries or session.entries)
    return _parts(session, text)


def _parts(session: Session, text: str) -> Generator[str, None, None]:
    if _NULL_VECTOR.search(text):
        session.title = "the change to the basis g, z1, z2."
        parts = in_paper_basis(session, text)
        del text  # it may be large
        yield from parts
    else:
        yield session.added_up(text)
    session.rest()


def _computed(session: Session, text: str) -> _Computed:
    return _Computed(text, session.entries if _ATOM.search(text) else None)


def _table_for(session: Session, task: Task, inputs: list[_Computed]) -> AtomEntries:
    """Unrelated atoms fill the rows of a table in. So a step that makes many gets its own."""
    node = task.part.node
    tables = [entries for _, entries in inputs if entries]
    entries = node.entries or max(
        tables, key=lambda other: len(other.table.definitions), default=session.entries
    )
    crowded = len(entries.table.definitions) > CROWDED
    # Emitted programs share one file of tables.
    if node.makes_atoms and task.part.piece == WHOLE and crowded and session.settings.emit is None:
        return AtomEntries(entries.table.successor() if tables else AtomTable())
    return entries


def _compute(session: Session, task: Task, known: dict[Name, _Computed]) -> str:
    session.use(_table_for(session, task, [known[name] for name in task.inputs]))
    inputs = []
    for term, orders in task.needs:
        values = []
        for factor, order in zip(term.factors, orders, strict=True):
            text, entries = known[name_of(factor)]
            if entries not in (None, session.entries):
                text = session.entries.transferred(session.added_up(text), entries.table, order)
            values.append(Value(text, order, lowest(factor), factor.depth, factor.eta))
        if all(value.text != "0" for value in values):
            inputs.append((term, values))
    text = task.part.node.compute(session, task.part, task.order, inputs) if inputs else "0"
    passed_on = any(text is value.text for _, values in inputs for value in values)  # it may hold more
    if not passed_on and min(map(int, set(_POLE.findall(text))), default=0) < min(lowest(task.part), 0):
        raise PygfError(f"internal error: a pole in eps is higher than its bound in '{task.title}'")
    return text
