"""Form and position."""
