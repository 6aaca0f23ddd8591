"""The Hindcast page."""
