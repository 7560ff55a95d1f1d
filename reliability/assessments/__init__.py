"""Each asset's stored life, safety index and state."""
