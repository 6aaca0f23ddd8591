"""Plain functions from a result to a Plotly figure, as the dictionary that Plotly reads."""
