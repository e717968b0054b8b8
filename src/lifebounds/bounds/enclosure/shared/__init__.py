"""The shared bound: one set of modes for each box serves every stress point and every load state.

From the inside out: `spread` gives the range of each coefficient in a box, and `centre` the modes in its middle.
`bands` sets the resonant modes apart from the others, and `clusters` follows them as they move. The `drive` of the
loads and the `outputs` at the points then give limits on the `moments`, and with the `mean` stress on the `damage`.
`cover` splits the boxes until every member has met its aim.
"""
