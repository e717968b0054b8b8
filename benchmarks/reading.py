"""How the time and memory of reading grow with a file's size.

    python -m benchmarks.reading

Each file is read in a fresh process, whose peak memory is given less what it held before (Linux only).
"""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from lifebounds.formats.document import read_document
from lifebounds.formats.mesh import read_mesh
from lifebounds.formats.tables import read_table


def record(rows, comma=",", point="."):
    """Time and stress; a second's worth of random samples is repeated."""
    stress = np.random.default_rng(0).normal(0, 30, 1000)
    second = "".join(f"@{point}{i:03d}{comma}{s:.4f}\n".replace(".", point) for i, s in enumerate(stress))
    yield f"time{comma}stress\n"
    for start in range(rows // 1000):
        yield second.replace("@", str(start))


def german_record(rows):
    return record(rows, ";", ",")


def dated_record(rows):
    yield "time,stress\n"
    stamps = np.datetime64("2024-01-01") + np.arange(rows) * np.timedelta64(10, "ms")
    yield from (f"{stamp},{i % 97}.5\n" for i, stamp in enumerate(stamps.astype(str)))


def commented_record(rows):
    for second, text in enumerate(record(rows)):
        yield f"{text}# second {second}\n"


def labview_record(rows):
    yield "LabVIEW Measurement\nX_Columns\tNo\nY_Unit_Label\tMPa\nDelta_X\t0.001\nX_Value\tLeg\tComment\n"
    second = "".join(f"\t{stress:.4f}\n" for stress in np.random.default_rng(0).normal(0, 30, 1000))
    yield from [second] * (rows // 1000)


def model(members):
    yield "nodes:\n"
    yield from (f"  {i}: [{i / 7:.4f}, {i % 5}, {i / 3:.4f}]\n" for i in range(members // 3))
    yield "members:\n"
    for i in range(members):
        yield f"  {i}: {{nodes: [{i // 3}, {i // 4}], type: truss, section: rod, material: steel}}\n"


def deck(members):
    yield from (f"GRID,{i + 1},,{i / 7:.4f},0.,0.\n" for i in range(members + 1))
    yield from (f"CROD,{i + 1},1,{i + 1},{i + 2}\n" for i in range(members))


CASES = [
    ("CSV, rows", "a.csv", record, read_table, (200_000, 2_000_000, 20_000_000)),
    ("CSV with decimal commas, rows", "a.csv", german_record, read_table, (200_000, 2_000_000)),
    ("CSV with comments, rows", "a.csv", commented_record, read_table, (2_000_000,)),
    ("LabVIEW .lvm, rows", "a.lvm", labview_record, read_table, (2_000_000,)),
    ("CSV with timestamps, rows", "a.csv", dated_record, read_table, (100_000, 1_000_000)),
    ("YAML model, members", "a.yaml", model, read_document, (5_000, 50_000)),
    ("Nastran deck, members", "a.bdf", deck, read_mesh, (5_000, 50_000)),
]


def megabytes(field):
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status[field].split()[0]) * 1024 / 1e6


def measure(reader, path):
    before, start = megabytes("VmRSS"), time.process_time()
    reader(path)
    return time.process_time() - start, megabytes("VmHWM") - before


def main():
    print("| file | size | on disk, MB | CPU time, s | µs each | peak memory, MB |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for title, name, lines, reader, sizes in CASES:
        for size in sizes:
            with TemporaryDirectory() as folder, ProcessPoolExecutor(1, get_context("spawn")) as process:
                path = Path(folder, name)
                with path.open("w") as file:
                    file.writelines(lines(size))
                seconds, memory = process.submit(measure, reader, path).result()
                figures = f"{path.stat().st_size / 1e6:.1f} | {seconds:.2f} | {1e6 * seconds / size:.2f}"
                print(f"| {title} | {size:,} | {figures} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
