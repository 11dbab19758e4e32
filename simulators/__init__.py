"""Virtual parts, and virtual instruments that measure them and speak the real bytes.

Nothing here imports the station, its drivers or its procedures, so it cannot share their mistakes.
"""
