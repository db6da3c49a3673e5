"""From cells to numbers, with no guess about their table.

A cell has a shape: what comes before its number, where its digits are, and what follows
(shapes.py). Cells that differ only in their digits share an outline and so a shape, which is worked
out once; their numbers are then converted together (outlines.py). units.py knows which units
convert.
"""
