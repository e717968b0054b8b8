"""What the closer look at the governing members costs, against the analysis before it.

    python -m benchmarks.hand_check [CASE ...]

The sheets include solving each member's worst structure, which the scatter and the spectra then share.
"""

import itertools
import sys
import time
from pathlib import Path

import lifebounds
from lifebounds.bounds.base import Options, in_turn
from lifebounds.progress import silent
from lifebounds.studies.cases.analysis import analyse, member_numbers, prepare
from lifebounds.studies.cases.closer_look import with_spectra, with_working
from lifebounds.studies.cases.summary import summarise
from lifebounds.studies.cases.warnings import GOVERNING
from lifebounds.studies.cases.worst_point import WorstPoint
from lifebounds.studies.parallel import blas_threads

CASES = Path(__file__).parent.parent / "cases"


def measure(path):
    case, times = lifebounds.load_case(path), [time.process_time()]
    analysis = analyse(case, prepare(case), ["search"], member_numbers(case, None), Options(), in_turn, silent)
    result = summarise(analysis)
    times.append(time.process_time())
    points = [WorstPoint(analysis, member) for member in analysis.ranked()[:GOVERNING]]
    for step in with_working, with_spectra:
        result = step(result, points)
        times.append(time.process_time())
    search, sheets, spectra = (after - before for before, after in itertools.pairwise(times))
    print(f"| {Path(path).stem} | {search:.2f} | {sheets:.2f} | {spectra:.2f} | {sheets / search:.2f} |")


if __name__ == "__main__":
    print("| case | analysis, s | sheets, s | scatter and spectra, s | sheets over analysis |\n" + "| --- " * 5 + "|")
    with blas_threads(1):
        for each in sys.argv[1:] or (CASES / f"{name}.yaml" for name in ("gantry", "mast", "tower")):
            measure(each)
