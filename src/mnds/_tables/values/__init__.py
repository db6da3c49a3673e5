"""Whole columns as the numbers that are ranked, each in one unit and with one decimal mark."""
