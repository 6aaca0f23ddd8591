"""The Passage page: from one place to another across open water."""
