"""From the last order that is wanted to the orders and depths that each step needs, and their computation."""

from __future__ import annotations

import heapq
import re
from collections import Counter
from dataclasses import dataclass, field
from math import prod
from typing import TypeAlias

from pygf.bridge.progress import Progress
from pygf.errors import PygfError
from pygf.operations.checkpoints import Checkpoints
from pygf.operations.node import FUNCTION, Node, Part, Piece, Term, Value, live_terms, lowest
from pygf.operations.session import Session
from pygf.tensors.wiring import Shape

CROWDED = 60  # atoms
_POLE = re.compile(r"ep\^(-\d+)")
_NULL_VECTOR = re.compile(r"\b[pq]\b")
_PLACES = ("0", "1", "infinity")
_Name: TypeAlias = tuple[str, Piece]


@dataclass
class Task:
    """A part to compute through eps^order, and the order that each factor of each term must reach."""

    part: Part
    order: int
    needs: list[tuple[Term, list[int]]] = field(default_factory=list)

    @property
    def name(self) -> _Name:
        return _name(self.part)

    @property
    def title(self) -> str:
        node, piece, depth, _ = self.part
        if piece.chart is None:
            return node.name
        kind = "smooth terms" if piece.exponent is None else f"terms with the exponent {piece.exponent}"
        return f"{node.name}: {kind} at {_PLACES[piece.chart]}, through degree {depth}"


def _name(part: Part) -> _Name:
    return part.node.key, part.piece


def schedule(node: Node, order: int) -> list[Task]:
    """The tasks that give the whole of a node through eps^order, each after those that it needs."""
    tasks: dict[_Name, Task] = {}
    pending: list[tuple[int, int, int, Task]] = []

    def demand(part: Part, order: int) -> None:
        task = tasks.get(_name(part))
        if task is None:
            task = tasks[_name(part)] = Task(part, order)
            heapq.heappush(pending, (-part.node.height, -part.piece.stage, len(tasks), task))
        task.order = max(task.order, order)
        if part.depth is not None and task.part.depth is not None:
            task.part = task.part._replace(
                depth=max(part.depth, task.part.depth), eta=max(part.eta, task.part.eta)
            )

    demand(Part(node), order)
    while pending:  # all that need a task come before it
        task = heapq.heappop(pending)[-1]
        for term, start in live_terms(task.part)[0]:
            if start <= task.order:
                orders = [task.order - start + lowest(factor) for factor in term.factors]
                task.needs.append((term, orders))
                for factor, reach in zip(term.factors, orders, strict=True):
                    demand(factor, reach)

    ordered: dict[_Name, Task] = {}

    def visit(task: Task) -> None:  # depth first, so that few values wait at a time
        if task.name not in ordered:
            for term, _ in task.needs:
                for factor in term.factors:
                    visit(tasks[_name(factor)])
            ordered[task.name] = task

    visit(tasks[_name(Part(node))])
    return list(ordered.values())


def estimate(node: Node, order: int) -> float:
    """The cost of a construction, in units of roughly 0.1 ms. The exponents are fitted to measured steps."""
    cost = 0.0
    for task in schedule(node, order):
        step, piece, depth, _ = task.part
        structures = max(_structures(other.shape) for other in (step, *step.sources))
        if piece.stage == FUNCTION:
            size = structures**1.4 * (1 + step.derivatives) ** 0.6 * 1.6**step.weight * 1.95**task.order
            cost += 30 + size * step.work
        else:
            assert piece.chart is not None and depth is not None
            degrees = max(depth - min(sector.lead for sector in step.charts[piece.chart].values()), 0)
            cost += 15 + structures * (1 + degrees) ** 2 * (1 + max(task.order - lowest(task.part), 0)) / 4
    return cost


def _structures(shape: Shape) -> float:
    return float(3**shape.strings * prod(rank + 1 for rank in shape.ranks))


def evaluate(session: Session, node: Node, order: int) -> str:
    """The whole of a node through eps^order, in FORM's notation, with the vectors e and w."""
    tasks = schedule(node, order)
    checkpoints = Checkpoints(session)
    texts: dict[_Name, str] = {}
    wanted = {tasks[-1].name}
    users: Counter[_Name] = Counter()
    for task in reversed(tasks):
        if task.name in wanted:
            if (saved := checkpoints.get(task.part, task.order)) is not None:
                texts[task.name] = saved
                continue
            names = [_name(factor) for term, _ in task.needs for factor in term.factors]
            wanted.update(names)
            users.update(names)

    missing = [task for task in tasks if task.name in wanted and task.name not in texts]
    # After each integral but the last, the atoms that it took are of no more use.
    renewals = [step for step, task in enumerate(missing, 1) if task.part.node.integrates][:-1]
    if any(task.part.node.holds_atoms for task in tasks):
        renewals = []
    for step, task in enumerate(missing, 1):
        inputs = [
            (
                term,
                [
                    Value(texts[_name(f)], k, lowest(f), f.depth, f.eta)
                    for f, k in zip(term.factors, orders, strict=True)
                ],
            )
            for term, orders in task.needs
        ]
        session.title = f"{task.title}, through eps^{task.order}."
        if session.settings.progress is not None:
            size = sum(
                value.text.count("+") + value.text.count("-") for _, values in inputs for value in values
            )
            session.settings.progress(Progress(step, len(missing), task.title, task.order, size))
        live = [(term, values) for term, values in inputs if all(value.text != "0" for value in values)]
        text = task.part.node.compute(session, task.part, task.order, live) if live else "0"
        passed_on = any(text is value.text for _, values in live for value in values)  # it may hold more
        if not passed_on and min(map(int, set(_POLE.findall(text))), default=0) < min(lowest(task.part), 0):
            raise PygfError(f"internal error: a pole in eps is higher than its bound in '{task.title}'")
        texts[task.name] = text
        checkpoints.put(task.part, task.order, text)
        for term, _ in task.needs:
            for factor in term.factors:
                users[_name(factor)] -= 1
                if not users[_name(factor)]:
                    del texts[_name(factor)]
        if step in renewals and len(session.table.definitions) > CROWDED:
            texts = dict(zip(texts, session.renew_table(list(texts.values())), strict=True))
    text = texts[tasks[-1].name]
    if not _NULL_VECTOR.search(text):
        return text
    session.title = "the change to the basis g, z1, z2."
    return session.run("paper_basis", text=text)
