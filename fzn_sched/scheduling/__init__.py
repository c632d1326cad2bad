"""Tasks, resources, and the rules that filter them."""
