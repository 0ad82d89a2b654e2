"""Which pictures of fields a summary calls for. Nothing here is slow to import."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Literal
from xml.etree import ElementTree

from pvtherm.postprocess.quantities import number
from pvtherm.postprocess.saved import Entry, Saved


@dataclass(frozen=True)
class View:
    """One picture of a field, or an animation of several.

    `frame` is the window (xmin, xmax, ymin, ymax) in m. With `temp_air`, temperature is shown as
    the difference from it. `panel` is a panel's profile file, and asks for a close-up of its faces.
    """

    file: str
    title: str
    shows: Literal["temperature", "speed"]
    fields: tuple[Path, ...]
    frame: tuple[float, ...]
    temp_air: float | None = None
    panel: Path | None = None
    times: tuple[float, ...] = ()


def views_of(saved: Saved) -> list[View]:
    """Every view of every saved field."""
    return [view for run in saved.runs() for view in run_views(saved, run)]


def run_views(saved: Saved, run: Entry) -> list[View]:
    """Temperature and speed for a run that kept its field, and an animation of its series."""
    if not run.get("field_file"):
        return []
    stem, is_panel = run_stem(run), "onto" in run
    title = run_title(run) + (", time average" if run.get("regime") == "averaged" else "")
    temperature = View(
        f"temperature-{stem}.png",
        title[0].upper() + title[1:],
        "temperature",
        (saved.path(run["field_file"]),),
        tuple(run["frame"]),
        run.get("temp_air", saved.summary.get("temp_air")) if is_panel else None,
        saved.path(run["profile_file"]) if is_panel else None,
    )
    views = [temperature, replace(temperature, file=f"speed-{stem}.png", shows="speed")]
    if len(series := run.get("series", [])) > 1:
        animation = replace(
            temperature,
            file=f"animation-{stem}.gif",
            title=run_title(run),
            fields=tuple(saved.path(frame["file"]) for frame in series),
            times=tuple(frame["time"] for frame in series),
            panel=None,
        )
        views.append(animation)
    return views


def run_title(run: Entry) -> str:
    """A few words that tell a run from the others of its study."""
    title = f"{number(run['speed'], '.3g')} m/s onto the {run['onto']}"
    return title + (f", panel at {number(run['excess'], '+.3g')} K" if "excess" in run else "")


def run_stem(run: Entry) -> str:
    """The name that a run's pictures share with its field."""
    return slug(PurePosixPath(run["field_file"]).stem)


def slug(text: str) -> str:
    """Text that is safe in a file's name on every system."""
    return re.sub(r"[^a-z0-9_.]+", "-", text.lower()).strip("-.")[:60]


def write_series_indexes(saved: Saved) -> None:
    """Write a .pvd file beside each field that has a time series, for ParaView to play."""
    for run in saved.runs():
        if not run.get("series"):
            continue
        index = saved.path(run["field_file"]).with_suffix(".pvd")
        root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
        collection = ElementTree.SubElement(root, "Collection")
        for frame in run["series"]:
            file = Path(os.path.relpath(saved.path(frame["file"]), index.parent)).as_posix()
            ElementTree.SubElement(collection, "DataSet", timestep=str(frame["time"]), file=file)
        ElementTree.indent(root)
        ElementTree.ElementTree(root).write(index, "utf-8", xml_declaration=True)
