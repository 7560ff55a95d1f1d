"""Pages for the tree, assets, types and stops."""
