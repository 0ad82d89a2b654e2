from pvtherm.postprocess.report.inputs import input_tables


def test_tables_within_tables_have_their_own_titles_and_units():
    case = {
        "module": {"length": 1.5, "layers": [{"name": "glass", "thickness": 0.003}]},
        "cooling": {"a.b": {"temp_inlet": "air", "mass_flow": 0.03, "type": "channel"}},
        "wind": {"speed": [1.0, 2.5]},
        "weather": {"columns": {}},
    }
    found = input_tables(case, [*case, "absent"])
    assert ("heat_capacity", "the sum over the layers", "") in found[0][1]
    assert [(title, rows[:3] if "." in title else rows[:1]) for title, rows in found] == [
        ("module", [("length", "1.5", "m")]),
        ("module.layers.0", [("name", "glass", ""), ("thickness", "0.003", "m")]),
        (
            "cooling.a.b",
            [("type", "channel", ""), ("temp_inlet", "air", ""), ("mass_flow", "0.03", "kg/s")],
        ),
        ("wind", [("speed", "1, 2.5", "m/s")]),
    ]
