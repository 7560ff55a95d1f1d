"""The import page: upload, map, preview, load and undo."""
