"""A folder for each page, with its layout, callbacks and ids."""
