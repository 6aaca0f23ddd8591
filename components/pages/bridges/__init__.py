"""The vessels' published plans and links."""
