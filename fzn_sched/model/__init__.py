"""The problem as plain data, what its constraints mean, and what follows from that: checking and half-reifying."""
