"""Published numbers, and those of other programs, that the solver is compared with."""

# Ghia, Ghia and Shin (1982), Tables I and II, without the points on the walls.
# Each entry holds a position and the velocity at each Reynolds number.
GHIA_REYNOLDS = (100, 1000)
GHIA_U = (
    (0.0547, -0.03717, -0.18109), (0.0625, -0.04192, -0.20196), (0.0703, -0.04775, -0.22220),
    (0.1016, -0.06434, -0.29730), (0.1719, -0.10150, -0.38289), (0.2813, -0.15662, -0.27805),
    (0.4531, -0.21090, -0.10648), (0.5000, -0.20581, -0.06080), (0.6172, -0.13641, 0.05702),
    (0.7344, 0.00332, 0.18719), (0.8516, 0.23151, 0.33304), (0.9531, 0.68717, 0.46604),
    (0.9609, 0.73722, 0.51117), (0.9688, 0.78871, 0.57492), (0.9766, 0.84123, 0.65928),
)  # fmt: skip
GHIA_V = (
    (0.0625, 0.09233, 0.27485), (0.0703, 0.10091, 0.29012), (0.0781, 0.10890, 0.30353),
    (0.0938, 0.12317, 0.32627), (0.1563, 0.16077, 0.37095), (0.2266, 0.17507, 0.33075),
    (0.2344, 0.17527, 0.32235), (0.5000, 0.05454, 0.02526), (0.8047, -0.24533, -0.31966),
    (0.8594, -0.22445, -0.42665), (0.9063, -0.16914, -0.51550), (0.9453, -0.10313, -0.39188),
    (0.9531, -0.08864, -0.33714), (0.9609, -0.07391, -0.27669), (0.9688, -0.05906, -0.21388),
)  # fmt: skip

# Mean Nu against Ra at Pr 0.71 (de Vahl Davis 1983; Le Quere 1991).
HEATED_CAVITY = {1e3: 1.118, 1e4: 2.243, 1e5: 4.519, 1e6: 8.825, 1e7: 16.523}

# Betts and Bokhari (ERCOFTAC case 79), at mid-height: metres from the cold wall, and m/s upward.
TALL_CAVITY_PEAKS = ((0.0062, -0.135), (0.0712, 0.140))

# Ostrach's similarity solution at Pr 0.71: local Nu over (Gr/4)^(1/4).
OSTRACH = 0.50209

# NASA's Turbulence Modeling Resource: SST, incompressible, at x = 0.97 and Re 5e6 per unit length.
SST_SKIN_FRICTION = 2.717e-3

# Tric, Labrosse and Betrouni (2000): the mean Nu of the hot wall of a cube, by Ra, at Pr 0.71.
HEATED_CUBE = {1e4: 2.0542, 1e5: 4.3370, 1e6: 8.6407}

# Schafer and Turek (1996). The last two are the middles of 0.295-0.305 and 3.22-3.24.
CYLINDER_DRAG, CYLINDER_PRESSURE_DROP = 5.5795, 0.11752
CYLINDER_STROUHAL, CYLINDER_PEAK_DRAG = 0.300, 3.23

# El and Nu measured by Elenbaas (1942), good to about 8 %, as read by Pedro Silva
# (pcb-thermal-lab) from Fig. 11 of Yovanovich, Teertstra and Muzychka (2002).
ELENBAAS = (
    (0.4229, 0.02033), (0.6156, 0.02506), (0.8828, 0.03121), (1.14, 0.04643), (1.586, 0.06556),
    (2.643, 0.1049), (3.623, 0.128), (4.024, 0.1611), (6.706, 0.2421), (9.474, 0.3527),
    (14.21, 0.4776), (18.35, 0.6743), (28.36, 0.8942), (45.86, 1.149), (63.82, 1.461),
    (114.6, 1.839), (185.4, 2.129), (261.9, 2.243), (625.9, 3.372), (953.1, 3.628),
    (1430, 3.823), (2769, 4.811), (4684, 4.913), (7574, 5.807), (14230, 6.793),
    (27980, 7.62),
)  # fmt: skip

# OpenFOAM v1912 (simpleFoam, SST, 18,000 cells) on a panel of chord 2.48 m at 25 degrees,
# 0.6 m above the ground. By wind at 10 m and face met: h front, h back and normal force.
OPENFOAM_PANEL = {
    (1.0, "front"): (5.22, 3.12, 1.28),
    (5.0, "front"): (17.66, 11.05, 1.28),
    (10.0, "front"): (30.15, 18.97, 1.28),
    (1.0, "back"): (3.15, 4.95, -1.28),
    (5.0, "back"): (11.11, 16.76, -1.28),
    (10.0, "back"): (18.99, 28.63, -1.28),
}
