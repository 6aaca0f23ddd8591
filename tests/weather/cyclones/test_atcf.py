import gzip
from datetime import UTC, datetime, timedelta

import pytest

from routing.errors import InputError
from routing.weather.cyclones.atcf import parse_deck, read_deck
from routing.weather.cyclones.track import cyclones_of

BEST = "WP, 10, 2011072800,   , BEST,   0, 178N, 1165E,  50,  985, TS,  34, NEQ,   80,   65,   55,   70,"
A_DECK = """
AL, 09, 2022092600, 03, OFCL,   0, 168N,  809W,  55,    0, TS,  34, NEQ,   60,   60,    0,   30,
AL, 09, 2022092606, 01, CARQ,  -6, 168N,  809W,  55,    0, TS,  34, AAA,    0,    0,    0,    0,
AL, 09, 2022092606, 01, CARQ,   0, 177N,  817W,  65,  985, HU,  34, NEQ, 70, 70, 30, 70, 1008, 150, 15,\
 0, 0, L, 0, X, 325, 12, MADE-UP
AL, 09, 2022092606, 03, OFCL,   0, 177N,  817W,  65,    0, HU,  64, NEQ,   15,    0,    0,    0,
AL, 09, 2022092606, 03, OFCL,  72, 262N,  837W, 110,    0, HU,  50, NEQ,   70,   60,   50,   60,
AL, 09, 2022092606, 03, OFCL,  72, 262N,  837W, 110,    0, HU,  34, NEQ,  180,  130,  100,  150,
AL, 09, 2022092606, 03, OFCL,  96, 280N,  832W,  80,    0, HU,  34, NEQ,    0,    0,    0,    0,
AL, 09, 2022092606, 03, OFCL, 120, 298N,  829W,  30,
AL, 09, 2022092612, 03, AVNO,   0, 187N,  824W,  60,  980, XX,  34, NEQ,   90,   90,   90,   90,
AL, 09, 2022092612, 03, XTRP,  12,   0N,    0W,   0,
"""


def read(text):
    return cyclones_of(parse_deck(text, "deck.dat"))


def test_the_real_nock_ten_has_one_fix_every_six_hours(shared):
    (storm,) = cyclones_of(read_deck(shared / "data/cyclones/bwp102011_nockten.dat"))
    start = datetime(2011, 7, 24, tzinfo=UTC)
    assert (storm.name, storm.issued) == ("Nock-ten (WP10)", None)
    assert [fix.time for fix in storm.fixes] == [start + timedelta(hours=6 * step) for step in range(27)]
    peak = max(storm.fixes, key=lambda fix: fix.wind_kn)
    assert (peak.lat, peak.lon, peak.wind_kn, peak.gale_nm) == (15.6, 122.2, 65, (70, 70, 60, 60))
    assert [(fix.wind_kn, fix.gale_nm) for fix in storm.fixes if fix.is_gale_estimated] == [(35, (50,) * 4)]


def test_an_a_deck_gives_its_newest_official_advisory_with_the_analysis():
    (storm,) = read(A_DECK)
    assert storm.name == "Made-up (AL09)"
    assert (
        storm.source == "the OFCL forecast of 2022-09-26 06:00 UTC, the newest of 2, with its CARQ analysis"
    )
    assert [(fix.time - storm.issued) / timedelta(hours=1) for fix in storm.fixes] == [-6, 0, 72, 96, 120]
    _, now, peak, later, last = storm.fixes
    assert (now.lon, now.gale_nm, now.peak_radius_nm) == (-81.7, (70, 70, 30, 70), 15)
    assert (peak.gale_nm, peak.is_gale_estimated) == ((180, 130, 100, 150), False)
    assert (later.gale_nm, later.is_gale_estimated) == ((180,) * 4, True)
    assert (last.gale_nm, last.is_gale_estimated) == ((0,) * 4, False)


def test_a_best_track_leads_up_to_an_advisory_and_replaces_one_that_it_outlasts():
    before = "AL, 09, 2022092512, , BEST, 0, 150N, 790W, 45\n"
    (storm,) = read(before + A_DECK)
    assert (storm.fixes[0].lat, len(storm.fixes)) == (15, 6)
    (storm,) = read(before + A_DECK + "AL, 09, 2022100200, , BEST, 0, 350N, 790W, 25")
    assert (storm.issued, len(storm.fixes)) == (None, 2)


def test_a_lone_model_is_used_and_said_to_be_unofficial():
    (storm,) = read(BEST.replace("BEST", "AVNO"))
    assert "AVNO forecast" in storm.source
    assert "not an official one" in storm.source


@pytest.mark.parametrize(
    ("radii", "expected"),
    [
        ("34, AAA, 90, 0, 0, 0", (90, 90, 90, 90)),
        ("34, NEQ, 90, 0, 0, 40", (90, 0, 0, 40)),
        ("34, NEQ, 90, 50", (90, 50, 90, 90)),
        ("35, SEQ, 10, 20, 30, 40", (40, 10, 20, 30)),
        ("50, NEQ, 10, 20, 30, 40", (102, 102, 102, 102)),
    ],
)
def test_radii_are_read_by_their_code_or_estimated(radii, expected):
    (storm,) = read(f"SH, 5, 2020010100, , BEST, 0, 150S, 1795W, 50, 0, TS, {radii}")
    assert (storm.fixes[0].lat, storm.fixes[0].lon, storm.fixes[0].gale_nm) == (-15, -179.5, expected)


def test_the_fourth_field_is_minutes_only_in_a_best_track():
    best, forecast = (read(BEST.replace("  , BEST", f"35, {name}"))[0] for name in ("BEST", "JTWC"))
    assert (best.fixes[0].time.minute, forecast.fixes[0].time.minute) == (35, 0)


def test_storms_part_by_number_and_season_but_not_at_new_year():
    hours = ["2011123118", "2012010100", "2012072800"]
    lines = [BEST.replace("2011072800", hour) for hour in hours] + [BEST.replace("WP, 10", "WP, 11")]
    assert sorted(len(storm.fixes) for storm in read("\n".join(lines))) == [1, 1, 2]


@pytest.mark.parametrize(
    "pack", [gzip.compress, lambda raw: raw.decode().encode("utf-16"), lambda raw: b"\xef\xbb\xbf" + raw]
)
def test_packed_and_marked_files_read_the_same(tmp_path, pack):
    (tmp_path / "deck").write_bytes(pack(A_DECK.replace("\n", "\r\n").encode()))
    assert cyclones_of(read_deck(tmp_path / "deck")) == read(A_DECK)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no ATCF line"),
        (b"<html>Not found</html>", "line 1: .* is not ATCF"),
        (gzip.compress(A_DECK.encode())[:60], "cut short"),
        (BEST.replace("0728", "1328").encode(), "is not a time"),
        (BEST.replace("178N", "17.8N").encode(), "latitude is '17.8N'"),
        (BEST.replace("178N", "978N").encode(), "latitude is '978N'"),
        (BEST.replace("  50,", " nan,").encode(), "wind in knots is 'NAN'"),
        (BEST.replace("  50,", " 0,").encode(), "no wind speed"),
        (f"{BEST}\n{BEST[:35]}".encode(), "line 2: it ends before the position"),
        (A_DECK.replace("OFCL", "HWRF").encode(), "no official forecast .* AVNO, HWRF, XTRP"),
    ],
)
def test_a_bad_deck_is_refused_with_the_cause(tmp_path, content, words):
    (tmp_path / "deck.dat").write_bytes(content)
    with pytest.raises(InputError, match=f"deck.dat.*{words}"):
        cyclones_of(read_deck(tmp_path / "deck.dat"))
