"""From a file to its cells: a grid for each format of text and for workbooks, or typed columns."""
