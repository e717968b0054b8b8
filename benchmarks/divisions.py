"""`divisions: auto` on random frames: its damage against a much finer model, and its cost against 4 divisions.

`python -m benchmarks.divisions [FRAMES [FIRST_SEED]]` runs that many frames under each kind of load.
Every fifth is also searched, over two intervals.
"""

import sys
import time

import numpy as np

import lifebounds
from tests.random_frames import LOADS, divided, frame_case

#: Members with less of the worst member's damage are left out: rounding error can be all that they have.
_COUNTED = 1e-6
_INTERVALS = {
    "uncertain": [
        {"members": "all", "property": "E", "deviation": 0.05, "together": True},
        {"members": "m0", "property": "I", "deviation": 0.1},
    ]
}


def analysed(case, method="nominal"):
    """Each member's damage, the processor time of the run, and the most elements in a member."""
    start = time.process_time()
    loaded = lifebounds.load_case(case)
    members = lifebounds.run(loaded, method, workers=1).members
    seconds = time.process_time() - start
    damage = np.array([members[name].damage_rate for name in case["model"]["members"]])
    return damage, seconds, loaded.structure.model.divisions.max()


def errors(case):
    """The furthest error in any member's damage, under `auto` and at 4 divisions."""
    runs = [analysed(divided(case, divisions)) for divisions in ("auto", 4)]
    fine = analysed(divided(case, int(np.clip(3 * runs[0][2], 36, 100))))[0]
    counted = fine > _COUNTED * fine.max()
    return [max(damage[counted] / fine[counted] - 1, key=abs) for damage, _, _ in runs]


def cost(case, method):
    """Of `auto` over that of 4 divisions."""
    auto, four = (analysed(divided(case, divisions), method)[1] for divisions in ("auto", 4))
    return auto / four


def main(frames=25, first=0):
    print("| load | error of `auto` | of 4 divisions | cost of `nominal`: median, greatest | of `search` |")
    print("| --- | ---: | ---: | ---: | ---: |")
    analysed(frame_case(first, "wind") | _INTERVALS, "search")
    for load in LOADS:
        cases = [frame_case(seed, load) for seed in range(first, first + frames)]
        found = np.transpose([errors(case) for case in cases])
        costs = [cost(case, "nominal") for case in cases], [cost(case | _INTERVALS, "search") for case in cases[::5]]
        cells = [f"{100 * each.min():+.1f} to {100 * each.max():+.1f} %" for each in found]
        cells += [f"{np.median(each):.1f}, {max(each):.1f}" for each in costs]
        print(f"| {load} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
