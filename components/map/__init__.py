"""The map: wave frames, land, and what sails over them."""
