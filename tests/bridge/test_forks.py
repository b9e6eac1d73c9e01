"""Copies of Python: their messages, their errors, and that none is left behind."""

import os
import signal
import threading
import time
from contextlib import closing
from functools import partial

import pytest
from form_jobs import eventually, python, running

from pygf.bridge.forks import can_fork, messages_of
from pygf.errors import PygfError


def endless(send):
    send(os.getpid())
    time.sleep(3600)


def test_every_message_arrives_and_one_core_keeps_the_order():
    def job(number, send):
        send(number)
        send("x" * 10**6)

    jobs = [partial(job, number) for number in range(3)]
    expected = [message for number in range(3) for message in (number, "x" * 10**6)]
    assert list(messages_of(jobs, 1)) == expected
    assert sorted(messages_of(jobs, 2), key=str) == sorted(expected, key=str)


def test_closing_ends_the_jobs():
    with closing(messages_of([endless] * 3, 2)) as messages:
        pids = next(messages), next(messages)
    assert not any(map(running, pids))


@pytest.mark.parametrize(
    ("job", "kind", "words"),
    [
        (lambda send: os.kill(os.getpid(), signal.SIGKILL), PygfError, "lack of memory"),
        (lambda send: 1 / 0, RuntimeError, "ZeroDivisionError"),
    ],
)
def test_a_job_that_fails_is_an_error(job, kind, words):
    with pytest.raises(kind, match=words):
        list(messages_of([endless, job], 2))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_copies_and_their_form_end_with_python(scratch, number):
    code = """
from pygf.bridge.forks import messages_of
def work(send):
    runner = FormRunner(Settings(scratch=sys.argv[1]))
    runner.attempt(lambda link: (send((os.getpid(), link.pid)), job(ENDLESS)(link)))
for pids in messages_of([work, work], 2):
    print(*pids, flush=True)
"""
    with python(code, scratch) as process:
        pids = [int(word) for _ in range(2) for word in process.stdout.readline().split()]
        process.send_signal(number)
        eventually(lambda: not any(map(running, pids)) and not any(scratch.iterdir()))
    assert len(pids) == 4


def test_no_fork_beside_a_working_thread():
    answers = []
    thread = threading.Thread(target=lambda: answers.append(can_fork()))
    thread.start()
    thread.join()
    assert answers == [False]
    assert python("from pygf.bridge.forks import can_fork\nprint(can_fork())").communicate()[0] == "True\n"
