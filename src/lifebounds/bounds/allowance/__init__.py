"""How wide the intervals may be: the largest boxes of parameters in which no member fails.

A structure that fails rules out every box that holds it. So a box is shrunk to just short of the nearest failing
structure that is known, and then searched for another, until none is found.
"""
