"""Form and position. Lengths are in mm and angles in radians, unless a type says otherwise."""
