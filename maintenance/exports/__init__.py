"""Plans as files that can be signed or subscribed to."""
