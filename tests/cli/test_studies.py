"""`seaward compare` and `seaward replan`."""

from pathlib import Path

import pytest

INPUTS = "run.toml --forecast sea.nc"
REPLAN = f"replan {INPUTS} --time 2024-03-01T02:00"


def save(seaward, line, encoding="utf-8"):
    Path("plan.json").write_text(seaward.run(f"{line} --json").stdout, encoding=encoding)


def test_compare_sets_each_model_beside_the_plan(seaward):
    found = seaward.json(f"compare {INPUTS} --set objective=fuel --no-cache")
    models = {trial["weather_model"]: trial for trial in found["models"]}
    assert [*models] == ["full", "speed_loss", "speed_loss_fixed_point", "calm"]
    for model in ("full", "calm"):
        alone = seaward.json(f"plan {INPUTS} --set objective=fuel --set weather_model={model}")["best"]
        assert models[model]["planned"]["fuel_t"] == pytest.approx(alone["fuel_t"], rel=1e-3)
    report = seaward.run(f"compare {INPUTS} --set objective=fuel").stdout
    (row,) = (line for line in report.splitlines() if line.startswith("Calm water"))
    assert row.endswith(f"{models['calm']['re']:.1%}")


def test_compare_fails_as_plan_does(seaward):
    assert "Give a forecast" in seaward.refusal("compare run.toml")
    assert "is outside sea.nc" in seaward.refusal(f"compare {INPUTS} --set depart=2025-01-01")
    assert "close Grane" in seaward.refusal(f"compare {INPUTS} --set stops.Grane.hs_limit_m=0.5", 3)


def test_replan_starts_from_the_position_and_the_local_time_given(seaward):
    line = f"{REPLAN} --lat '57 15 N' --lon 2 --left Grane Kvitebjørn"
    found = seaward.json(line)
    start = found["change"]["best"]["track"][0]
    assert (start["time"], start["lat"], start["lon"]) == ("2024-03-01T01:00:00Z", 57.25, 2)
    assert (found["advice"], found["keep"]["order"]) == ("keep", ["Grane", "Kvitebjørn"])
    assert found["keep"]["legs"][0]["distance_nm"] == pytest.approx(15, abs=0.02)
    assert "Keep the plan" in seaward.run(line).stdout


def test_replan_mends_a_poor_order(seaward):
    line = f"{REPLAN} --lat 57.5 --lon 1.9 --left Kvitebjørn --left Grane"
    found = seaward.json(line)
    assert found["gain"] == pytest.approx(found["keep"]["cost"] - found["change"]["best"]["cost"])
    assert "Change to Grane → Kvitebjørn" in seaward.run(line).stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_plan_gives_the_position_and_the_stops_left(seaward, encoding):
    planned = seaward.json(f"plan {INPUTS}")["best"]
    save(seaward, f"plan {INPUTS}", encoding)
    leave = planned["stops"][0]["leave"]
    found = seaward.json(f"replan {INPUTS} --plan plan.json --time {leave}")["keep"]
    assert (found["depart"], found["order"]) == (leave, planned["order"][1:])
    assert found["distance_nm"] == pytest.approx(
        sum(leg["distance_nm"] for leg in planned["legs"][1:]), abs=0.01
    )


def test_what_is_given_beside_a_saved_plan_wins(seaward):
    save(seaward, f"plan {INPUTS}")
    assert seaward.json(f"{REPLAN} --plan plan.json --left Grane")["keep"]["order"] == ["Grane"]
    moved = seaward.json(f"{REPLAN} --plan plan.json --lat 57.1 --lon 1.5")["keep"]
    assert (moved["track"][0]["lon"], len(moved["order"])) == (1.5, 2)


def test_one_replan_can_follow_another(seaward):
    save(seaward, f"{REPLAN} --lat 57.5 --lon 1.5 --left Kvitebjørn Grane")
    found = seaward.json(f"replan {INPUTS} --plan plan.json --time 2024-03-01T02:30")
    assert (found["advice"], found["keep"]["order"]) == ("keep", ["Grane", "Kvitebjørn"])


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("", "Give --lat, --lon and a --left"),
        ("--plan plan.json --lat 57", "Give --lat, --lon and a --left"),
        ("--lat 57 --lon 2 --left Gran", "the nearest is 'Grane'"),
        ("--lat 97 --lon 2 --left Grane", "is not a latitude"),
        ("--plan absent.json", "absent.json: No such file"),
        ("--plan run.toml", "run.toml: this is no supply plan"),
        ("--plan sea.nc", "sea.nc: this is no supply plan"),
        ("--plan plan.json --time noon", "--time: 'noon' is not a date and time"),
        ("--plan plan.json --time 2024-03-02T20:00", "has no position"),
        ("--lat 57 --lon 2 --left Grane --time 2024-04-01", "is outside sea.nc"),
    ],
)
def test_a_wrong_replan_gets_one_message(seaward, more, words):
    save(seaward, f"plan {INPUTS}")
    assert words in seaward.refusal(f"{REPLAN} {more}")


def test_a_replan_that_cannot_get_home_in_time_gets_exit_code_3(seaward):
    line = f"{REPLAN} --lat 57.2 --lon 2 --left Grane --set arrive_by=2024-03-01T05:00"
    assert "arrive_by" in seaward.refusal(line, 3)
