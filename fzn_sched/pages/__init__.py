"""What the offline HTML pages share: the base template, its style, and plots drawn by Plotly."""
