"""`divisions: auto` on random frames: its damage against a much finer model, and its cost against 4 divisions.

`python -m benchmarks.divisions [FRAMES [FIRST_SEED]]` runs that many frames under each kind of load.
"""

import sys
import time

import numpy as np

import lifebounds
from tests.random_frames import LOADS, divided, frame_case

#: Members with less of the worst member's damage are left out: rounding error can be all that they have.
_COUNTED = 1e-6


def analysed(case):
    """Each member's damage, the processor time of the run, and the most elements in a member."""
    start = time.process_time()
    loaded = lifebounds.load_case(case)
    members = lifebounds.run(loaded, "nominal", workers=1).members
    seconds = time.process_time() - start
    return np.array([each.damage_rate for each in members.values()]), seconds, loaded.structure.model.divisions.max()


def trial(seed, load):
    """The furthest error of any member under `auto` and at 4 divisions, and the ratio of their costs."""
    case = frame_case(seed, load)
    runs = [analysed(divided(case, divisions)) for divisions in ("auto", 4, "auto", 4)]
    fine = analysed(divided(case, int(np.clip(4 * runs[0][2], 40, 100))))[0]
    counted = fine > _COUNTED * fine.max()
    errors = [max(damage[counted] / fine[counted] - 1, key=abs) for damage, _, _ in runs[:2]]
    return *errors, min(runs[0][1], runs[2][1]) / min(runs[1][1], runs[3][1])


def main(frames=40, first=0):
    print("| load | `auto`: least and greatest error | 4 divisions | cost of `auto` over 4: median | greatest |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for load in LOADS:
        auto, four, cost = np.array([trial(seed, load) for seed in range(first, first + frames)]).T
        ranges = (f"{100 * errors.min():+.1f} to {100 * errors.max():+.1f} %" for errors in (auto, four))
        print(f"| {load} | {' | '.join(ranges)} | {np.median(cost):.2f} | {cost.max():.2f} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
