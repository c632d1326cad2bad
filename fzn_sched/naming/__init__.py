"""The model's own words for what the solver works on."""
