"""A supply run, sailed from every departure in months or years of weather."""
