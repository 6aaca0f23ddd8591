"""Series in CSV files and workbooks: read as their authors meant, or refused with the place."""

import csv
import math
import random
from datetime import UTC, datetime
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest

from routing.errors import InputError
from routing.supply.cautions import forecast_cautions
from routing.weather import series
from routing.weather.forecast import load_forecast
from routing.weather.probe import probe
from tests.weather.made import at, written


@pytest.fixture
def load(tmp_path):
    def load(text, name="series.csv", encoding="utf-8"):
        return load_forecast(written(tmp_path / name, text.encode(encoding)))

    return load


def weather(forecast, hours=0):
    return probe(forecast, 59, 2, at(hours))


def test_nora3_gives_its_own_rows_with_the_waves_turned(shared):
    path = shared / "data/point_series/nora3_53.3N_1.3E_2000.csv"
    forecast = load_forecast(path)
    assert forecast.info.bounds == (53.3249, 1.3358, 53.3249, 1.3358)
    for row in list(csv.DictReader(path.read_text().splitlines()[2:]))[::997]:
        found = probe(forecast, 59, 2, datetime.fromisoformat(row["time"] + "Z"))
        wind_from_deg = math.degrees(math.atan2(-found.wind_u_ms, -found.wind_v_ms)) % 360
        read = [found.hs_m, found.tp_s, (found.wave_from_deg + 180) % 360, wind_from_deg]
        expected = [float(row[name]) for name in ("hs", "tp", "thq", "wind_direction_10m")]
        assert read == pytest.approx(expected, abs=0.01)
        assert math.hypot(found.wind_u_ms, found.wind_v_ms) == pytest.approx(
            float(row["wind_speed_10m"]), 1e-3
        )
        assert not found.estimated


def test_coastdat_stands_for_everywhere_with_its_period_and_wind_converted(shared):
    forecast = load_forecast(shared / "data/point_series/coastdat2_oneyear.csv")
    moment = datetime(2014, 1, 1, 2, tzinfo=UTC)  # its row: 16.4287;1.9925;4.3358
    found = probe(forecast, -40, 100, moment)
    assert (found.hs_m, found.tp_s) == pytest.approx((1.9925, 4.3358 / 0.777), abs=1e-3)
    values = forecast.sampler(59, 2, moment.timestamp(), moment.timestamp()).series(0).values
    assert values[0, 0, series.WIND_SPEED] == pytest.approx(16.4287 * 0.7853, abs=0.01)
    assert forecast.info.bounds == (-90, -180, 90, 180)
    assert {"No position", "No time zon", "Wind at 90 "} == {line[:11] for line in forecast.info.assumed}


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Significant Wave Height (Hs) [cm]", "250", {"hs_m": 2.5}),
        ("Signifikant bølgehøyde,Bølgeretning", "2,NNW", {"hs_m": 2, "wave_from_deg": 337.5}),
        ("waveHeight_ft,Peak period (s)", "10,9", {"hs_m": 3.048, "tp_s": 9}),
        ("hs_m,tp_s,wave_from_deg,wind_u_ms,wind_v_ms", "2,9,30,3,4", {"wave_from_deg": 30, "wind_v_ms": 4}),
        ("hs_swell,hs_max,Hm0,Tm02", "1,5,2,7.77", {"hs_m": 2, "tp_s": 10}),
        ("hs,Wind speed (kn),Wind dir", "\uff12.5 m,20 kt,270°", {"hs_m": 2.5, "wind_u_ms": 10.289}),
        ("H_s,Mean wave direction (deg to)", "2,10", {"hs_m": 2, "wave_from_deg": 190}),
        ("Sign. wave height,wind speed 2 m,wind dir", "2,10,0", {"hs_m": 2, "wind_v_ms": -11.937}),
        ("sea_water_speed cm s-1,direction_of_sea_water_velocity", "50,0", {"current_v_ms": 0.5}),
        ("hs_sea,hs_swell", "3,4", {"hs_m": 5}),
        ("swh,tp,mwp,u10,v10", "2,0.0004,9.03,-3,4", {"tp_s": 10, "wind_u_ms": -3}),
        ("VHM0,sea_surface_wave_to_direction", "2,10", {"wave_from_deg": 190}),
        ("hs,Wave direction (going towards)", "2,10", {"wave_from_deg": 190}),
        ("hs,Pdir,thq", "2,50,10", {"wave_from_deg": 190}),
        ("hs,sea_surface_wave_period_at_variance_spectral_density_maximum", "2,11", {"tp_s": 11}),
        ("Wind speed (kn),Wind dir (°),Wind gust", "20,270,40", {"wind_u_ms": 10.289, "wind_v_ms": 0}),
        ("wind_speed_10m (km/h),wind_direction_10m (°)", "36,0", {"wind_v_ms": -10}),
        ("W100,D100,W10,D10", "20,0,8,90", {"wind_u_ms": -8}),
        ("u100,v100", "10,0", {"wind_u_ms": 7.762}),
        ("10 metre U wind component,10 metre V wind component", "1,2", {"wind_v_ms": 2}),
        ("Wind speed at 10 m,Wind to direction", "5,90", {"wind_u_ms": 5}),
        ("Current speed (cm/s),Current direction", "50,90", {"current_u_ms": 0.5}),
        ("eastward_sea_water_velocity,northward_sea_water_velocity", "0.1,0.2", {"current_v_ms": 0.2}),
    ],
)
def test_usual_headings_and_units_are_understood(load, headings, cells, expected):
    found = weather(load(f"time,{headings}\n2024-03-01 00:00,{cells}\n"))
    assert {name: getattr(found, name) for name in expected} == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("valid_time", "2024-03-01T18:00:00.000Z"),
        ("Timestamp", "2024-03-01 20:00+02:00"),
        ("time(YYYY-MM-DD-HH)", "2024-03-01-18"),
        ("Date/Time", "2024030118"),
        ("time", "1709316000"),
        ("", "2024/3/1 18:00"),
        ("Tid(norsk normaltid)", "01.03.2024 19:00"),
        ("Time (UTC-5)", "1 Mar 2024 13:00"),
        ("time", "Fri, March 1, 2024 6:00 PM"),
        ("Date (MM/DD/YYYY);Time", "3/1/2024;6:00:00 PM"),
        ("Dato;Kl", "1.3.2024;18.00"),
        ("date;time", "20240301;1800"),
        ("YEAR;M;D;H", "2024;3;1;18"),
        ("År;Måned;Dag;Time", "2024;3;1;18"),
        ("time;valid_time", "2024-02-28 00:00;2024-03-01 18:00"),
    ],
)
def test_a_time_may_be_written_in_many_ways(load, headings, cells):
    assert load(f"{headings};hs\n{cells};2\n").info.start == at(18)


def test_one_date_that_is_clear_settles_the_order_of_day_and_month(load):
    assert load("time,hs\n12/03/2024,1\n13/03/2024,1").info.start == at(11 * 24)
    assert load("time,hs\n03/12/2024,1\n03/13/2024,1").info.start == at(11 * 24)


def test_a_buoys_lined_up_columns_are_read_with_their_units_and_fill_values(load):
    forecast = load(
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD\n"
        "#yr  mo dy hr mn degT kts  kts    ft   sec   sec degT\n"
        "2024 03 01 02 00  270 20.0 30.0 20.00  9.00  6.00  99\n"
        "2024 03 01 01 00  999 99.0 99.0 99.00 99.00    MM 999\n"
        "2024 03 01 00 00  270 10.0 15.0 10.00  7.00  5.00  97\n"
    )
    found = weather(forecast, 1)
    read = (found.hs_m, found.tp_s, found.wave_from_deg, found.wind_u_ms)
    assert read == pytest.approx((15 * 0.3048, 8, 98, 15 * 1852 / 3600), abs=1e-3)
    assert "GST" in forecast.info.ignored


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_norwegian_spreadsheet_with_a_title_is_read(load, encoding):
    text = "Bølger, tid;;\r\nTid;Bølgehøyde (m);Merknad\r\n01.03.2024 00:00;2,125;grov sjø\r\n;;\r\n"
    assert weather(load(text, encoding=encoding)).hs_m == 2.125


def test_a_summary_and_a_remark_below_the_rows_are_passed_over(load):
    assert load("time;hs\n2024-03-01;2\nMean:;2\n\nValid as of 2024, CC BY 4.0;\n").info.end == at(0)


def test_a_workbook_is_read_with_its_date_and_time_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Waves"], [], ["Date", "Time", "Hs", "Tp"], [at(0).date(), at(6).time(), 2.5]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert weather(load_forecast(tmp_path / "a.xlsx"), 6).hs_m == 2.5


@pytest.mark.parametrize(
    ("name", "above", "headings", "cells"),
    [
        ("a.csv", "# DATA. LONGITUDE:-2.5, LATITUDE:58.25\n", "", ""),
        ("1N_1E.csv", "Latitude,58 15.0 N\nLongitude,2°30'W\n", "", ""),
        ("a.csv", "Position: 58.25N 2.5W\n", "", ""),
        ("a.csv", "latitude,longitude,elevation\n58.25,-2.5,0\n\n", "", ""),
        ("a.csv", "", ",Lat,Lon", ",58.25,357.5"),
        ("nora3_58.25N_2.5W_2024.csv", "", "", ""),
        ("wave_lon-2.5_lat58.25_2024.csv", "", "", ""),
    ],
)
def test_the_position_is_found_in_notes_columns_or_the_name(load, name, above, headings, cells):
    forecast = load(f"{above}time,hs{headings}\n2024-03-01T00:00Z,2{cells}\n", name)
    assert (forecast.info.bounds[:2], forecast.info.assumed) == ((58.25, -2.5), [])


def test_notes_may_state_the_zone_and_the_sense_of_a_direction(load):
    forecast = load("# thq: coming from\n# Times in UTC+1\ntime,hs,thq\n2024-03-01 01:00,2,10\n")
    assert weather(forecast).wave_from_deg == pytest.approx(10)


def test_a_short_gap_is_bridged_and_a_long_one_is_unknown_and_never_calm(load):
    known = {0: 1, 1: 1, 2: "", 3: -999, 4: 4, 5: 4, 6: 4, 100: 2, 101: 2}
    forecast = load("time,hs\n" + "".join(f"{at(hour)},{hs}\n" for hour, hs in known.items()))
    assert [weather(forecast, hour).hs_m for hour in (2, 3, 6, 100)] == [2, 3, 4, 2]
    times_s = np.array([at(hour).timestamp() for hour in range(7, 100)])
    assert np.isnan(forecast.sampler(59, 2).series(0).at(times_s)[..., series.HS]).all()


def test_waves_that_run_against_every_gale_are_questioned(load):
    rows = "".join(f"{at(hour)},4,90,15,270\n" for hour in range(30))
    with pytest.raises(InputError, match=r"column 3 \(mwd\).*wave_to_deg"):
        load("time,hs,mwd,wind speed,wind direction\n" + rows)
    assert weather(load("time,hs,wave_from_deg,wind speed,wind direction\n" + rows)).wave_from_deg == 90


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,hs\n01/03/2024 00:00,2", r"row 2, column 1 \(time\).*day or the month first"),
        ("time,hs\n13/03/2024,2\n03/14/2024,2", "row 3, column 1.*month must be"),
        ("time,hs\n01.03.24 00:00,2", "row 2, column 1.*four digits"),
        ("time,hs\n45352.25,2", "row 2, column 1.*count of days"),
        ("time,hs\n2024-02-30,2", "row 2, column 1.*out of range"),
        ("time,hs\n2024-03-01,2\n,3", "row 3, column 1.*missing"),
        ("time,hs\n2024-03-01 00:00+01:00,2\n2024-03-01 06:00,2", "row 3.*no UTC offset"),
        ("Time (local),hs\n2024-03-01,2", "no certain offset"),
        ("time,hs\n2024-03-01,2\n\n2024-03-01,3", "row 4.*row 2 has this time too"),
        ("Title\ntime,hs\n2024-03-01,2\n2024-03-02,2-3", r"row 4, column 2 \(hs\): '2-3' is not a number"),
        ("time;hs (cm)\n2024-03-01;90.5\n2024-03-02;1,050", "row 3, column 2.*thousands"),
        ("time,hs,tp\n2024-03-01,2,5,8,1", "row 2: there are 5 cells under 3"),
        ("time,hs,tp\n2024-03-01,2,8\n2024-03-02,2", "row 3.*cut off"),
        ("time,hs,hs\n2024-03-01,2,3", "columns 2 and 3"),
        ("time,hs,lat,lon\n2024-03-01,2,59,2\n2024-03-02,2,60,2", "row 3, column 3.*position changes"),
        ("time,wind speed\n2024-03-01,20 kn", "row 2, column 2.*another unit"),
        ("time,hs\n", "no rows below the header"),
        ("when,hs\n2024-03-01,2", "no heading is known as the time"),
        ("time,temperature\n2024-03-01,2", "no heading is known as wave height"),
        ("time,hs (s)\n2024-03-01,2", "in units of s"),
        ("time,hs\n2024-03-01,-999", "hs without plausible values"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(load, text, message):
    with pytest.raises(InputError, match=f"^series.csv.*{message}"):
        load(text)


@pytest.mark.parametrize(
    "text",
    [
        "Notes\nThe log holds the date, time, Hs, and the wind.\nAsk the mate, who has it, if in doubt.\n",
        "The log holds the date, time, Hs, and the wind.",
        "The log holds\ndate, time, Hs, Tp\nand more, as agreed in 2024, for 3 of the ships.\n",
        "We lost fuel, time, and money.\nIt was rough, they say.\n",
        "Write the time and Hs in the log\nbefore the end of each watch\n",
    ],
)
def test_prose_that_names_the_columns_is_no_forecast(load, text):
    with pytest.raises(InputError, match="not a GRIB or NetCDF forecast, nor a table"):
        load(text)


def test_a_table_with_remarks_is_no_prose(load):
    assert weather(load("time,hs,what the mate saw\n2024-03-01,2,A long low swell.\n")).hs_m == 2


def test_a_mangled_series_gives_a_forecast_or_a_message(load):
    whole = "# lat: 59 lon: 2\nDate,Time (UTC),hs,mwd,ws10,wd10\n-,-,m,deg,kn,deg\n" + "".join(
        f"{day} Mar 2024,06:00,2.5,270,12,NW\n" for day in (1, 2, 3)
    )
    chance, outcomes = random.Random(4), set()
    for _ in range(600):
        letters = list(whole)
        for _ in range(chance.randint(1, 3)):
            place = chance.randrange(len(letters))
            letters[place : place + chance.choice([0, 1, 1, 9])] = chance.choices(',;\n "#-/.:09eT(²٣', k=1)
        try:
            outcomes.add(load("".join(letters)).info.members)
        except InputError:
            outcomes.add("refused")
    assert outcomes == {1, "refused"}


@pytest.mark.parametrize("name", ["series.csv", "59N_2E.csv"])
def test_a_plan_warns_of_what_was_assumed_and_of_the_distance_if_there_is_one(load, name):
    forecast = load("time,hs\n" + "".join(f"2026-01-{day},1\n" for day in range(10, 20)), name)
    problem = SimpleNamespace(
        forecast=forecast,
        network=SimpleNamespace(lat=np.array([60, 61]), lon=np.array([2, 2])),
        series=forecast.sampler(60, 2).series(0),
    )
    said = " ".join(forecast_cautions(problem))
    assert "UTC is assumed" in said
    assert ("stands for everywhere" in said, "60 to 120 nm" in said) == (name == "series.csv", "N" in name)
