"""ISO 286: tolerance classes and fits of plain features."""
