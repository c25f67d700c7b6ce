"""Keys and units as people write and read them, for the command line and the plots."""
