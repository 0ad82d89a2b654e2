"""Energy balances of the module and its coolers."""
