"""The shared bound: one set of modes for each box serves every stress point and every load state.

From the inside out: `spread` gives the range of each coefficient in a box, and `centre` the modes in its middle.
`bands` sets the resonant modes apart from the others, and `clusters` follows them as they move. From the `drive` of the
loads and the `outputs` at the points come a reference stress (`sums`) and its `errors`, and so limits on the `moments`
and on their `shape`, which `twins` share. With the `mean` stress those give limits on the `damage`.
`cover` splits the boxes until every member has met its aim.
"""
