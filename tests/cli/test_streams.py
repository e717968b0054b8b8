"""Standard streams that are closed or full."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a POSIX shell and /dev/full")


def shell(arguments):
    return subprocess.run(f"{shlex.quote(sys.executable)} -m lifebounds {arguments}", shell=True, capture_output=True)


def test_a_closed_standard_output_costs_nothing_else(tmp_path):
    done = shell(f"simulate oscillator:rms=20 {shlex.quote(str(tmp_path / 'a.csv'))} --duration 10 >&-")
    assert (done.returncode, done.stderr, (tmp_path / "a.csv").exists()) == (0, b"", True)


@pytest.mark.parametrize("arguments", ["--version", "--help"])
def test_output_that_is_lost_is_an_error(arguments):
    done = shell(f"{arguments} >/dev/full")
    assert done.returncode == 2
    assert done.stderr.startswith(b"error: The output cannot be written")


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_a_message_that_is_lost_keeps_the_exit_status(redirection):
    done = shell(f"example none-such {redirection}")
    assert (done.returncode, done.stdout) == (2, b"")
