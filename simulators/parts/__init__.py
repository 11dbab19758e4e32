"""Virtual parts. Lengths are in mm and angles in degrees."""
