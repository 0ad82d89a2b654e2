"""The names and units of the main results, for the terminal and for a sweep's table."""

_QUANTITIES = {
    "energy_wh": ("Energy", "Wh"),
    "thermal_loss_wh": ("Lost to heat", "Wh"),
    "gain_wh": ("Gain", "Wh"),
    "gain_range": ("Its range", "Wh"),
    "cost_max": ("May cost", ""),
    "payback_years": ("Payback", "years"),
    "temp_cell_max": ("Hottest cell", "C"),
    "temp_cell_mean": ("Mean cell", "C"),
    "t98": ("T98", "C"),
    "iec_level": ("IEC level", ""),
    "h_roof": ("h roof", "W/m2K"),
    "gap_speed": ("In the gap", "m/s"),
    "temp_mean": ("Mean panel", "C"),
    "temp_wall_max": ("Hottest wall", "C"),
    "normal_force": ("Normal force\ncoefficient", ""),
    "temp_inlet": ("Inlet", "C"),
    "temp_outlet": ("Outlet", "C"),
    "gap": ("Gap", "m"),
    "mass": ("Mass", "kg"),
    "mass_flow": ("Flow", "kg/s"),
    "speed": ("Wind", "m/s"),
    "yaw": ("Yaw", "degrees"),
    "u0": ("Faiman u0", "W/m2K"),
    "u1": ("Faiman u1", "Ws/m3K"),
    "u_c": ("PVsyst Uc", "W/m2K"),
    "u_v": ("PVsyst Uv", "Ws/m3K"),
    "h": ("h", "W/m2K"),
    "h_front": ("h front", "W/m2K"),
    "h_back": ("h back", "W/m2K"),
    "reynolds": ("Re", ""),
    "nusselt_field": ("Nu field", ""),
    "nusselt_correlation": ("Nu correlation", ""),
    "conductance": ("Conductance", "W/K"),
    "pressure_drop": ("Pressure drop", "Pa"),
}


def heading(name: str) -> str:
    """Return the heading of a result's column, with the unit on a second line."""
    title, unit = _QUANTITIES.get(name, (name.replace("_", " ").capitalize(), ""))
    return f"{title}\n{unit}".strip()


def result_unit(name: str) -> str:
    """Return the unit of a result, named as in a summary or as in a sweep's table."""
    last = name.rpartition(".")[2]
    usual = "Wh" if last.endswith("_wh") else "C" if last.startswith("temp_") else ""
    return _QUANTITIES.get(last, ("", usual))[1]
