"""The forecast library."""
