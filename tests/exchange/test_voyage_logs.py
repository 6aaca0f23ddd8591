"""Logs as crews and fleet systems write them."""

import io
import math

import openpyxl
import pytest

from routing.errors import InputError
from routing.exchange.voyage_logs import read_log
from routing.ship.vessel import load_vessel

PSV = load_vessel("psv-93")


def read(*lines):
    return read_log("\n".join(lines).encode(), "log.csv", PSV)


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("speed_kn,fuel_kg_h,hs_m", "10,425,2"),
        ("Avg. speed [kts];Fuel consumption [t/day];Sea height [m]", "10,0;10,2;2,0"),
        ("Distance (nm),Steaming time,MGO consumed (m³),Wave height (ft)", "25,2:30,1.25,6.562"),
        ("SOG (m/s),Fuel rate l/h,Significant wave height", "5.1444,500,2"),
        ("Distance km;Time (h);Fuel used (MT);Hs", "74.08;4;1.7 t;2 m"),
        ("SOG,STW,Duration (min),Fuel (kg),Hs", "12,10 kn,240,1 700,2"),
        ("Speed;Hours;Fuel (kg);Hs", "10,0;4;1.700;2"),
        ("Speed;Hours;Fuel (kg);Hs", "10.0;4;1,700;2"),
        ("Speed;Hours;Fuel (t);Hs", "10,0;4;1,700;2"),
        ("Noon report\n\nSpeed,Fuel,Hs\nkn,t/d,m", "10,10.2,2\nTotal,10.2,"),
    ],
)
def test_usual_headings_and_units(headings, row):
    log = read(headings, row)
    assert [*log.water_kn, *log.logged, log.weather[0].hs_m] == pytest.approx([10, 425, 2], rel=1e-3)


def test_a_workbook_with_a_cover_sheet():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Fleet report", "March"])
    sheet = book.create_sheet()
    for row in (["Date", "Speed", "Shaft power (MW)", "Hs"], ["2025-03-01 04:00", 10, 1.5, 2]):
        sheet.append(row)
    book.save(file)
    log = read_log(file.getvalue(), "log.xlsx", PSV)
    assert (log.measure, [*log.logged], log.groups) == ("shaft power", [1500], ["2025-03-01"])


@pytest.mark.parametrize(
    ("headings", "cells", "off_bow_deg", "head_ms", "beam_ms"),
    [
        ("Course,Waves from,Wind (m/s),Wind dir", "90,90,10,90", 0, 10, 0),
        ("Course,Wave direction to,Wind (m/s),Wind dir", "E,90,10,N", 180, 0, 10),
        ("COG,Wave direction,Wind speed (kn)", "350,50,19.44", 60, 5, 8.66),
        ("Relative heading,Wind (Bft)", "Following seas,4", 180, -6.69, 0),
        ("Heading,Wind force,Wind direction", "180,4,W", 90, 0, 6.69),
        ("Wave direction,Wind (m/s),Wind dir", "90,10,90", math.nan, 10, math.nan),
    ],
)
def test_weather_is_turned_to_the_bow(headings, cells, off_bow_deg, head_ms, beam_ms):
    (met,) = read(f"Speed,Fuel (kg/h),Hs,Tz,{headings}", f"10,400,2,7.77,{cells}").weather
    found = (met.tp_s, math.degrees(met.wave_heading_rad), met.head_wind_ms, met.beam_wind_ms)
    assert found == pytest.approx((10, off_bow_deg, head_ms, beam_ms), abs=0.01, nan_ok=True)


def test_rows_that_are_not_steady_sailing_are_set_aside_with_a_reason():
    odd = [
        "In port,0,5,90,0",
        "DP,0,4,200,2",
        "Transit,1.5,9,400,2",
        ",0,1,90,1",
        ",0,#DIV/0!,400,1",
        ",0,10,n/a,1",
    ]
    odd += [",0,10,400,", ",0,10,400,-999", ",0,10,4000,1", ",0,25,400,1"]
    rows = [f",{row}" for row in odd] + ["7,Transit to port,0,10,400,1"] + [",Steaming,,10,400,1"] * 11
    log = read("Voyage,Mode,DP hours,Speed,Fuel (kg/h),Hs", *rows)
    assert log.unused == {
        "In port, on DP or otherwise not in transit": [2, 3, 4],
        "Slower than 3 kn": [5],
        "No speed": [6],
        "No fuel": [7],
        "No plausible wave height": [8, 9],
        "More fuel than the engines allow": [10],
        "Faster than the vessel's 15 kn": [11],
    }
    assert log.groups == ["7"] * 12


@pytest.mark.parametrize(
    ("headings", "row", "message"),
    [
        ("Speed,Fuel,Hs", "10,4,2", r"column 2 \(Fuel\): it has no unit"),
        ("Speed,Fuel (gal/h),Hs", "10,4,2", "column 2 .* unit is not known"),
        ("Speed,Fuel (t),Hs", "10,4,2", "needs a column of Hours"),
        ("Speed,Power (kW),Hs", "10,900,2", "hotel load"),
        ("Speed,Total power (kW),Hs", '10,"1,900",2', "row 2, column 2 .* thousands mark"),
        ("Speed,Fuel (t/d),Hs,Wind", "10,9,2,20", r"column 4 \(Wind\): it has no unit"),
        ("Speed,Fuel (t/d),Hs", "10-12,9,2", "row 2, column 1 .* not a number"),
        ("Speed,Fuel (t/d),Hs,Course", "10,9,2,400", "row 2, column 4 .* no direction"),
        ("Speed,Fuel (t/d),Fuel (t/d),Hs", "10,9,8,2", "Keep one of the two"),
        ("Speed,Fuel (t/d),Hs", "10,9,5,2", "row 2: there are more cells"),
        ("Speed,Fuel (t/d),Hs", "10,400,2", "More fuel than the engines allow: 1. Check the units"),
        ("Speed,Fuel (t/d),Sea state", "10,9,4", "no column gives the wave height"),
        ("Name,Age", "Ann,4", "no row holds a log's headings"),
    ],
)
def test_what_is_ambiguous_or_missing_gets_a_message(headings, row, message):
    with pytest.raises(InputError, match=message):
        read(headings, row)
