"""Stored plans: making, changing, comparing and approving them."""
