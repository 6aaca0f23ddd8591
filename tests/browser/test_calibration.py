"""Calibrating a vessel in the page."""

import pytest


def test_a_log_is_fitted_and_its_factors_reach_the_form(page, tmp_path):
    page.open("/vessels", "#vessel-figures table")
    page.click("#log-sample")
    assert "Synthetic" in page.sees("#calibration-report", "typical error in fuel falls")
    page.one("#calibration-figure .point")

    page.click("#log-template")
    text = page.downloaded(".csv").read_text()
    log = tmp_path / "march.csv"
    log.write_text(text.replace("Fuel (kg)", "Fuel"))
    page.upload("#log-upload", log)
    page.sees("#calibrating-words", "march.csv, column 7 (Fuel): it has no unit")
    assert not page.one("#calibration-use").is_displayed()

    log.write_text(text)
    page.click("#log-upload button")  # lets the browser take a file of the same name again
    page.upload("#log-upload", log)
    assert "(6 of 24 voyages)" in page.sees("#calibration-report", "march.csv")
    page.click("#calibration-use")
    page.sees("#calibration-used", "now has these factors")
    factors = [float(page.value(f"#vessel-key-{key}")) for key in ("calm_water-factor", "hull-wave_factor")]
    assert factors == pytest.approx([1.15, 0.85], abs=0.05)
    page.sees("#calibration-report", "typical error in fuel falls")

    page.click("#log-sample")
    page.sees("#calibration-report", "did not help")
