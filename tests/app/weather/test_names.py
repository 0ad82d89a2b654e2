"""A column's name is read by its parts."""

import random

import pytest

from pvtherm.weather.names import meaning_of
from pvtherm.weather.units import find_unit, units_of

NAMES = {
    "poa_global": "poa_front; Gfront (W/m2); POA_2_Avg; met3_poa_pyranometer; poa_irradiance__88;"
    " Tilted_Global_Radiation; Global_Inplane_Irradiance; POA (up-facing); Einstrahlung Modulebene",
    "poa_back": "poa_back; RPOA_3; Grear; Irradiance (backside); Back of module irradiance;"
    " POAREAR; poa_global_rear; Irradiancia trasera",
    "ghi": "GHI_1; SWD [W/m**2]; surface_downwelling_shortwave_flux_in_air; SlrkW_Avg; dw_solar;"
    " Global CMP22 (vent/cor) [W/m^2]",
    "temp_air": "ambient_temp__9; TmpAmb C; AirTC_Avg; Temp Out; Außentemperatur; Temp in C;"
    " Temp, °C (LGR S/N: 5, SEN S/N: 6, LBL: Air); Temp (Sensor 1); Air temperature in 2m",
    "temp_module": "module_temp_2__10; TmpMdul C; Tbom; Temp (Module); Backsheet temp;"
    " Temp, °C (LGR S/N: 5, SEN S/N: 7, LBL: Panel)",
    "wind_speed": "WindVel m/s; WS_ms_S_WVT; met1_windspeed; Vitesse du vent",
    "wind_direction": "wind_from_direction; WindDir_D1_WVT; Wind Direction, ø; W_deg",
    "wind_u": "u10; u100_Avg; eastward_wind",
    "ir_down": "longwave_down; IR(h); dw_ir; ghi_infrared; LWD [W/m**2]; longwave_in;"
    " Horizontal IR Radiation",
    "albedo": "Albedo (%); albedo_daily; surface_albedo",
    "": "POA_R; POA (B); POA down; POA reflected; poa_back_diffuse; POA Temp; BOM irradiance;"
    " PTemp_C; Inverter Temp; Temp In; T_in; Tc; Temp (TC1); Sensor Temp; RefCell Temp;"
    " Air temp behind module; Soil Temp; Air pressure; In Hum; Wind Gust; Vertical wind speed;"
    " wind_to_direction; longwave_up; uw_ir; ghi_clear; GHI (%)",
}


@pytest.mark.parametrize("quantity", NAMES)
def test_names_that_plants_and_providers_use(quantity):
    found = {name: meaning_of(name).quantity for name in NAMES[quantity].split("; ")}
    assert found == dict.fromkeys(found, quantity)


def test_serial_numbers_are_understood_and_a_makers_model_is_not():
    assert not meaning_of("Wind Speed, mph (LGR S/N: 5, SEN S/N: 8)").partial
    assert meaning_of("XQ7 POA").partial


LIGHT = {"W/m2": "W/m2", "W/m²": "W/m2", "kW/m^2": "kW/m2"}
WARMTH = {"°C": "C", "degF": "F", "K": "K"}
SPEED = {"m/s": "m/s", "km/h": "km/h", "mph": "mph"}
IRRADIANCE, TEMPERATURE = ["Irradiance", "Irr", "Radiation"], ["Temp", "Temperature", "Tmp"]
PARTS = {  # one word of each list makes a name
    "poa_global": ([["POA", "Tilted", "Front"], IRRADIANCE], LIGHT),
    "poa_back": ([["Rear", "Back", "Backside"], ["POA", "GTI", *IRRADIANCE]], LIGHT),
    "ghi": ([["Horizontal", "GHI"], IRRADIANCE], LIGHT),
    "temp_air": ([["Ambient", "Amb", "Air", "Outdoor"], TEMPERATURE], WARMTH),
    "temp_module": ([["Module", "Mod", "Panel", "BOM"], TEMPERATURE], WARMTH),
    "wind_speed": ([["Wind"], ["Speed", "Spd", "Velocity"]], SPEED),
}


def composed(rng, words, unit):
    """The words in any order and style, among a station's name, a number and a unit."""
    words = rng.sample(words, len(words))
    station = rng.choice([[], ["Met2"], ["Station", "14"], ["WMS03"]])
    ending = rng.choice([[], ["1"], ["02"], ["Avg"], ["Sensor", "3"], ["40417"]])
    joint = rng.choice(["_", " ", ".", "-", "__", ""])
    name = joint.join([*station, *words, *ending])
    if joint:
        name = rng.choice([str, str.lower, str.upper])(name)
    return name + rng.choice([" ({})", " [{}]", ", {}"]).format(unit) if unit else name


@pytest.mark.parametrize("quantity", PARTS)
def test_order_style_station_and_number_change_neither_quantity_nor_unit(quantity):
    rng, (choices, units) = random.Random(quantity), PARTS[quantity]
    for _ in range(400):
        unit = rng.choice(["", *units])
        name = composed(rng, [rng.choice(words) for words in choices], unit)
        meaning = meaning_of(name)
        found = find_unit(meaning.unit_as(quantity), units_of(quantity))
        assert (meaning.quantity, found and found.symbol) == (quantity, units.get(unit)), name


def test_whatever_else_a_name_says_the_rear_is_not_the_front_nor_the_module_the_air():
    rng = random.Random(1)
    others = ["Front", "Global", "Air", "Ambient", "Sensor", "East", "Zork", "Plane", "Ref", "Out"]
    for _ in range(1500):
        extra = rng.sample(others, rng.randint(0, 2))
        rear = [rng.choice(["Rear", "Back"]), rng.choice(["POA", *IRRADIANCE]), *extra]
        name = composed(rng, rear, rng.choice(["", *LIGHT]))
        assert meaning_of(name).quantity not in ("poa_global", "ghi"), name
        module = [rng.choice(["Module", "Panel"]), rng.choice(TEMPERATURE), *extra]
        name = composed(rng, module, rng.choice(["", *WARMTH]))
        assert meaning_of(name).quantity != "temp_air", name
        assert meaning_of(name).like_weather, name
