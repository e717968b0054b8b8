"""Time and peak memory of `lifebounds record` on CSV files of up to 2e7 samples, which grow linearly."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

RATE_HZ = 200


def measured(*arguments):
    """Seconds and peak megabytes of one command, in a process of its own."""
    start = time.perf_counter()
    command = [sys.executable, "-c", "from lifebounds.cli import main; main()", *map(str, arguments)]
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        sys.exit(f"lifebounds {arguments[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main():
    print(f"{'samples':>12}{'s':>7}{'MB':>7}{'µs a sample':>13}{'bytes a sample':>16}")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        for samples in (2_500_000, 5_000_000, 10_000_000, 20_000_000):
            measured("simulate", "oscillator:rms=20", path, "--duration", samples / RATE_HZ, "--rate", RATE_HZ)
            seconds, megabytes = measured("record", path, "--sn", "code=EN1993-1-9,detail=71", "--json")
            each = f"{1e6 * seconds / samples:13.2f}{2**20 * megabytes / samples:16.0f}"
            print(f"{samples:12,}{seconds:7.1f}{megabytes:7.0f}{each}")


if __name__ == "__main__":
    main()
