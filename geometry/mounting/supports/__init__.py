"""What lies behind the modules. Each file holds one `Support`."""
