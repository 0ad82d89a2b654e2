"""Which pictures of fields a summary calls for. Nothing here is slow to import."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Literal
from xml.etree import ElementTree

from pvtherm.postprocess.quantities import number, typeset_text
from pvtherm.postprocess.saved import Entry, Saved

MOST_PICTURED = 12  # runs
ACROSS_FINS = ("Across the fins", "Height above the base")
_ALONG_PLATES = ("Distance along the flow", "Across the gap")


@dataclass(frozen=True)
class View:
    """One picture of a field, or an animation of several.

    `frame` is the window (xmin, xmax, ymin, ymax) in m. `in_wind` shows temperature as the
    difference from the wind's. `panel` is a profile file, and asks for a close-up of its faces.
    A perspective takes two `fields`: the air, and the faces of the tables.
    """

    file: str
    title: str
    caption: str
    shows: Literal["temperature", "speed", "perspective"]
    fields: tuple[Path, ...]
    frame: tuple[float, ...]
    axes: tuple[str, str] = ("x", "y")
    in_wind: bool = False
    panel: Path | None = None
    times: tuple[float, ...] = ()


def views_of(saved: Saved) -> list[View]:
    """Every view of the runs that are pictured."""
    kept = [run for run in saved.runs() if run.get("field_file")]
    return [view for run in pictured(kept) for view in _run_views(saved, run)]


def absorber_views(saved: Saved) -> list[View]:
    """The field across each design's absorber."""
    designs = {"loop": saved.summary} | saved.summary.get("designs", {})
    return [
        View(
            absorber_picture(entry),
            f"Across the absorber of {name}",
            "",
            "temperature",
            (saved.path(entry["field_file"]),),
            tuple(entry["frame"]),
            ("From the middle of a tube", "Height"),
        )
        for name, design in designs.items()
        if "field_file" in (entry := design.get("absorber", {}))
    ]


def absorber_picture(entry: Entry) -> str:
    """The file of an absorber's view."""
    return f"temperature-{run_stem(entry)}.png"


def pictured(runs: Sequence[Entry]) -> list[Entry]:
    """All of a few runs, or an even spread of many."""
    if len(runs) <= MOST_PICTURED:
        return list(runs)
    return [runs[n * (len(runs) - 1) // (MOST_PICTURED - 1)] for n in range(MOST_PICTURED)]


def _run_views(saved: Saved, run: Entry) -> list[View]:
    """Temperature and speed, the section across any fins, and an animation of any series."""
    stem, title = run_stem(run), run_title(run)
    first = View(
        f"temperature-{stem}.png",
        f"{title}, time average" if run.get("regime") == "averaged" else title,
        "Temperature, with streamlines.",
        "temperature",
        (saved.path(run["field_file"]),),
        tuple(run["frame"]),
        _ALONG_PLATES,
    )
    if "onto" in run:
        caption = "Temperature, with streamlines. The panel is grey."
        profile = saved.path(run["profile_file"])
        first = replace(first, caption=caption, axes=("x", "y"), in_wind=True, panel=profile)
    caption = "Speed, with streamlines."
    views = [first, replace(first, file=f"speed-{stem}.png", caption=caption, shows="speed")]
    if "faces_file" in run:
        views = [replace(view, title=f"{view.title}, at mid-length") for view in views]
        caption = (
            "Local h, streamlines, and the wake's temperature on a slice. The floor is not drawn."
        )
        fields = (*first.fields, saved.path(run["faces_file"]))
        views.append(View(f"ends-{stem}.png", title, caption, "perspective", fields, first.frame))
    if section := run.get("cross_section"):
        across = replace(
            first,
            file=f"temperature-{run_stem(section)}.png",
            caption="Temperature across the flow: two half fins and the air between them.",
            fields=(saved.path(section["field_file"]),),
            frame=tuple(section["frame"]),
            axes=ACROSS_FINS,
        )
        views.append(across)
    if len(series := run.get("series", [])) > 1:
        animation = replace(
            first,
            file=f"animation-{stem}.gif",
            title=title,
            caption="Temperature through the end of the run: an animation, on screen.",
            fields=tuple(saved.path(frame["file"]) for frame in series),
            times=tuple(frame["time"] for frame in series),
            panel=None,
        )
        views.append(animation)
    return views


def run_title(run: Entry) -> str:
    """A few words that tell a run from the others of its study."""
    if "onto" not in run:
        return typeset_text(run["label"][:1].upper() + run["label"][1:])
    title = f"{number(run['speed'], '.3g')} m/s onto the {run['onto']}"
    title += f", yaw {run['yaw']:g}°" if run.get("yaw") else ""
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
