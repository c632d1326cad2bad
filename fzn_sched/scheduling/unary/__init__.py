"""Rules for a resource that runs one task at a time, one to a file."""
