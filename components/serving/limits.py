"""How large a request may be."""

FORECAST_UPLOAD = "/editor/forecasts"
FILE_BYTES = 65_000_000
FORECAST_BYTES = 4_000_000_000
_OTHER_BYTES = 4_000_000
_BY_PATH = {
    FORECAST_UPLOAD: FORECAST_BYTES,
    **{f"/editor/{name}": FILE_BYTES for name in ("stops", "points", "outlines", "deck")},
    "/_dash-update-component": 16_000_000,  # carries the small files of dcc.Upload
    "/login": 10_000,
}


def most_bytes(path: str) -> int:
    """The largest body that this address takes."""
    return _BY_PATH.get(path, _OTHER_BYTES)
