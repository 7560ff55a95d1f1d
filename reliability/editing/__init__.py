"""Forms for types and assets, with their life model and a preview of it."""
