"""Reading tables of numbers, saved the way people really save them.

A file becomes a grid of cells (`delimited`, `workbook`), the grid is parted into sections of header
and data (`layout`, `sections`, `header`), and those become blocks, one to a series (`stacking`,
`sideways`). A cell becomes a number only when its column is asked for (`table`, `block`,
`notation`). What a program writes in a form of its own is read in `programs`.
"""

from corobench.tables.block import Points
from corobench.tables.reader import read_table
from corobench.tables.table import DataTable

__all__ = ["DataTable", "Points", "read_table"]
