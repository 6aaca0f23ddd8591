"""The Fleet page: a day's stops, shared among several vessels."""
