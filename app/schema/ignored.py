"""Tables that a case fills in and its study never reads."""

from pvtherm.schema.case import Case

# The studies that read each table, for the tables that not all of them read.
READ_BY = {
    "module": ("energy", "wind", "channel", "loop"),
    "mounting": ("energy", "wind", "loop"),
    "weather": ("energy",),
    "cooling": ("energy",),
    "convection": ("energy", "loop"),
    "balance": ("energy", "loop"),
    "wind": ("wind",),
    "surface": ("wind",),
    "air": ("wind", "channel", "fins"),
    "channel": ("channel",),
    "fins": ("fins",),
    "loop": ("loop",),
}
_INSTEAD = {
    ("energy", "wind"): "Wind comes from the weather file, or weather.wind_speed.",
    ("energy", "air"): "The air's temperature comes from the weather file.",
    ("energy", "surface"): "Sunlight comes from the weather file.",
    ("energy", "channel"): 'For a cooler, write [cooling.NAME] with type = "channel".',
    ("energy", "fins"): 'For a cooler, write [cooling.NAME] with type = "fins".',
    ("energy", "loop"): 'For a cooler, write [cooling.NAME] with type = "thermosiphon".',
    ("loop", "wind"): "Set loop.wind_speed.",
    ("loop", "air"): "Set loop.temp_air.",
    ("loop", "surface"): "Set loop.irradiance.",
    ("channel", "mounting"): "Set channel.tilt.",
    ("fins", "mounting"): "Set fins.tilt.",
}


def ignored_tables(case: Case) -> list[str]:
    """Warn of each table that departs from its defaults to no effect."""
    plain, warnings = Case(module=case.module), []  # mounting.chord follows the module
    for table, studies in READ_BY.items():
        default = getattr(Case() if table == "module" else plain, table)
        if case.study not in studies and getattr(case, table) != default:
            others = " or ".join(f'"{study}"' for study in studies)
            remedy = _INSTEAD.get((case.study, table), f"It is for study = {others}.")
            warnings.append(f'[{table}] is ignored by study = "{case.study}". {remedy}')
    return warnings
