"""Pages for recording readings and events, made for a phone."""
