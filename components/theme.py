"""The colours that Python hands to figures and frames. assets/theme.css has the page's own."""

from routing.result import Activity, CraneState

INK, MUTED, RULE, ACCENT = "#17222e", "#566575", "#e2e7ec", "#c2410c"
FAINT, CLOSURE = "#a9b4c0", "#3d1a78"
DANGER, DEARER, GIVEN, HAZARD = "#b3122b", "#0b6b4f", "#00695c", "#ffd43b"
FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'
RING = {"symbol": "circle-open", "size": 16, "color": ACCENT, "line": {"width": 2.5}}
"""Marks the point that is shown or chosen."""

SERIES = (ACCENT, DEARER, INK, "#b5179e", "#8a6d00", "#1d4ed8", "#0e7490", "#7f1d1d")
"""For vessels and variants. White text can be read on each."""
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "star")
"""Tell the same series apart without colour."""

WAVE_STEP_M = 0.5
WAVE_COLOURS = (
    *("#e6f0f0", "#cbe3e8", "#b2d6e4", "#9ac8e2", "#88b9e3", "#7aa9e3", "#7397e3", "#7484de", "#7772d4"),
    *("#785fc5", "#774db3", "#733d9d", "#6d2e86", "#65216c", "#581852", "#49123a", "#360e24"),
)
"""A colour for each half metre from 0 to 8 m, and one beyond: cmocean's "dense" (Thyng et al. 2016)."""

ACTIVITIES: dict[Activity, tuple[str, str]] = {
    "sail": ("Sailing", "#7b93ab"),
    "wait": ("Waiting", "#cfd8e1"),
    "service": ("Service", ACCENT),
}
CRANE_STATES: dict[CraneState, tuple[str, str, str]] = {
    "open": ("Open", "#e3f1e7", ""),
    "near_limit": ("Near the limit", "#fbeec4", "."),
    "closed_by_weather": ("Closed by weather", "#b7a5e0", "/"),
    "closed_by_hours": ("Closed by hours", "#c9d0d8", "|"),
}
"""Name, colour and pattern: the states differ by more than hue."""


def wave_colour(hs_m: float) -> str:
    """The colour of a wave height."""
    return WAVE_COLOURS[min(int(hs_m / WAVE_STEP_M), len(WAVE_COLOURS) - 1)]
