"""National Instruments' TDMS files, through npTDMS."""

import logging
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from lifebounds.formats.tables.channels import Channel, Spacing, optional_library, reading, table_of
from lifebounds.formats.tables.notes import Note
from lifebounds.formats.tables.table import Table, check_size


def read_tdms(path: Path, wanted: str | int | None) -> Table:
    """A name that several groups use is given as `group/channel`. The file's own scaling is applied."""
    nptdms = optional_library("nptdms", "TDMS", path)
    nptdms.log.log_manager.set_level(logging.ERROR)  # it would print what `cut_short` reports
    with reading("TDMS", path), nptdms.TdmsFile.open(str(path)) as file:
        stored = [(group, channel) for group in file.groups() for channel in group.channels()]
        stored = [(group, channel) for group, channel in stored if channel.dtype.kind in "fiuM"]
        check_size(sum(len(channel) for _, channel in stored), path)
        uses = Counter(channel.name for _, channel in stored)
        channels = [
            Channel(
                channel.name if uses[channel.name] == 1 else f"{group.name}/{channel.name}",
                channel[:],
                str(channel.properties.get("unit_string") or channel.properties.get("NI_UnitDescription", "")),
                _spacing(channel.properties),
                group.name,
                (*_notes(group.properties), *_notes(channel.properties)),
            )
            for group, channel in stored
        ]
        table = table_of(channels, wanted, path, _notes(file.properties))
        return replace(table, cut_short=file.file_status.incomplete_final_segment)


def _spacing(properties: Mapping[str, Any]) -> Spacing | None:
    step, unit = float(properties.get("wf_increment", 0)), str(properties.get("wf_xunit_string", ""))
    # LabVIEW writes an increment of 1 for an array that has no timing.
    if not step > 0 or (step == 1 and not unit):
        return None
    default = "Hz" if str(properties.get("wf_xname", "")).lower().startswith("freq") else "s"
    return Spacing(float(properties.get("wf_start_offset", 0)), step, unit or default)


def _notes(properties: Mapping[str, Any]) -> Iterator[Note]:
    for key, value in properties.items():
        if isinstance(value, str) and not key.startswith(("wf_", "NI_", "unit_string")):
            yield Note(f"{key}: {value}", f"property '{key}'")
