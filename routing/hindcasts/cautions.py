"""What a hindcast's figures leave out."""

from collections.abc import Mapping, Sequence

from routing.hindcasts.result import LeftOut, Variant

_LACKS = {
    "no_weather": "in a hole in the weather",
    "weather_ends": "too near the weather's end, or a hole in it, to be judged",
}


def cautions(
    variants: Sequence[Variant], left_out: Sequence[LeftOut], left_out_by: Mapping[str, int]
) -> list[str]:
    """`left_out_by` has the number of departures that each variant could not judge."""
    said, voyages = [], [voyage for variant in variants for voyage in variant.voyages]
    for reason, words in _LACKS.items():
        if found := [one.depart for one in left_out if one.reason == reason]:
            count = f"{len(found):,} departures are" if len(found) > 1 else "1 departure is"
            said.append(f"{count} left out, being {words} (the first on {found[0]:%Y-%m-%d}).")
    if lost := len(left_out) - min(left_out_by.values()):
        said.append(
            f"For {lost:,} of those, only some variants outlast the weather, above all "
            f"{max(left_out_by, key=left_out_by.__getitem__)}. All variants leave them out, which flatters "
            "them. Choose an earlier last departure."
        )
    if not all(voyage.feasible for voyage in voyages):
        said.append(
            "Failed voyages have no hours, fuel or cost, so those figures leave the worst weather out."
        )
    if skipping := sum(bool(voyage.skipped) for voyage in voyages):
        said.append(f"Optional stops are postponed in {skipping:,} of the voyages, at their skip_cost.")
    if stayed := sum(variant.summary.overall.stayed for variant in variants):
        said.append(f"In {stayed:,} of those the vessel stays in port. They are in no figure of a voyage.")
    if lacking := sum(voyage.feasible and not voyage.baseline for voyage in voyages):
        said.append(
            f"The saving leaves out {lacking:,} of the voyages, whose baseline fails or outlasts the weather."
        )
    if bounded := sum(not voyage.exact for voyage in voyages):
        said.append(f"The search was bounded for {bounded:,} of the voyages: better plans may exist.")
    return said
