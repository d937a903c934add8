"""The front end: raw samples to y. Each stage is a generator, imported only if the artifact has it.

A missing sample is a NaN. Whole numbers stay whole for as long as they can, since each float that
MicroPython makes is an allocation. To keep single precision exact on large counts, the scale comes
last, and a block's value is passed on as a coarse part and a fine one.
"""
