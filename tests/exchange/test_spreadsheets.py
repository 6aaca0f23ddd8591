"""Tables, as a spreadsheet reads them."""

import csv
import io
from datetime import datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from routing.exchange.spreadsheets import csv_bytes, xlsx_bytes

NOON = datetime(2026, 1, 12, 12, tzinfo=ZoneInfo("Europe/Oslo"))
TABLE = [("a", "b", "c", "d", "e"), ('Sør, "A"', -1.5, NOON, NOON.replace(tzinfo=None), None)]
FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1", " =1+1", "\r\n=1+1", "x;=1+1", 'x;"=1+1']


def test_csv_has_a_byte_order_mark_quotes_and_windows_line_ends():
    lines = 'a,b,c,d,e\r\n"Sør, ""A""",-1.5,2026-01-12T11:00:00Z,2026-01-12 12:00:00,\r\n'
    assert csv_bytes(TABLE) == b"\xef\xbb\xbf" + lines.encode()


@pytest.mark.parametrize("separator", ",;")
def test_no_csv_cell_is_a_formula_under_either_list_separator(separator):
    text = csv_bytes([(name, name) for name in FORMULAS]).decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text), delimiter=separator))
    assert len(rows) == len(FORMULAS)
    assert [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))] == []


def test_csv_text_that_looks_like_a_value_is_marked_and_other_text_is_not():
    found = csv_bytes([["7/11", "007", "1E5", "TRUE", "34/10-A", "Troll-A"]]).decode("utf-8-sig")
    assert found == "'7/11,'007,'1E5,'TRUE,34/10-A,Troll-A\r\n"


def test_xlsx_has_real_numbers_and_dates_and_text_that_stays_text():
    texts = ["=1+1", "#N/A", "007", "a\x00b"]
    book = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"One": TABLE, "Two": [texts]})))
    times = [datetime.fromisoformat(f"2026-01-12 {hour}:00") for hour in (11, 12)]
    assert [cell.value for cell in book["One"][2]] == ['Sør, "A"', -1.5, *times, None]
    assert [(cell.value, cell.data_type) for cell in book["Two"][1]] == [
        (text, "s") for text in ("=1+1", "#N/A", "007", "a b")
    ]
