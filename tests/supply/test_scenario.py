"""Reading a scenario: its defaults, its overrides, and each way in which it can be wrong."""

import copy
import random
from datetime import UTC, date, datetime, time

import pytest

from routing import InputError, load_scenario
from routing.folders import SAMPLES
from routing.scenario_files import build_scenario, parse_override
from routing.supply.scenario import MAX_STOPS, Scenario, Stop

LEAST = {
    "format": 1,
    "vessel": "psv-93",
    "base": {"name": "Dusavik", "lat": 58.997, "lon": 5.67},
    "stops": [{"name": "Grane", "lat": 59.2, "lon": 2.5}, {"name": "Åsgard A", "lat": 65.1, "lon": 6.7}],
}


def with_set(*texts):
    return build_scenario(LEAST, "run.toml", overrides=dict(map(parse_override, texts)))


def test_the_defaults_are_the_public_ones():
    found = with_set()
    assert found.model_dump(exclude={"vessel", "base", "stops"}, exclude_none=True) == {
        "format": 1,
        "kind": "supply",
        "name": "run",
        "timezone": "UTC",
        "forecast_overrun_h": 24,
        "objective": "cost",
        "speed_mode": "optimal",
        "weather_model": "full",
        "risk": "mean",
        "step_min": 15,
        "prices": {"fuel_per_t": 600, "charter_per_day": 20000, "co2_per_t": 0, "currency": "USD"},
        "order": "free",
        "service_slowdown": False,
    }
    defaults = {"service_h": 4, "open": (), "hs_limit_m": 4, "after": (), "deliver_m2": 0, "pickup_m2": 0}
    assert found.stops[0].model_dump(exclude_none=True) == LEAST["stops"][0] | defaults
    assert found.rule_speed_kn == 12
    assert [place.name for place in found.places] == ["Dusavik", "Grane", "Åsgard A", "Dusavik"]


def test_times_without_an_offset_are_in_the_scenarios_zone():
    found = with_set(
        "depart=2023-03-25T07:00:00",
        "depart_latest=2023-03-26 07:00",
        "arrive_by=2023-03-28T07:00Z",
        'stops.Grane.window=[2023-03-26, "2023-03-27T07:00-03:00"]',
        "timezone=Europe/Oslo",
    )
    times = [found.depart, found.depart_latest, found.arrive_by, *found.stops[0].window]
    assert times == [
        datetime(2023, 3, *t, tzinfo=UTC) for t in [(25, 6), (26, 5), (28, 7), (25, 23), (27, 10)]
    ]


def test_a_position_may_be_written_as_on_a_chart():
    base = with_set("base.lat=N 58°49'25.26\"", "base.lon=2 36,9 W").base
    assert (base.lat, base.lon) == pytest.approx((58 + 49 / 60 + 25.26 / 3600, -2.615))


def test_a_stop_is_found_however_its_name_was_typed():
    found = with_set("stops.Grane.after=A\u030asgard\u00a0A", "stops.A\u030asgard A.service_h=1")
    assert (found.stops[0].after, found.stops[1].service_h) == (("Åsgard A",), 1)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("key=700", 700),
        (" key = fuel ", "fuel"),
        ("key=true", True),
        ('key="700"', "700"),
        ("key=a=b", "a=b"),
        ("key=08:00-19:00", "08:00-19:00"),
        ('key=["A", "B"]', ["A", "B"]),
    ],
)
def test_an_override_is_toml_or_else_a_bare_word(text, value):
    assert parse_override(text) == ("key", value)


def test_overrides_reach_every_table_and_leave_the_rest():
    before = copy.deepcopy(LEAST)
    found = with_set(
        "prices.fuel_per_t=700",
        "stops.0.name=No. 1",
        "stops.No. 1.service_h=2",
        'end={name="Tananger", lat=58.9, lon=5.6}',
    )
    assert (found.prices.fuel_per_t, found.prices.charter_per_day) == (700, 20000)
    assert [(stop.name, stop.service_h) for stop in found.stops] == [("No. 1", 2), ("Åsgard A", 4)]
    assert found.places[-1].name == "Tananger"
    assert LEAST == before


WRONG = {
    "objective": "write it as KEY=VALUE",
    ".=3": "write it as KEY=VALUE",
    "objectiv=fuel": "objectiv: unknown key; the nearest is 'objective'",
    "objective=FUEL": "it should be 'cost', 'fuel'",
    "fuel_per_t=700": "belongs under prices",
    "service_h=2": "belongs under stops",
    "kind=passage; from.lat=3": "kind: a passage has [from] and [to]",
    "timezone=oslo": "the nearest is 'Europe/Oslo'",
    "timezone=Europe/Amsterdm": "the nearest is 'Europe/Amsterdam'",
    "timezone=GMT+1": "write a name such as Europe/Oslo",
    "timezone=localtime": "is not a time zone",
    "timezone=Europe/Oslo; depart=2023-10-29T02:30": "depart: the clocks change",
    "depart=12.03.2023": "depart: '12.03.2023' is not a date and time",
    "step_min=61": "step_min: 61 is not allowed",
    "speed_kn=16": "choose one from 6 to 15",
    "prices.fuel_per_t=-1": "prices.fuel_per_t: -1 is not allowed",
    "vessel=psv93": "the nearest is 'psv-93'",
    "vessel=93": "name a built-in vessel",
    "vessel.deck_m2=9": "Set vessel itself",
    "base.lat=5 40 E": "are lat and lon swapped",
    "end.name=Tananger": "end.lat: this key is required",
    "stops=[]": "nothing to serve",
    "stops.Grane=3": "name the entry and then its key",
    "stops.Gane.lat=3": "the nearest is 'Grane'",
    "stops.1.name=Grane ": "two are named 'Grane'",
    "stops.Grane.hs_limit=3": "stops[Grane].hs_limit: unknown key; the nearest is 'hs_limit_m'",
    "stops.Grane.open=08:00:00": "stops[Grane].open: 08:00:00 is not a span of hours",
    "stops.Grane.window=[2023-03-02]": "at least 2 entries",
    "stops.Grane.window=[2023-03-02, 2023-03-01]": "before it opens",
    "stops.Grane.after=Asgard": "the nearest is 'Åsgard A'",
    "stops.0.after=Åsgard A; stops.1.after=Grane": "is a circle",
    "order=fixed; stops.Grane.after=Åsgard A": "puts Åsgard A later",
    "distances_nm=[[0,1],[1,0]]": "give 3 rows of 3 numbers",
    "distances_nm=[[0,1,1],[1,0],[1,1,0]]": "give 3 rows of 3 numbers",
    'end={name="E",lat=59,lon=5}; distances_nm=[[0,1,1],[1,0,1],[1,1,0]]': "then the end",
}


@pytest.mark.parametrize("texts", WRONG)
def test_a_wrong_scenario_gets_its_key_and_the_mend(texts):
    with pytest.raises(InputError) as caught:
        with_set(*texts.split("; "))
    assert WRONG[texts] in str(caught.value)


def test_fifty_stops_are_the_most():
    stops = [{"name": f"S{number}", "lat": 59, "lon": 2} for number in range(MAX_STOPS + 1)]
    assert len(build_scenario(LEAST | {"stops": stops[:-1]}, "run.toml").stops) == 50
    with pytest.raises(InputError, match=r"51 stops.*split the run"):
        build_scenario(LEAST | {"stops": stops}, "run.toml")


def test_a_vessel_file_lies_beside_the_scenario_and_is_closed_to_an_upload(tmp_path):
    own = tmp_path / "boats" / "own.toml"
    own.parent.mkdir()
    own.write_bytes((SAMPLES / "vessels" / "psv-93.toml").read_bytes().replace(b"PSV 93 m", b"Own"))
    (tmp_path / "run.toml").write_bytes((SAMPLES / "scenarios" / "mongstad-run.toml").read_bytes())
    assert load_scenario(tmp_path / "run.toml", {"vessel": "boats/own.toml"}).vessel.name == "Own"
    with pytest.raises(InputError, match="vessel files cannot be used here"):
        with_set(f"vessel={own}")


def test_no_value_under_any_key_gets_past_the_checks_as_a_crash(tmp_path):
    rng, refusals = random.Random(1), []
    keys = [
        *Scenario.model_fields,
        *(f"stops.0.{key}" for key in Stop.model_fields),
        "base.lon",
        "prices.currency",
    ]
    values = [0, -1, 1e300, 10**400, float("nan"), True, "", "x" * 400, "\0", date(1, 1, 1), time(6), {}]
    values += [[], *([value, value] for value in values), [[]], [{"name": []}]]
    for key in keys:
        for value in rng.sample(values, 4) if key == "timezone" else values:  # listing the zones is slow
            try:
                build_scenario(LEAST, "run.toml", tmp_path, {key: value})
            except InputError as error:
                refusals.append(str(error))
    assert len(refusals) > 0.9 * (len(keys) - 1) * len(values)
    assert all(message.startswith("run.toml with its overrides: ") for message in refusals)


def test_the_reference_scenarios_load(shared):
    for name in ("den-helder-storm", "dusavik-circuit", "dusavik-storm", "mongstad"):
        path = shared / "scenarios" / f"{name}.toml"
        assert len(load_scenario(path).stops) == path.read_text(encoding="utf-8").count("[[stops]]")
