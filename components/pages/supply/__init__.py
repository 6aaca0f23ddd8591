"""The supply run page."""
