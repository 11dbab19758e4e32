"""Control charts, capability, gauge studies and sampling. No I/O but its own tables."""
