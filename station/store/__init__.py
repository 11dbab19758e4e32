"""The SQLite store: chained records, the outbox and the journals of unfinished runs."""
