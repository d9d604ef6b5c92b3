"""Stored results as flat records."""

import json
import os
import statistics
from pathlib import Path
from typing import Any

from tinbench._native import core

COPIED = ("family", "algorithm", "variant_of", "dataset", "points", "threads", "status", "run")


def _typed(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def records_of(results: dict[str, Any]) -> list[dict[str, Any]]:
    records = []
    for cell in results["cells"]:
        record = {key: cell.get(key) for key in (*COPIED, "peak_bytes", "detail", "reference")}
        for name, key in (("seconds", "median"), ("speed", "speed")):
            for end, suffix in (("value", ""), ("low", "_low"), ("high", "_high")):
                record[name + suffix] = cell.get(key, {}).get(end)
        for key in ("cpu_seconds", "setup_seconds", "query_seconds"):
            record[key] = statistics.median(cell[key]) if cell.get(key) else None
        record |= {f"option.{name}": _typed(text) for name, text in cell.get("options", {}).items()}
        records.append(record | cell.get("metrics", {}))
    return records


def load_records(path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """One flat row for each cell of a results.json or its folder, for pandas.

    Times are medians in seconds. Options are `option.NAME`, and metrics have their own names.
    """
    file = Path(path, "results.json") if Path(path).is_dir() else Path(path)
    try:
        return records_of(json.loads(file.read_text()))
    except (ValueError, KeyError, TypeError) as error:
        raise core.InputError(f"{file}: these are not tinbench results: {error}") from None
