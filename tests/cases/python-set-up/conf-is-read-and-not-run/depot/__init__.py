"""
>>> CRATES
4
"""
