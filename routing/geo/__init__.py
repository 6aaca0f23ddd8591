"""The sphere, positions, the coast, and paths round it."""
