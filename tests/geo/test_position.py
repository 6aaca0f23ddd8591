"""Positions as mariners write them."""

import random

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
        text = draw.choice([text, text.lower(), text.replace(".", ",").replace("-", "−")])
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
