"""ISO 2768-1: general tolerances, for sizes that have none of their own."""
