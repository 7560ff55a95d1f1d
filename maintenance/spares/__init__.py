"""Stock, demand and what to order."""
