"""

>>> 1 + 1
2
"""
import shop.gone
