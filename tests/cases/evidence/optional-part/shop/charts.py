"""
>>> 1 + 1
2
"""
import plotter_absent
