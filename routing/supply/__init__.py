"""Supply runs: one vessel, a base, and stops whose cranes keep hours and fear waves."""
