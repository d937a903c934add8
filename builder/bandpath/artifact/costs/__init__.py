"""The cost model: what an artifact takes on each target.

stages.py prices each stage, and bytes.py and instructions.py add those prices up. The heap on MicroPython is
priced in the runtime's memory.py, since a board states it in its own errors. Tests hold all to real builds.
"""
