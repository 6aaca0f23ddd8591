"""A vessel, the published models that describe it, and the tables made from them."""
