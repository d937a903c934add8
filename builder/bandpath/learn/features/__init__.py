"""The features that a learner can choose from, worked out in NumPy."""
