from .artifact.build import build
