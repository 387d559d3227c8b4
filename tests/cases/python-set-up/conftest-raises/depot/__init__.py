"""
>>> crates
1
"""
