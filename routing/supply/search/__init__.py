"""Searches over tables of legs. They propose voyages; the simulator judges them."""
