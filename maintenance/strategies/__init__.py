"""Choosing each part's strategy."""
