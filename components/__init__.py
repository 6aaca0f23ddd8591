"""The dashboard: all that knows Dash, Plotly or Leaflet."""
