"""The constants and functions that the tests share."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.executable).with_name("g2cm")

# The first example of the paper.
BINARY_CURVE = "y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x"
MODULUS = "t^3+t+1"

# A field whose class polynomials take minutes.
LARGE_FIELD = "709,310,17644"

# The seconds after which a process is given up. Only a test that hangs takes so long.
TIMEOUT = 300


def program(*arguments: object) -> str:
    """Runs the installed program, which must succeed, and returns its output."""
    command = [str(PROGRAM), "--quiet", *map(str, arguments)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=TIMEOUT).stdout


def python(script: str, **environment: str) -> subprocess.CompletedProcess[str]:
    """Runs a script in a process of its own, where it must succeed."""
    command = ["env", *(f"{name}={value}" for name, value in environment.items()), sys.executable, "-c", dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    return done
