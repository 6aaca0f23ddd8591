"""Positions as mariners write them."""

import random
import re
from contextlib import suppress

import pytest

from routing.geo.position import format_position, parse_degrees, parse_position

STYLES = [
    "{side} {d}°{m:02}'{s:05.2f}\"",
    "{d}° {m}′ {s:.2f}″ {side}",
    "{d}º{m}’{s:.2f}''{side}",
    "{d:03} {minutes:08.5f} {side}",
    "{side}{d}°{minutes:.5f}'",
    "{d}-{minutes:.5f}{side}",
    "{sign}{d}:{m}:{s:.2f}",
    "{sign}{degrees:.7f}",
    " {degrees:.7f}° {side} ",
    "{d} deg {m} min {s:.2f} sec {side}",
    "{d}d{m}m{s:.2f}s{side}",
    "{d}{side}{minutes:.5f}",
    "{d}.{m:02}.{s:05.2f} {side}",
]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(("axis", "sides", "most"), [("latitude", "NS", 90), ("longitude", "EW", 180)])
def test_any_position_written_out_reads_back(style, axis, sides, most):
    draw = random.Random(style)
    for _ in range(200):
        d, m, s = draw.choice([0, draw.randrange(most)]), draw.randrange(60), draw.randrange(6000) / 100
        negative, degrees = draw.random() < 0.5, d + m / 60 + s / 3600
        text = style.format(
            d=d, m=m, s=s, minutes=m + s / 60, degrees=degrees, side=sides[negative], sign="-" * negative
        )
        text = draw.choice([text, text.lower(), re.sub(r"\.(?!.*\.)", ",", text).replace("-", "−")])
        assert parse_degrees(text, axis) == pytest.approx(-degrees if negative else degrees, abs=1e-6), text


@pytest.mark.parametrize(
    ("value", "degrees"), [(2, 2), (358.5, -1.5), (180, 180), ("2 30 Ø", 2.5), ("2 30 V", -2.5)]
)
def test_longitudes_may_be_numbers_to_360_or_norwegian(value, degrees):
    assert parse_degrees(value, "longitude") == degrees


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("2 36.9 E", "swapped"),
        ("58 60 N", "60 or more"),
        ("-58 30 S", "twice"),
        ("58.5 30 N", "decimals before"),
        ("90 01 N", "runs from -90 to 90"),
        *[(value, "is not a latitude") for value in ("", "north", 91, float("nan"), True, None, [58])],
    ],
)
def test_a_wrong_latitude_gets_its_cause_and_an_example(value, cause):
    with pytest.raises(ValueError, match=f"{cause}.*write it like"):
        parse_degrees(value, "latitude")


def test_positions_in_messages_carry_their_hemispheres():
    assert format_position(58.824, 2.615_1) == "58.82°N 2.62°E"
    assert format_position(-17, 181) == "17.00°S 179.00°W"


@pytest.mark.parametrize(
    "text",
    [
        "58.5, -2.25",
        "58.5 -2.25",
        "58,5 -2,25",
        "58,5; -2,25",
        "(58.5,-2.25)",
        "58 30 N 2 15 W",
        "N 58 30 W 2 15",
        "N58°30'00\" W002°15'00\"",
        "58°30.0'N/002°15.0'W",
        "58.5N2.25W",
        "2.25 W, 58.5 N",
    ],
)
def test_a_position_in_one_text(text):
    assert parse_position(text) == pytest.approx((58.5, -2.25))


@pytest.mark.parametrize("text", ["", "58,5", "58.5", "58 30 2", "58 N 2 N", "95, 2", "Heimdal"])
def test_a_text_that_is_no_single_position_is_refused(text):
    with pytest.raises(ValueError, match="write it like"):
        parse_position(text)


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("5830.6N", "00215.3W"),
        ("583036N", "0021518W"),
        ("N5830,6", "W0215,3"),
        ("58°30.'6 N", "2°15'.3 W"),
        ("58°30',6 N", "2°15',3 W"),
        ("58 30.6 north", "2 15.3 West"),
        ("58 gr 30,6 min nord", "2 gr 15,3 min vest"),
        ("58o30.6'N.", "2*15.3'W."),
        ("58° N 30.6'", "2° W 15.3'"),
        ("Lat: 58.51", "Long: -2.255"),
        ("58d30m36s", "-2d15m18s"),
    ],
)
def test_spellings_from_charts_warnings_and_instruments(lat, lon):
    apart = parse_degrees(lat, "latitude"), parse_degrees(lon, "longitude")
    assert apart == parse_position(f"{lat} {lon}") == pytest.approx((58.51, -2.255))


@pytest.mark.parametrize("text", ["021518E", "00215.3", "2 15 O"])
def test_a_longitude_that_could_mean_two_things_is_refused(text):
    with pytest.raises(ValueError, match="write it like"):
        parse_degrees(text, "longitude")


def test_two_spellings_in_one_text_read_as_they_do_apart_or_not_at_all():
    draw, read = random.Random(1), 0
    for _ in range(1500):
        style, halves = draw.choice(STYLES), []
        for sides, most in (("NS", 90), ("EW", 180)):
            d, m, s, negative = (
                draw.randrange(most),
                draw.randrange(60),
                draw.randrange(60),
                draw.randrange(2),
            )
            parts = {"d": d, "m": m, "s": s, "minutes": m + s / 60, "degrees": d + m / 60 + s / 3600}
            text = style.format(**parts, side=sides[negative], sign="-" * negative)
            halves.append(draw.choice([text, text.replace(".", ",")]) if style.count(".") == 1 else text)
        text = draw.choice([" ", ", ", "; ", " / "]).join(halves)
        with suppress(ValueError):
            found = parse_position(text)
            read += 1
            assert found == (parse_degrees(halves[0], "latitude"), parse_degrees(halves[1], "longitude")), (
                text
            )
    assert read > 1450


def test_any_text_gives_a_position_on_earth_or_a_short_message():
    draw = random.Random(2)
    pieces = [*"0123456789 .,°'\"-+:;/NSEWØdms()٣²\0", "58", "02", " ", "e+99", "nan", "9" * 400]
    for _ in range(5000):
        text = "".join(draw.choices(pieces, k=draw.randrange(12)))
        try:
            lat, lon = parse_position(text)
            sound = abs(lat) <= 90 and abs(lon) <= 180
        except ValueError as error:
            sound = "write it like" in str(error) and len(str(error)) < 250
        assert sound, text
