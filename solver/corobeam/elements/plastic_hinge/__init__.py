"""The `plastic-hinge` formulation. Start with element.py."""
