"""Fleets: sharing the stops of one base among several vessels."""
