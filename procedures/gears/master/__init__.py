"""The verification of master gears by MU 248."""
