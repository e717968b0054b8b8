"""A report's folder: files appear in it whole, and replace only what an earlier report wrote there."""

import hashlib
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from lifebounds.errors import Fault, InputError, bad_input

#: Lists a report's files as `sha256sum` does. The next report tells them from the user's own by it.
CHECKSUMS = "report.sha256"


def check(folder: Path, names: Collection[str], inputs: Iterable[Path]) -> None:
    """An InputError unless files of these `names` can be written, with no harm to `inputs` or to other work."""
    with _staging(folder):
        _replaceable(folder, names, inputs)


def publish(folder: Path, files: Mapping[str, bytes], names: Collection[str], inputs: Iterable[Path]) -> list[Path]:
    """Put `files` in place of an earlier report, all of whose files have `names`.

    Nothing is touched until every file is on the disk. What the earlier report had and this one lacks is removed,
    since it would pass for a part of this one.
    """
    listing = "".join(f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    files = {**files, CHECKSUMS: listing.encode()}
    with _staging(folder) as stage:
        earlier = _replaceable(folder, names, inputs)
        for name, content in files.items():
            with (stage / name).open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for name in earlier - files.keys():
            (folder / name).unlink()
        for name in files:
            (stage / name).replace(folder / name)
    return [folder / name for name in files]


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A temporary folder inside `folder`. Folders that were made for it and stay empty are removed again."""
    made = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".partial-", dir=folder) as stage:
            yield Path(stage)
    except (FileExistsError, NotADirectoryError):
        raise bad_input("A file stands where the report needs a folder.", "Choose another folder.", folder) from None
    except OSError as error:
        mend = "Choose another folder, or close any program that has the report's files open."
        raise bad_input(f"The report cannot be written here: {error.strerror}.", mend, folder) from None
    finally:
        for each in made:
            with suppress(OSError):
                each.rmdir()


def _replaceable(folder: Path, names: Collection[str], inputs: Iterable[Path]) -> set[str]:
    """Which of `names` are in the folder; an InputError if one is an input, or not as a report left it."""
    listing = folder / CHECKSUMS
    listed = listing.read_text("utf-8", "replace").splitlines() if listing.is_file() else []
    sources = [path for path in inputs if os.path.isfile(path)]  # noqa: PTH113 - Path.is_file raises on a long name
    present = {name for name in names if os.path.lexists(folder / name)}
    faults = []
    for path in (folder / name for name in sorted(present)):
        if path.is_file() and any(path.samefile(source) for source in sources):
            faults.append(Fault("The report would replace this input.", "Choose another folder.", str(path)))
        elif not path.is_file() or f"{_digest(path)}  {path.name}" not in listed:
            message = "A report uses this name, and the file is not as an earlier report left it."
            faults.append(Fault(message, "Move it away, or choose another folder.", str(path)))
    if faults:
        raise InputError(*faults)
    return present


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
