"""Results made by hand, whose fields are known exactly, and a reader for reports."""

from html.parser import HTMLParser

import meshio
import numpy as np
import pandas as pd
import pytest

from pvtherm.coupling.comparison import Curve, compare
from pvtherm.outcome import Outcome
from pvtherm.results import save_results


class Page(HTMLParser):
    """A report's elements, and its text with plain spaces and signs."""

    def __init__(self, folder):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed((folder / "report.html").read_text("utf-8"))
        self.text = " ".join(self.text.replace("\N{MINUS SIGN}", "-").split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += f" {data}" * (self.lasttag != "style")

    def attributes(self, tag, name):
        return [held[name] for kind, held in self.elements if kind == tag and name in held]


def _sheet(temperature, velocity, size=(4.0, 2.0), count=(40, 20)):
    """Rectangles whose cells take their values from functions of x and y."""
    x, y = np.meshgrid(*(np.linspace(0, s, n + 1) for s, n in zip(size, count, strict=True)))
    points = np.column_stack([x.ravel(), y.ravel(), 0 * x.ravel()])
    corner = np.arange(x.size).reshape(x.shape)[:-1, :-1].ravel()
    quads = np.column_stack([corner, corner + 1, corner + count[0] + 2, corner + count[0] + 1])
    cx, cy, cz = points[quads].mean(axis=1).T
    u, v = velocity(cx, cy)
    data = {"temperature": [temperature(cx, cy)], "velocity": [np.c_[u + cz, v + cz, cz]]}
    return meshio.Mesh(points, [("quad", quads)], cell_data=data)


@pytest.fixture
def page():
    return Page


@pytest.fixture
def sheet():
    return _sheet


@pytest.fixture
def wind_results(tmp_path):
    """One time-averaged point with a mesh study. The air warms by 10 K a metre from x = 1."""
    field = _sheet(lambda x, y: 20 + 10 * (x - 1).clip(0), lambda x, y: (y, 0))
    along, time = np.linspace(0.05, 0.95, 10), np.linspace(0.1, 8, 80)
    faces = [
        pd.DataFrame({"face": face, "position": along, "x": 1.5 + along, "y": y, "h": 10.0})
        for face, y in [("front", 1.02), ("back", 0.98)]
    ]
    study = {"values": [12, 12.5, 12.7], "order": 2.26, "extrapolated": 12.86, "gci": 0.036}
    study["gci_fine"] = 0.016
    point = {
        "speed": 3.0, "onto": "front", "h_front": 12.5, "h_back": 6.25, "normal_force": 1.2,
        "temp_mean": 50.0, "cells": 800, "regime": "averaged", "balance_error": 1e-4,
        "flow_time": 8.0, "uncertainty": {"h_front": 0.21}, "frame": [0, 4, 0, 2],
        "field_file": "fields/front-3.vtu", "profile_file": "profiles/front-3.csv",
        "history_file": "history/front-3.csv",
        "series": [{"time": 7.5 + n / 2, "file": f"fields/front-3/frame-{n}.vtu"} for n in (0, 1)],
        "mesh_study": {"cells": [350, 800, 1800], "quantities": {"h_front": study}},
    }  # fmt: skip
    reynolds = np.array([1e4, 1e5, 1e6])
    nusselt = 0.5 * reynolds**0.5
    curves = [Curve("far", 2 * nusselt), Curve("near", 1.1 * nusselt, "Re to 1e5", reynolds < 2e5)]
    summary = {
        "points": [point],
        "panel": {"tilt": 0, "chord": 1, "clearance": 1},
        "temp_air": 20.0,
        "comparisons": [compare("Front face", "Re", "Nu", reynolds, nusselt, curves)],
        "sources": [{"quantity": "h", "kind": "field", "detail": "made by hand"}],
    }
    tables = {
        "profiles/front-3": pd.concat(faces),
        "history/front-3": pd.DataFrame({"time": time, "h_front": 12.5 + np.sin(5 * time)}),
    }
    fields = dict.fromkeys(
        ["fields/front-3", *(f"fields/front-3/frame-{n}" for n in (0, 1))], field
    )
    return save_results(Outcome(summary, tables, fields), tmp_path / "wind", "wind", "wind").folder
