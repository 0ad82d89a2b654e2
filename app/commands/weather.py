"""`pvtherm weather`."""

import json
import os
from pathlib import Path
from typing import Annotated, Any

import typer

from pvtherm.commands.options import SetOption
from pvtherm.runtime.console import format_value, say, warn

FileArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="A weather file, or a case that names one.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def command(file: FileArgument, as_json: JsonOption = False, settings: SetOption = None) -> None:
    """Show what is understood of a weather file."""
    from pvtherm.case.file import load_case, parse_case, parse_overrides, with_overrides
    from pvtherm.weather.load import preview_weather
    from pvtherm.weather.summary import summarise

    overrides = parse_overrides(settings)
    if os.path.isdir(file) or file.lower().endswith(".toml"):
        case, folder = load_case(file, overrides)
    else:
        case = parse_case(with_overrides({"weather": {"file": file}}, overrides), "--set")
        folder = Path()
    summary = summarise(preview_weather(case, folder))
    if as_json:
        print(json.dumps(summary, indent=2))
        return
    for label, text in _lines(summary):
        say(f"{label:<24} {text}")
    for warning in summary["warnings"]:
        warn(warning)


def _lines(summary: dict[str, Any]) -> list[tuple[str, str]]:
    def amount(key: str, unit: str = "") -> str:
        return "unknown" if summary[key] is None else f"{format_value(summary[key])} {unit}".strip()

    period = f"{summary['start'][:16]} to {summary['end'][:16]}".replace("T", " ")
    if summary["typical_year"]:
        period += " (one nominal year)"
    optional = [
        ("Sunlight on the back", "poa_back_kwh_m2", "kWh/m2"),
        ("Mean wind direction", "wind_direction_mean", "degrees"),
        ("Mean module temperature", "temp_module_mean", "C"),
        ("Mean dew point", "temp_dew_mean", "C"),
        ("Mean sky radiation", "ir_down_mean", "W/m2"),
        ("Mean albedo", "albedo_mean", ""),
    ]
    place = ", ".join(f"{key} {amount(key)}" for key in ("latitude", "longitude"))
    return [
        ("Format", summary["format"]),
        ("Rows", f"{summary['rows']:,}, of which {summary['missing_rows']:,} incomplete"),
        ("Period", period),
        ("Time convention", summary["time_convention"]),
        ("Site", f"{place}, altitude {amount('altitude', 'm')}"),
        ("Horizontal sunlight", amount("ghi_kwh_m2", "kWh/m2")),
        ("In-plane sunlight", amount("poa_kwh_m2", "kWh/m2")),
        ("Mean air temperature", amount("temp_air_mean", "C")),
        ("Mean wind speed", f"{amount('wind_speed_mean', 'm/s')} at {amount('wind_height', 'm')}"),
        *((label, amount(key, unit)) for label, key, unit in optional if summary[key] is not None),
        *((f"Column {quantity}", column) for quantity, column in summary["columns"].items()),
        *(("Assumed", guess) for guess in summary["assumed"]),
    ]
