"""Keeping processes, raising buffers, and living within limits."""

import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from form_jobs import ENDLESS, SQUARE, eventually, job, python, running, square, wait_until_busy

from pygf.bridge import buffers
from pygf.bridge.runner import FormRunner
from pygf.bridge.settings import Settings
from pygf.errors import FormError

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")


def long_argument(terms):
    return job(
        f"Symbol x, i;\nCFunction f;\nLocal F = f(sum_(i,1,{terms},x^i));\n.sort\n"
        "id f(x?) = x;\n.sort\nid x^i? = 1;\n.sort"
    )


def test_a_process_is_kept_with_what_it_knows(runner):
    runner.attempt(lambda link: (square(link), link.known.add("F")))
    assert runner.attempt(lambda link: (link.known, link.read("F"))) == ({"F"}, SQUARE)


def test_a_process_that_died_while_idle_is_replaced(runner):
    pid = runner.attempt(lambda link: link.known.add("old") or link.pid)
    os.kill(pid, signal.SIGKILL)
    eventually(lambda: not running(pid))
    assert runner.attempt(lambda link: (link.known, square(link))) == (set(), SQUARE)


def test_a_job_that_raises_ends_its_process(runner):
    def fail(link):
        raise KeyError(link.pid)

    with pytest.raises(KeyError) as error:
        runner.attempt(fail)
    assert not running(error.value.args[0])


def test_overlapping_jobs_get_a_process_each(runner):
    barrier = threading.Barrier(3, timeout=60)

    def power(n):
        def run(link):
            link.send(f"Local F = 2^{n};\n.sort")
            barrier.wait()
            return link.read("F")

        return runner.attempt(run)

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(power, range(3))) == ["1", "2", "4"]


def test_workers_do_not_change_the_result(scratch):
    power = job("Symbol a, b, c;\nLocal F = (a+b+c)^40;\n.sort\nid a = b - 2*c;\n.sort")
    with FormRunner(Settings(scratch=scratch, jobs=2)) as runner:
        assert runner.attempt(power, large=True) == runner.attempt(power)
        threads = runner.attempt(lambda link: link.read("`NTHREADS_'"), large=True)
        assert threads == ("3" if runner.settings.cores == 2 else "1")


WILDCARDS = ",".join(f"a{i}?" for i in range(300))


@pytest.mark.parametrize(
    ("name", "start", "work", "result"),
    [
        ("MaxTermSize", None, long_argument(20_000), "20000"),
        (
            "WorkSpace",
            100_000,
            job("Symbol x, n;\nLocal F = x^3000;\nrepeat id x^n?pos_ = x^(n-1);\n.sort"),
            "1",
        ),
        (
            "MaxWildcards",
            None,
            job(
                f"Symbol a0,...,a299;\nCFunction f;\nLocal F = f(1,...,300);\n"
                f"id f({WILDCARDS}) = a299;\n.sort"
            ),
            "300",
        ),
        ("Parentheses", None, job(f"Symbol x;\nLocal F = {'(1+' * 150}1{')' * 150};\n.sort"), "151"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_buffer_that_is_too_small_is_raised(runner, name, start, work, result):
    if start:
        runner.buffers = {**runner.buffers, "MaxTermSize": 2000, name: start}
    before = runner.buffers[name]
    assert runner.attempt(work) == result
    assert runner.buffers[name] > before


def test_a_buffer_is_not_raised_for_ever(runner, monkeypatch):
    monkeypatch.setitem(buffers.BOUNDS, "MaxTermSize", 110_000)
    with pytest.raises(FormError, match=r"even at 110,000.*MaxTermSize"):
        runner.attempt(long_argument(20_000))


LIMITED = """
import resource
from pygf.errors import FormError
resource.setrlimit(getattr(resource, sys.argv[2]), (int(sys.argv[3]),) * 2)
try:
    with FormRunner(Settings(scratch=sys.argv[1])) as runner:
        {work}
except FormError as error:
    print(error)
"""


def limited(scratch, limit, size, work):
    output, errors = python(LIMITED.format(work=work), scratch, limit, size).communicate(timeout=120)
    assert not errors
    return output


@linux
@pytest.mark.parametrize("limit", ["RLIMIT_AS", "RLIMIT_DATA"])
@pytest.mark.parametrize("gigabytes", [2, 8])
def test_a_cap_on_address_space(scratch, limit, gigabytes):
    work = "print(runner.attempt(square), runner.attempt(square, large=True))"
    assert limited(scratch, limit, gigabytes << 30, work) == f"{SQUARE} {SQUARE}\n"


@linux
def test_too_low_a_cap_says_what_to_raise(scratch):
    assert "ulimit -v or -d), now 150 MB" in limited(
        scratch, "RLIMIT_AS", 150 << 20, "runner.attempt(square)"
    )


@pytest.mark.parametrize(
    "text",
    ['"* padding\\n" * 20_000', '"Symbol a, b, c;\\nGlobal F = (a+b+c)^100;\\n.store"'],
    ids=["Python writes", "FORM writes"],
)
def test_scratch_files_that_cannot_grow(scratch, text):
    output = limited(scratch, "RLIMIT_FSIZE", 20_000, f"runner.attempt(job({text}))")
    assert f"cannot write FORM's scratch files in {scratch}" in output


def test_jobs_side_by_side_answer_in_their_order(runner, monkeypatch):
    monkeypatch.setattr(Settings, "cores", 2)
    jobs = [job(f"Local F = {number}^2;\n.sort") for number in range(5)]
    assert list(runner.side_by_side(jobs)) == ["0", "1", "4", "9", "16"]


def test_a_failure_side_by_side_ends_the_other_jobs(runner, scratch, monkeypatch):
    monkeypatch.setattr(Settings, "cores", 2)

    def failing(link):
        wait_until_busy(scratch)
        return job("Local F = undeclared;\n.sort")(link)

    for jobs in ([failing, job(ENDLESS), job(ENDLESS)], [job(ENDLESS), failing]):
        with pytest.raises(FormError, match="undeclared"):
            list(runner.side_by_side(jobs))
        assert not any(scratch.iterdir())
