"""Results as people and other systems take them."""
