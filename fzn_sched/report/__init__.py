"""`--report`: the schedule and the search on one page."""
