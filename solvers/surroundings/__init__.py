"""From weather readings to what a panel meets: light, infrared and wind."""
