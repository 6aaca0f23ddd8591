"""The scenario form. assets/editor/ draws it and keeps the draft; the server reads, checks and stores it."""
