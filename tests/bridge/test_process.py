"""The conversation with FORM, and every way in which it can end."""

import os
import shlex
import signal
import threading
from pathlib import Path

import pytest
from form_jobs import ENDLESS, SQUARE, eventually, job, running, script, square, wait_until_busy

from pygf.bridge import process
from pygf.bridge.executable import form_command
from pygf.bridge.runner import FormRunner
from pygf.bridge.settings import Settings
from pygf.errors import FormError


def test_reads_expressions_and_variables(runner):
    def read_all(link):
        link.send('Symbol x;\n#$d = x + 1;\n#define A "seven"\nLocal F = 3^2000;\nLocal Z = 0;\n.sort')
        return [link.read(name) for name in ("F", "Z", "$d", "`A'")]

    assert runner.attempt(read_all) == [str(3**2000), "0", "1+x", "seven"]


def test_long_input_and_long_output(runner):
    terms = [f"f({i})" for i in range(50_000)]
    result = runner.attempt(job("CFunction f;\nLocal F =\n+" + "\n+".join(terms) + ";\n.sort"))
    assert sorted(result.split("+")) == sorted(terms)


def test_each_long_input_is_read_afresh(runner):
    for value in range(3):
        assert runner.attempt(job("* padding\n" * 2000 + f"Local F = {value};\n.sort")) == str(value)


def test_thousands_of_exchanges_with_one_process(runner):
    def count(link):
        link.send("Local F = 0;\n.sort")
        for _ in range(3000):
            link.send("Local F = F + 1;\n.sort")
            link.wait()
        return link.read("F")

    assert runner.attempt(count) == "3000"


def test_much_printed_output_does_not_block(runner):
    noise = "#do i=1,20000\n#message line `i' of a long and dull report\n#enddo\n"
    assert runner.attempt(job(noise + "Local F = 1;\n.sort")) == "1"


def test_arrows_and_warnings_are_not_errors(runner):
    text = '#message a --> b\n#write "c ==> d"\n* e --> f\nLocal F = 2;\nLocal F = 1;\n.sort'
    assert runner.attempt(job(text)) == "1"


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ("Local F = y;\n.sort", "F", "Undeclared variable y"),
        ("Local F = y;\n" * 20_000 + ".sort", "F", "Undeclared variable y"),
        ("#call NoSuchProcedure", "F", "NoSuchProcedure"),
        ("#include missing.h", "F", "missing.h"),
        ("Symbol x;\nLocal F = 1/x;\nid x^-1 = 1/(x-x);\n.sort", "F", "Division by zero"),
        ("Local F = 1;\n.end", "F", "ended early, with exit status 0"),
        ("#terminate 3", "F", "stopped|exit status"),
        ("Local F = 1;\n.sort", "G", "G"),
    ],
    ids=["syntax", "many errors", "procedure", "include", "run time", "end", "terminate", "unknown name"],
)
def test_an_error_names_its_cause_and_spoils_no_later_job(runner, text, name, cause):
    with pytest.raises(FormError, match=cause) as error:
        runner.attempt(job(text, name))
    assert len(str(error.value)) < 3000
    assert runner.attempt(square) == SQUARE


@pytest.mark.parametrize(
    "text", ["#procedure Open", "#do i=1,2", "#if 0", "#switch a"], ids=lambda text: text.split()[0]
)
@pytest.mark.parametrize("padding", [0, 2000], ids=["short", "long"])
def test_an_unclosed_block_does_not_hang(runner, text, padding):
    with pytest.raises(FormError):
        runner.attempt(job("* padding\n" * padding + "Local F = 1;\n.sort\n" + text))


def test_an_error_in_unread_input_belongs_to_its_job(runner):
    with pytest.raises(FormError, match="Undeclared"):
        runner.attempt(lambda link: link.send("Local F = y;\n.sort"))


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM, signal.SIGSEGV])
def test_form_killed_while_it_computes(runner, scratch, number):
    def killed(link):
        killer = threading.Thread(target=lambda: (wait_until_busy(scratch), os.kill(link.pid, number)))
        killer.start()
        try:
            job(ENDLESS)(link)
        finally:
            killer.join()

    with pytest.raises(FormError, match="signal 9" if number == signal.SIGKILL else "FORM"):
        runner.attempt(killed)
    assert list(scratch.iterdir()) == []


def test_form_killed_between_two_reads(runner):
    def killed(link):
        os.kill(link.pid, signal.SIGKILL)
        eventually(lambda: not running(link.pid))
        return square(link)

    with pytest.raises(FormError, match="signal 9"):
        runner.attempt(killed)


def test_a_closed_link_says_so(runner):
    link = runner.attempt(lambda link: link)
    runner.close()
    assert not running(link.pid)
    with pytest.raises(FormError, match="closed"):
        link.read("F")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("echo no licence >&2; exit 7", r"exit status 7\s+no licence"),
        ("echo Error while writing; exec sleep 600", "cannot write FORM's scratch files"),
        ("exec sleep 600", "did not answer"),
        ("exec yes", "did not answer"),
        ("sleep 600 &\nexit 1", "exit status 1"),
    ],
    ids=["fails", "blocks", "silent", "babbles", "leaves a child"],
)
def test_a_program_that_is_not_form(tmp_path, scratch, monkeypatch, text, cause):
    if "answer" in cause:
        monkeypatch.setattr(process, "START_SECONDS", 0.1)
    with pytest.raises(FormError, match=cause):
        FormRunner(Settings(form=script(tmp_path / "form", text), scratch=scratch)).attempt(square)


def test_a_program_that_cannot_start(tmp_path, scratch):
    broken = tmp_path / "form"
    broken.write_bytes(b"\0\1")
    broken.chmod(0o755)
    with pytest.raises(FormError, match="cannot start FORM"):
        FormRunner(Settings(form=broken, scratch=scratch)).attempt(square)


def test_a_wrapped_form_ends_with_its_script(tmp_path, scratch):
    wrapper = script(tmp_path / "my form", f'{shlex.join(form_command())} "$@"\necho done')
    with FormRunner(Settings(form=wrapper, scratch=scratch)) as runner:
        pid = int(runner.attempt(lambda link: link.read("`PID_'")))
        assert running(pid)
    eventually(lambda: not running(pid))


def test_the_users_form_settings_do_not_interfere(tmp_path, runner, monkeypatch):
    (tmp_path / "form.set").write_text("CommentChar L\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FORMSETUP", str(tmp_path / "form.set"))
    assert runner.attempt(square) == SQUARE


def test_a_long_answer_by_file_equals_that_by_pipe(runner):
    def read_both(link):
        link.send("Symbol x;\nLocal F = (1/x - 3*x)^400;\nLocal Z = 0;\n.sort")
        return [link.read_long(name) == link.read(name) for name in "FZF"]

    assert runner.attempt(read_both) == [True] * 3


def test_a_long_answer_that_is_cut_short_is_an_error(runner, monkeypatch):
    monkeypatch.setattr(Path, "read_bytes", lambda file: b"1+2*x")
    with pytest.raises(FormError, match="disk is full"):
        runner.attempt(lambda link: (square(link), link.read_long("F")))
