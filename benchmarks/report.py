"""The size of a report, and the time to write it against the time of its analysis.

    python -m benchmarks.report

The goals are for the tower: a folder under 5 MB, written in less time than the analysis took. The first report
also pays for importing matplotlib, jinja2 and meshio, as the command does.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import lifebounds

CASES = Path(__file__).parent.parent / "cases"


def measure(name):
    """Prints one row; returns whether it meets the goals."""
    started = time.perf_counter()
    result = lifebounds.run(CASES / f"{name}.yaml")
    analysed = time.perf_counter()
    with TemporaryDirectory() as folder:
        paths = lifebounds.write_report(result, folder)
        analysis, writing = analysed - started, time.perf_counter() - analysed
        page, *others = (path.stat().st_size / 1e6 for path in paths)
    whole = page + sum(others)
    print(f"| {name} | {analysis:.1f} | {writing:.1f} | {writing / analysis:.2f} | {page:.2f} | {whole:.2f} |")
    return writing < analysis and whole < 5


if __name__ == "__main__":
    print("| case | analysis, s | report, s | ratio | page, MB | folder, MB |\n" + "| --- " * 6 + "|")
    met = measure("tower")
    measure("truss24")
    sys.exit(0 if met else "The tower misses a goal.")
