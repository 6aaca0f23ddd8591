"""Tropical cyclones: ATCF decks, their tracks, and a parametric sea round them."""
