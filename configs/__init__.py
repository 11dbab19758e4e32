"""Example benches, plans and procedures, shipped with the package."""
