"""Forecast files of any provider, read into the one Forecast type."""
