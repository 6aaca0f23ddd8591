"""Each story's words are held to its result."""

from datetime import timedelta

import routing
from components.pages.supply.stories import STORIES


def solved(number):
    draft = STORIES[number].draft
    return routing.plan(draft.scenario(), draft.open_forecast())


def test_the_race_is_won_by_speed_where_the_baseline_waits_a_day():
    result = solved(0)
    *_, last = result.baseline.stops
    assert timedelta(hours=18) < last.service_start - last.arrive < timedelta(hours=30)
    site = next(site for site in result.sites if site.name == result.best.order[-1])
    closes = next(period.start for period in site.periods if period.state == "closed_by_weather")
    assert result.best.stops[-1].service_end <= closes


def test_a_longer_way_works_the_open_rig_at_night():
    result = solved(1)
    assert result.best.distance_nm > result.baseline.distance_nm + 5
    assert 20 < result.baseline.duration_h - result.best.duration_h < 30
    call = next(call for call in result.best.stops if call.name == "Johan Sverdrup")
    assert not 7 <= call.service_start.hour < 18


def test_the_mandatory_stop_leaves_no_baseline():
    result = solved(2)
    assert result.baseline is None
    assert "Gullfaks A" in result.best.order[:2]
    assert result.best.order[-1].startswith("Troll")


def test_the_controls_pick_wins_in_the_control_and_loses_on_average():
    result = solved(3)
    best, control = result.best, result.control_best
    assert control.order != best.order
    assert control.cost < best.cost
    assert control.ensemble.cost.mean > best.ensemble.cost.mean


def test_the_morning_is_far_cheaper():
    result = solved(4)
    assert result.baseline.waiting_h > 2
    assert 5 <= result.best.depart.hour <= 9
    assert result.savings.departure > 0.1 * result.baseline.cost
