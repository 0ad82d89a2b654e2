"""How the modules are mounted: a layout of rows, their arrangement, and the support behind them."""
