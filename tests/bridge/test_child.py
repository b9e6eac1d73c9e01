"""Neither FORM nor its files outlive Python, however that ends."""

import os
import signal

import pytest
from form_jobs import SQUARE, eventually, python, running, wait_until_busy

BUSY = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def endless(link):
    print(link.pid, flush=True)
    {before}
    job(ENDLESS)(link)
try:
    with FormRunner(Settings(scratch=sys.argv[1])) as runner:
        runner.attempt(endless)
except KeyboardInterrupt:
    print("interrupted", os.listdir(sys.argv[1]))
"""


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["Python alone", "terminal"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_to_python_ends_form(scratch, send, number):
    before = "signal.signal(signal.SIGHUP, signal.SIG_DFL)"
    with python(BUSY.format(before=before), scratch, start_new_session=True) as process:
        form = int(process.stdout.readline())
        wait_until_busy(scratch)
        send(process.pid, number)
        assert process.communicate(timeout=60) == ("interrupted []\n" if number == signal.SIGINT else "", "")
    eventually(lambda: not running(form) and not any(scratch.iterdir()))


def test_a_forked_python_does_not_keep_form_alive(scratch):
    before = "os.fork() or (os.read(0, 1), os._exit(0))"
    with python(BUSY.format(before=before), scratch, stdin=-1) as process:
        form = int(process.stdout.readline())
        wait_until_busy(scratch)
        process.kill()
        eventually(lambda: not running(form) and not any(scratch.iterdir()))


def test_a_forked_python_gets_a_form_of_its_own(scratch):
    code = """
with FormRunner(Settings(scratch=sys.argv[1])) as runner:
    first = runner.attempt(lambda link: link.pid)
    if os.fork() == 0:
        print(runner.attempt(lambda link: (square(link), link.pid == first)))
        sys.exit()
    os.wait()
    print(runner.attempt(lambda link: (square(link), link.pid == first)))
"""
    assert python(code, scratch).communicate(timeout=60) == (f"{SQUARE, False}\n{SQUARE, True}\n", "")


def test_a_runner_that_is_never_closed(scratch):
    code = "runner = FormRunner(Settings(scratch=sys.argv[1]))\nprint(runner.attempt(lambda link: link.pid))"
    output, errors = python(code, scratch).communicate(timeout=60)
    assert not errors
    assert not running(int(output))


def test_python_without_standard_streams(scratch):
    code = f"""
os.closerange(0, 3)
with FormRunner(Settings(scratch=sys.argv[1])) as runner:
    result = runner.attempt(square)
os._exit(0 if result == {SQUARE!r} else 1)
"""
    with python(code, scratch) as process:
        assert process.wait(60) == 0


def test_a_thousand_runners_leak_nothing(scratch):
    code = """
import gc, threading
def use(times):
    for i in range(times):
        with FormRunner(Settings(scratch=sys.argv[1])) as runner:
            try:
                runner.attempt(square if i % 50 else job("#terminate"))
            except Exception:
                assert i % 50 == 0
    gc.collect()
    return len(os.listdir("/dev/fd")), threading.active_count(), sys.getallocatedblocks()
before, after = use(20), use(1000)
assert before[:2] == after[:2] and after[2] - before[2] < 500, (before, after)
try:
    os.waitpid(-1, os.WNOHANG)
except ChildProcessError:
    print("no children")
"""
    assert python(code, scratch).communicate(timeout=600) == ("no children\n", "")
