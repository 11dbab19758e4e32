"""Surface texture."""
