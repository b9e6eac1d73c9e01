"""Run the examples of the manual and the files in examples/.

A page runs from top to bottom in one folder, which holds a copy of examples/. Its `pycon` blocks are doctests
with one namespace. In its `console` blocks, each command that starts with one of COMMANDS goes to a shell.
The output shown must match, up to blanks and with ... for any text. A command without output shown must
succeed, and one that fails must show its message.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from pygf.bridge.executable import form_command

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("examples/*.md"))]
EXAMPLES = [file for file in sorted(ROOT.glob("examples/[!.]*")) if file.is_file() and file not in PAGES]
COMMANDS = {"pygf", "./run", "form", "cat", "cd", "echo", "head", "ls", "tail"}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

BLOCK = re.compile(r"^( *)```(pycon|console)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
PROGRESS = re.compile(r"^pygf: \d+ s, .*\n", re.MULTILINE)  # appears only on a slow machine


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder of a reader, for whom pygf, ./run and form are commands."""
    work, programs = tmp_path / "work", tmp_path / "bin"
    shutil.copytree(ROOT / "examples", work / "examples")
    programs.mkdir()
    pygf = [sys.executable, "-m", "pygf"]
    for file, words in {
        programs / "pygf": pygf,
        work / "run": pygf,
        programs / "form": form_command(),
    }.items():
        file.write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
        file.chmod(0o755)
    monkeypatch.setenv("PATH", str(programs), prepend=os.pathsep)
    monkeypatch.chdir(work)
    return work


def console_failures(block):
    place = os.getcwd()  # a cd lasts to the end of its block
    for command, shown in COMMAND.findall(block):
        if command.split()[0] not in COMMANDS:
            continue
        if re.fullmatch(r"cd \S+", command):
            place = os.path.join(place, command.split()[1])
            continue
        run = subprocess.run(command, shell=True, cwd=place, input="", capture_output=True, text=True)
        errors = PROGRESS.sub("", run.stderr)
        if run.returncode:
            good = errors and shown.strip(". \n") and matches(shown, run.stdout + errors)
        else:
            good = not shown.strip() or matches(shown, run.stdout) or matches(shown, errors + run.stdout)
        if not good:
            yield f"$ {command}\nExpected:\n{shown}Got, with status {run.returncode}:\n{run.stdout}{errors}"


def matches(shown, output):
    return doctest.OutputChecker().check_output(shown, output, FLAGS)


def page_failures(text, name):
    failures, namespace = [], {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        line, code = text.count("\n", 0, block.start(3)), textwrap.dedent(block[3])
        if block[2] == "console":
            failures += [f"{name}, block at line {line}:\n{failure}" for failure in console_failures(code)]
        else:
            test = doctest.DocTestParser().get_doctest(code, namespace, name, name, line)
            doctest.DocTestRunner(verbose=False, optionflags=FLAGS).run(
                test, out=failures.append, clear_globs=False
            )
            namespace = test.globs
    return failures


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_page(page, folder):
    failures = page_failures(page.read_text(encoding="utf-8"), str(page))
    assert not failures, "\n".join(failures)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda file: file.name)
def test_example(example, folder):
    compute = ["pygf", "compute"]
    command = {".toml": compute, ".json": compute, ".py": [sys.executable], ".frm": ["form"]}[example.suffix]
    run = subprocess.run([*command, f"examples/{example.name}"], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
    assert run.stdout.strip()


@pytest.mark.parametrize(
    ("page", "count"),
    [
        ("```pycon\n>>> x = 2\n```\n```pycon\n>>> x + 1\n3\n```", 0),
        ("```pycon\n>>> 1 + 1\n3\n```", 1),
        ("```console\n$ echo a \\\n  b c\na ... c\n$ pip install nothing\n```", 0),
        ("```console\n$ echo a\nb\n$ pygf compute missing.toml\n```", 2),
        ("```console\n$ ./run compute missing.toml\n...missing.toml...\n```", 0),
    ],
)
def test_a_wrong_example_is_caught(page, count, folder):
    assert len(page_failures(page, "page")) == count
