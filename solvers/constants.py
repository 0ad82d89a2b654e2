"""Physical constants, in SI units."""

GRAVITY = 9.80665
STEFAN_BOLTZMANN = 5.670374419e-8
STANDARD_PRESSURE = 101_325.0
ZERO_CELSIUS = 273.15
RATED_TEMPERATURE = ZERO_CELSIUS + 25.0  # K, of standard test conditions
RATED_IRRADIANCE = 1000.0  # W/m2
MOST_SOLVED_YAW = 75.0  # degrees; a section says little of wind that is nearer along the rows
