"""Formulas in letters, found from a function that can only be worked in numbers.

points.py     chooses values of the symbols at which to try it
fitting.py    finds the ratio of polynomials that gives it
constants.py  names a number, such as 5/384 or sqrt(2)
writing.py    writes the formula as a key
printing.py   turns a key into LaTeX, or into plain text
"""
