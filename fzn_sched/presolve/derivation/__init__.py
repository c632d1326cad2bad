"""Tell a problem's real decisions from the times and the other variables that follow from them."""
