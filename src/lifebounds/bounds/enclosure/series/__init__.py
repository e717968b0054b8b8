"""The series bound: one stress point at a time, with an error of third order in the width of a box.

From the inside out: `loop` writes a box of structures as feedback round its centre; `background` and `resonance` turn
that into a model of the `moments` of each of the stress's `parts`; `damage` carries it through the `estimator`; `tree`
trims and splits the boxes; and `schedule` shares the time among the members.
"""
