"""Where Seaward keeps things."""

import os
from pathlib import Path

import platformdirs

SAMPLES = Path(__file__).resolve().parent.parent / "sample_data"


def data_dir() -> Path:
    """The folder of the user's forecasts, scenarios and cache. It may not exist yet."""
    chosen = os.environ.get("SEAWARD_DATA_DIR")
    return Path(chosen).expanduser().absolute() if chosen else platformdirs.user_data_path("seaward", False)
