"""What each paper is worth to the whole solver."""
