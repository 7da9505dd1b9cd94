"""Roll calls: when they are held, who is due, and who is unaccounted for."""
