"""Rules for a resource with a capacity, one to a file."""
