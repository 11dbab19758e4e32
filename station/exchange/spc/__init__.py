"""Process studies of stored or imported results, and their figures as text and JSON."""
