"""The rainflow count of records, with its confidence interval."""

from collections.abc import Sequence

import numpy as np

from lifebounds.errors import bad_input
from lifebounds.fatigue.curve import SNCurve
from lifebounds.fatigue.rainflow import Cycles
from lifebounds.inputs.signals import Record
from lifebounds.results.base import life_years
from lifebounds.results.signals import Histogram, Rainflow
from lifebounds.stochastic import student
from lifebounds.studies.signals.spectral import finite

_BINS = 40
#: With fewer cycles than this in a block, an interval would be one in name only.
_LEAST_PER_BLOCK = 5


def rainflow_findings(
    records: Sequence[Record],
    counts: Sequence[Cycles],
    curve: SNCurve,
    miner_sum: float,
    blocks: int | None,
    level: float,
) -> tuple[Rainflow, list[str]]:
    """The damage in `counts`, one for each record, and any warnings about its interval.

    Several records are the interval's pieces as they are; one, or each if `blocks` is given, is cut up.
    """
    fewest = min(cycles.total for cycles in counts)
    blocks = _blocks(blocks, len(records), fewest)
    of_cycles = [cycles.damages(curve) for cycles in counts]
    if blocks == 1:
        pieces = np.array([part.sum() for part in of_cycles])
    else:
        pieces = np.concatenate([student.block_damages(record.stress, blocks, curve) for record in records])
    damages, durations = np.concatenate(of_cycles), np.array([record.duration_s for record in records])
    damage, interval, warnings = float(damages.sum()), None, []
    if len(pieces) == 1:
        warnings.append(f"With {fewest:g} cycles the record is too short for a confidence interval or a PSD.")
    else:
        interval = student.student_interval(pieces, np.repeat(durations, blocks), level, total=damage)
        if fewest / blocks < student.CYCLES_PER_BLOCK:
            warnings.append(
                f"A {'block' if blocks > 1 else 'record'} holds only {fewest / blocks:.0f} cycles, where the "
                f"interval asks for {student.CYCLES_PER_BLOCK:,}: its upper limit may be too low."
            )
        elif student.damaging_cycles(damages) < student.FEW_DAMAGING_CYCLES:
            warnings.append(
                "Few cycles or none do the damage, so a peak rarer than the records may govern, and the "
                "interval's upper limit may be too low. Measure for longer."
            )
    rate = damage / float(durations.sum())
    found = Rainflow(
        cycles=sum(cycles.total for cycles in counts),
        damage=damage,
        interval=interval,
        damage_rate=rate,
        life_years=finite(life_years(rate, miner_sum)),
        pieces=pieces.tolist(),
        blocks=blocks,
        histogram=_histogram(counts, curve),
    )
    return found, warnings


def _blocks(given: int | None, records: int, cycles: float) -> int:
    """The blocks to cut each record into, the shortest of which has `cycles`."""
    most = int(cycles // _LEAST_PER_BLOCK)
    if given is None:
        usual = student.default_blocks(cycles)
        return usual if records == 1 and usual <= most else 1
    if not 2 <= given <= min(most, 10_000):
        mend = f"Give from 2 to {min(most, 10_000):,} blocks." if most >= 2 else "Leave the option out."
        raise bad_input(f"A record of {cycles:g} cycles cannot be cut into {given} blocks.", mend, "--blocks")
    return given


def _histogram(counts: Sequence[Cycles], curve: SNCurve) -> Histogram:
    edges = np.linspace(0, max(cycles.ranges.max() for cycles in counts), _BINS + 1)
    number, damage = np.zeros((2, _BINS))
    for cycles in counts:
        number += np.histogram(cycles.ranges, _BINS, (0, edges[-1]), weights=cycles.counts)[0]
        damage += np.histogram(cycles.ranges, _BINS, (0, edges[-1]), weights=cycles.damages(curve))[0]
    return Histogram(range_edges=edges.tolist(), cycles=number.tolist(), damage=damage.tolist())
