"""Plain sizes: shafts, bores, lengths and angles."""
