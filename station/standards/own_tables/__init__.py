"""A user's own tolerance tables: size bands by class, in a CSV or xlsx file."""
