"""The read-only screen for a bridge: plain HTML, CSS and JavaScript, light enough for a satellite link."""
