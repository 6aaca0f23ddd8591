"""Weather at one point through time, from a CSV file or a workbook."""
