"""The cache round `plan`."""

import pytest

import routing
from routing.folders import SAMPLES
from tests.supply.cases import calm, even_sea, north


def test_the_second_answer_is_the_first_from_the_cache(tmp_path):
    case, sea = calm(north("Twice", 21)), even_sea(tmp_path, (0, 24), (1, 2))
    first, second, unstored = (
        routing.plan(case, sea),
        routing.plan(case, sea),
        routing.plan(case, sea, use_cache=False),
    )
    assert (first.cached, second.cached, unstored.cached) == (False, True, False)
    assert first.model_dump(exclude={"cached", "solve_s"}) == second.model_dump(exclude={"cached", "solve_s"})


def test_a_forecast_is_known_by_its_content(tmp_path):
    case, folders = calm(north("Content", 21, hs_limit_m=2)), [tmp_path / name for name in "abc"]
    for folder in folders:
        folder.mkdir()
    seas = [even_sea(folder, (0, 24), (hs_m, 1)) for folder, hs_m in zip(folders, (1, 1, 3), strict=True)]
    assert [routing.plan(case, sea).cached for sea in seas] == [False, True, False]


def test_an_edited_vessel_file_is_planned_anew(tmp_path):
    vessel = (SAMPLES / "vessels" / "psv-93.toml").read_text(encoding="utf-8")
    path = tmp_path / "run.toml"
    path.write_text(
        'format = 1\nvessel = "own.toml"\nweather_model = "calm"\ndepart = 2024-03-01\n'
        'base = {name = "B", lat = 57, lon = 2}\nstops = [{name = "A", lat = 57.5, lon = 2}]'
    )
    fuel_t = []
    for hotel_kw in (500, 700):
        (tmp_path / "own.toml").write_text(
            vessel.replace("hotel_kw = 500", f"hotel_kw = {hotel_kw}"), encoding="utf-8"
        )
        fuel_t.append(routing.plan(routing.load_scenario(path)).best.fuel_t)
    assert fuel_t[1] > fuel_t[0]


def test_an_exception_from_progress_cancels_and_stores_nothing():
    def cancel(_stage, _share):
        raise KeyboardInterrupt

    case = calm(north("Cancelled", 21))
    with pytest.raises(KeyboardInterrupt):
        routing.plan(case, progress=cancel)
    assert not routing.plan(case).cached
