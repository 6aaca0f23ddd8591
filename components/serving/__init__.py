"""What stands between the network and the pages: who may ask, how much, and the API."""
