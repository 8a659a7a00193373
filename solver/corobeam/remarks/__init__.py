"""What a reader must be told about a result that is right for its model, and yet misleads."""
