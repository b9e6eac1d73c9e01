import os
import shutil
import signal
import subprocess
import sys

import pytest

import pygf
from pygf.batch import folder, memory

BUBBLE = pygf.make_graph("0x 0x 1x")
STAR = pygf.make_graph("0x 1x xz", dim=4)
DIVERGENT = pygf.make_graph("0x 0x 1x", dim=4)
ODD_POWERS = pygf.make_graph("0x:2/3 1x:4/5 xz:6/7")


def statuses(outcomes):
    return [outcome.status for outcome in outcomes]


def test_many_graphs_give_what_each_gives_alone(faults):
    outcomes = pygf.compute_many([STAR, ODD_POWERS, "missing.toml", DIVERGENT, BUBBLE, STAR], order=1)
    assert statuses(outcomes) == ["done", "refused", "invalid", "invalid", "done", "done"]
    assert [outcome.name for outcome in outcomes][1:3] == ["graph-2", "missing.toml"]
    for outcome, graph in ((outcomes[0], STAR), (outcomes[4], BUBBLE), (outcomes[5], STAR)):
        assert outcome.result.to_json() == pygf.compute(graph, 1).to_json()
    assert len(faults.started()) == 4


def test_a_crash_costs_only_its_graph_and_is_tried_again(faults, tmp_path):
    graphs = [faults.graph("kill"), faults.graph("bug"), BUBBLE]
    for _ in range(2):
        outcomes = pygf.compute_many(graphs, results=tmp_path / "results")
        assert statuses(outcomes) == ["failed", "failed", "done"]
    assert "killed" in outcomes[0].reason
    assert "KeyError: 'oops'" in outcomes[1].reason
    assert [len(faults.started(fault)) for fault in ("kill", "bug", "none")] == [2, 2, 1]


def test_a_rerun_computes_only_what_is_new_or_damaged(faults, tmp_path, monkeypatch):
    def runs(graphs, **options):
        before = len(faults.started())
        outcomes = pygf.compute_many(graphs, results=tmp_path / "results", **options)
        return len(faults.started()) - before, outcomes

    count, first = runs([BUBBLE, ODD_POWERS])
    assert count == 2
    count, second = runs([ODD_POWERS, BUBBLE])
    assert (count, second[0].reason, second[1].file) == (0, first[1].reason, first[0].file)
    assert runs([BUBBLE], order=1)[0] == 1
    assert runs([BUBBLE, ODD_POWERS], retry=True)[0] == 1

    for path in (tmp_path / "results").iterdir():
        path.write_bytes(path.read_bytes()[:-20])
    count, third = runs([BUBBLE, ODD_POWERS])
    assert (count, third[0].result.to_json()) == (2, first[0].result.to_json())

    monkeypatch.setattr(folder, "__version__", "99")  # a later release may construct more
    assert runs([BUBBLE, ODD_POWERS])[0] == 1


def test_time_limit_is_remembered_until_it_is_raised(faults, tmp_path):
    def seconds(limit):
        (outcome,) = pygf.compute_many(
            [faults.graph("sleep")], time_limit=limit, results=tmp_path / "results"
        )
        assert outcome.status == "time limit"
        return outcome.reason

    assert "0.2 s" in seconds(0.2)
    assert "0.2 s" in seconds(0.1)
    assert "0.4 s" in seconds(0.4)
    assert not faults.alive()


def test_memory_limit_counts_child_processes(faults):
    outcomes = pygf.compute_many([faults.graph("hog"), BUBBLE], memory_limit=250 << 20)
    assert statuses(outcomes) == ["memory limit", "done"]
    assert not faults.alive()


@pytest.mark.skipif(not (shutil.which("ps") and os.path.exists("/proc/self")), reason="needs ps and /proc")
def test_ps_and_proc_tell_the_same_memory():
    (by_proc,), (by_ps,) = (
        [p for p in read() if p[0] == os.getpid()] for read in (memory._from_proc, memory._from_ps)
    )
    assert by_ps[1] == by_proc[1] == os.getppid()
    assert by_ps[2] == pytest.approx(by_proc[2], rel=0.2)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_leaves_no_process_and_keeps_what_was_finished(faults, tmp_path, number):
    (tmp_path / "a.toml").write_text(BUBBLE.to_toml())
    (tmp_path / "b.toml").write_text(faults.graph("once").to_toml())
    program = (
        "import signal, sys; from pygf.batch import isolation; from pygf.cli.main import main; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); "
        "isolation._START = sys.argv[1]; sys.exit(main('compute a.toml b.toml -j 1'.split()))"
    )
    with subprocess.Popen([sys.executable, "-c", program, faults.start], cwd=tmp_path) as run:
        try:
            faults.wait_until(
                lambda: faults.started("once") and list(tmp_path.glob("pygf-results/a.*.status"))
            )
        finally:
            run.send_signal(number)
    assert run.returncode == (-number if number == signal.SIGKILL else 128 + number)
    faults.wait_until(lambda: not faults.alive())
    outcomes = pygf.compute_many(
        [tmp_path / "a.toml", tmp_path / "b.toml"], results=tmp_path / "pygf-results"
    )
    assert statuses(outcomes) == ["done", "done"]
    assert len(faults.started("none")) == 1


@pytest.mark.parametrize(
    "options",
    [
        {"time_limit": 0},
        {"time_limit": "1h"},
        {"memory_limit": float("nan")},
        {"jobs": 0},
        {"scheduler": 1},
        {"results": __file__},
    ],
)
def test_bad_arguments(options):
    with pytest.raises(pygf.InputError, match=next(iter(options))):
        pygf.compute_many([BUBBLE], **options)


def test_one_path_is_not_a_list_of_graphs():
    with pytest.raises(pygf.InputError, match="list of graphs"):
        pygf.compute_many("graph.toml")
