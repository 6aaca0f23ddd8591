"""How old a forecast is. That depends on the clock, so it is never cached."""

from datetime import UTC, datetime

from routing.weather.info import ForecastInfo

OLD_H = 24.0
"""Every provider has issued a newer run by then."""


def age_h(info: ForecastInfo, now: datetime | None = None) -> float:
    """Since its run, or its first time where it states no run."""
    return max(((now or datetime.now(UTC)) - (info.run or info.start)).total_seconds() / 3600, 0.0)


def is_old(info: ForecastInfo, now: datetime | None = None) -> bool:
    """Whether a newer run should be used. Synthetic weather does not age."""
    return not info.synthetic and age_h(info, now) > OLD_H


def age_words(info: ForecastInfo, now: datetime | None = None) -> str:
    """Such as `7 h` or `3 days`."""
    hours = age_h(info, now)
    if hours < 48:
        return f"{hours:.0f} h"
    return f"{hours // 24:.0f} days" if hours < 2 * 8766 else f"{hours // 8766:.0f} years"


def age_cautions(info: ForecastInfo | None, now: datetime | None = None) -> list[str]:
    """A warning, if the forecast is old."""
    if info is None or not is_old(info, now):
        return []
    return [f"The forecast is {age_words(info, now)} old. Fetch a newer one before sailing on this plan."]
