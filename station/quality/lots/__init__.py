"""Acceptance of lots by single sampling, as ISO 2859-1 lays it down."""
