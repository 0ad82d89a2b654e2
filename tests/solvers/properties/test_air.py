import numpy as np
import pytest

from pvtherm.solvers.properties.air import air_properties
from pvtherm.solvers.properties.altitude import pressure_at


@pytest.mark.parametrize("pressure", [60e3, 101_325.0, 110e3])
def test_air_is_within_a_fifth_of_a_percent_of_coolprop(pressure):
    from CoolProp.CoolProp import PropsSI

    temperature = np.linspace(200, 450, 26)
    air = air_properties(temperature, pressure)
    ours = {"D": air.density, "C": air.heat_capacity, "L": air.conductivity, "V": air.viscosity}
    for output, values in ours.items():
        assert values == pytest.approx(
            PropsSI(output, "T", temperature, "P", pressure, "Air"), rel=2e-3
        )


@pytest.mark.parametrize("altitude, pressure", [(0, 101_325), (1000, 89_875), (5000, 54_020)])
def test_pressure_is_the_standard_atmospheres(altitude, pressure):
    assert pressure_at(altitude) == pytest.approx(pressure, rel=1e-4)
