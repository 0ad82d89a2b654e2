"""The keys of case.toml: defaults, bounds, units and help."""
