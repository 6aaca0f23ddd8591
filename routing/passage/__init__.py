"""Ocean passages: from A to B across open water."""
