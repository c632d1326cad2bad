"""`--explain`: what the solver deduces, in sentences."""
