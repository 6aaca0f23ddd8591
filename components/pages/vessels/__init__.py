"""The vessel editor."""
