"""A virtual production line around a gauging cell."""
