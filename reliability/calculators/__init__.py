"""Each method on its own: as a command, an API route and a page."""
