"""Life models and statistics on NumPy arrays, free of Django."""
