"""Fills a column of an Arrow table, and runs what it learned on other rows."""

import nsps
import pyarrow as pa

table = pa.table({"Name": ["Orla Ventham", "Tobias Quenby", "Ines Marrowby"], "Badge": ["Ventham, O.", None, None]})
for row in nsps.fill(table, "Badge").to_pylist():
    print(row["Name"], "->", row["Badge"])

program = nsps.learn(table, "Badge")
print(program.describe())
print("Hugo Eskell ->", program.run("Hugo Eskell"))
