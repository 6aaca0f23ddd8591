"""`seaward stops`."""

from pathlib import Path


def test_the_list_goes_to_standard_output_and_its_notes_to_standard_error(seaward):
    Path("rigs.csv").write_text("Navn;Posisjon;Liggetid\nGjøa;61 30 N 3 45 Ø;2,5\nNy;;\n", encoding="utf-16")
    assert seaward.json("stops rigs.csv") == [{"name": "Gjøa", "lat": 61.5, "lon": 3.75, "service_h": 2.5}]
    found = seaward.run("stops rigs.csv")
    assert found.stdout.splitlines()[1].split() == ["Gjøa", "61.50000", "3.75000", "2.5"]
    assert found.stderr == "Note: Row 3 ('Ny') is left out: it has no position.\n"


def test_a_missing_or_faulty_list_gets_one_message(seaward):
    assert "rigs.csv" in seaward.refusal("stops rigs.csv")
    Path("rigs.csv").write_text("name,lat,lon\nA,95,2\n", encoding="utf-8")
    assert "rigs.csv: row 2, column B (lat): '95' is not a latitude" in seaward.refusal("stops rigs.csv")
