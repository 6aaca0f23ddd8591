"""`seaward forecast info` and `seaward forecast probe`."""

import pytest

HERE = "--lat '57 30 N' --lon 2 --time 2024-03-01T13:00+01:00"


def test_info_tells_what_the_files_hold(seaward):
    found = seaward.json("forecast info sea.nc")
    assert {
        key: found[key] for key in ("run", "start", "end", "members", "bounds", "fields", "estimated")
    } == {
        "run": None,
        "start": "2024-03-01T00:00:00Z",
        "end": "2024-03-03T00:00:00Z",
        "members": 1,
        "bounds": [56, 0, 59, 4],
        "fields": ["hs_m", "tp_s", "wave_from_deg"],
        "estimated": ["wind_u_ms", "wind_v_ms"],
    }
    report = " ".join(seaward.run("forecast info sea.nc wind.nc").stdout.split())
    assert "Time 2024-03-01 00:00 UTC to 2024-03-03 00:00 UTC" in report
    assert "Estimated nothing" in report


def test_probe_interpolates_and_merges(seaward):
    assert seaward.json(f"forecast probe sea.nc wind.nc {HERE}") == {
        "hs_m": 1.5,
        "tp_s": 9,
        "wave_from_deg": 0,
        "wind_u_ms": 3,
        "wind_v_ms": -4,
        "current_u_ms": None,
        "current_v_ms": None,
        "estimated": [],
    }


def test_probe_marks_what_is_estimated_and_makes_up_no_waves(seaward):
    report = " ".join(seaward.run(f"forecast probe sea.nc {HERE}").stdout.split())
    assert "hs_m 1.50 tp_s" in report
    assert "wind_u_ms 0.00 estimated" in report
    assert "current_u_ms none" in report
    assert seaward.json(f"forecast probe wind.nc {HERE}")["hs_m"] is None


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("info run.toml", "run.toml: this is not a GRIB or NetCDF forecast"),
        (f"probe absent.nc {HERE}", "absent.nc: No such file"),
        (f"probe sea.nc {HERE} --lon -2", "no weather at 57.50°N 2.00°W"),
        (f"probe sea.nc {HERE} --lat north", "'north' is not a latitude"),
        (f"probe sea.nc {HERE} --time 2024-03-04", "is outside the forecast"),
        (f"probe sea.nc {HERE} --time '2024-03-01 06.30'", "is not a date and time"),
        (f"probe sea.nc {HERE} --member 3", "there is no member 3"),
    ],
)
def test_bad_input_gets_one_message(seaward, line, words):
    assert words in seaward.refusal(f"forecast {line}")
